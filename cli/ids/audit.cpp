#include "cli/ids/report_output.hpp"

namespace expressdb::cli {
namespace {

class IdsAudit final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SPEC", path_, "An .ids file");
    arguments.optional("--schema", schema_,
                       "The IFC schema to hold names to; default: those of each ifcVersion");
    arguments.optional("--encoding", encoding_, "Of a file that is not Unicode, such as CP1251");
    arguments.flag("--strict", is_strict_, "Makes warnings errors");
    output_.declare(arguments);
  }

  Exit run(Console& console) override {
    return print_findings(console, output_,
                          ids::audit(Input(path_), ifc_schemas(schema_), encoding_), is_strict_);
  }

private:
  std::string path_;
  std::string schema_;
  std::string encoding_;
  bool is_strict_ = false;
  RowOutput output_;
};

const Registration<IdsAudit> ids_audit({.name = "ids audit",
                                        .summary = "Lists what is wrong with an .ids file itself",
                                        .example = "expressdb ids audit handover.ids"});

} // namespace
} // namespace expressdb::cli
