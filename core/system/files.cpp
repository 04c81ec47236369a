#include "core/system/files.hpp"

#include "core/system/interruption.hpp"
#include "core/system/output_guard.hpp"
#include "core/system/process.hpp"
#include "core/text/numbers.hpp"
#include "core/text/text.hpp"
#include "core/values/bytes.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstdlib>
#include <system_error>

namespace expressdb {
namespace {

std::string temporary_pattern() {
  const std::string folder = environment_variable("TMPDIR");
  return fmt::format("{}/expressdb-XXXXXX", folder.empty() ? "/tmp" : folder);
}

FileStatus status_from(const struct stat& status) {
  return {{status.st_dev, status.st_ino},
          S_ISREG(status.st_mode),
          static_cast<std::uint64_t>(status.st_size),
          status.st_nlink,
          status.st_uid,
          status.st_gid,
          status.st_mode & 0777};
}

/// After a read or write has failed. Another program may have made a shared pipe non-blocking.
bool may_try_again(int file, short event) {
  pollfd wanted{file, event, 0};
  return errno == EINTR || (errno == EAGAIN && (poll(&wanted, 1, -1) >= 0 || errno == EINTR));
}

} // namespace

void throw_system_error(std::string_view action, const std::filesystem::path& path) {
  const std::string cause = std::generic_category().message(errno);
  if (errno == ENOENT || errno == ENAMETOOLONG) {
    refuse_content_as_name(path.native());
  }
  throw SystemError("system", fmt::format("cannot {}: {}", action, cause), {path.string()});
}

void refuse_content_as_name(std::string_view name) {
  const auto has = [&](char c) { return name.find(c) != std::string_view::npos; };
  const std::string_view text = trim(name);
  if (name.size() >= PATH_MAX || has('\n') || has('\0') || text.ends_with(';') ||
      (has('<') && text.ends_with('>'))) {
    throw SystemError("system",
                      fmt::format("there is no file '{}', which looks like a file's content where "
                                  "its name is expected; `Input::from_text` and `compile_text` "
                                  "take content",
                                  abbreviated(printable(name.substr(0, 100)), 24)));
  }
}

std::uint64_t FileIdentity::hash() const {
  return hash_bytes({reinterpret_cast<const char*>(&number), sizeof number}, device);
}

std::optional<FileStatus> status_at(const std::filesystem::path& path) {
  struct stat status{};
  return stat(path.c_str(), &status) == 0 ? std::optional(status_from(status)) : std::nullopt;
}

FileDescriptor::~FileDescriptor() {
  if (number_ >= 0) {
    close(number_);
  }
}

FileStatus FileDescriptor::status() const {
  struct stat status{};
  if (fstat(number_, &status) != 0) {
    throw_system_error("examine a file", {});
  }
  return status_from(status);
}

FileDescriptor FileDescriptor::duplicate() const {
  return FileDescriptor(fcntl(number_, F_DUPFD_CLOEXEC, standard_error + 1));
}

void occupy_standard_streams() {
  for (int stream = 0; stream <= standard_error; ++stream) {
    if (fcntl(stream, F_GETFD) < 0) {
      if (FileDescriptor filler(open("/", O_PATH)); filler.get() <= standard_error) {
        filler.disown();
      }
    }
  }
}

FileDescriptor open_file(const std::filesystem::path& path, int flags, unsigned mode) {
  // The system would stop at the NUL, and so open another file.
  if (path.native().find('\0') != std::string::npos) {
    refuse_content_as_name(path.native());
  }
  occupy_standard_streams();
  return FileDescriptor(open(path.c_str(), flags | O_CLOEXEC | O_NOCTTY, mode));
}

FileDescriptor open_for_reading(const std::filesystem::path& path) {
  FileDescriptor file =
      path == "-" ? FileDescriptor(fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, standard_error + 1))
                  : open_file(path, O_RDONLY);
  if (!file) {
    throw_system_error("open the file", path);
  }
  note_input(file);
  return file;
}

FileDescriptor open_if_regular(const std::filesystem::path& path) {
  const std::optional<FileStatus> status = status_at(path);
  return status && status->is_regular ? open_file(path, O_RDONLY | O_NONBLOCK) : FileDescriptor();
}

std::size_t read_fully(int file, char* buffer, std::size_t size,
                       const std::filesystem::path& path) {
  std::size_t done = 0;
  while (done < size) {
    const ssize_t count = read(file, buffer + done, size - done);
    if (count == 0) {
      break;
    }
    if (count > 0) {
      done += static_cast<std::size_t>(count);
    } else if (!may_try_again(file, POLLIN)) {
      throw_system_error("read the file", path);
    }
  }
  return done;
}

void write_fully(int file, std::string_view bytes, const std::filesystem::path& path) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(file, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (!may_try_again(file, POLLOUT)) {
      throw_system_error("write the file", path);
    }
  }
}

