#include "compiler/diagram/express_g.hpp"
#include "compiler/html/pages.hpp"
#include "compiler/html/search_script.hpp"
#include "core/system/atomic_file.hpp"
#include "core/text/text.hpp"
#include "report/graph.hpp"
#include "report/html.hpp"
#include "report/json.hpp"

#include <expressdb/compiler/pictures.hpp>

#include <fmt/core.h>

namespace expressdb::compiler {
namespace {

/// One SVG document for each entity, or none at all without Graphviz.
std::vector<std::string> entity_diagrams(const Site& site, Diagnostics* warnings) {
  DiagramScope scope{.max_subtypes = 12,
                     .link = [&](NamedType type) { return site.page(type).file; }};
  std::vector<std::string> graphs;
  for (EntityId id = 0; id < site.schema().entities.size(); ++id) {
    scope.centres = {{true, id}};
    Diagram diagram = express_g(site.schema(), scope);
    graphs.push_back(diagram.line_count <= Diagram::max_lines
                         ? std::move(diagram.dot)
                         : R"(digraph { "Too many attributes to draw" [shape=plain] })");
  }
  try {
    return report::render_svgs(graphs);
  } catch (const SystemError& error) {
    if (error.code() != "no-graphviz") {
      throw;
    }
    if (warnings != nullptr) {
      warnings->add({Severity::warning, error.code(),
                     "the pages have no diagrams: " + error.diagnostics().front().message});
    }
    return {};
  }
}

/// A script and not JSON, which browsers refuse to load for a page opened from a disk.
std::string search_script(const Site& site) {
  const Schema& schema = site.schema();
  std::string script = "\"use strict\";\nconst entries = [\n";
  const auto add = [&](const std::string& name, std::string_view kind, const std::string& address) {
    script += fmt::format("[{},\"{}\",{}],\n", Json(name).text(), kind, Json(address).text());
  };
  for (const Page& page : site.pages()) {
    const std::string& name = page.declaration->name;
    add(name, page.kind, page.file);
    if (page.kind == "entity") {
      for (const AttributeId id : schema.entities[page.id].attributes) {
        const std::string& attribute = schema.attributes[id].name;
        add(name + "." + attribute, "attribute", page.file + "#" + attribute);
      }
    } else if (page.kind == "type") {
      for (const std::string& item : schema.defined_types[page.id].items) {
        add(name + "." + item, "item", page.file);
      }
    }
  }
  return script.append("];\n").append(reference_script);
}

} // namespace

void write_reference(const Schema& schema, const std::filesystem::path& folder,
                     Diagnostics* warnings) {
  make_folder(folder);
  const Site site(schema);
  const std::vector<std::string> diagrams = entity_diagrams(site, warnings);
  for (std::size_t index = 0; index < site.pages().size(); ++index) {
    const Page& page = site.pages()[index];
    // For thousands of pages, waiting for the disk would take ten times as long as making them.
    write_file(folder / page.file,
               declaration_page(site, page, index < diagrams.size() ? diagrams[index] : ""),
               {.is_durable = false});
  }
  write_file(folder / "style.css", html::style_sheet());
  write_file(folder / "search.js", search_script(site));
  // Last, so that a run which fails leaves no entrance to missing pages.
  write_file(folder / "index.html", index_page(site));
}

} // namespace expressdb::compiler
