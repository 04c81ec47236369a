#include "core/text/text.hpp"
#include "runtime/load/loader.hpp"
#include "runtime/migrate/conversion.hpp"
#include "runtime/model/evaluator_support.hpp"

#include <expressdb/runtime/migrate.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace expressdb {
namespace {

/// Where the values of the records of one shape go.
struct ShapeMove {
  /// Empty if the new schema lacks one of them.
  std::vector<EntityId> entities{};
  /// The new stored attributes by their first declarations, each with its old position or `no_id`.
  std::map<AttributeId, std::pair<AttributeId, std::uint32_t>> sources{};
  /// By old position.
  std::vector<bool> is_carried{};
};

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
    for (const auto& entry : effects_) {
      sorted.push_back(entry.second);
    }
    return sorted;
  }

private:
  std::map<std::pair<std::string, std::string>, MigrationEffect> effects_;
};

class Migration {
public:
  Migration(Model model, const Schema& to)
      : model_(model), from_(model.schema()), to_(to),
        conversion_(from_.get(), to, [this](InstanceId id) {
          const Shape* shape = shape_at(model_, id);
          return shape == nullptr ? nullptr : &moves_[shape->id].entities;
        }) {
    for (const Shape* shape : model.shapes()) {
      moves_.push_back(plan(*shape));
    }
  }

  /// With no loader it only reports.
  MigrationReport run(Loader* loader) {
    MigrationReport report;
    std::vector<const Shape*> shapes(moves_.size());
    Batch batch;
    // Storing ends the life of records in this transaction, so it waits for the end of a scan.
    for (const IdRange range : model_.partition(std::size_t{512} << 10)) {
      model_.scan(
          [&](const Record& record) {
            const ShapeMove& move = moves_[record.shape->id];
            if (move.entities.empty()) {
              losses_.add(record.shape->name, to_.name + " has no such entity", record.id);
              return;
            }
            ++report.instances;
            std::map<AttributeId, Value> values = converted(record, move);
            if (loader != nullptr) {
              const Shape*& shape = shapes[record.shape->id];
              shape = shape != nullptr ? shape : &loader->shape_of(move.entities);
              for (const Member slot : shape->slots) {
                batch.values().copy(values[slot.original]);
              }
              batch.add(record.id, *shape, record.line, record.text_id, record.section);
            }
          },
          range);
      if (loader != nullptr) {
        loader->store(batch);
      }
    }
    report.losses = losses_.all();
    report.gaps = gaps_.all();
    return report;
  }

private:
  [[nodiscard]] ShapeMove plan(const Shape& shape) const {
    ShapeMove move;
    std::size_t value_count = 0;
    for (const ShapePart& part : shape.parts) {
      move.entities.push_back(to_.find_entity(part.name));
      value_count += part.value_count;
    }
    if (std::ranges::count(move.entities, no_id) > 0) {
      return {};
    }
    move.is_carried.resize(value_count);
    std::vector<Member> members = to_.members(move.entities);
    std::erase_if(members, [&](Member member) {
      return to_.attributes[member.original].kind != AttributeKind::stored;
    });
    const auto carry = [&](Member member, std::uint32_t position) {
      auto& source =
          move.sources.try_emplace(member.original, member.effective, no_id).first->second;
      if (position != no_id && source.second == no_id && !move.is_carried[position]) {
        source.second = position;
        move.is_carried[position] = true;
      }
    };
    // Two supertypes may each have an attribute of one name, so the owner's name decides first.
    for (const bool same_owner : {true, false}) {
      for (const Member member : members) {
        carry(member, position_named(shape, member, same_owner));
      }
    }
    if (!from_ || std::ranges::count(shape.part_entities, no_id) > 0) {
      const std::vector<Member> in_order = slots_as_written(shape, move.entities, members);
      for (std::uint32_t position = 0; in_order.size() == value_count && position < value_count;
           ++position) {
        carry(in_order[position], position);
      }
    }
    return move;
  }

  /// The values of an entity that the old schema lacks have no names, only an order.
  [[nodiscard]] std::vector<Member> slots_as_written(const Shape& shape,
                                                     const std::vector<EntityId>& entities,
                                                     const std::vector<Member>& members) const {
    if (!shape.is_complex) {
      return to_.slots(entities.front());
    }
    std::vector<Member> slots;
    for (const EntityId entity : entities) {
      std::ranges::copy_if(members, std::back_inserter(slots), [&](Member member) {
        return to_.attributes[member.original].owner == entity;
      });
    }
    return slots;
  }

  [[nodiscard]] std::uint32_t position_named(const Shape& shape, Member member,
                                             bool same_owner) const {
    const Attribute& wanted = to_.attributes[member.original];
    for (std::uint32_t position = 0; position < shape.slots.size(); ++position) {
      if (shape.slots[position].original == no_id) {
        continue;
      }
      const Attribute& old = from_->attributes[shape.slots[position].original];
      if (equal_ignoring_case(old.name, wanted.name) &&
          (!same_owner ||
           equal_ignoring_case(from_->entities[old.owner].name, to_.entities[wanted.owner].name))) {
        return position;
      }
    }
    return no_id;
  }

