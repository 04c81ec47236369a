#include "core/text/text.hpp"
#include "runtime/edit/eraser.hpp"
#include "runtime/edit/references.hpp"
#include "runtime/edit/transfer.hpp"
#include "standards/ifc/editing/ties.hpp"
#include "standards/iso29481_2/instances/instances.hpp"
#include "standards/step/ties.hpp"

#include <expressdb/exchange/document.hpp>
#include <expressdb/exchange/editing.hpp>
#include <expressdb/ifc/project.hpp>
#include <expressdb/step/assembly.hpp>

#include <fmt/core.h>

#include <mutex>

namespace expressdb {
namespace {

/// Kept for each schema, as a loop may erase one instance a call.
const detail::Ties& ties_for(Model model) {
  static std::mutex mutex;
  static auto* const known = new std::map<std::uint64_t, detail::Ties>;
  const SchemaPtr& schema = model.schema();
  const std::scoped_lock lock(mutex);
  const std::uint64_t key = schema ? schema->fingerprint : 0;
  if (!known->contains(key)) {
    (*known)[key] = ifc::recognises(model)    ? ifc::ties_of(*schema)
                    : step::recognises(model) ? step::ties_of(*schema)
                                              : detail::Ties();
  }
  return known->at(key);
}

void fill_merge_rules(Model into, Model from, detail::MergeRules& rules) {
  rules.ties = ties_for(into);
  if (ifc::recognises(into)) {
    ifc::add_merge_rules(into, from, rules);
    return;
  }
  // What has a key of its own does not go with a duplicate that used it.
  const SchemaPtr& schema = into.schema();
  for (EntityId entity = 0; schema && entity < schema->entities.size(); ++entity) {
    if (!schema->entities[entity].unique_rules.empty()) {
      rules.ties.add_object(entity);
    }
  }
}

/// A copy of `from` if it has another edition of the schema, or none.
std::optional<Document> under_schema_of(Model into, Model from) {
  if (!equal_ignoring_case(into.schema_name(), from.schema_name())) {
    throw InputError(
        Diagnostic{.code = "wrong-schema",
                   .message = fmt::format("'{}' has the schema {}, and '{}' has {}", from.name(),
                                          from.schema_name(), into.name(), into.schema_name()),
                   .notes = {{"migrate one of them first, as with 'expressdb export --to'"}}});
  }
  const SchemaPtr& wanted = into.schema();
  if (!wanted && from.schema()) {
    into.require_schema(*from.schema());
  }
  if (!wanted || (from.schema() && from.schema()->fingerprint == wanted->fingerprint)) {
    return std::nullopt;
  }
  Document copy(from);
  copy.migrate(wanted);
  return copy;
}

} // namespace

std::vector<InstanceId> erase_with_dependents(MutableModel model, std::span<const InstanceId> ids) {
  return erase_tied(model, ids, ties_for(model));
}

std::vector<InstanceId> erase_with_dependents(MutableInstance instance) {
  const InstanceId id = instance.id();
  return erase_with_dependents(instance.model(), {&id, 1});
}

std::size_t replace_references(MutableInstance old, Instance replacement) {
  return detail::redirect_all(old, replacement);
}

IdMap copy_instances(MutableModel into, Model from, std::span<const InstanceId> ids,
                     const CopyOptions& options, IdMap copied) {
  const std::optional<Document> migrated = under_schema_of(into, from);
  const Model source = migrated ? migrated->model() : from;
  detail::MergeRules rules{.policy = options.on_duplicate};
  fill_merge_rules(into, source, rules);
  const detail::Selection selection(source, interaction::with_appendices(source, ids),
                                    options.with_context ? &ties_for(source) : nullptr,
                                    [&](InstanceId id) {
                                      const auto known = copied.find(id);
                                      return known != copied.end() && into.find(known->second);
                                    });
  transfer_selection(into, selection, rules, copied);
  return copied;
}

MergeReport merge(MutableModel into, Model from, OnDuplicate on_duplicate) {
  const std::optional<Document> migrated = under_schema_of(into, from);
  const Model source = migrated ? migrated->model() : from;
  detail::MergeRules rules{.policy = on_duplicate};
  fill_merge_rules(into, source, rules);
  return transfer_all(into, source, rules);
}

MutableModel extract_part(Transaction& transaction, const std::string& model_name, Model source,
                          std::span<const InstanceId> ids, const ExtractOptions& options) {
  detail::Selection selection(source, interaction::with_appendices(source, ids),
                              options.with_context ? &ties_for(source) : nullptr);
  if (options.satisfies_rules) {
    satisfy_rules(selection);
  }
  return extract_selection(transaction, model_name, selection);
}

} // namespace expressdb
