#include "core/zip/zip_reader.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <algorithm>

namespace expressdb {
namespace {

/// A folder, or what macOS adds to each file.
bool is_no_content(const std::string& member) {
  return member.ends_with('/') || member.starts_with("__MACOSX/") || member.starts_with("._") ||
         member.find("/._") != std::string::npos;
}

/// A zip file is read from its end, which a pipe does not allow.
FileDescriptor open_seekable(const std::filesystem::path& path) {
  FileDescriptor file = open_for_reading(path);
  if (file.status().is_regular) {
    return file;
  }
  FileDescriptor copy = open_temporary_file();
  drain([&](char* buffer, std::size_t size) { return read_fully(file.get(), buffer, size, path); },
        [&](std::string_view piece) { write_fully(copy.get(), piece, temporary_file_name); });
  return copy;
}

} // namespace

struct ZipReader::Archive {
  std::string name;
  std::uint64_t packed_size = 0;
  std::unique_ptr<zip_t, decltype(&zip_discard)> zip{nullptr, zip_discard};
  /// How far each member has been read, so that reading one again does not count twice.
  std::vector<std::uint64_t> reached{};
  std::uint64_t unpacked_size = 0;

  [[noreturn]] void fail(std::string message) const {
    throw InputError("bad-archive", std::move(message), {name});
  }

  void note_reached(std::uint64_t index, std::uint64_t position) {
    if (position > reached[index]) {
      unpacked_size += position - std::exchange(reached[index], position);
      check_expansion(packed_size, unpacked_size, name);
    }
  }
};

ZipReader::ZipReader(const std::filesystem::path& path)
    : ZipReader(open_seekable(path), path == "-" ? "<stdin>" : path.string()) {}

ZipReader::ZipReader(const FileDescriptor& file, std::string name)
    : archive_(std::make_shared<Archive>(Archive{std::move(name), file.status().size})) {
  int code = 0;
  FileDescriptor copy = file.duplicate();
  archive_->zip.reset(zip_fdopen(copy.get(), 0, &code));
  if (!archive_->zip) {
    archive_->fail("the zip file is damaged or cut short");
  }
  copy.disown();
  archive_->reached.resize(zip_get_num_entries(archive_->zip.get(), 0));
  for (zip_uint64_t index = 0; index < archive_->reached.size(); ++index) {
    zip_stat_t status{};
    if (zip_stat_index(archive_->zip.get(), index, 0, &status) != 0 || status.name == nullptr) {
      archive_->fail("the zip file is damaged: its list of files cannot be read");
    }
    std::string member = status.name;
    std::ranges::replace(member, '\\', '/');
    if (!is_no_content(member)) {
      positions_.emplace(to_lower(member), members_.size());
      members_.push_back({std::move(member), status.size, index});
    }
  }
}

bool ZipReader::recognises(const std::filesystem::path& path) {
  const FileDescriptor file = open_if_regular(path);
  std::string start(4, '\0');
  return file && read_fully(file.get(), start.data(), start.size(), path) == start.size() &&
         (start == "PK\x03\x04" || start == "PK\x05\x06");
}

const ZipMember* ZipReader::find(std::string_view name) const {
  std::vector<const ZipMember*> found;
  const auto [first, last] = positions_.equal_range(to_lower(name));
  std::transform(first, last, std::back_inserter(found),
                 [&](const auto& entry) { return &members_[entry.second]; });
  const auto differs = [&](const ZipMember* member) { return member->name != name; };
  if (!std::ranges::all_of(found, differs)) {
    std::erase_if(found, differs);
  }
  if (found.size() > 1) {
    archive_->fail(fmt::format("the zip file holds several files named {}", printable(name)));
  }
  return found.empty() ? nullptr : found.front();
}

ByteStream ZipReader::open(const ZipMember& member) const {
  zip_file_t* const opened = zip_fopen_index(archive_->zip.get(), member.index, 0);
  if (opened == nullptr) {
    archive_->fail(fmt::format("cannot unpack {}: {}", printable(member.name),
                               zip_strerror(archive_->zip.get())));
  }
  // The archive must go last.
  const std::shared_ptr<zip_file_t> file(
      opened, [owner = archive_](zip_file_t* open) { zip_fclose(open); });
  return [file, archive = archive_.get(), member,
          done = std::uint64_t{0}](char* buffer, std::size_t size) mutable {
    const zip_int64_t result = zip_fread(file.get(), buffer, size);
    if (result < 0) {
      archive->fail(fmt::format("the zip file is damaged: {} in {}", zip_file_strerror(file.get()),
                                printable(member.name)));
    }
    const auto count = static_cast<std::size_t>(result);
    done += count;
    if (done > member.size || (count == 0 && size != 0 && done != member.size)) {
      archive->fail(fmt::format("the zip file is damaged: {} has not the size that it states",
                                printable(member.name)));
    }
    archive->note_reached(member.index, done);
    return count;
  };
}

std::string ZipReader::read(const ZipMember& member) const {
  std::string content;
  drain(open(member), [&](std::string_view piece) { content += piece; });
  return content;
}

// Real models pack to between a third and a thirtieth of their size.
void check_expansion(std::uint64_t packed, std::uint64_t unpacked, const std::string& name) {
  constexpr std::uint64_t always_allowed = std::uint64_t{64} << 20;
  constexpr std::uint64_t max_ratio = 250;
  if (unpacked > always_allowed && unpacked / max_ratio > packed) {
    throw InputError("limit-exceeded",
                     fmt::format("the file unpacks to more than {} times its size; if you trust "
                                 "it, unpack it first",
                                 max_ratio),
                     {name});
  }
}

} // namespace expressdb
