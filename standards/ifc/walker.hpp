#pragma once

#include "runtime/model/model_use.hpp"
#include "standards/ifc/vocabulary.hpp"

#include <bit>
#include <mutex>

namespace expressdb::ifc {

/// An attribute of `source` that refers to an instance.
struct Mention {
  InstanceId source = 0;
  const Shape* shape = nullptr;
  AttributeId attribute = no_id;

  [[nodiscard]] bool is_by(const Field& field) const {
    return attribute == field.attribute && shape->is_a(field.entity);
  }
};

using UnitsByKind = std::map<std::string, Unit, std::less<>>;

/// What is worth keeping until the model changes.
struct Memo {
  std::uint64_t revision = 0;
  std::mutex mutex;
  std::optional<UnitsByKind> units;
  /// The descriptions of instances with many referrers, such as a storey that has a relationship
  /// for each of its elements.
  std::unordered_map<InstanceId, std::vector<Mention>> hubs;
};

/// What the copies of a `Project` share.
class Context {
public:
  explicit Context(Model of) : model(of), schema(of.schema()), names(*schema) {}

  [[nodiscard]] std::shared_ptr<Memo> memo() const;

  Model model;
  SchemaPtr schema;
  Vocabulary names;

private:
  mutable std::mutex mutex_;
  mutable std::shared_ptr<Memo> memo_;
};

/// Follows references both ways for the time of one call, in which no other thread can change the
/// model.
class Walker {
public:
  explicit Walker(const Context& context)
      : names(context.names), context_(context), use_(context.model.link()) {}

  [[nodiscard]] Model model() const { return context_.model; }
  /// Throws unless the instance is in this model.
  [[nodiscard]] Record record(Instance instance) const;
  /// Nothing unless the value refers to an instance that is there.
  [[nodiscard]] std::optional<Record> follow(ValueView value) const;
  /// Those of one reference or a list of them.
  [[nodiscard]] std::vector<Record> follow_all(ValueView value) const;

  /// The instances that have `target` in the field, by number.
  [[nodiscard]] std::vector<Record> referrers(InstanceId target, const Field& field);
  /// What relationships of this kind give the object.
  [[nodiscard]] std::vector<Record> given(InstanceId object, const Link& link);
  [[nodiscard]] std::optional<Record> first_given(InstanceId object, const Link& link);

  [[nodiscard]] std::optional<Instance> handle(const std::optional<Record>& record) const;
  [[nodiscard]] Extent<Instance> handles(std::span<const Record> records) const;
  [[nodiscard]] Memo& memo();

  const Vocabulary& names;

private:
  /// False if it stopped at `limit` references.
  bool scan(InstanceId target, std::size_t limit, const std::function<void(Mention)>& visit) const;
  const std::vector<Mention>& descriptions(InstanceId target);

  const Context& context_;
  detail::ModelUse use_;
  std::shared_ptr<Memo> memo_;
  std::optional<InstanceId> described_;
  std::vector<Mention> descriptions_;
};

/// Tells when a chain of instances has come round, in constant space (Brent's method).
class LoopWatch {
public:
  [[nodiscard]] bool has_looped(InstanceId id) {
    if (steps_ != 0 && id == mark_) {
      return true;
    }
    mark_ = std::has_single_bit(++steps_) ? id : mark_;
    return false;
  }

private:
  std::uint64_t steps_ = 0;
  InstanceId mark_ = 0;
};

} // namespace expressdb::ifc
