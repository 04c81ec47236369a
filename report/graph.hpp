#pragma once

#include <string>
#include <string_view>
#include <vector>

// Layout by Graphviz, whose `dot` program is looked for on the PATH when it is needed.
namespace expressdb::report {

/// Any text as a quoted string of the DOT language, for a name or a plain label. A line break
/// stays one.
[[nodiscard]] std::string dot_string(std::string_view text);

/// The SVG document for a graph in the DOT language. Throws `SystemError`, coded `no-graphviz` if
/// `dot` is not installed.
[[nodiscard]] std::string render_svg(std::string_view dot);

/// Likewise for several graphs, with one run of `dot`.
[[nodiscard]] std::vector<std::string> render_svgs(const std::vector<std::string>& graphs);

} // namespace expressdb::report
