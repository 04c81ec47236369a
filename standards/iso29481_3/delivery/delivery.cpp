#include "standards/iso29481_3/delivery/mapping.hpp"
#include "standards/iso29481_3/specification/components.hpp"

#include <expressdb/ifc/project.hpp>
#include <expressdb/iso29481_3/delivery.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::idm {
namespace {

using iso29481_3::ExchangeRequirement;
using iso29481_3::InformationUnit;

/// Turns information units into specifications of IDS.
class Translator {
public:
  Translator(Model model, ids::IfcSchemas schemas) : model_(model), schemas_(std::move(schemas)) {
    model.require_schema(*iso29481_3::schema());
    result_.file = source_name(model);
  }

  ids::Requirements translate() {
    const auto identity = given(outermost_component(model_), &iso29481_3::Component::spec_id);
    result_.title = given(identity, &iso29481_3::SpecId::full_title);
    for (const ExchangeRequirement requirement : model_.all<ExchangeRequirement>()) {
      for (const InformationUnit& unit : given(requirement, &ExchangeRequirement::units)) {
        add_unit(unit, {});
      }
      for (const auto& constraint : given(requirement, &ExchangeRequirement::constraints)) {
        leave_out(constraint, "the constraint", given(constraint, &iso29481_3::ErConstraint::id_),
                  "it is stated in words or in a rule language");
      }
    }
    std::ranges::stable_sort(result_.deviations, {},
                             [](const Diagnostic& each) { return each.place.line; });
    if (result_.specifications.empty()) {
      result_.deviations.push_back({Severity::error,
                                    "idm-nothing-to-check",
                                    "no information unit asks for anything that can be checked",
                                    {result_.file}});
    }
    return std::move(result_);
  }

private:
  struct Edition {
    explicit Edition(SchemaPtr of) : schema(std::move(of)), terms(*schema) {}

    SchemaPtr schema;
    ids::IfcTerms terms;
  };

  /// What the units above say of a unit.
  struct Setting {
    std::size_t depth = 0;
    bool is_mandatory = true;
    /// Those that the nearest of them maps to, in upper case.
    std::vector<std::string> entities{};
  };

  struct Mapped {
    std::string name;
    std::string version;
    Mapping mapping;
  };

  const ids::IfcTerms& terms_of(const std::string& version) {
    if (!editions_.contains(version)) {
      SchemaPtr schema = schemas_(version);
      if (!schema) {
        throw InputError("ids-no-schema",
                         fmt::format("the entities of {0} and their subtypes are not at hand; get "
                                     "them with: expressdb schema fetch {0}",
                                     version));
      }
      editions_.try_emplace(version, std::move(schema));
    }
    return editions_.at(version).terms;
  }

  void leave_out(Instance part, std::string_view kind, const std::string& name,
                 const std::string& reason) {
    result_.deviations.push_back(
        {Severity::note,
         "idm-not-checked",
         fmt::format("{} '{}' is not checked: {}", kind, printable(name), reason),
         {result_.file, part.record().line}});
  }

  void leave_out(InformationUnit unit, const std::string& reason) {
    leave_out(unit, "the information unit", given(unit, &InformationUnit::name), reason);
  }

  std::vector<Mapped> mappings_of(InformationUnit unit) {
    std::vector<Mapped> all;
    bool has_any = false;
    const auto elements = given(unit, &InformationUnit::external_elements);
    for (const auto& element : elements) {
      const std::string basis = given(element, &iso29481_3::Correspondence::basis);
      const std::string name(trim(given(element, &iso29481_3::Correspondence::name)));
      if (name.empty()) {
        continue;
      }
      has_any = true;
      const std::string version = ifc_version_of(basis);
      Mapping mapping =
          version.empty()
              ? Mapping{.obstacle = fmt::format("its basis '{}' is not IFC", printable(basis))}
              : mapping_of(name, terms_of(version));
      if (mapping.obstacle.empty()) {
        all.push_back({name, version, std::move(mapping)});
      } else {
        leave_out(unit, elements.size() == 1 ? "the information unit" : "one mapping of the unit",
                  given(unit, &InformationUnit::name), mapping.obstacle);
      }
    }
    if (!has_any && given(unit, &InformationUnit::sub_units).empty()) {
      leave_out(unit, "it maps to nothing");
    }
    return all;
  }

