#include "standards/iso29481_3/specification/external_elements.hpp"

#include "core/text/text.hpp"
#include "standards/iso29481_3/specification/components.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::idm {
namespace {

using External = iso29481_3::CorrespondingExternalElement;

/// Whether a basis such as `IFC 4x3 ADD2` means the family of a schema such as `IFC4`.
bool names_family(std::string_view basis, const Schema& schema) {
  const std::string name = to_upper(schema.name);
  const std::string family(name.begin(), std::ranges::find_if_not(name, is_letter));
  const std::string upper = to_upper(basis);
  return upper.find(family) != std::string::npos ||
         (family == "IFC" && upper.find("16739") != std::string::npos);
}

/// What a dotted name has led to so far.
struct Reached {
  std::set<EntityId> entities{};
  std::vector<std::string> items{};

  /// An attribute may refer to any subtype of its entity.
  void add_with_subtypes(const Schema& schema, EntityId entity) {
    for (EntityId each = 0; each < schema.entities.size(); ++each) {
      if (schema.is_kind_of(each, entity)) {
        entities.insert(each);
      }
    }
  }

  void add_type(const Schema& schema, TypeId id) {
    const Type* type = &schema.resolve(id);
    // A type may be an aggregate of itself.
    for (std::size_t step = 0; type->is_aggregate() && step < schema.types.size(); ++step) {
      type = &schema.resolve(type->target);
    }
    if (type->kind == TypeKind::entity) {
      add_with_subtypes(schema, type->target);
    } else if (type->kind == TypeKind::select || type->kind == TypeKind::enumeration) {
      const DefinedType& defined = schema.defined_types[type->target];
      items.insert(items.end(), defined.items.begin(), defined.items.end());
      for (const EntityId entity : defined.selectable_entities) {
        add_with_subtypes(schema, entity);
      }
    }
  }
};

std::string unknown_declaration(const Schema& schema, std::string_view name) {
  Suggester suggester(name);
  for (const Entity& entity : schema.entities) {
    suggester.consider(entity.name);
  }
  for (const DefinedType& type : schema.defined_types) {
    suggester.consider(type.name);
  }
  return fmt::format("{} has no entity or type '{}'{}", schema.name, name, suggester.hint());
}

/// Whether the name is that of a property set or of a property, perhaps after an entity of IFC.
bool is_ifc_property(const Schema& schema, std::string_view name) {
  const std::size_t dot = name.find('.');
  const bool has_entity =
      dot != std::string_view::npos && schema.find_entity(trim(name.substr(0, dot))) != no_id;
  return names_family("IFC", schema) &&
         names_property_set(has_entity ? trim(name.substr(dot + 1)) : name);
}

} // namespace

bool names_property_set(std::string_view name) {
  const std::string set = to_upper(trim(name.substr(0, name.find('.'))));
  const bool has_property = name.find('.') != std::string_view::npos;
  return set.starts_with("PSET_") || set.starts_with("QTO_") || set == "BASEQUANTITIES" ||
         (has_property && !set.starts_with("IFC") && set.find('_') != std::string::npos);
}

std::string why_absent(const Schema& schema, std::string_view name) {
  std::size_t end = name.find('.');
  const std::string_view first = trim(name.substr(0, end));
  Reached reached;
  if (const EntityId entity = schema.find_entity(first); entity != no_id) {
    reached.entities.insert(entity);
  } else if (const DefinedTypeId type = schema.find_defined_type(first); type != no_id) {
    reached.add_type(schema, schema.defined_types[type].underlying);
  } else {
    return unknown_declaration(schema, first);
  }
  while (end != std::string_view::npos) {
    const std::size_t start = end + 1;
    end = name.find('.', start);
    const std::string_view step = trim(name.substr(start, end - start));
    Suggester suggester(step);
    bool found = false;
    for (const std::string& item : reached.items) {
      suggester.consider(item);
      found = found || equal_ignoring_case(item, step);
    }
    std::set<TypeId> types;
    for (const EntityId entity : reached.entities) {
      for (const Member member : schema.members(entity)) {
        const Attribute& attribute = schema.attributes[member.effective];
        suggester.consider(attribute.name);
        if (equal_ignoring_case(attribute.name, step)) {
          types.insert(attribute.type);
        }
      }
    }
    if (!found && types.empty()) {
      return fmt::format("in {}, {} has no {} '{}'{}", schema.name, name.substr(0, start - 1),
                         reached.items.empty() ? "attribute" : "item", step, suggester.hint());
    }
    reached = {};
    for (const TypeId type : types) {
      reached.add_type(schema, type);
    }
  }
  return {};
}

void check_external_elements(Model model, const Schema& against,
                             const std::function<void(Instance, Diagnostic)>& report) {
  const auto elements = model.all<External>();
  const auto is_meant = [&](const External& element) {
    return names_family(given(element, &External::basis), against);
  };
  const bool checks_all = std::none_of(elements.begin(), elements.end(), is_meant);
  std::set<std::string> other_bases;
  for (const External element : elements) {
    const std::string basis = printable(trim(given(element, &External::basis)));
    if (!checks_all && !basis.empty() && !is_meant(element)) {
      if (other_bases.insert(basis).second) {
        report(element, {Severity::note, "idm-other-basis",
                         fmt::format("elements of the basis '{}' are not checked against {}", basis,
                                     against.name)});
      }
      continue;
    }
    const std::string name = printable(trim(given(element, &External::name)));
    const std::string reason = name.empty() ? "it has no name" : why_absent(against, name);
    if (!reason.empty() && is_ifc_property(against, name)) {
      report(element,
             {Severity::note, "idm-property-set",
              fmt::format("{} is not checked, as property sets are no part of the schema {}", name,
                          against.name)});
    } else if (!reason.empty()) {
      const auto unit = given(element, &External::unit);
      report(element,
             {Severity::error, "idm-external-element",
              fmt::format("the external element of '{}' does not exist: {}",
                          printable(given(unit, &iso29481_3::InformationUnit::name)), reason)});
    }
  }
}

} // namespace expressdb::idm
