#include "standards/iso29481_2/archive/package.hpp"

#include "core/system/interruption.hpp"
#include "core/system/process.hpp"
#include "core/text/text.hpp"
#include "core/zip/zip_reader.hpp"
#include "core/zip/zip_writer.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::interaction {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_at(const fs::path& path, std::string_view action, std::error_code failure) {
  throw SystemError("system", fmt::format("cannot {}: {}", action, failure.message()),
                    {path.string()});
}

std::vector<PackedFile> files_of_folder(const fs::path& folder) try {
  std::vector<PackedFile> files;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file() && !entry.is_symlink()) {
      files.push_back({entry.path().lexically_relative(folder).generic_string(), entry.file_size(),
                       [path = entry.path()] { return stream_file(path); }});
    }
  }
  return files;
} catch (const fs::filesystem_error& error) {
  fail_at(folder, "read the folder", error.code());
}

void write_folder(const std::vector<PackedFile>& files, const fs::path& path) {
  std::error_code failure;
  const fs::path target = fs::weakly_canonical(fs::absolute(path) / "", failure).parent_path();
  if (path == "-" || (fs::exists(target, failure) &&
                      !(fs::is_directory(target, failure) && fs::is_empty(target, failure)))) {
    throw UsageError("output-exists", "an archive needs a new or empty folder, or a name in .zip",
                     {path.string()});
  }
  const fs::path draft = fmt::format("{}.unfinished-{}", target.string(), process_id());
  const InterruptionDelay until_removed;
  try {
    for (const PackedFile& file : files) {
      make_folder(draft / file.folder());
      AtomicFile out(draft / file.name);
      drain(file.open(), [&](std::string_view piece) {
        if (is_interrupted()) {
          throw SystemError("system", "the export was interrupted");
        }
        out.write(piece);
      });
      out.commit();
    }
    fs::rename(draft, target, failure);
    if (failure) {
      fail_at(path, "make the folder", failure);
    }
  } catch (...) {
    fs::remove_all(draft, failure);
    throw;
  }
  sync_name(target);
}

} // namespace

std::string PackedFile::content() const {
  std::string bytes;
  drain(open(), [&](std::string_view piece) { bytes += piece; });
  return bytes;
}

std::vector<PackedFile> read_package(const fs::path& path) {
  std::vector<PackedFile> files;
  if (std::error_code ignored; fs::is_directory(path, ignored)) {
    files = files_of_folder(path);
  } else if (open_if_regular(path) && !ZipReader::recognises(path)) {
    throw InputError("bad-archive", "an archive is a folder or a zip file", {path.string()});
  } else {
    const auto zip = std::make_shared<ZipReader>(path);
    for (const ZipMember& member : zip->members()) {
      files.push_back({member.name, member.size, [zip, member] { return zip->open(member); }});
    }
  }
  std::ranges::stable_sort(files, {}, &PackedFile::name);
  return files;
}

void write_package(const std::vector<PackedFile>& files, const fs::path& path) {
  if (to_lower(path.extension().string()) != ".zip") {
    write_folder(files, path);
    return;
  }
  ZipWriter zip(path);
  for (const PackedFile& file : files) {
    zip.add(file.name, file.size, file.open);
  }
  zip.commit();
}

} // namespace expressdb::interaction
