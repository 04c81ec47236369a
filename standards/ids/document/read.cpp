#include "core/text/text.hpp"
#include "standards/ids/document/structure.hpp"
#include "standards/ids/document/syntax.hpp"
#include "standards/ids/document/wording.hpp"
#include "standards/ids/matching/value_matcher.hpp"
#include "xml/xsd.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::ids {
namespace {

using xml::Node;

/// Throws at the first thing that only a draft before 0.9.7 has.
void refuse_old_draft(const Node& element, const std::string& file) {
  const std::string_view name = element.local_name();
  const bool is_facet = std::ranges::find(facet_words, name) != facet_words.end();
  std::string change;
  if ((is_facet || name == "specification") &&
      (element.find("minOccurs") != nullptr || element.find("maxOccurs") != nullptr)) {
    change = is_facet ? "a facet has 'cardinality' in place of minOccurs and maxOccurs"
                      : "minOccurs and maxOccurs belong on <applicability>";
  } else if (name == "specification" && element.find("use") != nullptr) {
    change = "minOccurs and maxOccurs on <applicability> take the place of 'use'";
  } else if (name == "property" && element.child("name") != nullptr) {
    change = "the <name> of a property is <baseName>";
  } else if (name == "property" && element.find("measure") != nullptr) {
    change = "the 'measure' of a property is 'dataType'";
  }
  if (!change.empty()) {
    throw InputError("ids-draft",
                     fmt::format("this is written as in a draft of IDS, 0.9.6 or older, which is "
                                 "not read; in IDS 1.0, {}",
                                 change),
                     {file, element.line});
  }
  for (const Node& child : element.children) {
    refuse_old_draft(child, file);
  }
}

class RequirementsReader {
public:
  explicit RequirementsReader(const std::string& file) : structure_(file) {}

  void read(const Node& root, Requirements& requirements) {
    read_edition(root);
    structure_.allow_attributes(root, {});
    structure_.allow_children(root, {"info", "specifications"});
    if (const Node* info = structure_.optional_child(root, "info")) {
      read_info(*info, requirements);
    } else {
      structure_.deviate(root, fmt::format("<{}> lacks <info>", root.name));
    }
    if (const Node* list = structure_.required_child(root, "specifications")) {
      structure_.allow_children(*list, {"specification"});
      for (const Node* each : list->children_named("specification")) {
        requirements.specifications.push_back(read_specification(*each));
      }
      if (requirements.specifications.empty()) {
        structure_.refuse(*list, "there is no <specification>");
      }
    }
    requirements.deviations = structure_.finish();
  }

private:
  void read_edition(const Node& root) {
    if (root.namespace_uri != ids_namespace) {
      structure_.deviate(root,
                         fmt::format("<{}> belongs in the namespace {}", root.name, ids_namespace));
    }
    const std::string location = root.attribute("schemaLocation").value_or("");
    is_last_draft_ = location.find("/0.9.7/") != std::string::npos;
    if (is_last_draft_) {
      structure_.deviate(root, "this is IDS draft 0.9.7, and is read as 1.0", Severity::note);
    } else if (location.find("/0.9") != std::string::npos) {
      structure_.deviate(root, "schemaLocation names a draft of IDS; the file is read as 1.0",
                         Severity::warning);
    }
  }

  std::string text_of(const Node& element) {
    if (!element.children.empty()) {
      structure_.refuse(element, fmt::format("<{}> may hold only text", element.name));
    }
    return element.text;
  }

  void read_info(const Node& info, Requirements& requirements) {
    Structure::Names names;
    for (const InfoField& field : info_fields) {
      names.push_back(field.element);
      if (const Node* element = structure_.optional_child(info, field.element)) {
        requirements.*field.text = trim(text_of(*element));
      }
    }
    structure_.allow_children(info, names);
    if (info.child("title") == nullptr) {
      structure_.deviate(info, fmt::format("<{}> lacks <title>", info.name));
    }
    if (const Node* author = info.child("author");
        author != nullptr && !xml::Pattern(R"([^@]+@[^.]+\..+)").matches(requirements.author)) {
      structure_.deviate(*author, fmt::format("the author {} is no e-mail address",
                                              in_quotes(requirements.author)));
    }
    if (const Node* date = info.child("date");
        date != nullptr && !xml::is_value_of("date", requirements.date)) {
      structure_.deviate(
          *date, fmt::format("{} is no date such as 2025-03-17", in_quotes(requirements.date)));
    }
  }

