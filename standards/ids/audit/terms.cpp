// The names of a specification, held to the editions of IFC that it is for.
#include "standards/ids/audit/auditor.hpp"
#include "standards/ids/document/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace expressdb::ids {
namespace {

using EntityNames = std::vector<const EntityName*>;

std::string entity_hint(const IfcTerms& terms, std::string_view name) {
  Suggester suggester(name);
  for (const EntityName& each : terms.entity_names()) {
    suggester.consider(each.name);
  }
  return suggester.hint();
}

class EditionAuditor {
public:
  EditionAuditor(const IfcTerms& terms, std::span<const IfcTerms* const> editions,
                 Findings& findings)
      : terms_(terms), schema_(terms.schema()), editions_(editions), findings_(findings) {}

  void audit(const Specification& specification) {
    for (const Facet& facet : specification.applicability) {
      if (facet.kind == FacetKind::entity) {
        subjects_ = audit_entity(facet);
      }
    }
    for (const Facet& facet : specification.applicability) {
      if (facet.kind != FacetKind::entity) {
        audit_facet(facet);
      }
    }
    for (const Facet& facet : specification.requirements) {
      audit_facet(facet);
    }
  }

private:
  [[nodiscard]] std::string subject_names() const {
    std::vector<std::string> names;
    std::ranges::transform(subjects_, std::back_inserter(names), &EntityName::name);
    return listed(std::move(names), " or ", 4);
  }

  /// True also if the applicability names no entity.
  [[nodiscard]] bool any_subject(const std::function<bool(EntityId)>& test) const {
    return subjects_.empty() || std::ranges::any_of(subjects_, test, &EntityName::entity);
  }

  void audit_facet(const Facet& facet) {
    if (facet.cardinality == Cardinality::required &&
        !any_subject([&](EntityId entity) { return terms_.can_have(entity, facet); })) {
      findings_.error("ids-impossible", facet.line,
                      fmt::format("in {}, no {} can meet this: {}", schema_.name, subject_names(),
                                  describe(facet)));
    }
    switch (facet.kind) {
    case FacetKind::entity: audit_required_entity(facet); break;
    case FacetKind::part_of: audit_whole(facet); break;
    case FacetKind::attribute: audit_attribute(facet); break;
    case FacetKind::property: audit_property(facet); break;
    default: break;
    }
  }

  EntityNames audit_entity(const Facet& facet) {
    if (!facet.entity) {
      return {};
    }
    ValueMatcher matcher(facet.entity);
    EntityNames found = terms_.entities_matching(matcher);
    const std::uint64_t line = facet.entity->line;
    for (const std::string& name : facet.entity->values) {
      const auto knows = [&](const IfcTerms* terms) { return terms->find(name) != nullptr; };
      if (!knows(&terms_) && name == to_upper(name)) {
        // A list may well name what only some of its editions have.
        const bool is_excused = !found.empty() && std::ranges::any_of(editions_, knows);
        (findings_.*(is_excused ? &Findings::warn : &Findings::error))(
            "ids-name", line,
            fmt::format("{} has no entity {}{}", schema_.name, in_quotes(name),
                        entity_hint(terms_, name)));
      }
    }
    if (found.empty() && facet.entity->values.empty()) {
      findings_.error("ids-name", line,
                      fmt::format("{} has no entity {}", schema_.name, describe(*facet.entity)));
    }
    if (!found.empty() && std::ranges::all_of(found, [&](const EntityName* each) {
          return schema_.entities[each->entity].is_abstract;
        })) {
      findings_.warn("ids-name", line,
                     fmt::format("{} is abstract in {}, and IDS does not count subtypes; list them",
                                 found.front()->name, schema_.name));
    }
    if (facet.predefined_type && !found.empty()) {
      audit_predefined_type(facet, found);
    }
    return found;
  }

