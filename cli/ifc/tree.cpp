#include "standards/ifc/tree.hpp"

#include "cli/common/row_output.hpp"
#include "cli/common/source.hpp"
#include "standards/ifc/geometry.hpp"

namespace expressdb::cli {
namespace {

class IfcTreeCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SOURCE", path_, "A database or an IFC file");
    output_.declare(arguments);
    options_.declare(arguments);
  }

  Exit run(Console& console) override {
    options_.skips = ifc::geometry_except({});
    const Source source(path_, options_, console);
    const ifc::Project project(source.model());
    report::RowWriter writer = output_.open(console, {ifc::tree_columns()});
    ifc::add_tree_rows(project, writer);
    writer.finish();
    return Exit::done;
  }

private:
  std::string path_;
  RowOutput output_;
  SourceOptions options_;
};

const Registration<IfcTreeCommand> ifc_tree_command(
    {.name = "ifc tree",
     .summary = "Shows the project's sites, buildings, storeys, spaces and their elements",
     .example = "expressdb ifc tree house.ifc"});

} // namespace
} // namespace expressdb::cli
