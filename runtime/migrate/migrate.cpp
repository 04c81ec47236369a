#include "core/text/text.hpp"
#include "runtime/migrate/mover.hpp"

#include <expressdb/runtime/migrate.hpp>

#include <fmt/core.h>

#include <map>

namespace expressdb {
namespace {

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
  return migration::move_instances(model, to, {}, nullptr);
}

MigrationReport migrate(Transaction& transaction, std::string_view model_name, const SchemaPtr& to,
                        Losses losses) {
  return migration::migrate_mapped(transaction, model_name, to, {}, losses);
}

MigrationReport migration::migrate_mapped(Transaction& transaction, std::string_view model_name,
                                          const SchemaPtr& to, const Mapping& mapping,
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
  MigrationReport report = move_instances(old, *to, mapping, &loader);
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
