#include "core/system/atomic_file.hpp"
#include "core/system/process.hpp"
#include "core/values/bytes.hpp"
#include "express/library/cached_build.hpp"
#include "express/library/editions.hpp"
#include "express/library/published.hpp"
#include "express/library/standards.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::express {
namespace {

/// As the XDG specification has it, a relative path counts as none.
std::filesystem::path xdg_folder(const char* variable, const char* within_home) {
  std::filesystem::path folder = environment_variable(variable);
  if (!folder.is_absolute()) {
    folder = std::filesystem::path(environment_variable("HOME")) / within_home;
  }
  return folder.is_absolute() ? folder / "expressdb" : std::filesystem::path();
}

/// The files that some sources stand for.
class SourceFiles {
public:
  SourceFiles(const std::vector<std::string>& sources, Catalogue& catalogue)
      : catalogue_(catalogue) {
    if (sources.empty()) {
      throw UsageError("no-schema", "no schema is given");
    }
    for (const std::string& source : sources) {
      add_source(source);
    }
    if (sources.size() > 1) {
      root.clear();
    }
  }

  std::vector<SchemaFile> files;
  /// Of a schema that was asked for by name.
  std::string root;
  std::vector<Diagnostic> notes;

private:
  void add_source(const std::string& source) {
    std::error_code error;
    if (std::filesystem::is_directory(source, error)) {
      const std::vector<std::filesystem::path> paths = schema_files_in(source);
      for (const std::filesystem::path& path : paths) {
        add_file({path.string(), read_file(path)});
      }
      // A folder of output may well be called after its schema.
      if (paths.empty() && !add_named(source)) {
        throw InputError("no-schema", "the folder holds no .exp file", {source});
      }
    } else if (source == "-") {
      add_file({"<stdin>", read_file(source)});
    } else if (std::filesystem::exists(source, error) || source.find('/') != std::string::npos ||
               (source.find('.') != std::string::npos && published_as(source).empty())) {
      add_file({source, read_file(source)});
    } else if (!add_named(source)) {
      refuse_content_as_name(source);
      if (const auto published = published_as(source); !published.empty()) {
        throw UsageError("unknown-schema", fmt::format("schema {} is not at hand; get it with `{}`",
                                                       source, fetch_command(published)));
      }
      Suggester suggester(source);
      for (const CatalogueEntry& entry : catalogue_.all()) {
        suggester.consider(entry.name);
        suggester.consider(entry.alias);
      }
      throw UsageError("unknown-schema",
                       fmt::format("'{}' is neither a file nor a known schema{}", source,
                                   suggester.best().empty()
                                       ? "; 'expressdb schema list' shows those"
                                       : suggester.hint()));
    }
  }

  void add_file(SchemaFile file) {
    std::error_code error;
    const std::filesystem::path real = std::filesystem::canonical(file.name, error);
    if (seen_.insert(error || file.is_bundled ? file.name : real.string()).second) {
      files.push_back(std::move(file));
    }
  }

  /// By the schema's name or alias or else, to tell editions apart, by that of its file.
  bool add_named(const std::string& name) {
    std::vector<const CatalogueEntry*> named;
    const CatalogueEntry* by_file = nullptr;
    for (const CatalogueEntry& entry : catalogue_.all()) {
      const std::filesystem::path file = entry.file.empty() ? entry.bundled_file : entry.file;
      if (same_name(entry.name, name) || (!name.empty() && same_name(entry.alias, name))) {
        named.push_back(&entry);
      } else if (by_file == nullptr && same_name(file.stem().string(), name)) {
        by_file = &entry;
      }
    }
    if (named.empty() && by_file == nullptr) {
      return add_standard(name);
    }
    add_file((named.empty() ? by_file : named.front())->read());
    root = named.empty() ? "" : named.front()->name;
    if (named.size() > 1) {
      notes.push_back({Severity::note, "schema-chosen",
                       fmt::format("of {} editions, {} is taken; name a file to choose another",
                                   named.size(), named.front()->describe())});
    }
    return true;
  }

  /// By a name such as IFC4X3 or AP214: the published files that it stands for, or else an edition
  /// of that standard, a final one if there is any.
  bool add_standard(const std::string& name) {
    const std::vector<CatalogueEntry>& all = catalogue_.all();
    bool is_found = false;
    for (const PublishedSchema& published : published_as(name)) {
      const auto entry = std::ranges::find_if(all, [&](const CatalogueEntry& each) {
        return same_name(each.file.stem().string(), published.name);
      });
      if (entry != all.end()) {
        add_file(entry->read());
        is_found = true;
      }
    }
    const CatalogueEntry* edition = nullptr;
    for (const CatalogueEntry& entry : all) {
      if (!is_found && same_name(standard_of(entry.name), name) &&
          (edition == nullptr || is_preliminary(edition->name))) {
        edition = &entry;
      }
    }
    if (edition != nullptr) {
      add_file(edition->read());
      root = edition->name;
    }
    return is_found || edition != nullptr;
  }

  Catalogue& catalogue_;
  std::set<std::string> seen_;
};

} // namespace

