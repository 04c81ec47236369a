#include "core/system/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <random>
#include <system_error>

namespace expressdb {
namespace {

std::string temporary_pattern() {
  const char* folder = std::getenv("TMPDIR");
  return fmt::format("{}/expressdb-XXXXXX", folder != nullptr && *folder != '\0' ? folder : "/tmp");
}

std::filesystem::path folder_of(const std::filesystem::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

} // namespace

void throw_system_error(std::string_view action, const std::filesystem::path& path) {
  const std::string cause = std::generic_category().message(errno);
  throw SystemError("system", fmt::format("cannot {}: {}", action, cause), {path.string()});
}

FileDescriptor::~FileDescriptor() {
  if (number_ >= 0) {
    close(number_);
  }
}

FileDescriptor open_for_reading(const std::filesystem::path& path) {
  FileDescriptor file(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                  : open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file) {
    throw_system_error("open the file", path);
  }
  return file;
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
    } else if (errno != EINTR) {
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
    } else if (errno != EINTR) {
      throw_system_error("write the file", path);
    }
  }
}

std::string read_file(const std::filesystem::path& path) {
  const FileDescriptor file = open_for_reading(path);
  struct stat status{};
  fstat(file.get(), &status);
  std::string bytes(static_cast<std::size_t>(status.st_size) + 4096, '\0');
  std::size_t size = 0;
  while ((size += read_fully(file.get(), bytes.data() + size, bytes.size() - size, path)) ==
         bytes.size()) {
    bytes.resize(size * 2);
  }
  bytes.resize(size);
  return bytes;
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  AtomicFile file(path);
  file.write(bytes);
  file.commit();
}

void make_folder(const std::filesystem::path& path) {
  std::error_code failure;
  std::filesystem::create_directories(path, failure);
  if (failure) {
    errno = failure.value();
    throw_system_error("make the folder", path);
  }
}

FileDescriptor open_temporary_file() {
  std::string name = temporary_pattern();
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

AtomicFile::AtomicFile(std::filesystem::path target) : target_(std::move(target)) {
  struct stat status{};
  const bool exists = target_ != "-" && stat(target_.c_str(), &status) == 0;
  direct_ = target_ == "-" || (exists && !S_ISREG(status.st_mode));
  if (direct_) {
    file_ = FileDescriptor(target_ == "-" ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)
                                          : open(target_.c_str(), O_WRONLY | O_CLOEXEC));
  } else if (!exists || access(target_.c_str(), W_OK) == 0) {
    if (exists && std::filesystem::is_symlink(target_)) {
      target_ = std::filesystem::canonical(target_);
    }
    if (access("/proc/self/fd", X_OK) == 0) {
      file_ =
          FileDescriptor(open(folder_of(target_).c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666));
    }
    if (!file_) {
      draft_ = free_name();
      file_ = FileDescriptor(open(draft_.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666));
    }
  }
  if (!file_) {
    throw_system_error("write the file", target_);
  }
  if (exists && !direct_) {
    fchmod(file_.get(), status.st_mode & 0777);
  }
}

AtomicFile::~AtomicFile() {
  if (!draft_.empty()) {
    unlink(draft_.c_str());
  }
}

std::filesystem::path AtomicFile::free_name() const {
  std::random_device random;
  return folder_of(target_) / fmt::format(".expressdb-{:08x}{:08x}", random(), random());
}

void AtomicFile::write(std::string_view bytes) {
  write_fully(file_.get(), bytes, target_);
  written_ += bytes.size();
  // Lets the disk work while the rest is produced, so that `commit` has little to wait for.
  constexpr std::size_t flush_interval = std::size_t{4} << 20;
  if (!direct_ && written_ - flushed_ >= flush_interval) {
    sync_file_range(file_.get(), static_cast<off_t>(flushed_),
                    static_cast<off_t>(written_ - flushed_), SYNC_FILE_RANGE_WRITE);
    flushed_ = written_;
  }
}

void AtomicFile::commit() {
  if (direct_) {
    return;
  }
  if (fdatasync(file_.get()) != 0) {
    throw_system_error("write the file", target_);
  }
  if (draft_.empty()) {
    const std::filesystem::path name = free_name();
    const std::string unnamed = fmt::format("/proc/self/fd/{}", file_.get());
    if (linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) != 0) {
      throw_system_error("write the file", target_);
    }
    draft_ = name;
  }
  if (rename(draft_.c_str(), target_.c_str()) != 0) {
    throw_system_error("write the file", target_);
  }
  draft_.clear();
}

} // namespace expressdb
