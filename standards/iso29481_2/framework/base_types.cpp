#include "standards/iso29481_2/framework/base_types.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace expressdb::interaction {
namespace {

constexpr std::array<BaseType, 8> base_types{{{"STRING", "string", "STRING"},
                                              {"BOOLEAN", "boolean", "BOOLEAN"},
                                              {"INTEGER", "integer", "INTEGER"},
                                              {"DECIMAL", "decimal", "REAL"},
                                              {"DATE", "date", "STRING"},
                                              {"TIME", "time", "STRING"},
                                              {"DATETIME", "dateTime", "STRING"},
                                              {"ANYURI", "anyURI", "STRING"}}};

constexpr std::array<std::string_view, 12> facet_names{
    "enumeration",  "pattern",      "length",       "minLength",   "maxLength",      "minInclusive",
    "maxInclusive", "minExclusive", "maxExclusive", "totalDigits", "fractionDigits", "whiteSpace"};

std::string schema_of_facets(const BaseType& type, const std::vector<Facet>& facets) {
  xml::Writer out;
  out.open("schema", {{"xmlns", xml::schema_namespace}})
      .open("element", {{"name", "value"}})
      .open("simpleType");
  out.open("restriction", {{"base", type.xsd}});
  for (const Facet& facet : facets) {
    out.empty(facet.name, {{"value", facet.value}});
  }
  return out.finish();
}

} // namespace

const BaseType* find_base_type(std::string_view name) {
  const auto* found = std::ranges::find_if(
      base_types, [&](const BaseType& type) { return equal_ignoring_case(type.name, name); });
  return found == base_types.end() ? nullptr : found;
}

const BaseType* find_base_type_by_alias(std::string_view name) {
  for (const auto& [alias, meant] :
       {std::pair{"REAL", "DECIMAL"}, {"INT", "INTEGER"}, {"BOOL", "BOOLEAN"}}) {
    if (equal_ignoring_case(name, alias)) {
      return find_base_type(meant);
    }
  }
  return nullptr;
}

xml::XsdValidator facet_validator(const BaseType& type, const std::vector<Facet>& facets) {
  return xml::XsdValidator(schema_of_facets(type, facets));
}

std::vector<Facet> read_facets(const BaseType& type, const std::string& restriction) {
  if (restriction.empty()) {
    return {};
  }
  const xml::Node root = xml::read_tree(Input::from_text(
      fmt::format(R"(<restriction xmlns:xs="{0}" xmlns:xsd="{0}">{1}</restriction>)",
                  xml::schema_namespace, restriction)));
  if (!trim(root.text).empty()) {
    throw InputError("invalid-restriction",
                     fmt::format("'{}' is text and no facet", abbreviated(trim(root.text), 40)));
  }
  std::vector<Facet> facets;
  for (const xml::Node& facet : root.children) {
    const std::string name(facet.local_name());
    if (name == "annotation") {
      continue;
    }
    const std::optional<std::string> value = facet.attribute("value");
    if (std::ranges::find(facet_names, name) == facet_names.end()) {
      throw InputError("invalid-restriction", fmt::format("'{}' is no facet", name));
    }
    if (!value) {
      throw InputError("invalid-restriction", fmt::format("'{}' has no value", name));
    }
    facets.push_back({name, *value});
  }
  [[maybe_unused]] const xml::XsdValidator compiled = facet_validator(type, facets);
  return facets;
}

} // namespace expressdb::interaction
