#pragma once

#include "core/values/value_writer.hpp"
#include "runtime/edit/ties.hpp"

#include <expressdb/runtime/database.hpp>

#include <unordered_set>

namespace expressdb::detail {

/// Some instances of a model with all that they need.
class Selection {
public:
  /// With `ties`, the instances bring their parts and what describes them, and a referrer that
  /// comes along keeps of its list only what is taken anyway. What `is_known` is taken, but brings
  /// nothing. Throws `InputError` if the model lacks one of `ids`.
  Selection(Model model, std::span<const InstanceId> ids, const Ties* ties = nullptr,
            std::function<bool(InstanceId)> is_known = {});

  void add_referrers(std::span<const Referrer> referrers);

  [[nodiscard]] Model model() const { return model_; }
  /// Also true for the numbers of dangling and external references.
  [[nodiscard]] bool has(InstanceId id) const { return seen_.contains(id); }
  /// Those that the model has, sorted.
  [[nodiscard]] std::vector<InstanceId> instances() const;
  /// The position of its list that is cut down, or `no_id`.
  [[nodiscard]] std::uint32_t trimmed_position(InstanceId id) const;
  /// As it is in the selection. Its values may be in `buffer`.
  [[nodiscard]] Record record(InstanceId id, ValueWriter& buffer) const;

private:
  void add(std::vector<InstanceId> pending);
  void add_referrer(Referrer referrer, bool may_trim);
  void add_with_parts(std::vector<InstanceId> pending);
  void add_descriptions(InstanceId id);
  void add_required_referrers(InstanceId id);
  void complete();
  [[nodiscard]] bool is_trimmable(Referrer referrer) const;

  Model model_;
  const Ties* ties_;
  std::function<bool(InstanceId)> is_known_;
  std::unordered_set<InstanceId> seen_;
  std::vector<InstanceId> found_;
  std::unordered_map<InstanceId, std::uint32_t> trimmed_;
  /// Those that wait for all their objects to be taken.
  std::unordered_set<InstanceId> relationships_;
  /// How many of `found_` have their descriptions, and their required referrers.
  std::size_t described_ = 0;
  std::size_t completed_ = 0;
};

/// Makes a new model of it, under the same numbers.
MutableModel extract_selection(Transaction& transaction, const std::string& model_name,
                               const Selection& selection);

/// Adds the referrers without which WHERE rules would fail in the extract. Returns them.
std::vector<InstanceId> satisfy_rules(Selection& selection);

} // namespace expressdb::detail
