#include "compiler/diagram/express_g.hpp"
#include "core/text/text.hpp"
#include "report/graph.hpp"

#include <expressdb/compiler/pictures.hpp>

#include <fmt/core.h>

namespace expressdb::compiler {
namespace {

NamedType centre_named(const Schema& schema, const std::string& name) {
  if (const std::optional<NamedType> found = find_named_type(schema, name)) {
    return *found;
  }
  Suggester suggester(name);
  for (const NamedType type : named_types(schema)) {
    suggester.consider(declaration_of(schema, type).name);
  }
  throw UsageError("unknown-entity", fmt::format("{} has no entity or type '{}'{}", schema.name,
                                                 printable(name), suggester.hint()));
}

} // namespace

std::string draw_diagram(const Schema& schema, const DiagramOptions& options) {
  DiagramScope scope{.depth = options.depth};
  for (const std::string& name : options.entities) {
    scope.centres.push_back(centre_named(schema, name));
  }
  const Diagram diagram = express_g(schema, scope);
  if (diagram.line_count > Diagram::max_lines) {
    throw UsageError("diagram-too-large",
                     fmt::format("the diagram would have {} lines, and the limit is {}; {}",
                                 diagram.line_count, Diagram::max_lines,
                                 scope.centres.empty()
                                     ? "draw a part of the schema with --entity"
                                     : "give a smaller --depth or fewer entities"));
  }
  return report::render_svg(diagram.dot);
}

} // namespace expressdb::compiler