  [[nodiscard]] const Attribute* old_attribute(const Shape& shape, std::size_t position) const {
    return position < shape.slots.size() && shape.slots[position].effective != no_id
               ? &from_->attributes[shape.slots[position].effective]
               : nullptr;
  }

  std::map<AttributeId, Value> converted(const Record& record, const ShapeMove& move) {
    const std::vector<ValueView> old(record.values.begin(), record.values.end());
    const auto subject = [&](const std::string& name) { return record.shape->name + '.' + name; };
    const auto has_content = [](ValueView value) {
      return !value.is_unset() && value.kind() != ValueKind::derived;
    };
    for (std::size_t position = 0; position < old.size(); ++position) {
      if (!move.is_carried[position] && has_content(old[position])) {
        const Attribute* attribute = old_attribute(*record.shape, position);
        losses_.add(subject(attribute != nullptr ? attribute->name : std::to_string(position + 1)),
                    to_.name + " stores no such attribute", record.id);
      }
    }
    std::map<AttributeId, Value> values;
    for (const auto& [original, source] : move.sources) {
      const Attribute& attribute = to_.attributes[source.first];
      const ValueView value = source.second == no_id ? ValueView() : old[source.second];
      const Attribute* was = old_attribute(*record.shape, source.second);
      std::string loss;
      if (attribute.kind == AttributeKind::derived) {
        values[original] = Value::derived();
        loss = has_content(value) ? to_.name + " derives it" : "";
      } else {
        values[original] =
            conversion_.convert(value, was == nullptr ? no_id : was->type, attribute.type, loss);
      }
      if (!loss.empty()) {
        losses_.add(subject(attribute.name), loss, record.id);
      }
      if (values[original].is_unset() && !attribute.optional) {
        gaps_.add(subject(attribute.name), "it is required and has no value", record.id);
      }
    }
    for (const EntityId entity : move.entities) {
      if (to_.entities[entity].is_abstract && move.entities.size() == 1) {
        gaps_.add(record.shape->name, "it is abstract and needs a subtype", record.id);
      }
    }
    return values;
  }

  Model model_;
  SchemaPtr from_;
  const Schema& to_;
  /// By the id of the old shape.
  std::vector<ShapeMove> moves_;
  migration::Conversion conversion_;
  Effects losses_;
  Effects gaps_;
};

[[noreturn]] void refuse_migration(const std::string& model_name, const Schema& to,
                                   const std::vector<MigrationEffect>& losses) {
  Diagnostic refusal{.code = "migration-loses-data",
                     .message =
                         fmt::format("model '{}' is unchanged: moving it to {} would lose data",
                                     model_name, to.name)};
  for (const MigrationEffect& loss : losses) {
    refusal.notes.push_back({to_string(loss)});
  }
  throw InputError(std::move(refusal));
}

FileHeader header_under(FileHeader header, const Schema& to) {
  const Value names = Value::list({to_upper(to.name)});
  header.set({"FILE_SCHEMA", {names}});
  for (std::vector<Value>& section : header.sections) {
    if (section.size() > 1) {
      section[1] = names;
    }
  }
  header.signatures.clear();
  return header;
}

} // namespace

std::string to_string(const MigrationEffect& effect) {
  return fmt::format("{}: {} ({}, first #{})", effect.subject, effect.reason,
                     counted(effect.count, "instance"), effect.first);
}

MigrationReport plan_migration(Model model, const Schema& to) {
  return Migration(model, to).run(nullptr);
}

MigrationReport migrate(Transaction& transaction, std::string_view model_name, const SchemaPtr& to,
                        Losses losses) {
  const Model old = transaction.model(model_name);
  const std::string& name = old.name();
  // What is needed of the old model after the loader has replaced it.
  std::map<std::string, std::string> properties = old.properties();
  std::vector<std::pair<std::string, std::string>> indexes;
  for (const AttributeId indexed : old.indexed_attributes()) {
    const Attribute& attribute = old.schema()->attributes[indexed];
    indexes.emplace_back(old.schema()->entities[attribute.owner].name, attribute.name);
  }

  Loader loader(transaction, name, to, name, {.replace = true});
  MigrationReport report = Migration(old, *to).run(&loader);
  if (losses == Losses::refuse && !report.losses.empty()) {
    refuse_migration(name, *to, report.losses);
  }
  const MutableModel moved = loader.finish(header_under(old.header(), *to));
  for (auto& [key, value] : properties) {
    moved.set_property(key, std::move(value));
  }
  for (const auto& [entity_name, attribute_name] : indexes) {
    const EntityId entity = to->find_entity(entity_name);
    for (const Member slot : entity == no_id ? std::vector<Member>() : to->slots(entity)) {
      const Attribute& attribute = to->attributes[slot.effective];
      if (attribute.kind == AttributeKind::stored &&
          equal_ignoring_case(attribute.name, attribute_name)) {
        moved.add_index(entity_name, attribute_name);
      }
    }
  }
  return report;
}

} // namespace expressdb
