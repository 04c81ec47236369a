#include "tests/support/support.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

namespace expressdb::test {
namespace {

std::filesystem::path build_folder() {
  return std::filesystem::read_symlink("/proc/self/exe").parent_path().parent_path();
}

std::vector<std::string> cells_of(const std::string& line) {
  std::vector<std::string> cells;
  std::istringstream stream(line);
  for (std::string cell; std::getline(stream, cell, '\t');) {
    cells.push_back(cell);
  }
  return cells;
}

} // namespace

std::filesystem::path source_path(const std::string& relative) {
  return std::filesystem::path(read_file(build_folder() / "tests/source_folder")) / relative;
}

std::filesystem::path build_path(const std::string& relative) {
  return build_folder() / relative;
}

std::filesystem::path corpus_path(const std::string& relative) {
  const char* folder = std::getenv("EXPRESSDB_CORPUS");
  BOOST_REQUIRE_MESSAGE(folder != nullptr, "EXPRESSDB_CORPUS is not set");
  return std::filesystem::path(folder) / relative;
}

std::vector<std::map<std::string, std::string>> read_manifest(const std::filesystem::path& path) {
  std::istringstream lines(read_file(path));
  std::string line;
  std::getline(lines, line);
  const std::vector<std::string> headings = cells_of(line);
  std::vector<std::map<std::string, std::string>> rows;
  while (std::getline(lines, line)) {
    std::vector<std::string> cells = cells_of(line);
    cells.resize(headings.size());
    auto& row = rows.emplace_back();
    for (std::size_t column = 0; column < headings.size(); ++column) {
      row[headings[column]] = cells[column];
    }
  }
  return rows;
}

std::string part21_file(const std::string& data, const std::string& schema) {
  return "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n"
         "FILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('" +
         schema + "'));\nENDSEC;\nDATA;\n" + data + "ENDSEC;\nEND-ISO-10303-21;\n";
}

std::string Scratch::path(const std::string& name) const {
  return folder_.path() / name;
}

std::string Scratch::write(const std::string& name, std::string_view content) const {
  make_folder((folder_.path() / name).parent_path());
  std::ofstream(path(name), std::ios::binary) << content;
  return path(name);
}

Outcome run(const std::vector<std::string>& command, std::string_view input) {
  const Scratch scratch;
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_addopen(&streams, 0, scratch.write("in", input).c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&streams, 1, scratch.write("out", "").c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&streams, 2, scratch.write("err", "").c_str(), O_WRONLY, 0);
  std::vector<char*> arguments;
  for (const std::string& argument : command) {
    arguments.push_back(const_cast<char*>(argument.c_str()));
  }
  arguments.push_back(nullptr);
  pid_t child = 0;
  const int failure =
      posix_spawnp(&child, arguments[0], &streams, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&streams);
  BOOST_REQUIRE_MESSAGE(failure == 0, "cannot start " << command.front());
  int status = 0;
  waitpid(child, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          read_file(scratch.path("out")), read_file(scratch.path("err"))};
}

Outcome run_expressdb(std::vector<std::string> arguments, std::string_view input) {
  arguments.insert(arguments.begin(), build_path("expressdb"));
  return run(arguments, input);
}

Error error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error;
  }
  throw std::logic_error("an error was expected, and none was thrown");
}

boost::test_tools::assertion_result contains(std::string_view text, std::string_view part) {
  boost::test_tools::assertion_result result(text.find(part) != std::string_view::npos);
  if (!result) {
    result.message() << "\n\"" << part << "\" is not in:\n" << text.substr(0, 4000);
  }
  return result;
}

} // namespace expressdb::test
