#include "cli/common/command.hpp"
#include "cli/common/schema_argument.hpp"

#include <expressdb/compiler/pictures.hpp>

namespace expressdb::cli {
namespace {

class DocCommand : public Command {
public:
  void declare(Arguments& arguments) override {
    schema_.declare(arguments);
    arguments.required("-o,--output", folder_, "The folder for the pages");
  }

  Exit run(Console& console) override {
    Diagnostics warnings;
    compiler::write_reference(*schema_.load(console), folder_, &warnings);
    console.report(warnings);
    console.print_line((std::filesystem::path(folder_) / "index.html").string());
    return Exit::done;
  }

private:
  SchemaArgument schema_;
  std::string folder_;
};

const Registration<DocCommand> doc_registration({
    .name = "doc",
    .summary = "Writes a searchable HTML reference of a schema",
    .example = "expressdb doc IFC4.exp -o ifc4-reference",
});

} // namespace
} // namespace expressdb::cli
