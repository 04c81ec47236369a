#include "cli/common/source.hpp"
#include "core/text/text.hpp"
#include "report/json.hpp"

#include <expressdb/express/library.hpp>
#include <expressdb/iso29481_3/idm.hpp>

#include <algorithm>

namespace expressdb::cli {
namespace {

class IdmCheck : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SOURCE", source_, "A database, or a file of a specification");
    arguments.optional("--against", against_,
                       "The EXPRESS schema that must have the corresponding external elements");
    arguments.flag("--json", json_, "Prints JSON");
    options_.declare(arguments);
  }

  Exit run(Console& console) override {
    const std::vector<Diagnostic> findings = find(console);
    const auto errors = std::ranges::count(findings, Severity::error, &Diagnostic::severity);
    const auto warnings = std::ranges::count(findings, Severity::warning, &Diagnostic::severity);
    const bool is_valid = errors == 0 && !(options_.strict && warnings > 0);
    if (json_) {
      console.print_line(
          Json::object({{"valid", is_valid}, {"diagnostics", to_json(findings)}}).text());
    } else {
      for (const Diagnostic& finding : findings) {
        console.print_line(to_string(finding));
      }
      console.print_line(counted(errors, "error") + ", " + counted(warnings, "warning"));
    }
    return is_valid ? Exit::done : Exit::wrong_input;
  }

private:
  std::vector<Diagnostic> find(Console& console) const {
    const idm::CheckOptions options{
        .against = against_.empty() ? nullptr : express::SchemaLibrary().load(against_),
        .encoding = options_.encoding};
    // A pipe can be opened only once, so it is taken for idmXML.
    std::error_code ignored;
    Input input(source_);
    if (!std::filesystem::is_regular_file(source_, ignored) || idm::recognises(input)) {
      return idm::check(std::move(input), options);
    }
    return idm::check(Source(source_, options_, console).model(), options);
  }

  std::string source_;
  std::string against_;
  bool json_ = false;
  SourceOptions options_;
};

const Registration<IdmCheck>
    idm_check({.name = "idm check",
               .summary = "Lists where a specification departs from ISO 29481-3",
               .example = "expressdb idm check doors.xml --against IFC4.exp"});

} // namespace
} // namespace expressdb::cli