  /// False if the user may give it any word.
  bool add_predefined_types(const EntityName& named, std::set<std::string>& items) const {
    bool has_enumeration = false;
    for (const EntityId entity : {named.entity, schema_.find_entity(named.name + "TYPE")}) {
      for (const Member member : entity == no_id ? std::vector<Member>() : schema_.slots(entity)) {
        const Attribute& attribute = schema_.attributes[member.effective];
        const Type& type = schema_.resolve(attribute.type);
        if (attribute.name == "PredefinedType" && type.kind == TypeKind::enumeration) {
          has_enumeration = true;
          for (const std::string& item : schema_.defined_types[type.target].items) {
            items.insert(to_upper(item));
          }
        }
      }
    }
    // A product may have a type object that is named otherwise.
    const EntityId product = schema_.find_entity("IfcProduct");
    return has_enumeration ? !items.contains("USERDEFINED")
                           : product == no_id || !schema_.is_kind_of(named.entity, product);
  }

  void audit_predefined_type(const Facet& facet, const EntityNames& entities) {
    std::set<std::string> items;
    bool is_closed = true;
    for (const EntityName* each : entities) {
      is_closed &= add_predefined_types(*each, items);
    }
    const Constraint& wanted = *facet.predefined_type;
    const auto complain = [&](const std::string& words) {
      findings_.error("ids-name", wanted.line,
                      fmt::format("in {}, {} has no predefined type {}{}{}", schema_.name,
                                  entities.front()->name, words, items.empty() ? "" : "; it has ",
                                  listed({items.begin(), items.end()}, ", ")));
    };
    for (const std::string& value : wanted.values) {
      if (is_closed && !items.contains(value)) {
        complain(in_quotes(value));
      } else if (!items.contains(value) && items.contains(to_upper(value))) {
        findings_.warn("ids-name", wanted.line,
                       fmt::format("{} matches only a user-defined type; did you mean {}?",
                                   in_quotes(value), in_quotes(to_upper(value))));
      }
    }
    ValueMatcher matcher(facet.predefined_type);
    if (is_closed && wanted.values.empty() &&
        std::ranges::none_of(items, [&](const auto& item) { return matcher.matches_text(item); })) {
      complain(describe(wanted));
    }
  }

  void audit_required_entity(const Facet& facet) {
    const EntityNames found = audit_entity(facet);
    if (!found.empty() && !any_subject([&](EntityId entity) {
          return std::ranges::find(found, entity, &EntityName::entity) != found.end();
        })) {
      findings_.error(
          "ids-impossible", facet.line,
          fmt::format("what applies is {}, and so never {}; IDS does not count subtypes",
                      subject_names(), describe(facet)));
    }
  }

  void audit_whole(const Facet& facet) {
    const EntityNames wholes = audit_entity(facet);
    if (!wholes.empty() && std::ranges::none_of(wholes, [&](const EntityName* whole) {
          return terms_.can_be_whole(whole->entity, facet.relation);
        })) {
      Facet required = facet;
      required.cardinality = Cardinality::required;
      findings_.error("ids-impossible", facet.line,
                      fmt::format("in {}, nothing can be {}", schema_.name, describe(required)));
    }
  }

  [[nodiscard]] bool is_of_subjects(const Attribute& attribute) const {
    return any_subject([&](EntityId each) { return schema_.is_kind_of(each, attribute.owner); });
  }

