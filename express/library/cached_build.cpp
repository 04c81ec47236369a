#include "express/library/cached_build.hpp"

#include "core/dictionary/archive.hpp"

#include <algorithm>

namespace expressdb::express {
namespace {

/// A file that the compiler asked for, and a hash of what it got.
struct InterfaceLookup {
  std::string schema{};
  std::string user{};
  std::uint64_t hash = 0;
};

/// What the cache keeps in front of the dictionary.
struct BuildRecord {
  std::vector<InterfaceLookup> lookups{};
  std::vector<Diagnostic> warnings{};
};

std::uint64_t hash_of(const SchemaFile& file, std::uint64_t seed = 0) {
  return hash_bytes(file.bytes, hash_bytes(file.name + file.rival, seed));
}

/// One function for both directions. `count` stores the size of a table, or restores it.
template <class Archive, class Count>
void transfer(Archive& archive, BuildRecord& record, Count count) {
  const auto located = [&](auto& remark) {
    archive(remark.message, remark.place.file, remark.place.line, remark.place.column,
            remark.excerpt.text, remark.excerpt.offset, remark.excerpt.length);
  };
  count(record.lookups);
  for (InterfaceLookup& lookup : record.lookups) {
    archive(lookup.schema, lookup.user, lookup.hash);
  }
  count(record.warnings);
  for (Diagnostic& warning : record.warnings) {
    archive(warning.severity, warning.code);
    located(warning);
    count(warning.notes);
    std::ranges::for_each(warning.notes, located);
  }
}

std::string cache_entry(BuildRecord& record, const Schema& schema) {
  ArchiveWriter writer;
  transfer(writer, record, [&](const auto& table) { writer(table.size()); });
  ByteBuffer entry;
  entry.append_text(writer.bytes());
  return std::string(entry.view()) + serialize(schema);
}

/// Null if an interfaced file has changed.
SchemaPtr from_cache_entry(std::string_view entry, BuildRecord& record, Catalogue& catalogue) {
  ByteReader parts(entry);
  ArchiveReader reader(parts.text());
  transfer(reader, record, [&](auto& table) {
    std::size_t size = 0;
    reader(size);
    table.resize(size);
  });
  const bool is_current = std::ranges::all_of(record.lookups, [&](const InterfaceLookup& lookup) {
    const auto file = catalogue.find_interfaced(lookup.schema, lookup.user);
    return (file ? hash_of(*file) : 0) == lookup.hash;
  });
  return is_current ? deserialize_schema(parts.rest()) : nullptr;
}

SchemaPtr build_recorded(const std::vector<SchemaFile>& files, std::string_view root,
                         Catalogue& catalogue, BuildRecord& record) {
  record = {};
  Diagnostics warnings;
  SchemaPtr schema =
      Compilation(files, [&](std::string_view name, const std::string& user) {
        auto file = catalogue.find_interfaced(name, user);
        record.lookups.push_back({std::string(name), user, file ? hash_of(*file) : 0});
        return file;
      }).build(root, &warnings);
  record.warnings = warnings.all();
  return schema;
}

} // namespace

SchemaPtr build_cached(const std::vector<SchemaFile>& files, std::string_view root,
                       Catalogue& catalogue, Diagnostics* warnings) {
  std::uint64_t key = hash_bytes(to_upper(root));
  for (const SchemaFile& file : files) {
    key = hash_of(file, key);
  }
  BuildRecord record;
  const CacheEntry entry = catalogue.cache().read(key);
  SchemaPtr schema =
      entry.bytes().empty() ? nullptr : from_cache_entry(entry.bytes(), record, catalogue);
  if (!schema) {
    schema = build_recorded(files, root, catalogue, record);
    catalogue.cache().write(key, cache_entry(record, *schema));
  }
  if (warnings != nullptr) {
    for (Diagnostic& warning : record.warnings) {
      warnings->add(std::move(warning));
    }
  }
  return schema;
}

} // namespace expressdb::express
