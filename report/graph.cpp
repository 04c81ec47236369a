#include "report/graph.hpp"

#include "core/system/process.hpp"
#include "core/text/text.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::report {
namespace {

std::string run_dot(std::string_view graphs) {
  std::optional<ProgramResult> result = run_program({"dot", "-Tsvg"}, graphs);
  if (!result) {
    throw SystemError("no-graphviz", "drawing needs the `dot` program of Graphviz, which is not on "
                                     "the PATH; on Debian, install the package graphviz");
  }
  if (result->status != 0) {
    const std::string said = abbreviated(printable(trim(result->messages)), 300);
    throw SystemError("graphviz-failed",
                      "Graphviz could not lay out the graph" + (said.empty() ? said : ": " + said));
  }
  return std::move(result->output);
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
