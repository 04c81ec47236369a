#pragma once

#include "core/system/atomic_file.hpp"

#include <boost/test/unit_test.hpp>

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace expressdb::test {

[[nodiscard]] std::filesystem::path source_path(const std::string& relative);
[[nodiscard]] std::filesystem::path build_path(const std::string& relative);
/// Within the folder that `EXPRESSDB_CORPUS` names.
[[nodiscard]] std::filesystem::path corpus_path(const std::string& relative);

/// The rows of a tab-separated file, by the headings of its first line.
[[nodiscard]] std::vector<std::map<std::string, std::string>>
read_manifest(const std::filesystem::path& path);

/// A Part 21 file as ExpressDB writes it, with `data` from line 8 on.
[[nodiscard]] std::string part21_file(const std::string& data, const std::string& schema = "ANY");

/// A fixture: a folder that is removed after the test.
class Scratch {
public:
  [[nodiscard]] std::string path(const std::string& name) const;
  /// Returns the path.
  std::string write(const std::string& name, std::string_view content) const;

private:
  TemporaryFolder folder_;
};

struct Outcome {
  /// 128 plus the signal if one ended it.
  int status = 0;
  std::string out;
  std::string err;
};

/// Runs a program, with no shell between.
Outcome run(const std::vector<std::string>& command, std::string_view input = {});
/// Runs `expressdb`.
Outcome run_expressdb(std::vector<std::string> arguments, std::string_view input = {});

/// The `Error` that `action` must throw.
Error error_of(const std::function<void()>& action);

/// For `BOOST_TEST`, which then shows both texts.
[[nodiscard]] boost::test_tools::assertion_result contains(std::string_view text,
                                                           std::string_view part);

} // namespace expressdb::test
