#include "runtime/validation/shape_check.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::validation {
namespace {

using Combination = SupertypeExpression;

class ShapeCheck {
public:
  ShapeCheck(const Shape& shape, const Schema& schema) : shape_(shape), schema_(schema) {}

  std::vector<ShapeFault> run() && {
    for (std::size_t part = 0; part < shape_.parts.size(); ++part) {
      check_part(shape_.parts[part], shape_.part_entities[part]);
    }
    for (const EntityId entity : shape_.entities) {
      check_entity(entity);
    }
    check_connected();
    for (const SubtypeConstraint& constraint : schema_.subtype_constraints) {
      if (shape_.is_a(constraint.supertype)) {
        check_constraint(constraint);
      }
    }
    return std::move(faults_);
  }

private:
  [[nodiscard]] bool has_any(const std::vector<EntityId>& entities) const {
    return std::ranges::any_of(entities, [&](EntityId entity) { return shape_.is_a(entity); });
  }

  [[nodiscard]] std::string names_of(const std::vector<EntityId>& entities) const {
    std::vector<std::string> names;
    for (const EntityId entity : entities) {
      names.push_back(schema_.entities[entity].name);
    }
    return join(names, ", ");
  }

  void check_part(const ShapePart& part, EntityId entity) {
    if (entity == no_id) {
      faults_.push_back({part.name, fmt::format("{} has no such entity", schema_.name)});
      return;
    }
    const auto expected = std::ranges::count_if(schema_.slots(entity), [&](Member slot) {
      return !shape_.is_complex || schema_.attributes[slot.original].owner == entity;
    });
    if (expected != part.value_count) {
      faults_.push_back(
          {schema_.entities[entity].name,
           fmt::format("has {} in place of {}", counted(part.value_count, "value"), expected)});
    }
  }

  void check_entity(EntityId id) {
    const Entity& entity = schema_.entities[id];
    if (entity.is_abstract && !has_any(entity.subtypes)) {
      faults_.push_back({entity.name + ".ABSTRACT", "the instance is of none of its subtypes"});
    }
    const auto parts = std::ranges::count(shape_.part_entities, id);
    if (shape_.is_complex && parts != 1) {
      faults_.push_back({entity.name, parts == 0 ? "the complex instance lacks this supertype"
                                                 : "the complex instance has it more than once"});
    }
  }

  void check_connected() {
    std::vector<EntityId> reached;
    const auto reach = [&](EntityId entity) {
      if (shape_.is_a(entity) && std::ranges::find(reached, entity) == reached.end()) {
        reached.push_back(entity);
      }
    };
    reach(shape_.entities.empty() ? no_id : shape_.entities.front());
    for (std::size_t next = 0; next != reached.size();) {
      const Entity& entity = schema_.entities[reached[next++]];
      std::ranges::for_each(entity.supertypes, reach);
      std::ranges::for_each(entity.subtypes, reach);
    }
    if (reached.size() != shape_.entities.size()) {
      faults_.push_back({shape_.name, "no supertype or subtype joins all these entities"});
    }
  }

  /// The entities of the shape that an expression names, sorted.
  [[nodiscard]] std::vector<EntityId> present_in(const Combination& expression) const {
    std::vector<EntityId> present;
    if (expression.kind == Combination::Kind::entity && shape_.is_a(expression.entity)) {
      present.push_back(expression.entity);
    }
    for (const Combination& operand : expression.operands) {
      std::vector<EntityId> both;
      std::ranges::set_union(present, present_in(operand), std::back_inserter(both));
      present = std::move(both);
    }
    return present;
  }

  /// Whether the expression yields exactly the entities of the shape that it names.
  [[nodiscard]] bool yields(const Combination& expression) const {
    const std::vector<EntityId> present = present_in(expression);
    if (present.empty() || expression.kind == Combination::Kind::entity) {
      return !present.empty();
    }
    std::vector<EntityId> covered;
    for (const Combination& operand : expression.operands) {
      if (yields(operand)) {
        if (expression.kind == Combination::Kind::one_of) {
          covered.clear();
        }
        std::ranges::copy(present_in(operand), std::back_inserter(covered));
        std::ranges::sort(covered);
        if (expression.kind != Combination::Kind::all_of &&
            std::ranges::includes(covered, present)) {
          return true;
        }
      } else if (expression.kind == Combination::Kind::all_of) {
        return false;
      }
    }
    return expression.kind == Combination::Kind::all_of;
  }

  [[nodiscard]] std::string text_of(const Combination& expression) const {
    std::vector<std::string> operands;
    for (const Combination& operand : expression.operands) {
      operands.push_back(text_of(operand));
    }
    switch (expression.kind) {
    case Combination::Kind::entity: return schema_.entities[expression.entity].name;
    case Combination::Kind::one_of: return "ONEOF (" + join(operands, ", ") + ")";
    case Combination::Kind::all_of: return "(" + join(operands, " AND ") + ")";
    default: return "(" + join(operands, " ANDOR ") + ")";
    }
  }

  void check_constraint(const SubtypeConstraint& constraint) {
    const std::string& supertype = schema_.entities[constraint.supertype].name;
    const std::string rule = constraint.name.empty() ? supertype + ".SUPERTYPE" : constraint.name;
    if (!constraint.total_over.empty() && !has_any(constraint.total_over)) {
      faults_.push_back({rule, fmt::format("the {} is of none of these subtypes", supertype),
                         fmt::format("TOTAL_OVER ({})", names_of(constraint.total_over))});
    }
    const std::vector<EntityId> present = present_in(constraint.expression);
    if (!present.empty() && !yields(constraint.expression)) {
      faults_.push_back(
          {rule, fmt::format("the combination of subtypes ({}) is not allowed", names_of(present)),
           text_of(constraint.expression)});
    }
  }

  const Shape& shape_;
  const Schema& schema_;
  std::vector<ShapeFault> faults_;
};

} // namespace

std::vector<ShapeFault> faults_of(const Shape& shape, const Schema& schema) {
  return ShapeCheck(shape, schema).run();
}

} // namespace expressdb::validation
