#include "cli/interaction/framework_source.hpp"

namespace expressdb::cli {
namespace {

class InteractionPromote final : public Command {
public:
  void declare(Arguments& arguments) override {
    framework_.declare(arguments);
    framework_.declare_promotion(arguments);
    arguments.required("-o,--output", output_, "EXPRESS if it ends in .exp, and otherwise XSD");
  }

  Exit run(Console& console) override {
    const Model framework = framework_.open(console);
    const SchemaPtr templates = framework_.load_templates(framework, console);
    Diagnostics warnings;
    interaction::write_schema(
        *interaction::promote(framework, *templates, framework_.target_namespace, &warnings),
        output_);
    console.report(warnings);
    return Exit::done;
  }

private:
  FrameworkSource framework_;
  std::string output_;
};

const Registration<InteractionPromote>
    interaction_promote({.name = "interaction promote",
                         .summary = "Writes the schema of a framework's messages",
                         .example = "expressdb interaction promote framework.xml -o messages.xsd"});

} // namespace
} // namespace expressdb::cli
