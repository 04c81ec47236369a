#pragma once

#include "core/text/text.hpp"
#include "tests/standards/sample.hpp"

#include <expressdb/ids/check.hpp>

// Pieces of .ids files, and what comes of checking them.
namespace expressdb::test {

inline std::string tag(const std::string& name, const std::string& content,
                       const std::string& attributes = {}) {
  return '<' + name + ' ' + attributes + '>' + content + "</" + name + '>';
}

/// A restriction as it is, and any other text as a simple value. Nothing for no text.
inline std::string parameter(const std::string& name, const std::string& text) {
  return text.empty() ? "" : tag(name, text.starts_with('<') ? text : tag("simpleValue", text));
}

inline std::string restricted(const std::string& base,
                              const std::vector<std::pair<std::string, std::string>>& parts) {
  std::string content;
  for (const auto& [name, value] : parts) {
    content += tag("xs:" + name, "", "value='" + escape_markup(value) + "'");
  }
  return tag("xs:restriction", content, "base='xs:" + base + "'");
}

inline std::string pattern(const std::string& text) {
  return restricted("string", {{"pattern", text}});
}

inline std::string entity(const std::string& name, const std::string& predefined_type = {}) {
  return tag("entity", parameter("name", name) + parameter("predefinedType", predefined_type));
}

inline std::string attribute(const std::string& name, const std::string& value = {},
                             const std::string& more = {}) {
  return tag("attribute", parameter("name", name) + parameter("value", value), more);
}

inline std::string property(const std::string& set, const std::string& name,
                            const std::string& value = {}, const std::string& more = {}) {
  return tag("property",
             parameter("propertySet", set) + parameter("baseName", name) +
                 parameter("value", value),
             more);
}

inline std::string classification(const std::string& system, const std::string& value = {},
                                  const std::string& more = {}) {
  return tag("classification", parameter("value", value) + parameter("system", system), more);
}

inline std::string material(const std::string& value = {}, const std::string& more = {}) {
  return tag("material", parameter("value", value), more);
}

inline std::string part_of(const std::string& whole, const std::string& relation = {}) {
  return tag("partOf", whole, relation.empty() ? "" : "relation='" + relation + "'");
}

/// With the applicability on line 2 and the requirements on line 3.
inline std::string ids_file(const std::string& applicability, const std::string& requirements,
                            const std::string& occurs = {}) {
  return tag("ids",
             tag("info", tag("title", "T")) +
                 tag("specifications", tag("specification",
                                           '\n' + tag("applicability", applicability, occurs) +
                                               '\n' + tag("requirements", requirements),
                                           "name='S' ifcVersion='IFC4'")),
             "xmlns='http://standards.buildingsmart.org/IDS' "
             "xmlns:xs='http://www.w3.org/2001/XMLSchema'");
}

inline ids::Report checked(Model model, const std::string& file) {
  return ids::check(ids::read(Input::from_text(file, "t.ids")), model);
}

/// The numbers of the elements that fail, or `none`. Something must apply.
inline std::string failing(Model model, const std::string& applicability,
                           const std::string& requirements, const std::string& occurs = {}) {
  const ids::Report result = checked(model, ids_file(applicability, requirements, occurs));
  BOOST_TEST(result.specifications.at(0).problem == "");
  std::vector<std::string> numbers;
  for (const ids::Element& element : result.elements) {
    numbers.push_back(std::to_string(element.id));
  }
  return numbers.empty() ? "none" : join(numbers, " ");
}

inline std::string applicable(Model model, const std::string& applicability) {
  return failing(model, applicability, "", "minOccurs='0' maxOccurs='0'");
}

struct Handover : Sample {
  explicit Handover(const std::string& more = {}) : Sample("cottage.ifc", "ifc4.exp", more) {}
};

} // namespace expressdb::test
