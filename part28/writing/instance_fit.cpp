// Which instances and values a binding can carry.
#include "core/text/text.hpp"
#include "core/values/value_format.hpp"
#include "part28/binding/lexical.hpp"
#include "part28/binding/numbering.hpp"
#include "part28/writing/instance_writer.hpp"
#include "runtime/model/evaluator_support.hpp"

#include <algorithm>

namespace expressdb::part28 {
namespace {

/// Wrappers within wrappers; a reader takes somewhat more.
constexpr unsigned max_written_nesting = 40;

ShapePlan plan_shape(const Shape& shape, const Mapping& mapping) {
  const Schema& schema = mapping.schema();
  ShapePlan plan;
  if (!shape.fits) {
    return plan;
  }
  if (shape.is_complex) {
    std::vector<EntityId> parts = shape.part_entities;
    std::ranges::sort(parts);
    if (mapping.binding() != Binding::edition2 || parts != shape.entities) {
      return plan;
    }
    for (const EntityId entity : shape.part_entities) {
      if (std::ranges::none_of(schema.entities[entity].subtypes,
                               [&](EntityId subtype) { return shape.is_a(subtype); })) {
        plan.leaves += (plan.leaves.empty() ? "" : " ") + mapping.entity_name(entity);
      }
    }
    plan.element = "ex:complexEntity";
  } else if (schema.entities[shape.part_entities.front()].is_abstract) {
    return plan;
  } else {
    plan.element = mapping.entity_name(shape.part_entities.front());
  }
  plan.fields = mapping.fields(shape.part_entities);
  for (Field& field : plan.fields) {
    if (shape.is_complex) {
      // Within its part, an attribute has the name that it has in its own entity.
      const std::vector<Field> own =
          mapping.fields({&schema.attributes[field.member.original].owner, 1});
      field.name = std::ranges::find(own, field.member.original, [](const Field& candidate) {
                     return candidate.member.original;
                   })->name;
    }
    plan.positions.push_back(shape.position_of(field.member.original));
  }
  return plan;
}

} // namespace

WritePlan::WritePlan(Model written, const Mapping& chosen) : model(written), mapping(chosen) {
  for (const Shape* shape : model.shapes()) {
    shapes.resize(std::max<std::size_t>(shapes.size(), shape->id + std::size_t{1}));
    shapes[shape->id] = plan_shape(*shape, mapping);
  }
  model.scan([&](const Record& record) {
    if (const auto number = number_in_id(record.text_id); number && *number != record.id) {
      taken.insert(*number);
    }
  });
}

InstanceWriter::Fate InstanceWriter::fate_of(const Field& field, ValueView value) {
  if (value.kind() == (field.derived ? ValueKind::derived : ValueKind::unset)) {
    return Fate::omitted;
  }
  // Many files give a value where a later edition of their schema derives it.
  if (!fits(value, field.type, field.layout)) {
    return Fate::untyped;
  }
  if (field.kept) {
    return Fate::written;
  }
  return is_stated_by_targets(field, value) ? Fate::omitted : Fate::written;
}

bool InstanceWriter::fits(ValueView value, TypeId type, const Layout& layout) {
  const Type& resolved = schema_.resolve(type);
  if (is_simple(resolved)) {
    return fits_simple(value, resolved);
  }
  if (nesting_ == max_written_nesting) {
    return false;
  }
  ++nesting_;
  const bool result =
      layout.depth != 0 ? fits_items(value, resolved, layout, 1) : fits_item(value, type);
  --nesting_;
  return result;
}

bool InstanceWriter::fits_items(ValueView value, const Type& type, const Layout& layout,
                                unsigned level) {
  if (value.kind() != ValueKind::list) {
    return false;
  }
  const ValueSequence items = value.as_list();
  if (level > 1 && (items.empty() || (layout.tagless && items.size() != fixed_size(type)))) {
    return false;
  }
  return std::ranges::all_of(items, [&](ValueView item) {
    if (level < layout.depth) {
      return fits_items(item, schema_.types[type.target], layout, level + 1);
    }
    if (layout.tagless && item.kind() == ValueKind::binary &&
        (item.as_binary().size() == 0 || extra_bits_of(item) != 0)) {
      return false;
    }
    return item.is_unset() ? type.optional_elements : fits_item(item, layout.item);
  });
}

bool InstanceWriter::fits_item(ValueView value, TypeId type) {
  const Type& resolved = schema_.resolve(type);
  if (is_simple(resolved)) {
    return fits_simple(value, resolved);
  }
  if (resolved.is_aggregate()) {
    return fits(value, type, mapping_.layout(type));
  }
  if (resolved.kind == TypeKind::select && value.kind() == ValueKind::typed) {
    const DefinedTypeId named = schema_.find_defined_type(value.type_name());
    if (named == no_id || !mapping_.admits(resolved, named)) {
      return false;
    }
    const TypeId underlying = schema_.defined_types[named].underlying;
    return fits(value.typed_value(), underlying, mapping_.layout(underlying));
  }
  if (value.kind() != ValueKind::reference || resolved.kind >= TypeKind::generic) {
    return false;
  }
  const Shape* shape = shape_at(plan_.model, value.as_reference());
  if (shape != nullptr && !plan_.shapes[shape->id].element.empty()) {
    if (admits(resolved, *shape)) {
      return true;
    }
    if (mapping_.binding() != Binding::iso29481_2) {
      return false;
    }
  }
  return stand_in(resolved) != no_id;
}

bool InstanceWriter::fits_simple(ValueView value, const Type& type) const {
  const ValueKind kind = value_format::kind_of(value.encoded());
  constexpr std::int64_t exact_limit = std::int64_t{1} << 53;
  switch (type.kind) {
  case TypeKind::integer: return kind == ValueKind::integer;
  case TypeKind::number: return kind == ValueKind::real || kind == ValueKind::integer;
  case TypeKind::real:
    return kind == ValueKind::real ||
           (kind == ValueKind::integer && value.as_integer() < exact_limit &&
            value.as_integer() > -exact_limit);
  case TypeKind::boolean:
    return kind == ValueKind::logical && value.as_logical() != Logical::unknown;
  case TypeKind::logical: return kind == ValueKind::logical;
  case TypeKind::string: return kind == ValueKind::string;
  case TypeKind::binary: return kind == ValueKind::binary;
  default:
    return (kind == ValueKind::enumeration || kind == ValueKind::logical) &&
           std::ranges::any_of(schema_.defined_types[type.target].items,
                               [written = value.as_enumeration()](const std::string& item) {
                                 return equal_ignoring_case(item, written);
                               });
  }
}

bool InstanceWriter::admits(const Type& type, const Shape& shape) const {
  if (type.kind == TypeKind::entity) {
    return shape.is_a(type.target);
  }
  const std::vector<EntityId>& admitted = schema_.defined_types[type.target].selectable_entities;
  return std::ranges::any_of(shape.entities, [&](EntityId entity) {
    return std::ranges::binary_search(admitted, entity);
  });
}

EntityId InstanceWriter::stand_in(const Type& type) {
  const auto [entry, is_new] = stand_ins_.try_emplace(&type, no_id);
  if (is_new) {
    if (const std::vector<EntityId> all = mapping_.candidates(type); !all.empty()) {
      entry->second = all.front();
    }
  }
  return entry->second;
}

bool InstanceWriter::is_stated_by_targets(const Field& field, ValueView value) const {
  std::vector<InstanceId> targets;
  for (const ValueView target :
       value.kind() == ValueKind::list ? value.as_list() : ValueSequence(value.encoded())) {
    const Shape* shape = target.kind() == ValueKind::reference
                             ? shape_at(plan_.model, target.as_reference())
                             : nullptr;
    if (shape == nullptr ||
        std::ranges::none_of(plan_.shapes[shape->id].fields, [&](const Field& inverse) {
          return inverse.inverse &&
                 schema_.attributes[inverse.member.original].inverts == field.member.original;
        })) {
      return false;
    }
    targets.push_back(target.as_reference());
  }
  std::ranges::sort(targets);
  return !targets.empty() && std::ranges::adjacent_find(targets) == targets.end();
}

} // namespace expressdb::part28