  Specification read_specification(const Node& element) {
    structure_.allow_attributes(
        element, {"name", "ifcVersion", "identifier", "description", "instructions"});
    structure_.allow_children(element, {"applicability", "requirements"});
    Specification specification{.name = std::string(element["name"]),
                                .identifier = std::string(element["identifier"]),
                                .description = std::string(element["description"]),
                                .instructions = std::string(element["instructions"]),
                                .ifc_versions = read_versions(element),
                                .line = element.line};
    if (element.find("name") == nullptr) {
      structure_.deviate(element, "the specification has no name");
    }
    const Structure::Names facets(facet_words.begin(), facet_words.end());
    if (const Node* part = structure_.required_child(element, "applicability")) {
      structure_.allow_attributes(*part, {"minOccurs", "maxOccurs"});
      structure_.allow_children(*part, facets);
      structure_.optional_child(*part, "entity");
      specification.cardinality = read_occurrence(*part);
      specification.applicability = read_facets(*part, false);
    }
    if (const Node* part = structure_.optional_child(element, "requirements")) {
      structure_.allow_attributes(*part, {"description"});
      structure_.allow_children(*part, facets, Structure::Order::free);
      specification.requirements = read_facets(*part, true);
      const std::string_view more = (*part)["description"];
      specification.description += specification.description.empty() || more.empty() ? "" : "\n";
      specification.description += more;
    }
    return specification;
  }

  std::vector<std::string> read_versions(const Node& element) {
    std::vector<std::string> versions;
    std::string_view rest = element["ifcVersion"];
    if (rest.empty()) {
      structure_.deviate(element, "the specification has no ifcVersion");
    }
    while (!rest.empty()) {
      std::string word(rest.begin(), std::ranges::find_if(rest, is_space));
      rest = trim(rest.substr(word.size()));
      if (is_last_draft_ && word == "IFC4X3") {
        word = version_words.back();
      }
      if (std::ranges::find(version_words, word) == version_words.end()) {
        structure_.deviate(element, fmt::format("{} is no ifcVersion; it may be IFC2X3, IFC4, "
                                                "IFC4X3_ADD2",
                                                in_quotes(word)));
      } else if (std::ranges::find(versions, word) == versions.end()) {
        versions.push_back(std::move(word));
      }
    }
    return versions;
  }

  Cardinality read_occurrence(const Node& element) {
    const std::string least(trim(element.attribute("minOccurs").value_or("1")));
    const std::string most(trim(element.attribute("maxOccurs").value_or("unbounded")));
    if (least == "0" && most == "0") {
      return Cardinality::prohibited;
    }
    if ((least != "0" && least != "1") || most != "unbounded") {
      structure_.refuse(element,
                        fmt::format("minOccurs {} with maxOccurs {} has no meaning in IDS; write 1 "
                                    "and unbounded (required), 0 and unbounded (optional), or 0 "
                                    "and 0 (prohibited)",
                                    in_quotes(least), in_quotes(most)));
    }
    return least == "0" ? Cardinality::optional : Cardinality::required;
  }

  std::vector<Facet> read_facets(const Node& parent, bool are_requirements) {
    std::vector<Facet> facets;
    for (const Node& element : parent.children) {
      if (const auto* word = std::ranges::find(facet_words, element.local_name());
          word != facet_words.end()) {
        facets.push_back(read_facet(element, static_cast<FacetKind>(word - facet_words.begin()),
                                    are_requirements));
      }
    }
    return facets;
  }

  /// The position of an attribute's value among the words; 0 if there is no such attribute.
  std::size_t read_word(const Node& element, std::string_view attribute,
                        std::span<const std::string_view> words) {
    const auto found = std::ranges::find(words, element[attribute]);
    if (found == words.end() && element.find(attribute) != nullptr) {
      structure_.refuse(
          element, fmt::format("{} is no {}{}", in_quotes(element[attribute]), attribute,
                               advice_on(element[attribute], words.subspan(words[0].empty()))));
    }
    return found == words.end() ? 0 : found - words.begin();
  }

  Facet read_facet(const Node& element, FacetKind kind, bool is_requirement) {
    Structure::Names attributes;
    const auto allow = [&](std::string_view name, bool is_allowed) {
      attributes.insert(attributes.end(), is_allowed ? 1 : 0, name);
    };
    allow("relation", kind == FacetKind::part_of);
    allow("dataType", kind == FacetKind::property);
    allow("cardinality", is_requirement && kind != FacetKind::entity);
    allow("uri", is_requirement && kind > FacetKind::part_of && kind != FacetKind::attribute);
    allow("instructions", is_requirement);
    structure_.allow_attributes(element, attributes);

    Facet facet{.kind = kind,
                .cardinality =
                    static_cast<Cardinality>(read_word(element, "cardinality", cardinality_words)),
                .relation = static_cast<Relation>(read_word(element, "relation", relation_words)),
                .data_type = to_upper(element["dataType"]),
                .uri = std::string(element["uri"]),
                .instructions = std::string(element["instructions"]),
                .line = element.line};
    if (facet.data_type != element["dataType"]) {
      structure_.deviate(
          element, fmt::format("write the dataType in upper case: {}", in_quotes(facet.data_type)));
    }
    if (kind != FacetKind::part_of) {
      read_parameters(element, facet);
      return facet;
    }
    structure_.allow_children(element, {"entity"});
    if (const Node* whole = structure_.required_child(element, "entity")) {
      structure_.allow_attributes(*whole, {});
      read_parameters(*whole, facet);
    }
    return facet;
  }

