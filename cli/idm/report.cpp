#include "cli/common/source.hpp"
#include "core/system/atomic_file.hpp"

#include <expressdb/iso29481_3/idm.hpp>

namespace expressdb::cli {
namespace {

class IdmReport : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SOURCE", source_, "A database, or a file of a specification");
    arguments.optional("-o,--output", output_, "The HTML file to write; default: standard output");
    options_.declare(arguments);
  }

  Exit run(Console& console) override {
    write_file(output_, idm::report(Source(source_, options_, console).model()));
    return Exit::done;
  }

private:
  std::string source_;
  std::string output_ = "-";
  SourceOptions options_;
};

const Registration<IdmReport>
    idm_report({.name = "idm report",
                .summary = "Writes a specification as a page to read",
                .example = "expressdb idm report doors.xml -o doors.html"});

} // namespace
} // namespace expressdb::cli
