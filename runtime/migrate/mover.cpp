#include "runtime/migrate/mover.hpp"

#include "runtime/migrate/conversion.hpp"
#include "runtime/migrate/plan.hpp"
#include "runtime/model/evaluator_support.hpp"
#include "runtime/model/model_state.hpp"
#include "runtime/query/row_maker.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::migration {
namespace {

class Effects {
public:
  void add(std::string subject, std::string reason, InstanceId id) {
    MigrationEffect& effect = effects_[{subject, reason}];
    if (effect.count++ == 0) {
      effect = {std::move(subject), std::move(reason), 1, id};
    }
  }

  [[nodiscard]] std::vector<MigrationEffect> all() const {
    std::vector<MigrationEffect> sorted;
    sorted.reserve(effects_.size());
    for (const auto& entry : effects_) {
      sorted.push_back(entry.second);
    }
    return sorted;
  }

private:
  std::map<std::pair<std::string, std::string>, MigrationEffect> effects_;
};

bool has_content(ValueView value) {
  return !value.is_unset() && value.kind() != ValueKind::derived;
}

/// An old instance, and what has become of its values.
struct Origin {
  explicit Origin(const Record& of)
      : record(of), values(of.values.begin(), of.values.end()), is_placed(values.size()),
        losses(values.size()) {}

  Record record;
  std::vector<ValueView> values;
  std::vector<bool> is_placed;
  /// Why a value, or a part of it, did not fit where it was put.
  std::vector<std::string> losses;
};

/// A new instance, while its values are found.
struct Draft {
  const ShapeMove& move;
  std::vector<Value> values = std::vector<Value>(move.sources.size());
};

class Mover {
public:
  Mover(Model model, const Schema& to, const Mapping& mapping, Loader* loader)
      : model_(model), from_(model.schema().get()), to_(to), mapping_(mapping), loader_(loader),
        next_id_(model.link().state().next_id),
        conversion_(from_, to, mapping, [this](InstanceId id) { return destination_of(id); }) {}

  MigrationReport run() {
    find_dropped();
    for (const IdRange range : model_.partition(std::size_t{512} << 10)) {
      model_.scan([&](const Record& record) { move(record, record.id); }, range);
      if (loader_ != nullptr) {
        loader_->store(batch_);
      }
    }
    return {count_, losses_.all(), gaps_.all()};
  }

private:
  const ShapeMove& move_of(const Shape& shape) {
    const auto known = moves_.find(&shape);
    return known != moves_.end() ? known->second
                                 : moves_[&shape] = plan_move(shape, from_, to_, mapping_);
  }

  /// One that is left out may empty another, so this goes on to the referrers of each.
  void find_dropped() {
    std::vector<const Shape*> shapes = model_.shapes();
    std::erase_if(shapes, [&](const Shape* shape) { return !move_of(*shape).may_drop; });
    is_trial_ = true;
    std::vector<InstanceId> pending = model_.ids_of(shapes);
    for (const InstanceId id : pending) {
      if (is_unwanted(id)) {
        dropped_[id] = "";
      }
    }
    while (!pending.empty()) {
      std::vector<InstanceId> next;
      for (const InstanceId id : pending) {
        if (!dropped_.contains(id) && is_emptied(*model_.record(id))) {
          model_.visit_referrers(id, [&](Referrer referrer) {
            next.push_back(referrer.source);
            return true;
          });
        }
      }
      std::ranges::sort(next);
      next.erase(std::unique(next.begin(), next.end()), next.end());
      pending = std::move(next);
    }
    is_trial_ = false;
  }

  bool is_unwanted(InstanceId id) {
    return std::ranges::any_of(move_of(*shape_at(model_, id)).rules, [&](const EntityRule* rule) {
      return std::ranges::any_of(rule->drop_conditions,
                                 [&](const Source& condition) { return holds(condition, id); });
    });
  }

  /// If so, it is noted among the dropped.
  bool is_emptied(const Record& record) {
    const ShapeMove& move = move_of(*record.shape);
    if (move.entities.empty() ||
        std::ranges::none_of(move.rules, &EntityRule::is_dropped_if_emptied)) {
      return false;
    }
    Origin origin(record);
    const Draft draft = filled(origin, move);
    for (std::uint32_t slot = 0; slot < draft.values.size(); ++slot) {
      const Attribute& attribute = to_.attributes[move.shape.slots[slot].effective];
      const std::uint32_t source = move.sources[slot];
      if (draft.values[slot].is_unset() && !attribute.optional && source != no_id &&
          has_content(origin.values[source])) {
        dropped_[record.id] =
            origin.losses[source].empty() ? "" : "nothing is left of its " + attribute.name;
        return true;
      }
    }
    return false;
  }

