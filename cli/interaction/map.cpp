#include "cli/interaction/framework_source.hpp"
#include "core/system/atomic_file.hpp"
#include "core/text/text.hpp"

namespace expressdb::cli {
namespace {

class InteractionMap final : public Command {
public:
  void declare(Arguments& arguments) override {
    framework_.declare(arguments);
    // Not needed here, but taken so that one set of options serves every command.
    framework_.declare_templates(arguments);
    arguments.required("-o,--output", output_, "HTML if it ends in .html, and otherwise SVG");
  }

  Exit run(Console& console) override {
    const Model framework = framework_.open(console);
    const bool html =
        to_lower(std::filesystem::path(output_).extension().string()).starts_with(".htm");
    write_file(output_, html ? interaction::map_html(framework) : interaction::map_svg(framework));
    return Exit::done;
  }

private:
  FrameworkSource framework_;
  std::string output_;
};

const Registration<InteractionMap>
    interaction_map({.name = "interaction map",
                     .summary = "Draws the interaction map and each transaction's message flow",
                     .example = "expressdb interaction map framework.xml -o map.html"});

} // namespace
} // namespace expressdb::cli