  void add_unit(InformationUnit unit, Setting setting) {
    descent_.enter(unit, setting.depth++);
    const bool is_mandatory = given(unit, &InformationUnit::is_mandatory).value_or(false);
    setting.is_mandatory &= is_mandatory;
    std::vector<Mapped> parts = mappings_of(unit);
    const auto whole_entities = std::ranges::stable_partition(
        parts, [](const Mapped& each) { return each.mapping.facet.has_value(); });
    const std::vector<Mapped> entities(whole_entities.begin(), whole_entities.end());
    parts.erase(whole_entities.begin(), whole_entities.end());

    if (!entities.empty()) {
      setting.entities.clear();
      for (const Mapped& each : entities) {
        setting.entities.push_back(each.mapping.entity->name);
      }
      if (setting.is_mandatory) {
        add_specification(unit, entities.front(), entities_in(setting, entities.front()), true);
      } else if (parts.empty() && given(unit, &InformationUnit::sub_units).empty()) {
        leave_out(unit, "it or a unit above it is optional");
      }
    }
    for (Mapped& each : parts) {
      // Of several places for one unit, a model need not have all.
      add_part(unit, each, setting, setting.is_mandatory && parts.size() == 1);
    }
    for (const InformationUnit& inner : given(unit, &InformationUnit::sub_units)) {
      add_unit(inner, setting);
    }
  }

  std::vector<const ids::EntityName*> entities_in(const Setting& setting, const Mapped& mapped) {
    std::vector<const ids::EntityName*> entities;
    for (const std::string& name : setting.entities) {
      if (const ids::EntityName* entity = terms_of(mapped.version).find(name)) {
        entities.push_back(entity);
      }
    }
    return entities;
  }

  void add_part(InformationUnit unit, Mapped& mapped, const Setting& setting, bool must_occur) {
    ids::Facet& facet = *mapped.mapping.facet;
    const std::string data_type = to_upper(trim(given(unit, &InformationUnit::data_type)));
    if (facet.kind == ids::FacetKind::property && facet.name->patterns.empty() &&
        terms_of(mapped.version).schema().find_defined_type(data_type) != no_id) {
      facet.data_type = data_type;
    }
    if (!given(unit, &InformationUnit::is_mandatory).value_or(false)) {
      facet.cardinality = ids::Cardinality::optional;
    }
    const auto entities = mapped.mapping.entity != nullptr ? std::vector{mapped.mapping.entity}
                                                           : entities_in(setting, mapped);
    if (facet.cardinality == ids::Cardinality::optional && facet.data_type.empty()) {
      leave_out(unit, "it is optional");
    } else if (entities.empty()) {
      leave_out(
          unit,
          fmt::format(
              "nothing says which elements have {0}; put an entity before it, as in IfcWall.{0}",
              printable(mapped.name)));
    } else {
      add_specification(unit, mapped, entities, must_occur);
    }
  }

  void add_specification(InformationUnit unit, const Mapped& mapped,
                         const std::vector<const ids::EntityName*>& entities, bool must_occur) {
    ids::Specification specification{
        .name = given(unit, &InformationUnit::name),
        .identifier = given(unit, &InformationUnit::id_),
        .description = given(unit, &InformationUnit::definition),
        .ifc_versions = {mapped.version},
        .cardinality = must_occur ? ids::Cardinality::required : ids::Cardinality::optional,
        .applicability = {facet_for_entities(entities, terms_of(mapped.version))},
        .line = unit.record().line};
    if (mapped.mapping.facet) {
      specification.requirements.push_back(*mapped.mapping.facet);
    }
    result_.specifications.push_back(std::move(specification));
  }

  Model model_;
  ids::IfcSchemas schemas_;
  std::map<std::string, Edition> editions_;
  Descent descent_;
  ids::Requirements result_;
};

} // namespace

ids::Requirements to_ids(Model specification, const ids::IfcSchemas& schemas) {
  ids::Requirements requirements = Translator(specification, schemas).translate();
  if (requirements.specifications.empty()) {
    throw InputError(std::move(requirements.deviations));
  }
  return requirements;
}

ids::Report check_delivery(Model specification, Model delivery) {
  SchemaPtr schema = ifc::Project(delivery).model().schema();
  ids::Requirements requirements =
      Translator(specification, [&](const std::string&) { return schema; }).translate();
  const std::vector<Diagnostic> left_out = std::exchange(requirements.deviations, {});
  ids::Report result = ids::check(requirements, delivery);
  result.diagnostics.insert(result.diagnostics.begin(), left_out.begin(), left_out.end());
  return result;
}

} // namespace expressdb::idm
