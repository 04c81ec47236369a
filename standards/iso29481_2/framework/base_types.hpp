#pragma once

#include "part28/xml_document.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <memory>
#include <string>
#include <vector>

// What XML Schema decides: base types, restrictions and the validity of a message.
namespace expressdb::interaction {

struct BaseType {
  /// As a framework writes it.
  std::string_view name;
  std::string_view xsd;
  std::string_view express;
};

/// Null if there is none of that name, in any letter case.
[[nodiscard]] const BaseType* find_base_type(std::string_view name);

[[nodiscard]] bool is_value_of(const BaseType& type, const std::string& text);

/// Whether two texts stand for one value, as `2.50` and `2.5` do for a decimal.
[[nodiscard]] bool same_value(const BaseType& type, const std::string& left,
                              const std::string& right);

struct Facet {
  std::string name;
  std::string value;
};

/// The facets of an `xsdRestriction`. Throws `InputError` unless they can restrict the type.
[[nodiscard]] std::vector<Facet> read_facets(const BaseType& type, const std::string& restriction);

class XsdValidator {
public:
  /// Throws `InputError` if the text is no XML Schema.
  explicit XsdValidator(const std::string& xsd);

  /// `file` is for the places of the errors.
  [[nodiscard]] std::vector<Diagnostic> validate(const xml::Element& root,
                                                 const std::string& file) const;

private:
  struct Compiled;
  std::shared_ptr<Compiled> compiled_;
};

} // namespace expressdb::interaction