  void read_parameters(const Node& element, Facet& facet) {
    Structure::Names names;
    for (const Parameter& parameter : parameters) {
      if (!has_parameter(facet.kind, parameter)) {
        continue;
      }
      names.push_back(parameter.element);
      const bool is_system = parameter.constraint == &Facet::system;
      if (const Node* child = parameter.is_required && !is_system
                                  ? structure_.required_child(element, parameter.element)
                                  : structure_.optional_child(element, parameter.element)) {
        facet.*parameter.constraint = read_constraint(*child);
      } else if (is_system) {
        structure_.deviate(element,
                           fmt::format("<{}> lacks <system>, so any will do", element.name));
      }
    }
    structure_.allow_children(element, names);
    // Editors write this for a field that is left blank.
    if (facet.predefined_type && facet.predefined_type->values == std::vector<std::string>{""}) {
      facet.predefined_type.reset();
    }
  }

  Constraint read_constraint(const Node& element) {
    structure_.allow_attributes(element, {});
    structure_.allow_children(element, {"simpleValue", "restriction"}, Structure::Order::free);
    if (element.children.size() != 1 && element.content().empty()) {
      structure_.refuse(element, fmt::format("<{}> must hold one <simpleValue> or one "
                                             "<xs:restriction>",
                                             element.name));
    }
    if (const Node* simple = element.child("simpleValue")) {
      return {.values = {text_of(*simple)}, .line = simple->line};
    }
    const Node* restriction = element.child("restriction");
    return restriction != nullptr ? read_restriction(*restriction) : Constraint();
  }

  Constraint read_restriction(const Node& element) {
    structure_.allow_attributes(element, {"base", "id"});
    structure_.allow_children(element,
                              {"enumeration", "pattern", "minInclusive", "minExclusive",
                               "maxInclusive", "maxExclusive", "length", "minLength", "maxLength",
                               "annotation", "totalDigits", "fractionDigits", "whiteSpace"},
                              Structure::Order::free);
    Constraint constraint{.base = std::string(xml::local_name(element["base"])),
                          .line = element.line};
    if (constraint.base.empty()) {
      structure_.deviate(element, "the restriction has no base, such as xs:string");
      constraint.base = "string";
    }
    for (const Node& part : element.children) {
      if (part.local_name() == "annotation") {
        continue;
      }
      if (const std::string* value = part.find("value")) {
        read_part(part, *value, constraint);
      } else {
        structure_.refuse(part, fmt::format("<{}> lacks the attribute 'value'", part.name));
      }
    }
    return constraint;
  }

  void read_part(const Node& part, const std::string& value, Constraint& constraint) {
    const std::string_view name = part.local_name();
    if (name == "enumeration") {
      constraint.values.push_back(value);
    } else if (name == "pattern") {
      constraint.patterns.push_back(value);
    } else if (name.ends_with("clusive")) {
      std::optional<Limit>& limit = name.starts_with("min") ? constraint.lower : constraint.upper;
      if (limit) {
        structure_.refuse(part, "the restriction has two limits on one side");
      }
      limit = Limit{std::string(trim(value)), name.ends_with("Inclusive")};
    } else if (name.ends_with("ength")) {
      const std::int64_t length = integer_spelt(value).value_or(-1);
      if (length < 0) {
        structure_.refuse(part, fmt::format("{} is no length", in_quotes(value)));
      }
      if (name != "maxLength") {
        constraint.min_length = std::max<std::uint64_t>(length, constraint.min_length.value_or(0));
      }
      if (name != "minLength") {
        constraint.max_length =
            std::min<std::uint64_t>(length, constraint.max_length.value_or(UINT64_MAX));
      }
    } else if (name.ends_with("Digits") || name == "whiteSpace") {
      structure_.deviate(part, fmt::format("IDS does not use <{}>, so it is ignored", part.name));
    }
  }

  Structure structure_;
  bool is_last_draft_ = false;
};

} // namespace

Requirements read(Input input, const std::string& encoding) {
  Requirements requirements{.file = input.name()};
  if (!xml::looks_like_xml(input)) {
    throw InputError("not-ids", "this is not IDS, which is XML", {requirements.file});
  }
  const Node root = xml::read_tree(std::move(input), {encoding});
  if (root.local_name() != "ids") {
    throw InputError("not-ids",
                     fmt::format("this is not IDS: its root is <{}>, not <ids>", root.name),
                     {requirements.file, root.line});
  }
  refuse_old_draft(root, requirements.file);
  RequirementsReader(requirements.file).read(root, requirements);
  return requirements;
}

} // namespace expressdb::ids
