#include "report/graph.hpp"

#include "core/system/atomic_file.hpp"
#include "core/text/text.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>

namespace expressdb::report {
namespace {

/// Through files and not pipes, so that neither side can wait for the other.
std::string run_dot(std::string_view graphs) {
  const TemporaryFolder folder;
  std::string input = folder.path() / "graphs.dot";
  const std::string output = folder.path() / "graphs.svg";
  const std::string messages = folder.path() / "messages";
  write_file(input, graphs);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, input.c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.c_str(), O_WRONLY | O_CREAT,
                                   0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, messages.c_str(), O_WRONLY | O_CREAT,
                                   0600);
  std::string program = "dot";
  std::string format = "-Tsvg";
  const std::array<char*, 3> arguments{program.data(), format.data(), nullptr};
  pid_t process = 0;
  const int failure =
      posix_spawnp(&process, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure == ENOENT) {
    throw SystemError("no-graphviz", "drawing needs the `dot` program of Graphviz, which is not on "
                                     "the PATH; on Debian, install the package graphviz");
  }
  if (failure != 0) {
    errno = failure;
    throw_system_error("run", program);
  }
  int status = 0;
  while (waitpid(process, &status, 0) < 0) {
    if (errno != EINTR) {
      throw_system_error("wait for", program);
    }
  }
  if (status != 0) {
    const std::string said = abbreviated(printable(trim(read_file(messages))), 300);
    throw SystemError("graphviz-failed",
                      "Graphviz could not lay out the graph" + (said.empty() ? said : ": " + said));
  }
  return read_file(output);
}

/// Graphviz names a DTD on the web, which some XML tools would try to fetch.
std::string without_doctype(std::string_view document) {
  const std::size_t root = std::min(document.find("<svg"), document.size());
  return fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}\n", document.substr(root));
}

} // namespace

std::string dot_string(std::string_view text) {
  std::string quoted = "\"";
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    for (const char c : printable(text.substr(0, end))) {
      if (c == '"' || c == '\\') {
        quoted += '\\';
      }
      // Graphviz reads entities in labels.
      quoted += c == '&' ? std::string_view("&amp;") : std::string_view(&c, 1);
    }
    quoted += end < text.size() ? "\\n" : "";
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return quoted + '"';
}

std::vector<std::string> render_svgs(const std::vector<std::string>& graphs) {
  if (graphs.empty()) {
    return {};
  }
  constexpr std::string_view closing = "</svg>";
  const std::string output = run_dot(join(graphs, "\n"));
  std::vector<std::string> documents;
  std::string_view rest = output;
  for (std::size_t end = rest.find(closing); end != std::string::npos; end = rest.find(closing)) {
    documents.push_back(without_doctype(rest.substr(0, end + closing.size())));
    rest.remove_prefix(end + closing.size());
  }
  if (documents.size() != graphs.size()) {
    throw SystemError("graphviz-failed", fmt::format("Graphviz drew {} of {}", documents.size(),
                                                     counted(graphs.size(), "graph")));
  }
  return documents;
}

std::string render_svg(std::string_view dot) {
  return render_svgs({std::string(dot)}).front();
}

} // namespace expressdb::report
