#include "cli/common/command.hpp"
#include "cli/common/schema_argument.hpp"
#include "core/system/atomic_file.hpp"
#include "core/text/text.hpp"

#include <expressdb/compiler/pictures.hpp>

namespace expressdb::cli {
namespace {

class DiagramCommand : public Command {
public:
  void declare(Arguments& arguments) override {
    schema_.declare(arguments);
    arguments.required("-o,--output", output_, "The SVG file, or - for standard output");
    arguments.optional("--entity", options_.entities,
                       "Draw around this entity or type, not the whole schema; may be repeated");
    arguments.optional("--depth", depth_, "How many steps to follow from --entity (default: 1)");
  }

  Exit run(Console& console) override {
    const std::string extension = to_lower(std::filesystem::path(output_).extension().string());
    if (!extension.empty() && extension != ".svg") {
      throw UsageError("unknown-format",
                       "a diagram is SVG, so its file cannot end in " + extension);
    }
    if (depth_ && options_.entities.empty()) {
      throw UsageError("usage", "--depth needs an --entity to start from");
    }
    options_.depth = depth_.value_or(options_.depth);
    write_file(output_, compiler::draw_diagram(*schema_.load(console), options_));
    return Exit::done;
  }

private:
  SchemaArgument schema_;
  std::string output_;
  std::optional<std::uint64_t> depth_;
  compiler::DiagramOptions options_;
};

const Registration<DiagramCommand> diagram_registration({
    .name = "diagram",
    .summary = "Draws a schema, or a part of it, in EXPRESS-G",
    .example = "expressdb diagram IFC4.exp --entity IfcWall --depth 2 -o wall.svg",
});

} // namespace
} // namespace expressdb::cli
