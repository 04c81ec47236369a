#include "part28/binding/configuration.hpp"

#include "core/text/text.hpp"
#include "xml/tree.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::part28 {
namespace {

AttributeId configured_attribute(const Schema& schema, EntityId entity, std::string_view name) {
  if (entity != no_id) {
    for (const Member member : schema.members(entity)) {
      if (equal_ignoring_case(schema.attributes[member.original].name, name)) {
        return member.original;
      }
    }
  }
  return no_id;
}

/// Whether it only asks for what the ifcXML 4 binding does anyway.
bool restates_binding(const xml::Node& directive) {
  if (directive.local_name() == "type") {
    const std::string map = directive.attribute("map").value_or("");
    return map.empty() || map.ends_with(":double") || map.ends_with(":hexBinary");
  }
  return directive.local_name() == "option" && directive.attribute("inheritance") == "true" &&
         directive.attribute("concrete-attribute") == "attribute-content" &&
         directive.attribute("naming-convention") == "preserve-case";
}

} // namespace

Configuration read_configuration(const std::filesystem::path& path, const Schema& schema,
                                 Diagnostics& warnings) {
  const xml::Node root = xml::read_tree(path);
  if (root.local_name() != "configuration") {
    throw InputError("xml-configuration",
                     fmt::format("<{}> starts no ISO 10303-28 configuration", root.local_name()),
                     {path.string(), root.line});
  }
  const auto ignore = [&](const xml::Node& element, const std::string& why) {
    warnings.add_summed(
        {.severity = Severity::warning,
         .code = "xml-configuration",
         .message = fmt::format("<{}> is not followed: {}", element.local_name(), why),
         .place = {path.string(), element.line}},
        element.local_name());
  };
  Configuration configuration;
  for (const xml::Node& element : root.children) {
    if (element.local_name() == "schema") {
      configuration.target_namespace = element.attribute("targetNamespace").value_or("");
    } else if (element.local_name() == "uosElement") {
      configuration.root = element.attribute("name").value_or("");
    } else if (element.local_name() != "entity" && !restates_binding(element)) {
      ignore(element, "only the settings of ifcXML are supported");
    }
  }
  for (const xml::Node* element : root.children_named("entity")) {
    const std::string entity = element->attribute("select").value_or("");
    for (const xml::Node& child : element->children) {
      const std::string name = child.attribute("select").value_or("");
      const AttributeId attribute = configured_attribute(schema, schema.find_entity(entity), name);
      if (attribute == no_id) {
        ignore(child, fmt::format("{} has no {}.{}", schema.name, entity, name));
        continue;
      }
      configuration.directives[attribute] = {.form = child.attribute("exp-attribute").value_or(""),
                                             .tagless = child.attribute("tagless") == "true",
                                             .kept = child.attribute("keep") != "false"};
    }
  }
  return configuration;
}

} // namespace expressdb::part28