  void audit_attribute(const Facet& facet) {
    ValueMatcher matcher(facet.name);
    std::vector<const Type*> types;
    std::set<std::string> computed;
    std::set<std::string> stored;
    for (const AttributeId id : terms_.attributes_matching(matcher)) {
      const Attribute& attribute = schema_.attributes[id];
      if (!is_of_subjects(attribute)) {
        continue;
      }
      (attribute.kind == AttributeKind::stored ? stored : computed).insert(attribute.name);
      if (attribute.kind == AttributeKind::stored) {
        types.push_back(&schema_.types[attribute.type]);
      }
    }
    const Constraint name = facet.name.value_or(Constraint());
    for (const std::string& each : name.values) {
      if (!stored.contains(each)) {
        report_attribute(each, name.line, computed.contains(each));
      }
    }
    if (types.empty() && name.values.empty()) {
      findings_.error("ids-name", name.line, lack_of_attribute(describe(name)));
    }
    if (facet.value && !types.empty()) {
      audit_value(*facet.value, schema_, types, listed({stored.begin(), stored.end()}, " or ", 4),
                  findings_);
    }
  }

  [[nodiscard]] std::string lack_of_attribute(const std::string& words) const {
    return subjects_.empty()
               ? fmt::format("{} has no attribute {}", schema_.name, words)
               : fmt::format("in {}, {} has no attribute {}", schema_.name, subject_names(), words);
  }

  void report_attribute(const std::string& name, std::uint64_t line, bool is_computed) {
    if (is_computed) {
      findings_.error("ids-name", line,
                      fmt::format("{} is derived or inverse, which IDS cannot check", name));
      return;
    }
    Suggester suggester(name);
    for (const Attribute& attribute : schema_.attributes) {
      if (attribute.kind != AttributeKind::stored || !is_of_subjects(attribute)) {
        continue;
      }
      // Other audits let this pass, and published files have it.
      if (equal_ignoring_case(attribute.name, name)) {
        findings_.warn("ids-name", line,
                       fmt::format("names match in their letter case; write {} for {}",
                                   in_quotes(attribute.name), in_quotes(name)));
        return;
      }
      suggester.consider(attribute.name);
    }
    findings_.error("ids-name", line, lack_of_attribute(in_quotes(name)) + suggester.hint());
  }

  void audit_standard_set(const std::string& set, std::uint64_t line) {
    const EntityName* owner = terms_.owner_of_standard_set(set);
    if (owner == nullptr) {
      return;
    }
    const std::array<EntityId, 3> kinds{owner->entity, schema_.find_entity(owner->name + "TYPE"),
                                        schema_.find_entity(owner->name + "STYLE")};
    if (!any_subject([&](EntityId entity) {
          return std::ranges::any_of(kinds, [&](EntityId kind) {
            return kind != no_id && schema_.is_kind_of(entity, kind);
          });
        })) {
      findings_.error("ids-impossible", line,
                      fmt::format("the standard set {} is for {}, not for {}", set, owner->name,
                                  subject_names()));
    }
  }

  void audit_property(const Facet& facet) {
    if (facet.property_set && facet.property_set->values.size() == 1 &&
        facet.cardinality == Cardinality::required) {
      audit_standard_set(facet.property_set->values.front(), facet.property_set->line);
    }
    if (facet.data_type.empty()) {
      return;
    }
    const Type type{.kind = TypeKind::defined,
                    .target = schema_.find_defined_type(facet.data_type)};
    if (type.target == no_id) {
      Suggester suggester(facet.data_type);
      for (const DefinedType& each : schema_.defined_types) {
        suggester.consider(to_upper(each.name));
      }
      findings_.error("ids-name", facet.line,
                      fmt::format("{} has no data type {}{}", schema_.name,
                                  in_quotes(facet.data_type), suggester.hint()));
    } else if (facet.value) {
      audit_value(*facet.value, schema_, std::array{&type}, facet.data_type, findings_);
    }
  }

  const IfcTerms& terms_;
  const Schema& schema_;
  std::span<const IfcTerms* const> editions_;
  Findings& findings_;
  /// What the applicability names.
  EntityNames subjects_;
};

} // namespace

void audit_terms(const Specification& specification, std::span<const IfcTerms* const> editions,
                 Findings& findings) {
  for (const IfcTerms* terms : editions) {
    EditionAuditor(*terms, editions, findings).audit(specification);
  }
}

} // namespace expressdb::ids
