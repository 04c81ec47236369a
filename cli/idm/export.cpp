#include "cli/common/source.hpp"

#include <expressdb/iso29481_3/idm.hpp>

namespace expressdb::cli {
namespace {

class IdmExport : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SOURCE", source_, "A database, or a file of a specification");
    arguments.required("-o,--output", output_, "The idmXML file to write");
    arguments.flag("--standard", standard_,
                   "Writes the standard's layout and content only, and not what was read");
    options_.declare(arguments);
  }

  Exit run(Console& console) override {
    const Source source(source_, options_, console);
    Diagnostics warnings;
    idm::write(source.model(), output_, {.standard = standard_, .diagnostics = &warnings});
    console.report(warnings);
    return Exit::done;
  }

private:
  std::string source_;
  std::string output_;
  bool standard_ = false;
  SourceOptions options_;
};

const Registration<IdmExport>
    idm_export({.name = "idm export",
                .summary = "Writes a specification as idmXML",
                .example = "expressdb idm export manuals.xdb -o doors.xml"});

} // namespace
} // namespace expressdb::cli
