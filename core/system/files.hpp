#pragma once

#include <expressdb/core/diagnostics.hpp>

#include <compare>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace expressdb {

/// Throws `SystemError` for the present `errno`: "cannot `action`: No such file or directory".
[[noreturn]] void throw_system_error(std::string_view action, const std::filesystem::path& path);

/// For a name that was not found: throws if it looks like a file's content, and shows only its
/// start.
void refuse_content_as_name(std::string_view name);

/// The same under every name of a file.
struct FileIdentity {
  std::uint64_t device = 0;
  std::uint64_t number = 0;

  [[nodiscard]] std::uint64_t hash() const;
  friend auto operator<=>(const FileIdentity&, const FileIdentity&) = default;
};

struct FileStatus {
  FileIdentity identity;
  bool is_regular = false;
  std::uint64_t size = 0;
  /// 0 once it is deleted.
  std::uint64_t name_count = 0;
  unsigned owner = 0;
  unsigned group = 0;
  unsigned mode = 0;
};

/// Follows links. Nothing if there is no such file.
[[nodiscard]] std::optional<FileStatus> status_at(const std::filesystem::path& path);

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
  [[nodiscard]] FileStatus status() const;
  [[nodiscard]] FileDescriptor duplicate() const;
  /// For a library that will close it.
  void disown() { number_ = -1; }

private:
  int number_ = -1;
};

inline constexpr int standard_output = 1;
inline constexpr int standard_error = 2;

/// A closed standard stream would give its number, and all that is printed, to the next file that
/// is opened. This fills the gaps with descriptors that refuse reading and writing.
void occupy_standard_streams();

/// Takes the system's flags, and leaves its `errno` if it fails. For this folder.
[[nodiscard]] FileDescriptor open_file(const std::filesystem::path& path, int flags,
                                       unsigned mode = 0666);
/// Opens one of a job's inputs. `-` is standard input.
[[nodiscard]] FileDescriptor open_for_reading(const std::filesystem::path& path);
/// For a look at a file that is no input. Closed unless it is a regular file that can be read.
[[nodiscard]] FileDescriptor open_if_regular(const std::filesystem::path& path);

/// Fills the buffer unless the file ends first. `path` is for messages.
std::size_t read_fully(int file, char* buffer, std::size_t size, const std::filesystem::path& path);
void write_fully(int file, std::string_view bytes, const std::filesystem::path& path);
void seek(int file, std::uint64_t offset, const std::filesystem::path& path);
/// Passes all of a regular file to `take`, in pieces.
void read_in_pieces(int file, const std::function<void(std::string_view)>& take);

/// The bytes of a file; `-` is standard input.
[[nodiscard]] std::string read_file(const std::filesystem::path& path);
[[nodiscard]] bool has_content(const std::filesystem::path& path, std::string_view bytes);

[[nodiscard]] std::filesystem::path folder_of(const std::filesystem::path& file);
/// Where symbolic links lead, also if nothing is there yet. It stops at a link that stands for a
/// descriptor of this process.
[[nodiscard]] std::filesystem::path link_target(std::filesystem::path path);
/// For a library that opens files by name: it reaches an open file, even one with no name.
[[nodiscard]] std::filesystem::path path_to(const FileDescriptor& file);
/// The 5 of `/dev/fd/5`.
[[nodiscard]] std::optional<int> descriptor_named(const std::filesystem::path& path);

/// Gives `file` the owner, group, mode and access list of `model`, as far as this user may, and
/// never wider access.
void copy_permissions(const std::filesystem::path& model, const FileDescriptor& file,
                      unsigned added_mode = 0);
/// Puts the file's name on the disk.
void sync_name(const std::filesystem::path& file);
/// Makes the folder and its parents unless they exist.
void make_folder(const std::filesystem::path& path);

inline constexpr const char* temporary_file_name = "a temporary file (see TMPDIR)";

/// A file with no name under `$TMPDIR`, gone when it is closed.
[[nodiscard]] FileDescriptor open_temporary_file();

/// A new folder under `$TMPDIR`, removed with its content when this goes. Ctrl-C would leave it
/// behind, so keep it only within an `InterruptionDelay`.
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

} // namespace expressdb
