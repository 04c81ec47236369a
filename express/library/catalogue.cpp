#include "express/library/catalogue.hpp"

#include "core/dictionary/archive.hpp"
#include "core/system/files.hpp"
#include "express/library/embedded.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::express {
namespace {

namespace fs = std::filesystem;

std::string_view alias_of(std::string_view bundled_file) {
  return bundled_file == "iec82045.exp"     ? "iec82045"
         : bundled_file == "iso29481_3.exp" ? "idm"
                                            : "";
}

/// None if the text is no EXPRESS at all. Its mistakes are reported when it is used.
std::vector<std::string> declared_schemas(std::string_view bytes) {
  try {
    const SourceText source({}, bytes);
    Reporter silent;
    silent.mute();
    const std::vector<Token> tokens = tokenize(source, silent).tokens;
    std::vector<std::string> names;
    const std::uint8_t keyword = find_word("SCHEMA");
    for (std::size_t index = 1; index < tokens.size(); ++index) {
      if (tokens[index - 1].word == keyword && tokens[index].kind == TokenKind::name) {
        names.emplace_back(source.text().substr(tokens[index].offset, tokens[index].length));
      }
    }
    return names;
  } catch (const InputError&) {
    return {};
  }
}

/// A folder that cannot be read counts as empty.
template <class Iterator>
std::vector<fs::path> schema_files_by(const fs::path& folder) {
  std::vector<fs::path> files;
  std::error_code error;
  for (Iterator entry(folder, fs::directory_options::skip_permission_denied, error);
       !error && entry != Iterator(); entry.increment(error)) {
    std::error_code ignored;
    if (same_name(entry->path().extension().string(), ".exp") && entry->is_regular_file(ignored)) {
      files.push_back(entry->path());
    }
  }
  std::ranges::sort(files);
  return files;
}

} // namespace

SchemaFile CatalogueEntry::read() const {
  if (!file.empty()) {
    return {file.string(), read_file(file)};
  }
  const std::vector<EmbeddedFile> files = bundled_files();
  return {std::string(bundled_file),
          std::string(std::ranges::find(files, bundled_file, &EmbeddedFile::name)->text), true};
}

std::string CatalogueEntry::describe() const {
  return fmt::format("{} ({})", name, file.empty() ? "bundled" : file.string());
}

std::vector<fs::path> schema_files_in(const fs::path& folder) {
  std::vector<fs::path> files = schema_files_by<fs::directory_iterator>(folder);
  return files.empty() ? schema_files_by<fs::recursive_directory_iterator>(folder) : files;
}

const std::vector<CatalogueEntry>& Catalogue::all() {
  if (!all_.empty()) {
    return all_;
  }
  std::vector<fs::path> folders = folders_.search_path;
  folders.push_back(folders_.added);
  std::set<fs::path> seen;
  for (const fs::path& folder : folders) {
    if (!folder.empty() && seen.insert(folder).second) {
      std::ranges::copy(in_folder(folder), std::back_inserter(all_));
    }
  }
  for (const EmbeddedFile& file : bundled_files()) {
    for (std::string& name : declared_schemas(file.text)) {
      all_.push_back({{std::move(name), std::string(alias_of(file.name))}, file.name});
    }
  }
  return all_;
}

const std::vector<CatalogueEntry>& Catalogue::in_folder(const fs::path& folder) {
  const auto [entries, is_new] = by_folder_.try_emplace(folder);
  if (is_new) {
    // A file put into the library by hand must not hide the folders beside it.
    for (const fs::path& file : !folder.empty() && folder == folders_.added
                                    ? schema_files_by<fs::recursive_directory_iterator>(folder)
                                    : schema_files_in(folder.empty() ? "." : folder)) {
      for (std::string& name : names_in(file)) {
        entries->second.push_back(
            {{std::move(name), {}, folder.empty() ? file.lexically_normal() : file}});
      }
    }
  }
  return entries->second;
}

std::vector<std::string> Catalogue::names_in(const fs::path& file) const {
  std::error_code error;
  const std::uint64_t key = hash_bytes(
      fmt::format("names {} {} {}", fs::absolute(file, error).string(), fs::file_size(file, error),
                  fs::last_write_time(file, error).time_since_epoch().count()));
  std::vector<std::string> names;
  if (const CacheEntry cached = cache_.read(key); !cached.bytes().empty()) {
    ArchiveReader reader(cached.bytes());
    reader(names);
    return names;
  }
  try {
    names = declared_schemas(read_file(file));
  } catch (const SystemError&) {
    return {};
  }
  ArchiveWriter writer;
  writer(names);
  cache_.write(key, std::string(writer.bytes()));
  return names;
}

std::optional<SchemaFile> Catalogue::find_interfaced(std::string_view schema,
                                                     const std::string& user) {
  const auto find_in = [&](const std::vector<CatalogueEntry>& entries) {
    std::optional<SchemaFile> file;
    const CatalogueEntry* first = nullptr;
    for (const CatalogueEntry& entry : entries) {
      if (same_name(entry.name, schema) && first == nullptr) {
        first = &entry;
        file = entry.read();
      } else if (same_name(entry.name, schema) && entry.file != first->file &&
                 entry.file.parent_path() == first->file.parent_path()) {
        file->rival = entry.file.string();
      }
    }
    return file;
  };
  std::error_code error;
  std::optional<SchemaFile> file;
  const fs::path folder = fs::path(user).parent_path();
  if (fs::is_regular_file(user, error) &&
      (by_folder_.contains(folder) ||
       !schema_files_by<fs::directory_iterator>(folder.empty() ? "." : folder).empty())) {
    file = find_in(in_folder(folder));
  }
  return file ? file : find_in(all());
}

} // namespace expressdb::express
