#include "cli/interaction/framework_source.hpp"

#include <expressdb/iso29481_2/conversations.hpp>

namespace expressdb::cli {
namespace {

class InteractionInit final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("DB", database_, "The database, created if needed");
    framework_.declare(arguments);
    arguments.optional("PROJECT", project_, "A project-specific message with the people and roles");
    framework_.declare_promotion(arguments);
  }

  Exit run(Console& console) override {
    const Model framework = framework_.open(console);
    const SchemaPtr templates = framework_.load_templates(framework, console);
    Diagnostics warnings;
    std::size_t versions = 0;
    change_database(database_, OpenMode::create_if_missing, console, [&](Transaction& transaction) {
      auto conversations = interaction::MutableConversations::init(
          transaction, framework, templates, framework_.target_namespace, &warnings);
      versions = conversations.frameworks().size();
      if (!project_.empty()) {
        conversations.accept(project_,
                             {.encoding = framework_.options.encoding, .diagnostics = &warnings});
      }
    });
    console.report(warnings);
    if (versions > 1) {
      console.print_line("added version " + std::to_string(versions) +
                         " of the framework; running transactions stay under their own");
    }
    return Exit::done;
  }

private:
  std::string database_;
  FrameworkSource framework_;
  std::string project_;
};

const Registration<InteractionInit> interaction_init(
    {.name = "interaction init",
     .summary = "Begins a project under a framework, or adds a new version of it",
     .example = "expressdb interaction init office.xdb framework.xml project.xml"});

} // namespace
} // namespace expressdb::cli
