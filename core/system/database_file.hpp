#pragma once

#include "core/system/files.hpp"

namespace expressdb {

/// A database's file and the lock file beside it, as one process holds them.
///
/// LMDB trusts that all who use a file use the same lock file, and use it for no other. `mv`, `ln`
/// and `rm` break that. So each process marks each of the two files with the identity of the other,
/// by a lock on a byte far beyond its end, and looks for marks that differ.
class DatabaseFile {
public:
  /// Opens the file, for writing if that is allowed. Throws `SystemError`.
  DatabaseFile(const std::filesystem::path& path, bool may_create);
  DatabaseFile(const DatabaseFile&) = delete;
  DatabaseFile& operator=(const DatabaseFile&) = delete;
  ~DatabaseFile();

  /// Absolute and with no links, so that every link to the file leads to one lock file.
  [[nodiscard]] const std::filesystem::path& real_path() const { return real_path_; }
  [[nodiscard]] std::filesystem::path lock_path() const { return real_path_.string() + "-lock"; }
  [[nodiscard]] const FileDescriptor& descriptor() const { return file_; }
  [[nodiscard]] bool was_created() const { return was_created_; }
  [[nodiscard]] bool is_writable() const { return is_writable_; }
  [[nodiscard]] bool has_lock_file() const { return static_cast<bool>(lock_file_); }
  /// Whether this is the child of a `fork`, whose parent opened the file.
  [[nodiscard]] bool is_inherited() const;

  /// Keeps others from opening the file until `finish_opening`. False if its name has meanwhile
  /// gone to another file.
  [[nodiscard]] bool begin_opening();
  /// Takes the lock file, if this user may. False if the file is in use with another.
  [[nodiscard]] bool join_users();
  [[nodiscard]] bool has_other_users() const;
  /// Once LMDB has the files open, as `descriptor`, and has read. False if it got another file.
  [[nodiscard]] bool finish_opening(int descriptor);

  /// Calls `on_waiting` first if it must wait.
  void lock_writer(const std::function<void()>& on_waiting) const;
  void unlock_writer() const noexcept;

  /// False, with `errno`, if it fails.
  [[nodiscard]] bool resize(std::uint64_t size) const noexcept;
  /// Puts the content and the name on the disk.
  void sync() const;
  /// With its lock file.
  void remove() const noexcept;

private:
  void open_lock_file();
  [[nodiscard]] bool is_lock_file_obsolete() const;

  std::filesystem::path path_;
  std::filesystem::path real_path_;
  FileDescriptor file_;
  FileDescriptor lock_file_;
  int process_;
  bool was_created_ = false;
  bool is_writable_ = true;
};

} // namespace expressdb
