#include "standards/step/bom.hpp"

#include "cli/common/row_output.hpp"
#include "cli/common/source.hpp"

namespace expressdb::cli {
namespace {

class StepBomCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SOURCE", path_, "A database or a STEP file");
    arguments.flag("--flat", is_flat_, "Lists each single part with its total, and no assemblies");
    output_.declare(arguments);
    options_.declare(arguments);
  }

  Exit run(Console& console) override {
    const step::Assembly assembly = step::assembly(Source(path_, options_, console).model());
    const step::BomForm form = is_flat_ ? step::BomForm::flat : step::BomForm::tree;
    report::RowWriter writer = output_.open(console, {step::bom_columns(form)});
    step::add_bom_rows(assembly, form, writer);
    writer.finish();
    return Exit::done;
  }

private:
  std::string path_;
  bool is_flat_ = false;
  RowOutput output_;
  SourceOptions options_;
};

const Registration<StepBomCommand> step_bom_command(
    {.name = "step bom",
     .summary = "Shows the bill of materials: the assembly tree, or a flat parts list",
     .example = "expressdb step bom gearbox.stp --flat -o parts.csv"});

} // namespace
} // namespace expressdb::cli
