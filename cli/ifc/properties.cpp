#include "cli/common/row_output.hpp"
#include "cli/common/source.hpp"
#include "standards/ifc/geometry.hpp"
#include "standards/ifc/property_table.hpp"

#include <expressdb/query/query.hpp>

namespace expressdb::cli {
namespace {

class IfcPropertiesCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SOURCE", path_, "A database or an IFC file");
    arguments.optional("ENTITY", objects_.entity, "With its subtypes. Default: IfcObject");
    arguments.optional("--where", objects_.where, "A condition on each instance, as in a query");
    arguments.flag("--si", table_.in_si, "Converts numbers to SI units");
    arguments.flag("--wide", table_.is_wide, "A row for each instance, a column for each property");
    output_.declare(arguments);
    options_.declare(arguments);
  }

  Exit run(Console& console) override {
    if (objects_.where.empty()) {
      options_.skips = ifc::geometry_except(objects_.entity);
    }
    const Source source(path_, options_, console);
    const ifc::Project project(source.model());
    const Query objects = compile_query(source.model(), objects_, console);
    const ifc::PropertyTable table(project, objects.instances(), table_);
    report::RowWriter writer = output_.open(console, {table.columns()});
    table.add_rows(writer);
    writer.finish();
    return Exit::done;
  }

private:
  std::string path_;
  QueryText objects_{.entity = "IfcObject"};
  ifc::TableOptions table_;
  RowOutput output_;
  SourceOptions options_;
};

const Registration<IfcPropertiesCommand> ifc_properties_command(
    {.name = "ifc properties",
     .summary = "Lists properties and quantities, with those that come from the type",
     .example = "expressdb ifc properties house.ifc IfcWall --si --wide -o walls.xlsx"});

} // namespace
} // namespace expressdb::cli
