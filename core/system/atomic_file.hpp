#pragma once

#include "core/system/files.hpp"
#include "core/system/interruption.hpp"
#include "core/system/output_guard.hpp"

namespace expressdb {

struct OutputRules {
  Replacing replacing = Replacing::plain_file;
  /// False for what can be made again, where waiting for the disk would be most of the time.
  bool is_durable = true;
  /// A new file gets the owner and mode of this one. A replaced file always keeps its own.
  std::filesystem::path permissions_from{};
};

/// Output that is written beside its target and takes its place on `commit`, or never.
/// `-` is standard output; it, other descriptors, devices and pipes are written directly. A
/// terminal gets no control characters but tabs and line ends.
class AtomicFile {
public:
  /// Throws `UsageError` if the target is one that no output may replace.
  explicit AtomicFile(const std::filesystem::path& target, OutputRules rules = {});

  void write(std::string_view bytes);
  /// In place of `write`, for a library that wants the descriptor of a regular file.
  void fill(const std::function<void(int)>& produce);
  void commit();

private:
  void open_directly();
  void open_draft();
  void name_draft();
  [[nodiscard]] std::filesystem::path free_name() const;

  /// As the user gave it.
  std::filesystem::path name_;
  std::filesystem::path target_;
  OutputRules rules_;
  /// Nothing while the file has no name, which leaves nothing behind if the process is killed.
  std::optional<ProvisionalFile> draft_;
  FileDescriptor file_;
  bool is_direct_ = false;
  bool is_terminal_ = false;
  /// The start of a character or line end, kept from a terminal until the rest is known.
  std::string held_;
  std::size_t written_ = 0;
  std::size_t flushed_ = 0;
};

/// Writes a whole file through an `AtomicFile`.
void write_file(const std::filesystem::path& path, std::string_view bytes, OutputRules rules = {});

} // namespace expressdb
