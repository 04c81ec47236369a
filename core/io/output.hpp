#pragma once

#include "core/system/atomic_file.hpp"

#include <iosfwd>
#include <memory>

namespace expressdb {

/// The name of what a packed file holds: `a.ifc` for `a.ifczip`, `a.ifc.gz` and `a.ifc.zip`,
/// `a.stp` for `a.stpz`. Any other path as it is.
[[nodiscard]] std::filesystem::path unpacked_name(const std::filesystem::path& path);

/// Where a writer's bytes go.
class Output {
public:
  Output() = default;
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  virtual ~Output() = default;

  /// Not buffered: pass large pieces.
  virtual void write(std::string_view bytes) = 0;
  /// Without this, a file is not made or replaced.
  virtual void commit() = 0;
};

/// An `AtomicFile`, packed as its extension asks: gzip for .gz, .stpz and .stpxz, zip for .zip and
/// .ifczip.
[[nodiscard]] std::unique_ptr<Output> open_output(const std::filesystem::path& path);
[[nodiscard]] std::unique_ptr<Output> open_output(std::ostream& stream);

class StringOutput final : public Output {
public:
  void write(std::string_view bytes) override { text += bytes; }
  void commit() override {}

  std::string text;
};

} // namespace expressdb