  Destination destination_of(InstanceId id) {
    static const std::vector<EntityId> none;
    const std::optional<Record> record = id > max_instance_id ? model_.record(id) : std::nullopt;
    const Shape* shape = record ? record->shape : shape_at(model_, id);
    if (shape == nullptr) {
      const auto created = created_.find(id);
      return {id, created != created_.end() ? created->second : nullptr};
    }
    const ShapeMove& move = move_of(*shape);
    if (const auto dropped = dropped_.find(id); dropped != dropped_.end()) {
      return dropped->second.empty() ? Destination{.stand_in = Value()} : Destination{id, &none};
    }
    if (move.unwrapping != nullptr) {
      // Instances that each stand for several of one another would multiply without end.
      if (++unwrapped_ > most_unwrapped_) {
        throw InputError("limit-exceeded",
                         fmt::format("#{} and others that are unwrapped lead to one another too "
                                     "many times",
                                     id));
      }
      Origin origin(*model_.record(id));
      auto [value, type] = value_of(*move.unwrapping->unwrapped, origin);
      return {.stand_in = std::move(value), .stand_in_type = type};
    }
    if (record && !move.entities.empty()) {
      // An expression constructed it.
      id = new_number();
      this->move(*record, id);
    }
    return {id, &move.entities};
  }

  InstanceId new_number() {
    if (next_id_ > max_instance_id) {
      throw InputError("no-free-id", "the model has used the greatest instance number");
    }
    return is_trial_ ? next_id_ : next_id_++;
  }

  Value evaluate(const Source& source, InstanceId id) {
    if (source.kind == Source::Kind::constant) {
      return source.constant;
    }
    std::unique_ptr<Evaluation>& evaluation = evaluations_[&source];
    if (!evaluation) {
      evaluation = std::make_unique<Evaluation>(
          model_, QueryDefinition{.entity = from_->entities[source.entity].name,
                                  .select = {source.expression},
                                  .schema = mapping_.scope});
    }
    std::vector<FoundRow> rows;
    evaluation->maker.make_rows(id, {.values = true, .test = false}, rows);
    return std::move(rows.front().values.front());
  }

  bool holds(const Source& condition, InstanceId id) {
    const Value value = evaluate(condition, id);
    return value.view().untyped() == Value(true).view();
  }

  [[nodiscard]] std::vector<std::uint32_t> positions_read(const Source& source,
                                                          const Shape& shape) const {
    std::vector<std::uint32_t> positions;
    if (source.kind == Source::Kind::attribute) {
      positions.push_back(position_named(from_, shape, source.name));
    }
    for (const AttributeId attribute : source.reads) {
      positions.push_back(shape.position_of(attribute));
    }
    std::erase(positions, no_id);
    return positions;
  }

  [[nodiscard]] TypeId old_type(const Shape& shape, std::uint32_t position) const {
    return position != no_id && shape.slots[position].effective != no_id
               ? from_->attributes[shape.slots[position].effective].type
               : no_id;
  }

  /// With its type in the old schema, if that is known.
  std::pair<Value, TypeId> value_of(const Source& source, Origin& origin) {
    std::pair<Value, TypeId> result{{}, no_id};
    if (source.kind == Source::Kind::attribute) {
      const std::uint32_t position = position_named(from_, *origin.record.shape, source.name);
      result = {origin.record.values[position], old_type(*origin.record.shape, position)};
    } else if (source.kind == Source::Kind::new_instance) {
      result.first = Value::reference(create(source, origin));
    } else {
      result.first = evaluate(source, origin.record.id);
      const Expression& expression = source.expression.expression;
      if (source.kind == Source::Kind::expression &&
          source.expression.code.nodes[expression.root].op == Op::attribute) {
        result.second = from_->attributes[source.expression.code.nodes[expression.root].id()].type;
      }
    }
    if (!source.type_name.empty() && has_content(result.first)) {
      result = {Value::typed(source.type_name, result.first.view().untyped()), no_id};
    }
    return result;
  }

  InstanceId create(const Source& source, Origin& origin) {
    const auto known = creations_.find(source.entity);
    const ShapeMove& move = known != creations_.end()
                                ? known->second
                                : creations_[source.entity] = plan_creation(source.entity, to_);
    Draft draft{move};
    run(*source.statements, origin, draft);
    const InstanceId id = new_number();
    store({.id = id, .shape = &move.shape}, draft, origin.record.id);
    created_[id] = &move.entities;
    return id;
  }

