#pragma once

#include <expressdb/core/diagnostics.hpp>

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

namespace expressdb {

/// Throws `SystemError` for the present `errno`: "cannot `action`: No such file or directory".
[[noreturn]] void throw_system_error(std::string_view action, const std::filesystem::path& path);

/// Owns a file descriptor.
class FileDescriptor {
public:
  FileDescriptor() = default;
  explicit FileDescriptor(int number) : number_(number) {}
  FileDescriptor(FileDescriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  FileDescriptor& operator=(FileDescriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~FileDescriptor();

  [[nodiscard]] int get() const { return number_; }
  explicit operator bool() const { return number_ >= 0; }

private:
  int number_ = -1;
};

/// `-` is standard input.
[[nodiscard]] FileDescriptor open_for_reading(const std::filesystem::path& path);

/// Fills the buffer unless the file ends first. `path` is for messages.
std::size_t read_fully(int file, char* buffer, std::size_t size, const std::filesystem::path& path);
void write_fully(int file, std::string_view bytes, const std::filesystem::path& path);

/// The bytes of a file; `-` is standard input.
[[nodiscard]] std::string read_file(const std::filesystem::path& path);

/// Writes a whole file through an `AtomicFile`.
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// Makes the folder and its parents unless they exist.
void make_folder(const std::filesystem::path& path);

/// A file with no name under `$TMPDIR`, gone when it is closed.
[[nodiscard]] FileDescriptor open_temporary_file();

/// A new folder under `$TMPDIR`, removed with its content when this goes.
class TemporaryFolder {
public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

private:
  std::filesystem::path path_;
};

/// Output that is written beside its target and takes its place on `commit`, or never.
/// `-` is standard output; it, devices and pipes are written directly.
class AtomicFile {
public:
  explicit AtomicFile(std::filesystem::path target);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(std::string_view bytes);
  void commit();
  [[nodiscard]] int descriptor() const { return file_.get(); }

private:
  [[nodiscard]] std::filesystem::path free_name() const;

  std::filesystem::path target_;
  /// Empty while the file has no name, which leaves nothing behind if the process is killed.
  std::filesystem::path draft_;
  FileDescriptor file_;
  bool direct_ = false;
  std::size_t written_ = 0;
  std::size_t flushed_ = 0;
};

} // namespace expressdb
