#include "cli/common/row_output.hpp"
#include "cli/interaction/framework_source.hpp"

namespace expressdb::cli {
namespace {

class InteractionCompare final : public Command {
public:
  void declare(Arguments& arguments) override {
    before_.declare(arguments, "OLD");
    arguments.optional("NEW", after_.path,
                       "The later one; without it, a project's last two versions");
    arguments.optional("--model-b", second_model_, "The model of NEW, if --model names only OLD's");
    arguments.flag("--breaking", only_breaking_, "Lists only the changes that break messages");
    output_.declare(arguments);
  }

  Exit run(Console& console) override {
    after_.options = before_.options;
    const bool is_alone = after_.path.empty();
    after_.path = is_alone ? before_.path : after_.path;
    after_.options.model =
        is_alone || !second_model_.empty() ? second_model_ : before_.options.model;
    const Model before = before_.open(console, nullptr, is_alone ? 1 : 0);
    after_.has_told_of_schemas = before_.has_told_of_schemas;
    Rows rows({"change", "entity", "id", "attribute", "before", "after", "breaks"});
    rows.layout.empty_cell = "-";
    rows.layout.no_rows = only_breaking_ ? "no change breaks messages" : "no changes";
    for (const auto& change : interaction::compare(before, after_.open(console))) {
      if (!only_breaking_ || !change.breaks.empty()) {
        rows.add({std::string(interaction::to_string(change.kind)), change.entity, change.id,
                  change.attribute, change.before, change.after, change.breaks});
      }
    }
    output_.print(console, rows);
    return rows.rows.empty() ? Exit::done : Exit::wrong_input;
  }

private:
  FrameworkSource before_;
  FrameworkSource after_;
  std::string second_model_;
  bool only_breaking_ = false;
  RowOutput output_;
};

const Registration<InteractionCompare> interaction_compare(
    {.name = "interaction compare",
     .summary = "Lists what differs between two versions of a framework, and what breaks messages",
     .example = "expressdb interaction compare office.xdb new-framework.xml --breaking"});

} // namespace
} // namespace expressdb::cli
