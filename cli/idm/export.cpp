#include "cli/common/source.hpp"
#include "cli/ids/report_output.hpp"
#include "core/text/text.hpp"

#include <expressdb/iso29481_3/delivery.hpp>
#include <expressdb/iso29481_3/idm.hpp>

namespace expressdb::cli {
namespace {

class IdmExport : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SOURCE", source_, "A database, or a file of a specification");
    arguments.required("-o,--output", output_, "The idmXML file to write, or an .ids file");
    arguments.flag("--standard", standard_,
                   "Writes the standard's layout and content only, and not what was read");
    arguments.optional("--against", against_,
                       "For IDS, the IFC schema; default: the edition that each basis names");
    options_.declare(arguments);
  }

  Exit run(Console& console) override {
    const bool is_ids = to_lower(output_).ends_with(".ids");
    if (is_ids ? standard_ : !against_.empty()) {
      throw UsageError("usage", "--standard is for idmXML, and --against for an .ids file");
    }
    const Source source(source_, options_, console);
    if (is_ids) {
      const ids::Requirements requirements = idm::to_ids(source.model(), ifc_schemas(against_));
      write_file(output_, ids::to_text(requirements));
      for (const Diagnostic& left_out : requirements.deviations) {
        console.report(left_out);
      }
      return Exit::done;
    }
    Diagnostics warnings;
    idm::write(source.model(), output_, {.standard = standard_, .diagnostics = &warnings});
    console.report(warnings);
    return Exit::done;
  }

private:
  std::string source_;
  std::string output_;
  std::string against_;
  bool standard_ = false;
  SourceOptions options_;
};

const Registration<IdmExport>
    idm_export({.name = "idm export",
                .summary = "Writes a specification as idmXML, or its requirements as IDS",
                .example = "expressdb idm export manuals.xdb -o doors.xml"});

} // namespace
} // namespace expressdb::cli
