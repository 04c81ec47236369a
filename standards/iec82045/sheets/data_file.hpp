#pragma once

#include "standards/iec82045/sheets/sheet.hpp"

#include <expressdb/core/input.hpp>

namespace expressdb::documents {

/// A file that may be a zip file of several members, also if it comes through a pipe.
class DataFile {
public:
  explicit DataFile(const std::filesystem::path& path);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Null if it is none.
  [[nodiscard]] const ZipReader* zip() const { return zip_ ? &*zip_ : nullptr; }
  [[nodiscard]] bool is_workbook() const;
  [[nodiscard]] std::vector<Sheet> sheets() const;
  /// Unpacked, if it is packed. It must not outlast this.
  [[nodiscard]] Input& input();

private:
  std::filesystem::path path_;
  std::string name_;
  /// Of what came through a pipe.
  FileDescriptor copy_;
  std::unique_ptr<std::istream> stream_;
  std::optional<ZipReader> zip_;
  std::optional<Input> input_;
};

} // namespace expressdb::documents
