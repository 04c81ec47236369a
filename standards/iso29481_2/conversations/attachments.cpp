#include "standards/iso29481_2/conversations/attachments.hpp"

#include "core/io/sha256.hpp"
#include "core/system/output_guard.hpp"
#include "core/text/text.hpp"
#include "core/zip/file_names.hpp"
#include "standards/iso29481_2/conversations/checksum.hpp"
#include "standards/iso29481_2/conversations/records.hpp"

#include <fmt/core.h>

#include <array>

namespace expressdb::interaction {
namespace {

namespace fs = std::filesystem;

bool lies_openly_within(const fs::path& file, const fs::path& folder) {
  std::error_code failure;
  const fs::path way = fs::relative(file, folder.empty() ? "." : folder, failure);
  return !failure && !way.empty() && std::ranges::none_of(way, [](const fs::path& part) {
    return part.string().starts_with('.');
  });
}

bool is_attachable(const fs::path& path) {
  const FileDescriptor file = open_if_regular(path);
  return file && !starts_as_database(file) && !starts_as_lock_file(file);
}

AppendixFile file_at(const fs::path& path) {
  // A file named `-` is not standard input.
  return {path.lexically_normal().string(), [path] { return stream_file("." / path); }};
}

bool has_checksum(const fs::path& path, const std::string& checksum) {
  const std::optional<FileStatus> status = status_at(path);
  // The files of /proc claim to be empty, and some never end.
  return !checksum.empty() && status && status->size != 0 && is_attachable(path) &&
         checksum_fault(checksum, file_at(path).open()).empty();
}

/// Up to where it is free, or holds this very file.
fs::path place_for(const Appendix& appendix, const fs::path& folder, FileNames& names) {
  while (true) {
    fs::path path = folder / names.take(appendix.name.empty() ? appendix.location : appendix.name);
    std::error_code ignored;
    if (!fs::exists(fs::symlink_status(path, ignored)) ||
        (is_attachable(path) && sha256_of(file_at(path).open()) == appendix.file->sha256)) {
      return path;
    }
  }
}

} // namespace

FileFinder files_within(std::vector<fs::path> folders) {
  return [folders = std::move(folders)](const Item& appendix) -> std::optional<AppendixFile> {
    std::string written = appendix.text("fileLocation");
    std::ranges::replace(written, '\\', '/');
    const fs::path location = written;
    const fs::path name = appendix.text("name");
    const std::array<fs::path, 4> candidates{location, location / name, location.filename(), name};
    for (std::size_t index = 0; index < candidates.size(); ++index) {
      for (const fs::path& folder : folders) {
        if (const fs::path path = folder / candidates[index];
            lies_openly_within(path, folder) && is_attachable(path)) {
          return file_at(path);
        }
      }
      if (index == 0 && has_checksum(location, appendix.text("checksum"))) {
        return file_at(location);
      }
    }
    return std::nullopt;
  };
}

bool is_web_location(std::string_view location) {
  return location.find("://") != std::string_view::npos;
}

void verify_checksum(const Document& document, const Item& appendix, const AppendixFile& file) {
  const std::string checksum = appendix.text("checksum");
  if (const std::string fault = checksum.empty() ? "" : checksum_fault(checksum, file.open());
      !fault.empty()) {
    document.refuse("wrong-checksum",
                    fmt::format("{} should have the checksum '{}', but {}", file.origin,
                                abbreviated(checksum, 140), fault),
                    appendix.line_of("checksum"));
  }
}

std::vector<std::string> store_attachments(const Project& project, const Document& document,
                                           const Item& message, const FileFinder& find_file,
                                           Diagnostics& warnings) {
  std::vector<std::pair<const Item*, AppendixFile>> found;
  for (const Item* appendix : document.of_kind("Appendix")) {
    if (!find_file || attached_file(project, message.id, appendix->id)) {
      continue;
    }
    const std::string location = appendix->text("fileLocation");
    if (std::optional<AppendixFile> file = find_file(*appendix)) {
      verify_checksum(document, *appendix, *file);
      if (appendix->cell("checksum") != nullptr && appendix->text("checksum").empty()) {
        warnings.add(document.problem(
            "no-checksum",
            fmt::format("{} is stored unverified: its checksum is empty", file->origin),
            appendix->line_of("checksum"), Severity::warning));
      }
      found.emplace_back(appendix, std::move(*file));
    } else if (!is_web_location(location)) {
      Diagnostic missing = document.problem(
          "file-not-found",
          fmt::format("the file '{}' of appendix '{}' is not found, and is not stored",
                      abbreviated(location.empty() ? appendix->text("name") : location, 200),
                      appendix->id),
          appendix->line_of("fileLocation"), Severity::warning);
      missing.notes = {{.message = "to add it, accept the message again with --files FOLDER"}};
      warnings.add(std::move(missing));
    }
  }
  std::vector<StoredFile> stored;
  stored.reserve(found.size());
  for (const auto& [appendix, file] : found) {
    stored.push_back(store_file(writable(*project.records), file.open()));
  }
  std::vector<std::string> origins;
  for (const auto& [appendix, file] : found) {
    record_attached_file(project, message.id, appendix->id, stored[origins.size()]);
    origins.push_back(file.origin);
  }
  return origins;
}

std::vector<Appendix> list_appendices(const Project& project, const Entry& entry,
                                      const Document& document) {
  std::vector<Appendix> listed;
  for (const Item* appendix : document.of_kind("Appendix")) {
    listed.push_back({entry.id, appendix->id, appendix->type->name, appendix->text("name"),
                      appendix->text("fileLocation"),
                      attached_file(project, entry.id, appendix->id)});
  }
  return listed;
}

std::vector<Appendix> Conversations::appendices(const std::string& message) const {
  if (!message.empty() && project_->ledger.find_entry(message) == nullptr) {
    throw InputError("unknown-message", fmt::format("there is no message '{}'", message));
  }
  std::vector<Appendix> all;
  for (const Entry& entry : project_->ledger.entries()) {
    if (message.empty() || entry.id == message) {
      std::ranges::move(list_appendices(*project_, entry, project_->document_of(entry)),
                        std::back_inserter(all));
    }
  }
  return all;
}

ByteStream Conversations::open(const Appendix& appendix) const {
  if (!appendix.file || !project_->records) {
    throw InputError("no-such-file",
                     fmt::format("the file of appendix '{}' of message '{}' is not stored",
                                 appendix.id, appendix.message));
  }
  return open_stored_file(*project_->records, appendix.file->sha256);
}

std::vector<fs::path> Conversations::save(const std::vector<Appendix>& appendices,
                                          const fs::path& folder) const {
  make_folder(folder);
  FileNames names;
  std::vector<fs::path> paths;
  for (const Appendix& appendix : appendices) {
    const bool is_stored = appendix.file && project_->records;
    const fs::path& path = paths.emplace_back(is_stored ? place_for(appendix, folder, names) : "");
    if (is_stored && !status_at(path)) {
      save_stored_file(*project_->records, appendix.file->sha256, path);
    }
  }
  return paths;
}

} // namespace expressdb::interaction