  void assign(const Statement& statement, Origin& origin, Draft& draft) {
    const std::uint32_t slot = position_named(&to_, draft.move.shape, statement.attribute);
    if (slot == no_id ||
        (statement.kind == Statement::Kind::assign_default && !draft.values[slot].is_unset())) {
      return;
    }
    const Attribute& attribute = to_.attributes[draft.move.shape.slots[slot].effective];
    if (attribute.kind == AttributeKind::derived) {
      return;
    }
    const auto [value, type] = value_of(statement.source, origin);
    std::string loss;
    Value converted = conversion_.assigned(value, type, attribute.type, loss);
    const std::vector<std::uint32_t> read = positions_read(statement.source, *origin.record.shape);
    for (const std::uint32_t position : read) {
      if (!origin.is_placed[position]) {
        origin.losses[position] = loss;
        origin.is_placed[position] = loss.empty();
      }
    }
    if (read.empty() && !loss.empty()) {
      note(losses_, origin.record.shape->name + '.' + attribute.name, loss, origin.record.id);
    }
    if (statement.kind == Statement::Kind::add && draft.values[slot].kind() == ValueKind::list) {
      std::vector<Value> elements;
      for (const Value* part : {&draft.values[slot], &converted}) {
        if (part->kind() == ValueKind::list) {
          elements.insert(elements.end(), part->as_list().begin(), part->as_list().end());
        }
      }
      converted = Value::list(elements);
    }
    draft.values[slot] = std::move(converted);
  }

  [[nodiscard]] bool is_lost(const Origin& origin, std::string_view attribute) const {
    const std::uint32_t position = position_named(from_, *origin.record.shape, attribute);
    return position != no_id && !origin.is_placed[position] && has_content(origin.values[position]);
  }

  void run(const std::vector<Statement>& statements, Origin& origin, Draft& draft) {
    for (const Statement& statement : statements) {
      switch (statement.kind) {
      case Statement::Kind::if_true:
        run(holds(statement.source, origin.record.id) ? statement.then : statement.otherwise,
            origin, draft);
        break;
      case Statement::Kind::if_lost:
        run(is_lost(origin, statement.attribute) ? statement.then : statement.otherwise, origin,
            draft);
        break;
      case Statement::Kind::drop_attribute: drop(statement.attribute, origin, draft); break;
      default: assign(statement, origin, draft);
      }
    }
  }

  void drop(std::string_view attribute, Origin& origin, Draft& draft) const {
    const std::uint32_t position = position_named(from_, *origin.record.shape, attribute);
    if (position == no_id) {
      return;
    }
    origin.is_placed[position] = true;
    const std::vector<std::uint32_t>& sources = draft.move.sources;
    if (const auto slot = std::ranges::find(sources, position); slot != sources.end()) {
      draft.values[static_cast<std::size_t>(slot - sources.begin())] = {};
    }
  }

  Draft filled(Origin& origin, const ShapeMove& move) {
    Draft draft{move};
    unwrapped_ = 0;
    for (std::uint32_t slot = 0; slot < move.sources.size(); ++slot) {
      const std::uint32_t position = move.sources[slot];
      if (position == no_id) {
        continue;
      }
      const Attribute& attribute = to_.attributes[move.shape.slots[slot].effective];
      std::string& loss = origin.losses[position];
      if (attribute.kind == AttributeKind::derived) {
        loss = to_.name + " derives it";
      } else {
        draft.values[slot] =
            conversion_.convert(origin.values[position], old_type(*origin.record.shape, position),
                                attribute.type, loss);
      }
      origin.is_placed[position] = loss.empty();
    }
    for (const EntityRule* rule : move.rules) {
      run(rule->statements, origin, draft);
    }
    return draft;
  }

  void note(Effects& effects, std::string subject, std::string reason, InstanceId id) const {
    if (!is_trial_) {
      effects.add(std::move(subject), std::move(reason), id);
    }
  }

  void note_unplaced(const Origin& origin, const std::string& usual_reason) {
    const Shape& shape = *origin.record.shape;
    for (std::size_t position = 0; position < origin.values.size(); ++position) {
      if (!origin.is_placed[position] && has_content(origin.values[position])) {
        const AttributeId attribute = shape.slots[position].effective;
        note(losses_,
             shape.name + '.' +
                 (attribute != no_id ? from_->attributes[attribute].name
                                     : std::to_string(position + 1)),
             origin.losses[position].empty() ? to_.name + usual_reason : origin.losses[position],
             origin.record.id);
      }
    }
  }

