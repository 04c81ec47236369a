#pragma once

#include <map>
#include <string>
#include <string_view>

namespace expressdb {

/// A name from a package or a database as the name of one file within a folder, on Linux and on
/// Windows: without folders or a drive, never hidden, empty or a device, and not too long.
[[nodiscard]] std::string safe_file_name(std::string_view name);

/// Gives the files of one folder safe names that differ in more than letter case.
class FileNames {
public:
  /// `plan.pdf`, then `plan (2).pdf`.
  [[nodiscard]] std::string take(std::string_view wanted);

private:
  /// In lower case, each with the last number that was added to it.
  std::map<std::string, unsigned> taken_;
};

} // namespace expressdb
