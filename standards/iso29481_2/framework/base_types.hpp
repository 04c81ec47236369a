#pragma once

#include "xml/writer.hpp"
#include "xml/xsd.hpp"

#include <string>
#include <vector>

// The base types and restrictions of a framework, which are those of XML Schema.
namespace expressdb::interaction {

struct BaseType {
  /// As a framework writes it.
  std::string_view name;
  std::string_view xsd;
  std::string_view express;
};

/// Null if there is none of that name, in any letter case.
[[nodiscard]] const BaseType* find_base_type(std::string_view name);

/// For the other names that VISI's promotor takes: `REAL`, `int` and `bool`. Otherwise null.
[[nodiscard]] const BaseType* find_base_type_by_alias(std::string_view name);

struct Facet {
  std::string name;
  std::string value;
};

/// The facets of an `xsdRestriction`. Throws `InputError` unless they can restrict the type.
[[nodiscard]] std::vector<Facet> read_facets(const BaseType& type, const std::string& restriction);

/// For an element `value` of the restricted type.
[[nodiscard]] xml::XsdValidator facet_validator(const BaseType& type,
                                                const std::vector<Facet>& facets);

} // namespace expressdb::interaction
