#include "core/system/database_file.hpp"

#include "core/system/output_guard.hpp"
#include "core/system/process.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>

namespace expressdb {
namespace {

/// Below it, LMDB locks the first byte of a lock file and the byte of each reader's process id.
constexpr off_t first_mark = off_t{1} << 32;
constexpr off_t opening_byte = 0;
constexpr off_t to_the_end = 0;

off_t mark_of(const FileDescriptor& file) {
  return first_mark + 1 + static_cast<off_t>(file.status().identity.hash() >> 2);
}

struct flock byte_range(int kind, off_t start, off_t length) {
  struct flock range{};
  range.l_type = static_cast<short>(kind);
  range.l_start = start;
  range.l_len = length;
  return range;
}

/// Such a lock belongs to the open file, so closing another descriptor does not end it.
bool lock_bytes(const FileDescriptor& file, int kind, off_t start, off_t length = 1) {
  struct flock range = byte_range(kind, start, length);
  while (fcntl(file.get(), F_OFD_SETLKW, &range) != 0) {
    if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

bool is_locked_by_others(const FileDescriptor& file, off_t start, off_t length) {
  struct flock range = byte_range(F_WRLCK, start, length);
  return fcntl(file.get(), F_OFD_GETLK, &range) == 0 && range.l_type != F_UNLCK;
}

bool has_other_mark(const FileDescriptor& file, off_t own) {
  return is_locked_by_others(file, first_mark, own - first_mark) ||
         is_locked_by_others(file, own + 1, to_the_end);
}

bool was_refused() {
  return errno == EACCES || errno == EROFS || errno == EPERM;
}

/// Until LMDB has filled a lock file it is empty, or zeros.
bool may_be_lock_file(const FileDescriptor& file) {
  std::uint32_t start = 0;
  return file.status().is_regular && pread(file.get(), &start, sizeof start, 0) >= 0 &&
         (start == 0 ? !starts_as_database(file) : starts_as_lock_file(file));
}

} // namespace

DatabaseFile::DatabaseFile(const std::filesystem::path& path, bool may_create)
    : path_(path), file_(open_file(path, O_RDWR)), process_(process_id()) {
  if (!file_ && errno == ENOENT && may_create) {
    file_ = open_file(link_target(path), O_RDWR | O_CREAT | O_EXCL);
    was_created_ = static_cast<bool>(file_);
    if (!file_ && errno == EEXIST) {
      file_ = open_file(path, O_RDWR);
    }
  }
  if (const int refusal = errno; !file_ && was_refused()) {
    is_writable_ = false;
    file_ = open_file(path, O_RDONLY | O_NONBLOCK);
    errno = refusal;
  }
  if (!file_) {
    throw_system_error("open the database", path);
  }
  real_path_ = std::filesystem::weakly_canonical(std::filesystem::absolute(link_target(path)));
}

DatabaseFile::~DatabaseFile() {
  // Closing would not do while a child process has copies of the descriptors.
  if (!is_inherited()) {
    lock_bytes(lock_file_, F_UNLCK, 0, to_the_end);
    lock_bytes(file_, F_UNLCK, 0, to_the_end);
  }
}

bool DatabaseFile::is_inherited() const {
  return process_ != process_id();
}

bool DatabaseFile::begin_opening() {
  if (!lock_bytes(file_, is_writable_ ? F_WRLCK : F_RDLCK, opening_byte)) {
    throw_system_error("lock the database", path_);
  }
  const std::optional<FileStatus> named = status_at(real_path_);
  return named && named->identity == file_.status().identity;
}

bool DatabaseFile::is_lock_file_obsolete() const {
  const FileDescriptor found = open_if_regular(lock_path());
  if (!found || !may_be_lock_file(found)) {
    return false;
  }
  // It serves the file that had this name before, or it is idle and would keep a writer out.
  return has_other_mark(found, mark_of(file_)) ||
         (is_writable_ && faccessat(AT_FDCWD, lock_path().c_str(), W_OK, AT_EACCESS) != 0 &&
          !is_locked_by_others(found, 0, to_the_end));
}

void DatabaseFile::open_lock_file() {
  const std::filesystem::path name = lock_path();
  if (is_lock_file_obsolete() && unlink(name.c_str()) != 0) {
    return;
  }
  lock_file_ = open_file(name, O_RDWR);
  if (!lock_file_ && errno == ENOENT) {
    // A lock file of someone who may only read would keep the owner out.
    if (!is_writable_ && geteuid() != 0 && geteuid() != file_.status().owner) {
      return;
    }
    lock_file_ = open_file(name, O_RDWR | O_CREAT, 0600);
  }
  if (!lock_file_) {
    if (!was_refused()) {
      throw_system_error("open the lock file", name);
    }
    return;
  }
  if (!may_be_lock_file(lock_file_)) {
    lock_file_ = {};
    throw UsageError("not-a-lock-file",
                     "the database needs this name for its lock file; move this file away",
                     {name.string()});
  }
  // Not through a link, which could lead anywhere.
  const FileStatus status = lock_file_.status();
  if (std::error_code gone; status.name_count == 1 && !std::filesystem::is_symlink(name, gone) &&
                            (geteuid() == 0 || geteuid() == status.owner)) {
    copy_permissions(real_path_, lock_file_, 0600);
  }
}

bool DatabaseFile::join_users() {
  open_lock_file();
  if (!lock_file_) {
    return true;
  }
  if (!lock_bytes(file_, F_RDLCK, mark_of(lock_file_)) ||
      !lock_bytes(lock_file_, F_RDLCK, mark_of(file_))) {
    throw_system_error("lock the database", path_);
  }
  if (!has_other_mark(file_, mark_of(lock_file_))) {
    return true;
  }
  if (lock_file_.status().size == 0) {
    unlink(lock_path().c_str());
  }
  return false;
}

bool DatabaseFile::has_other_users() const {
  return is_locked_by_others(file_, first_mark, to_the_end);
}

bool DatabaseFile::finish_opening(int descriptor) {
  fcntl(descriptor, F_SETFD, FD_CLOEXEC);
  FileDescriptor borrowed(descriptor);
  const FileDescriptor opened = borrowed.duplicate();
  borrowed.disown();
  if (opened.status().identity != file_.status().identity) {
    return false;
  }
  // LMDB's locks end when the process closes any descriptor of the lock file, as one does that
  // reads all files of a folder. These stand in for them.
  if (struct flock shared = byte_range(F_RDLCK, process_, 1);
      lock_file_ && fcntl(lock_file_.get(), F_SETLK, &shared) == 0) {
    lock_bytes(lock_file_, F_RDLCK, 0);
    lock_bytes(lock_file_, F_RDLCK, process_);
  }
  lock_bytes(file_, F_UNLCK, opening_byte);
  return true;
}

void DatabaseFile::lock_writer(const std::function<void()>& on_waiting) const {
  for (int waiting = LOCK_NB; flock(file_.get(), LOCK_EX | waiting) != 0; waiting = 0) {
    if (errno != EWOULDBLOCK && errno != EINTR) {
      throw_system_error("lock the database", path_);
    }
    on_waiting();
  }
}

void DatabaseFile::unlock_writer() const noexcept {
  if (!is_inherited()) {
    flock(file_.get(), LOCK_UN);
  }
}

bool DatabaseFile::resize(std::uint64_t size) const noexcept {
  return ftruncate(file_.get(), static_cast<off_t>(size)) == 0;
}

void DatabaseFile::sync() const {
  if (fdatasync(file_.get()) != 0) {
    throw_system_error("write to the database", path_);
  }
  sync_name(real_path_);
}

void DatabaseFile::remove() const noexcept {
  if (lock_file_) {
    unlink(lock_path().c_str());
  }
  unlink(real_path_.c_str());
}

} // namespace expressdb
