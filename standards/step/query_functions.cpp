#include "standards/step/query_functions.hpp"

#include "runtime/model/evaluator_support.hpp"
#include "standards/step/totals.hpp"

#include <mutex>
#include <unordered_map>

namespace expressdb::step {
namespace {

struct PartFacts {
  Value quantity;
  Value length_unit;
};

/// Reads the assembly when it is first asked about, and again after a change.
class PartFactsCache {
public:
  explicit PartFactsCache(Model model) : model_(model) {}

  PartFacts of(InstanceId definition) {
    const std::scoped_lock lock(mutex_);
    if (revision_ != revision_of(model_)) {
      read();
      revision_ = revision_of(model_);
    }
    const auto found = facts_.find(definition);
    return found == facts_.end() ? PartFacts() : found->second;
  }

private:
  void read() {
    const Assembly structure = assembly(model_);
    const std::vector<std::map<std::string, double>> quantities = totals(structure);
    facts_.clear();
    for (std::size_t at = 0; at < quantities.size(); ++at) {
      const Part& part = structure.parts[at];
      // Amounts in different units have no sum.
      facts_[part.definition] = {quantities[at].size() == 1 ? Value(quantities[at].begin()->second)
                                                            : Value(),
                                 part.length_unit ? Value(part.length_unit->name) : Value()};
    }
  }

  Model model_;
  std::mutex mutex_;
  std::optional<std::uint64_t> revision_;
  std::unordered_map<InstanceId, PartFacts> facts_;
};

} // namespace

std::vector<QueryFunction> query_functions(Model model) {
  if (!recognises(model)) {
    return {};
  }
  const auto cache = std::make_shared<PartFactsCache>(model);
  using Arguments = std::span<const Value>;
  return {{.name = "part_quantity",
           .call = [=](Instance self, Arguments) { return cache->of(self.id()).quantity; }},
          {.name = "part_length_unit",
           .call = [=](Instance self, Arguments) { return cache->of(self.id()).length_unit; }}};
}

} // namespace expressdb::step
