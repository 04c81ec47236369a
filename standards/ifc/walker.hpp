#pragma once

#include "runtime/model/model_use.hpp"
#include "standards/ifc/vocabulary.hpp"

#include <array>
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

/// What is sought along a chain of instances.
enum class Goal : std::uint8_t { container, storey, system };

using UnitsByKind = std::map<std::string, Unit, std::less<>>;

/// What is worth keeping until the model changes.
struct Memo {
  std::uint64_t revision = 0;
  std::mutex mutex;
  std::optional<UnitsByKind> units;
  /// The descriptions of instances with many referrers, such as a storey that has a relationship
  /// for each of its elements.
  std::unordered_map<InstanceId, std::vector<Mention>> hubs;
  /// By `Goal`: what long chains lead to from each of their instances.
  std::array<std::unordered_map<InstanceId, std::optional<Record>>, 3> chain_ends;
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

  using Step = std::function<std::optional<Record>(const Record&)>;
  /// Goes from `start` by `next` until `answer` gives something, or the chain ends or comes round.
  [[nodiscard]] std::optional<Record> seek(Goal goal, const Record& start, const Step& answer,
                                           const Step& next);

  [[nodiscard]] std::optional<Instance> handle(const std::optional<Record>& record) const;
  [[nodiscard]] Extent<Instance> handles(std::span<const Record> records) const;
  [[nodiscard]] Memo& memo();

  const Vocabulary& names;

private:
  [[nodiscard]] std::vector<InstanceId> referrer_ids(InstanceId target, const Field& field);
  /// Without reading the relationship's other end, from which a loop may be removing objects.
  [[nodiscard]] ValueView relating(InstanceId relationship, const Link& link) const;
  /// False if it stopped at `limit` references.
  bool scan(InstanceId target, std::size_t limit, const std::function<void(Mention)>& visit) const;
  const std::vector<Mention>& descriptions(InstanceId target);

  const Context& context_;
  detail::ModelUse use_;
  std::shared_ptr<Memo> memo_;
  std::optional<InstanceId> described_;
  std::vector<Mention> descriptions_;
};

} // namespace expressdb::ifc
