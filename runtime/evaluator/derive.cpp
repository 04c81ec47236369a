#include "runtime/evaluator/conversion.hpp"
#include "runtime/model/evaluator_support.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <fmt/core.h>

#include <mutex>

namespace expressdb {
namespace {

/// The evaluators of a model that no thread is using, with all that they have prepared.
class IdleEvaluators {
public:
  struct Entry {
    std::unique_ptr<evaluator::Evaluator> evaluator;
    std::uint64_t revision = 0;
  };

  Entry take(Model model) {
    Entry entry;
    {
      const std::scoped_lock lock(mutex_);
      if (!entries_.empty()) {
        entry = std::move(entries_.back());
        entries_.pop_back();
      }
    }
    const std::uint64_t revision = revision_of(model);
    if (!entry.evaluator || &entry.evaluator->schema() != model.schema().get()) {
      entry.evaluator = std::make_unique<evaluator::Evaluator>(model);
    } else if (entry.revision != revision) {
      entry.evaluator->forget();
    }
    entry.revision = revision;
    return entry;
  }

  void give(Entry entry) {
    const std::scoped_lock lock(mutex_);
    entries_.push_back(std::move(entry));
  }

private:
  std::mutex mutex_;
  std::vector<Entry> entries_;
};

} // namespace

Value derive(Instance instance, Member member) {
  const Model model = instance.model();
  auto& idle = *static_cast<IdleEvaluators*>(
      attachment_of(model, [] { return std::make_shared<IdleEvaluators>(); }));
  IdleEvaluators::Entry entry = idle.take(model);
  evaluator::Evaluator& evaluator = *entry.evaluator;
  const Attribute& attribute = evaluator.schema().attributes[member.effective];
  try {
    evaluator.begin();
    Value value = evaluator::to_value(
        evaluator.attribute(evaluator::Datum::of_instance(instance.id()), member.original),
        attribute.type, evaluator);
    idle.give(std::move(entry));
    return value;
  } catch (const evaluator::Failure& failure) {
    throw InputError("not-evaluated", fmt::format("{} of #{} cannot be derived: {}", attribute.name,
                                                  instance.id(), failure.what()));
  }
}

} // namespace expressdb
