#pragma once

#include <expressdb/runtime/database.hpp>
#include <expressdb/runtime/merge.hpp>

#include <span>

// Edits of many instances at once. They know what belongs together in IFC and STEP, and otherwise
// go by the schema. One that throws `InputError` or `UsageError` has changed nothing.
namespace expressdb {

/// Erases instances, the referrers that would be invalid without them, and what only they used.
/// Other references to them are removed. Returns the numbers of all that went, sorted.
std::vector<InstanceId> erase_with_dependents(MutableModel model, std::span<const InstanceId> ids);
std::vector<InstanceId> erase_with_dependents(MutableInstance instance);

/// Has all that refer to `old`, but the replacement itself, refer to the replacement. Returns how
/// many attributes it changed. Throws `InputError` if one of them does not take its entity.
std::size_t replace_references(MutableInstance old, Instance replacement);

struct CopyOptions {
  OnDuplicate on_duplicate = OnDuplicate::refuse;
  /// Also copies their parts, and what describes and places them, as `extract_part` does.
  bool with_context = true;
};

/// Copies instances, with all that they need, into another model of the same schema, and returns
/// the new number of each. Pass that as `copied` to the next call, which then shares those.
IdMap copy_instances(MutableModel into, Model from, std::span<const InstanceId> ids,
                     const CopyOptions& options = {}, IdMap copied = {});

/// Adds all instances of another model of the same schema, under new numbers.
MergeReport merge(MutableModel into, Model from, OnDuplicate on_duplicate = OnDuplicate::refuse);

struct ExtractOptions {
  /// Also takes their parts, and the referrers that describe and place them. A relationship that
  /// comes along names only what is taken anyway.
  bool with_context = true;
  /// Also takes the referrers without which WHERE rules would fail, which it finds by trial.
  bool satisfies_rules = false;
};

/// Makes a new model of some instances and all that they need. Numbers stay.
MutableModel extract_part(Transaction& transaction, const std::string& model_name, Model source,
                          std::span<const InstanceId> ids, const ExtractOptions& options = {});

} // namespace expressdb
