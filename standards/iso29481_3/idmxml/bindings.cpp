#include "standards/iso29481_3/idmxml/bindings.hpp"

#include "core/text/text.hpp"

#include <expressdb/schemas/iso29481_3.hpp>

#include <algorithm>
#include <array>

namespace expressdb::idm {
namespace {

struct BindingRow {
  std::string_view entity;
  std::string_view target;
  /// Empty if the standard has no place for it.
  std::string_view standard;
  /// Separated by spaces: the places of the draft, of the editors and of later editions.
  std::string_view variants{};
};

// clang-format off
constexpr BindingRow binding_rows[] = {
  {"Component", "spec_id", "specId"},
  {"Component", "authoring", "authoring"},

  {"Idm", "use_case", "uc"},
  {"Idm", "context_maps", "businessContextMap", "pm"},
  {"Idm", "requirements", "er"},
  {"Idm", "sub_idms", "subIdm/idm", "idm"},

  {"SpecId", "guid", "@guid"},
  {"SpecId", "short_title", "@shortTitle"},
  {"SpecId", "local_short_title", "@localShortTitle"},
  {"SpecId", "full_title", "@fullTitle"},
  {"SpecId", "sub_title", "@subTitle"},
  {"SpecId", "idm_code", "@idmCode"},
  {"SpecId", "local_code", "@localCode"},
  {"SpecId", "document_status", "@documentStatus", "@isoStatus"},
  {"SpecId", "local_document_status", "@localDocumentStatus", "@localStatus"},
  {"SpecId", "version", "@version"},

  {"Authoring", "copyright", "@copyright"},
  {"Authoring", "change_logs", "changeLog"},
  {"Authoring", "authors", "author"},
  {"Authoring", "committees", "committee"},
  {"Authoring", "publisher", "publisher"},
  {"ChangeLog", "id", "@id", "@serialNumber @changeSerialNumber @changeSeiralNumber"},
  {"ChangeLog", "change_date_time", "@changeDateTime"},
  {"ChangeLog", "change_date_time/date", "", "@changeDate"},
  {"ChangeLog", "change_date_time/time", "", "@changeTime"},
  {"ChangeLog", "change_summary", "@changeSummary"},
  {"ChangeLog", "changed_by", "@changedBy", "changedBy/. changedBy/@ref"},
  {"ChangeLog", "changes", "change"},
  {"Change", "changed_element", "@changedElement"},
  {"Change", "changed_from", "@changedFrom"},
  {"Author", "id", "@id"},
  {"Author", "persons", "person"},
  {"Author", "persons.first_name", "", "@firstName"},
  {"Author", "persons.middle_name", "", "@middleName"},
  {"Author", "persons.last_name", "", "@lastName"},
  {"Author", "persons.email_address", "", "@emailAddress"},
  {"Author", "persons.affiliation", "", "@affiliation"},
  {"Author", "organizations", "organization"},
  {"Person", "first_name", "@firstName", "@givenName"},
  {"Person", "middle_name", "@middleName"},
  {"Person", "last_name", "@lastName", "@familyName"},
  {"Person", "email_address", "@emailAddress"},
  {"Person", "affiliation", "@affiliation"},
  {"Organization", "name", "@name"},
  {"Committee", "name", "@name"},
  {"Committee", "members", "member/.", "member/@id member/@memberId member/@ref"},
  {"Committee", "leaders", "leader/.", "leader/@id leader/@leaderId leader/@ref"},
  {"Publisher", "name", "@name"},
  {"Publisher", "location", "@location", "@publisherLocation"},

  {"UseCase", "summary", "summary/description"},
  {"UseCase", "summary.content", "", "@summary"},
  {"UseCase", "aim_and_scope", "aimAndScope/description"},
  {"UseCase", "aim_and_scope.content", "", "@aimAndScope"},
  {"UseCase", "language", "language/.", "@language"},
  {"UseCase", "uses", "use", "useClassification"},
  {"UseCase", "regions", "region"},
  {"UseCase", "standard_phases", "standardProjectPhase", "standardProjectStage isoProjectPhase"},
  {"UseCase", "local_phases", "localProjectPhase",
   "localProjectStage localProjectPhaseClassification/localProjectPhase "
   "localProjectPhaseClassification/phases"},
  {"UseCase", "construction_entities", "constructionEntity",
   "constructionEntityClassification/constructionEntity"},
  {"UseCase", "business_rules", "businessRule"},
  {"UseCase", "actors", "actor", "actorClassification/actor"},
  {"UseCase", "benefits", "benefits/description"},
  {"UseCase", "benefits.content", "", "@benefits"},
  {"UseCase", "limitations", "limitations/description"},
  {"UseCase", "limitations.content", "", "@limitations"},
  {"UseCase", "required_resources", "requiredResources/description"},
  {"UseCase", "required_resources.content", "", "@requiredResources"},
  {"UseCase", "required_competencies", "requiredCompetencies/description"},
  {"UseCase", "required_competencies.content", "", "@requiredCompetencies"},
  {"UseCase", "scope_keywords", "scopeKeyword/.", "@scopeKeywords"},
  {"UseCase", "benefit_keywords", "benefitKeyword/.", "@benefitKeywords"},
  {"UseCase", "citations", "reference"},
  {"UseCase", "citations.full_citation", "", "@references"},
  {"UseCase", "properties", "userDefinedProperty"},
  {"UseCase", "sub_use_cases", "subUc/uc", "uc"},
  {"InformationUse", "name", "@name", "@use"},
  {"InformationUse", "classification", "classification"},
  {"InformationUse", "classification.name", "", "@standard"},
  {"StandardProjectPhase", "name", "name/.", "@name"},
  {"LocalProjectPhase", "name", "name/.", "@name"},
  {"ProjectPhase", "outcomes", "outcomes/description"},
  {"ProjectPhase", "outcomes.content", "", "@outcomes"},
  {"ProjectPhase", "information_requirements", "informationRequirements/description"},
  {"ProjectPhase", "information_requirements.content", "", "@informationRequirements"},
  {"ProjectPhase", "associated_ers", "informationRequirements/associatedEr/.",
   "informationRequirements/associatedEr/@ref @associatedEr"},
  {"LocalProjectPhase", "classification", "classification"},
  {"Region", "type_", "type/.", "@type"},
  {"Region", "value_", "@value"},
  {"ConstructionEntity", "name", "@name"},
  {"ConstructionEntity", "classification", "classification"},
  {"BusinessRule", "id", "@id"},
  {"BusinessRule", "name", "@name"},
  {"BusinessRule", "proposition", "proposition/description", "graphicalExample description"},
  {"BusinessRule", "proposition.content", "", "@proposition statement/."},
  {"BusinessRule", "citations", "reference/.", "reference/@ref reference/@fullCitation"},
  {"Actor", "id", "@id", "@roleKey"},
  {"Actor", "name", "@name", "@role"},
  {"Actor", "classification", "classification"},
  {"Citation", "basis_standard", "@basisStandard"},
  {"Citation", "full_citation", "@fullCitation"},
  {"UserDefinedProperty", "name", "@name"},
  {"UserDefinedProperty", "descriptions", "description"},
  {"Classification", "id", "@id"},
  {"Classification", "name", "@name"},
  {"Classification", "version", "@version"},
  {"Classification", "publication_year", "@publicationYear"},
  {"Description", "title", "@title"},
  {"Description", "content", "", "content/. . @description"},
  {"Description", "images", "image"},
  {"Description", "images.file_path", "", "@fullFilePath"},
  {"Image", "caption", "@caption"},
  {"Image", "file_path", "@filePath"},
  {"Image", "mime_type", "", "@mimeType"},
  {"Image", "base64", "", "."},

  {"BusinessContextMap", "process_maps", "pm", "associatedPmDiagram"},
  {"BusinessContextMap", "interaction_maps", "im", "associatedImDiagram"},
  {"BusinessContextMap", "sub_maps", "subBusinessContextMap/businessContextMap", "subPm/pm"},
  {"DiagramMap", "diagram", "diagram"},
  {"DiagramMap", "diagram.id", "", "@id"},
  {"DiagramMap", "diagram.name", "", "@name"},
  {"DiagramMap", "diagram.diagram_file_path", "", "@fileName"},
  {"ProcessMap", "data_objects", "dataObjectAndEr"},
  {"ProcessMap", "sub_maps", "subPm/pm"},
  {"DataObjectAndEr", "id", "@id"},
  {"DataObjectAndEr", "associated_data_object", "associatedDataObject/.",
   "associatedDataObject/@ref @associatedDataObject"},
  {"DataObjectAndEr", "associated_er", "associatedEr/.", "associatedEr/@ref @associatedEr"},
  {"InteractionMap", "transaction_maps", "tm", "associatedTmDiagram"},
  {"TransactionMap", "messages", "messageAndEr"},
  {"MessageAndEr", "id", "@id"},
  {"MessageAndEr", "associated_message", "associatedMessage/.", "associatedMessage/@ref"},
  {"MessageAndEr", "associated_er", "associatedEr/.", "associatedEr/@ref"},
  {"Diagram", "id", "@id"},
  {"Diagram", "name", "@name"},
  {"Diagram", "notation", "@notation"},
  {"Diagram", "diagram_file_path", "@diagramFilePath", "@filePath"},
  {"Diagram", "image_file_path", "@imageFilePath", "@imagFilePath"},
  {"Diagram", "descriptions", "description"},
  {"Diagram", "content", "", "diagramContent/."},

  {"ExchangeRequirement", "units", "informationUnit"},
  {"ExchangeRequirement", "constraints", "constraint"},
  {"ExchangeRequirement", "mvds", "correspondingMvd"},
  {"ExchangeRequirement", "descriptions", "description"},
  {"ExchangeRequirement", "descriptions.content", "", "@comments"},
  {"ExchangeRequirement", "sub_requirements", "subEr/er", "er"},
  {"InformationUnit", "id", "@id"},
  {"InformationUnit", "name", "@name"},
  {"InformationUnit", "data_type", "@dataType"},
  {"InformationUnit", "is_mandatory", "@isMandatory"},
  {"InformationUnit", "definition", "@definition"},
  {"InformationUnit", "descriptions", "", "description"},
  {"InformationUnit", "examples", "examples/description", "textualExample graphicalExample"},
  {"InformationUnit", "external_elements", "correspondingExternalElement"},
  {"InformationUnit", "sub_units", "subInformationUnit/informationUnit", "informationUnit"},
  {"Correspondence", "basis", "@basis", "@basisSchema"},
  {"Correspondence", "name", "@name", "@correspondingMvdName"},
  {"Correspondence", "descriptions", "description"},
  {"Correspondence", "descriptions.content", "", "@comments @correspondingMvdComments"},
  {"ErConstraint", "id", "@id"},
  {"ErConstraint", "associated_information_unit", "@associatedInformationUnit",
   "associatedInformationUnit/. associatedInformationUnit/@ref"},
  {"ErConstraint", "associated_business_rule", "@associatedBusinessRule",
   "associatedBusinessRule/. associatedBusinessRule/@ref"},
  {"ErConstraint", "descriptions", "description"},
  {"ErConstraint", "descriptions.content", "", "@description"},
};
// clang-format on

using NamePair = std::pair<std::string_view, std::string_view>;

constexpr std::array<NamePair, 4> component_elements{{{"Idm", "idm"},
                                                      {"UseCase", "uc"},
                                                      {"BusinessContextMap", "businessContextMap"},
                                                      {"ExchangeRequirement", "er"}}};

/// The letters of Table 46 and of the editors, and the default that the XSD gives a region's type.
constexpr std::array<NamePair, 10> item_spellings{{{"IN", "INCEPTION"},
                                                   {"BR", "BRIEF"},
                                                   {"DE", "DESIGN"},
                                                   {"DS", "DESIGN"},
                                                   {"PR", "PRODUCTION"},
                                                   {"MA", "MAINTENANCE"},
                                                   {"MT", "MAINTENANCE"},
                                                   {"DM", "DEMOLITION"},
                                                   {"USER-DEFINED", "USR"},
                                                   {"", "USR"}}};

const Type& element_type(const Attribute& attribute) {
  const Schema& schema = *iso29481_3::schema();
  const Type& type = schema.resolve(attribute.type);
  return type.is_aggregate() ? schema.resolve(type.target) : type;
}

void add_bindings(std::vector<Binding>& bindings, EntityId entity, const BindingRow& row) {
  const Attribute& attribute = *stored_attribute(entity, attribute_of(row.target));
  const Type& type = element_type(attribute);
  const auto add = [&](std::string_view path, bool is_standard) {
    bindings.push_back(
        {.target = row.target,
         .path = path,
         .is_standard = is_standard,
         .is_usual = bindings.empty() || bindings.back().attribute() != attribute.name,
         .is_list = iso29481_3::schema()->resolve(attribute.type).is_aggregate(),
         .entity = type.kind == TypeKind::entity ? type.target : no_id});
  };
  if (!row.standard.empty()) {
    add(row.standard, true);
  }
  for (std::string_view rest = row.variants; !rest.empty();) {
    const std::string_view path = rest.substr(0, rest.find(' '));
    add(path, false);
    rest = trim(rest.substr(path.size()));
  }
}

} // namespace

std::string_view attribute_of(std::string_view target) {
  return target.substr(0, target.find_first_of("./"));
}

std::string_view implied_attribute_of(std::string_view target) {
  const std::size_t dot = target.find('.');
  return dot == std::string_view::npos ? std::string_view() : target.substr(dot + 1);
}

std::string_view Binding::attribute() const {
  return attribute_of(target);
}

bool Binding::is_value() const {
  return path.find_first_of("@.") != std::string_view::npos;
}

bool Binding::repeats_at(std::string_view start) const {
  const bool holds_the_value = is_value() && path.find('/', start.size()) == std::string_view::npos;
  return is_list && (holds_the_value || target.starts_with("sub_"));
}

const std::vector<Binding>& bindings_of(EntityId entity) {
  static const std::vector<std::vector<Binding>> by_entity = [] {
    const Schema& schema = *iso29481_3::schema();
    std::vector<std::vector<Binding>> all(schema.entities.size());
    for (const BindingRow& row : binding_rows) {
      const EntityId declaring = schema.find_entity(row.entity);
      for (EntityId each = 0; each < all.size(); ++each) {
        if (schema.is_kind_of(each, declaring)) {
          add_bindings(all[each], each, row);
        }
      }
    }
    return all;
  }();
  return by_entity.at(entity);
}

const Binding* binding_through(EntityId entity, std::string_view path) {
  for (const Binding& binding : bindings_of(entity)) {
    if (equal_ignoring_case(binding.path.substr(0, path.size()), path) &&
        (binding.path.size() == path.size() || binding.path[path.size()] == '/')) {
      return &binding;
    }
  }
  return nullptr;
}

std::string_view component_element(EntityId entity) {
  const std::string& name = iso29481_3::schema()->entities[entity].name;
  const auto* found = std::ranges::find(component_elements, name, &NamePair::first);
  return found == component_elements.end() ? std::string_view() : found->second;
}

EntityId component_entity(std::string_view element) {
  for (const auto& [entity, name] : component_elements) {
    if (equal_ignoring_case(name, element)) {
      return iso29481_3::schema()->find_entity(entity);
    }
  }
  return no_id;
}

const Attribute* stored_attribute(EntityId entity, std::string_view name) {
  const Schema& schema = *iso29481_3::schema();
  for (const EntityId ancestor : schema.entities[entity].lineage) {
    for (const AttributeId id : schema.entities[ancestor].attributes) {
      const Attribute& attribute = schema.attributes[id];
      if (attribute.name == name && attribute.kind == AttributeKind::stored) {
        return &attribute;
      }
    }
  }
  return nullptr;
}

std::optional<Value> value_spelt(const Attribute& attribute, std::string_view text) {
  const Type& type = element_type(attribute);
  if (type.kind == TypeKind::string) {
    return Value(text);
  }
  std::string word = to_upper(trim(text));
  if (type.kind == TypeKind::boolean) {
    const bool is_true = word == "TRUE" || word == "1" || word == "YES";
    if (is_true || word == "FALSE" || word == "0" || word == "NO") {
      return Value(is_true);
    }
  } else if (type.kind == TypeKind::enumeration) {
    if (const auto* other = std::ranges::find(item_spellings, word, &NamePair::first);
        other != item_spellings.end()) {
      word = other->second;
    }
    for (const std::string& item : iso29481_3::schema()->defined_types[type.target].items) {
      if (equal_ignoring_case(item, word)) {
        return Value::enumeration(word);
      }
    }
  }
  return std::nullopt;
}

std::string spelling_of(ValueView value) {
  switch (value.kind()) {
  case ValueKind::unset: return {};
  case ValueKind::logical: return value.as_boolean() ? "true" : "false";
  case ValueKind::enumeration:
    return value.as_enumeration() == "USR" ? "USR" : to_lower(value.as_enumeration());
  default: return std::string(value.as_string());
  }
}

std::vector<std::string> keys_of(std::string_view entity,
                                 const std::function<std::string(std::string_view)>& text_at) {
  if (entity == "ExchangeRequirement") {
    const std::string guid = text_at("spec_id.guid");
    const std::string code = text_at("spec_id.idm_code");
    // Some editors refer to an id of their own, which survives only as the code `ER-<id>`.
    return {guid,
            to_lower(guid),
            to_upper(guid),
            code,
            code.starts_with("ER-") ? code.substr(3) : code,
            text_at("spec_id.short_title")};
  }
  if (entity == "Citation") {
    return {text_at("full_citation")};
  }
  if (entity == "Author" || entity == "BusinessRule" || entity == "InformationUnit") {
    return {text_at("id")};
  }
  return {};
}

} // namespace expressdb::idm