void seek(int file, std::uint64_t offset, const std::filesystem::path& path) {
  if (lseek(file, static_cast<off_t>(offset), SEEK_SET) < 0) {
    throw_system_error("read the file", path);
  }
}

void read_in_pieces(int file, const std::function<void(std::string_view)>& take) {
  seek(file, 0, temporary_file_name);
  std::string piece(std::size_t{1} << 18, '\0');
  while (const std::size_t size =
             read_fully(file, piece.data(), piece.size(), temporary_file_name)) {
    take({piece.data(), size});
  }
}

std::string read_file(const std::filesystem::path& path) {
  const FileDescriptor file = open_for_reading(path);
  std::string bytes(file.status().size + 4096, '\0');
  std::size_t size = 0;
  while ((size += read_fully(file.get(), bytes.data() + size, bytes.size() - size, path)) ==
         bytes.size()) {
    bytes.resize(size * 2);
  }
  bytes.resize(size);
  return bytes;
}

bool has_content(const std::filesystem::path& path, std::string_view bytes) {
  const FileDescriptor file = open_if_regular(path);
  std::string found(bytes.size() + 1, '\0');
  found.resize(file ? read_fully(file.get(), found.data(), found.size(), path) : found.size());
  return found == bytes;
}

std::filesystem::path folder_of(const std::filesystem::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

std::filesystem::path link_target(std::filesystem::path path) {
  constexpr int most_links = 40;
  for (int links = 0; links < most_links; ++links) {
    std::error_code no_link;
    const std::filesystem::path next = std::filesystem::read_symlink(path, no_link);
    if (no_link || descriptor_named(path)) {
      return path;
    }
    path = path.parent_path() / next;
  }
  errno = ELOOP;
  throw_system_error("follow the link", path);
}

std::filesystem::path path_to(const FileDescriptor& file) {
  return "/dev/fd/" + std::to_string(file.get());
}

std::optional<int> descriptor_named(const std::filesystem::path& path) {
  const std::optional<int> number = parse_number<int>(path.filename().string());
  if (!number) {
    return std::nullopt;
  }
  std::error_code missing;
  for (const char* folder : {"/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"}) {
    if (std::filesystem::equivalent(folder_of(path), folder, missing)) {
      return number;
    }
  }
  return std::nullopt;
}

void copy_permissions(const std::filesystem::path& model, const FileDescriptor& file,
                      unsigned added_mode) {
  const std::optional<FileStatus> wanted = status_at(model);
  if (!wanted) {
    return;
  }
  unsigned mode = wanted->mode | added_mode;
  if (fchown(file.get(), wanted->owner, wanted->group) != 0 &&
      fchown(file.get(), static_cast<uid_t>(-1), wanted->group) != 0) {
    // Another group gets no more than everyone has.
    mode &= 0707U | (mode << 3U);
  }
  constexpr const char* access_list = "system.posix_acl_access";
  std::array<char, 4096> list{};
  if (const ssize_t size = getxattr(model.c_str(), access_list, list.data(), list.size());
      size > 0) {
    fsetxattr(file.get(), access_list, list.data(), static_cast<std::size_t>(size), 0);
  } else {
    fremovexattr(file.get(), access_list);
  }
  fchmod(file.get(), mode);
}

void sync_name(const std::filesystem::path& file) {
  const FileDescriptor folder = open_file(folder_of(file), O_RDONLY | O_DIRECTORY);
  // A folder that may not be listed cannot be synced, and some file systems never sync one.
  if (folder ? fsync(folder.get()) != 0 && errno != EINVAL : errno != EACCES) {
    throw_system_error("put the name on the disk", file);
  }
}

void make_folder(const std::filesystem::path& path) {
  std::error_code missing;
  if (std::filesystem::is_directory(path, missing)) {
    return;
  }
  if (path.has_parent_path() && path.has_relative_path()) {
    make_folder(path.parent_path());
  }
  if (mkdir(path.c_str(), 0777) == 0) {
    sync_name(path);
  } else if (const int cause = errno; !std::filesystem::is_directory(path, missing)) {
    errno = cause == EEXIST ? ENOTDIR : cause;
    throw_system_error("make the folder", path);
  }
}

FileDescriptor open_temporary_file() {
  std::string name = temporary_pattern();
  occupy_standard_streams();
  const InterruptionDelay until_unnamed;
  FileDescriptor file(mkostemp(name.data(), O_CLOEXEC));
  if (!file) {
    throw_system_error("make a temporary file", folder_of(name));
  }
  unlink(name.c_str());
  return file;
}

TemporaryFolder::TemporaryFolder() {
  std::string name = temporary_pattern();
  if (mkdtemp(name.data()) == nullptr) {
    throw_system_error("make a temporary folder", folder_of(name));
  }
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

} // namespace expressdb