  void note_unwrapped(const Record& record, const ShapeMove& move) {
    Origin origin(record);
    const bool is_referred_to = !Instance(model_.link(), record.id).referrers().empty();
    for (const std::uint32_t position :
         positions_read(*move.unwrapping->unwrapped, *record.shape)) {
      // What it refers to is still there.
      bool refers = false;
      value_format::for_each_reference(origin.values[position].encoded(),
                                       [&](InstanceId) { refers = true; });
      origin.is_placed[position] = is_referred_to || refers;
    }
    Draft none{move};
    for (const EntityRule* rule : move.rules) {
      run(rule->statements, origin, none);
    }
    note_unplaced(origin, " has no place for it");
  }

  void move(const Record& record, InstanceId id) {
    const ShapeMove& move = move_of(*record.shape);
    if (const auto dropped = dropped_.find(id); dropped != dropped_.end()) {
      if (!dropped->second.empty()) {
        note(losses_, record.shape->name, dropped->second, id);
      }
    } else if (move.unwrapping != nullptr) {
      note_unwrapped(record, move);
    } else if (move.entities.empty()) {
      note(losses_, record.shape->name, to_.name + " has no such entity", id);
    } else {
      Origin origin(record);
      const Draft draft = filled(origin, move);
      note_unplaced(origin, " stores no such attribute");
      Record moved = record;
      moved.id = id;
      store(moved, draft, id);
    }
    if (record.id == id && !created_.empty()) {
      created_.clear();
    }
  }

  /// `record` names it in messages, and gives its number, line, text id and section.
  void store(const Record& record, const Draft& draft, InstanceId cause) {
    if (is_trial_) {
      return;
    }
    ++count_;
    const ShapeMove& move = draft.move;
    for (std::uint32_t slot = 0; slot < draft.values.size(); ++slot) {
      const Attribute& attribute = to_.attributes[move.shape.slots[slot].effective];
      if (attribute.kind == AttributeKind::derived) {
        batch_.values().derived();
        continue;
      }
      batch_.values().copy(draft.values[slot]);
      if (draft.values[slot].is_unset() && !attribute.optional) {
        gaps_.add(record.shape->name + '.' + attribute.name, "it is required and has no value",
                  cause);
      }
    }
    if (move.entities.size() == 1 && to_.entities[move.entities.front()].is_abstract) {
      gaps_.add(record.shape->name, "it is abstract and needs a subtype", cause);
    }
    if (loader_ == nullptr) {
      batch_.discard();
      return;
    }
    const Shape*& shape = loader_shapes_[&move];
    shape = shape != nullptr ? shape : &loader_->shape_of(move.entities);
    batch_.add(record.id, *shape, record.line, record.text_id, record.section);
  }

  struct Evaluation {
    Evaluation(Model model, QueryDefinition query)
        : definition(std::move(query)), maker(model, definition, 1) {}

    QueryDefinition definition;
    RowMaker maker;
  };

  Model model_;
  const Schema* from_;
  const Schema& to_;
  const Mapping& mapping_;
  Loader* loader_;
  InstanceId next_id_;
  Conversion conversion_;
  std::unordered_map<const Shape*, ShapeMove> moves_;
  std::map<EntityId, ShapeMove> creations_;
  std::unordered_map<const ShapeMove*, const Shape*> loader_shapes_;
  std::unordered_map<const Source*, std::unique_ptr<Evaluation>> evaluations_;
  /// Those that are left out, each with the reason if that is a loss.
  std::unordered_map<InstanceId, std::string> dropped_;
  /// The entities of those that were made for the instance at hand.
  std::map<InstanceId, const std::vector<EntityId>*> created_;
  /// For the instance at hand.
  std::uint64_t unwrapped_ = 0;
  std::uint64_t most_unwrapped_ = 100'000 + (4 * model_.size());
  /// While set, nothing is stored or reported.
  bool is_trial_ = false;
  Batch batch_;
  std::uint64_t count_ = 0;
  Effects losses_;
  Effects gaps_;
};

} // namespace

MigrationReport move_instances(Model model, const Schema& to, const Mapping& mapping,
                               Loader* loader) {
  const detail::ModelVisit visit(model.link());
  return Mover(model, to, mapping, loader).run();
}

} // namespace expressdb::migration