bool CheckReport::has_errors() const {
  return std::ranges::count(diagnostics, Severity::error, &Diagnostic::severity) != 0;
}

LibraryFolders LibraryFolders::from_environment() {
  LibraryFolders folders{.added = xdg_folder("XDG_DATA_HOME", ".local/share"),
                         .cache = xdg_folder("XDG_CACHE_HOME", ".cache"),
                         .mirror = environment_variable("EXPRESSDB_SCHEMA_MIRROR")};
  if (!folders.added.empty()) {
    folders.added /= "schemas";
  }
  const std::string path = environment_variable("EXPRESSDB_SCHEMA_PATH");
  for (std::size_t start = 0; start < path.size();) {
    const std::size_t end = std::min(path.find(':', start), path.size());
    folders.search_path.emplace_back(path.substr(start, end - start));
    start = end + 1;
  }
  return folders;
}

SchemaLibrary::SchemaLibrary(LibraryFolders folders) : folders_(std::move(folders)) {}

SchemaPtr SchemaLibrary::load(const std::string& source, Diagnostics* warnings) const {
  return load(std::vector{source}, warnings);
}

SchemaPtr SchemaLibrary::load(const std::vector<std::string>& sources,
                              Diagnostics* warnings) const {
  Catalogue catalogue(folders_);
  const SourceFiles given(sources, catalogue);
  if (warnings != nullptr) {
    for (const Diagnostic& note : given.notes) {
      warnings->add(note);
    }
  }
  return build_cached(given.files, given.root, catalogue, warnings);
}

CheckReport SchemaLibrary::check(const std::vector<std::string>& sources, bool strict) const {
  Catalogue catalogue(folders_);
  CheckReport report;
  try {
    const SourceFiles given(sources, catalogue);
    report =
        Compilation(given.files, std::bind_front(&Catalogue::find_interfaced, &catalogue)).check();
    report.diagnostics.insert(report.diagnostics.begin(), given.notes.begin(), given.notes.end());
  } catch (const InputError& error) {
    report.diagnostics = error.diagnostics();
  }
  for (Diagnostic& diagnostic : report.diagnostics) {
    if (strict && diagnostic.severity == Severity::warning) {
      diagnostic.severity = Severity::error;
    }
  }
  return report;
}

SchemaResolver SchemaLibrary::resolver() const {
  return [folders = folders_](const SchemaRequest& request, Diagnostics& diagnostics) {
    Catalogue catalogue(folders);
    const auto build = [&](const CatalogueEntry& entry) { return build_edition(entry, catalogue); };
    return choose_edition(request, catalogue.all(), build, diagnostics);
  };
}

std::vector<LibraryEntry> SchemaLibrary::list() const {
  Catalogue catalogue(folders_);
  const std::vector<CatalogueEntry>& all = catalogue.all();
  return {all.begin(), all.end()};
}

const std::filesystem::path& SchemaLibrary::folder_to_add_to() const {
  if (folders_.added.empty()) {
    throw UsageError("no-library",
                     "there is no folder to add schemas to; set XDG_DATA_HOME or HOME");
  }
  return folders_.added;
}

std::vector<LibraryEntry> SchemaLibrary::add(const std::vector<std::string>& sources,
                                             Diagnostics* warnings) const {
  const std::filesystem::path& library = folder_to_add_to();
  Catalogue catalogue(folders_);
  const SourceFiles given(sources, catalogue);
  std::vector<SchemaFile> files = given.files;
  const CheckReport report =
      Compilation(given.files, [&](std::string_view name, const std::string& user) {
        auto file = catalogue.find_interfaced(name, user);
        files.push_back(file.value_or(SchemaFile{}));
        return file;
      }).check();
  if (report.has_errors()) {
    throw InputError(report.diagnostics);
  }
  // A folder for each origin keeps editions with one file name apart, and lets a file that is
  // added again replace its earlier copy.
  std::set<std::filesystem::path> copies;
  for (const SchemaFile& file : files) {
    const std::filesystem::path origin =
        std::filesystem::weakly_canonical(std::filesystem::absolute(file.name));
    if (file.is_bundled ||
        origin.parent_path().parent_path() == std::filesystem::weakly_canonical(library)) {
      continue;
    }
    const std::filesystem::path folder =
        library / fmt::format("{:08x}", hash_bytes(origin.parent_path().string()) >> 32);
    const std::filesystem::path name =
        file.name == "<stdin>" ? report.schemas.front().name + ".exp" : origin.filename().string();
    const std::filesystem::path copy = (folder / name).replace_extension(".exp");
    make_folder(folder);
    write_file(copy, file.bytes, {.replacing = Replacing::input});
    copies.insert(copy);
  }
  if (warnings != nullptr) {
    for (const Diagnostic& warning : report.diagnostics) {
      warnings->add(warning);
    }
  }
  std::vector<LibraryEntry> added = list();
  std::erase_if(added, [&](const LibraryEntry& entry) { return !copies.contains(entry.file); });
  return added;
}

} // namespace expressdb::express
