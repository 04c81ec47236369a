#include "standards/ids/audit/auditor.hpp"
#include "standards/ids/check/facet_check.hpp"
#include "standards/ids/document/wording.hpp"
#include "standards/ifc/geometry.hpp"

#include <expressdb/ids/check.hpp>

#include <algorithm>

namespace expressdb::ids {
namespace {

std::vector<FacetCheckPtr> checks_of(const std::vector<Facet>& facets, Delivery& delivery) {
  static constexpr std::array makers{entity_check,    part_of_check,  classification_check,
                                     attribute_check, property_check, material_check};
  std::vector<FacetCheckPtr> checks;
  for (const Facet& facet : facets) {
    checks.push_back(makers[static_cast<std::size_t>(facet.kind)](facet, delivery));
  }
  return checks;
}

bool is_met(FacetCheck& check, Subject& subject) {
  const Presence presence = check.look(subject);
  switch (check.facet.cardinality) {
  case Cardinality::required: return presence == Presence::matches;
  case Cardinality::optional: return presence != Presence::differs;
  case Cardinality::prohibited: break;
  }
  return presence != Presence::matches;
}

/// Goes through the elements once, and holds each to all specifications that may apply to it.
class Checker {
public:
  Checker(const Requirements& requirements, Model model)
      : delivery_(model), requirements_(requirements),
        report_{.title = requirements.title, .model = model.name(), .schema = model.schema_name()} {
    for (const Diagnostic& deviation : requirements.deviations) {
      warn(deviation);
    }
    for (const Specification& specification : requirements.specifications) {
      prepare(specification);
    }
    report_.diagnostics = warnings_.all();
  }

  Report run() {
    std::vector<const Shape*> shapes;
    std::unordered_map<const Shape*, std::vector<Plan*>> plans_by_shape;
    for (const Shape* shape : delivery_.model.shapes()) {
      for (Plan& plan : plans_) {
        if (may_apply(plan, *shape)) {
          plans_by_shape[shape].push_back(&plan);
        }
      }
      shapes.insert(shapes.end(), plans_by_shape.count(shape), shape);
    }
    for (const InstanceId id : delivery_.model.ids_of(shapes)) {
      Subject subject(delivery_, *delivery_.model.record(id));
      for (Plan* plan : plans_by_shape[subject.record.shape]) {
        check_element(*plan, subject);
      }
    }
    for (const Plan& plan : plans_) {
      SpecificationResult& result = report_.specifications[plan.position];
      if (plan.cardinality == Cardinality::required && result.applicable == 0) {
        result.problem = "the model must have such an element, and has none";
      }
    }
    return std::move(report_);
  }

private:
  struct Plan {
    std::size_t position;
    Cardinality cardinality;
    std::vector<bool> candidates;
    std::vector<FacetCheckPtr> applicability;
    std::vector<FacetCheckPtr> requirements;
  };

  /// A name that this edition lacks may be meant for another, so the model alone decides.
  void warn(Diagnostic finding) {
    finding.severity = std::min(finding.severity, Severity::warning);
    const std::string topic = finding.message;
    warnings_.add_summed(std::move(finding), topic);
  }

  void prepare(const Specification& specification) {
    SpecificationResult& result = report_.specifications.emplace_back(
        SpecificationResult{.name = specification.name,
                            .identifier = specification.identifier,
                            .description = specification.description,
                            .instructions = specification.instructions,
                            .applies_to = describe(specification.applicability)});
    Findings findings(requirements_.file);
    audit_form(specification, findings);
    if (!findings.disqualification.empty()) {
      result.problem = "it cannot be checked: " + findings.disqualification;
    } else {
      audit_terms(specification, std::array{&std::as_const(delivery_.terms)}, findings);
      plans_.push_back({report_.specifications.size() - 1, specification.cardinality,
                        delivery_.terms.candidates(specification.applicability),
                        checks_of(specification.applicability, delivery_),
                        checks_of(specification.requirements, delivery_)});
    }
    for (const Diagnostic& finding : findings.all) {
      warn(finding);
    }
    if (specification.cardinality == Cardinality::prohibited) {
      result.requirements.push_back({"no such element"});
    }
    for (const Facet& facet : specification.requirements) {
      result.requirements.push_back({describe(facet), facet.instructions});
    }
  }

  static bool may_apply(const Plan& plan, const Shape& shape) {
    // An entity that the schema lacks can still be named.
    return std::ranges::any_of(shape.part_entities, [&](EntityId entity) {
      return entity == no_id || plan.candidates[entity];
    });
  }

  void check_element(const Plan& plan, Subject& subject) {
    for (const FacetCheckPtr& check : plan.applicability) {
      if (check->look(subject) != Presence::matches) {
        return;
      }
    }
    SpecificationResult& result = report_.specifications[plan.position];
    bool has_failed = plan.cardinality == Cardinality::prohibited;
    if (has_failed) {
      result.requirements.front().failures.push_back(
          {element_of(subject), plan.applicability.back()->found(subject)});
    }
    for (std::size_t at = 0; at < plan.requirements.size(); ++at) {
      if (FacetCheck& check = *plan.requirements[at]; !is_met(check, subject)) {
        result.requirements[at].failures.push_back({element_of(subject), check.found(subject)});
        has_failed = true;
      }
    }
    ++result.applicable;
    result.failed += has_failed ? 1 : 0;
  }

  std::size_t element_of(const Subject& subject) {
    const Record& record = subject.record;
    if (report_.elements.empty() || report_.elements.back().id != record.id) {
      const Schema& schema = delivery_.terms.schema();
      const std::optional<Instance> storey = delivery_.project.storey(subject.instance());
      report_.elements.push_back(
          {record.id, record.shape->name, std::string(text_named(schema, record, "GlobalId")),
           std::string(text_named(schema, record, "Name")),
           std::string(storey ? text_named(schema, storey->record(), "Name") : "")});
    }
    return report_.elements.size() - 1;
  }

  Delivery delivery_;
  const Requirements& requirements_;
  Report report_;
  Diagnostics warnings_;
  std::vector<Plan> plans_;
};

/// By entity: whether any specification may apply to it.
std::vector<bool> wanted_entities(const Requirements& requirements, const Schema& schema) {
  const IfcTerms terms(schema);
  std::vector<bool> wanted(schema.entities.size());
  for (const Specification& specification : requirements.specifications) {
    Findings findings(requirements.file);
    audit_form(specification, findings);
    if (findings.disqualification.empty()) {
      const std::vector<bool> more = terms.candidates(specification.applicability);
      std::transform(more.begin(), more.end(), wanted.begin(), wanted.begin(), std::logical_or());
    }
  }
  return wanted;
}

} // namespace

Report check(const Requirements& requirements, Model model) {
  return Checker(requirements, model).run();
}

std::function<bool(const Schema&, EntityId)> unneeded_entities(const Requirements& requirements) {
  return [requirements, is_geometry = ifc::geometry_except(""), fingerprint = std::uint64_t{0},
          wanted = std::vector<bool>()](const Schema& schema, EntityId entity) mutable {
    if (wanted.empty() || fingerprint != schema.fingerprint) {
      wanted = wanted_entities(requirements, schema);
      fingerprint = schema.fingerprint;
    }
    return !wanted[entity] && is_geometry(schema, entity);
  };
}

} // namespace expressdb::ids
