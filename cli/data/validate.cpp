#include "cli/common/report_printer.hpp"
#include "cli/common/source.hpp"

namespace expressdb::cli {
namespace {

/// Of what a reader says, that which validation reports as well.
std::optional<FindingKind> finding_kind_of(const Diagnostic& diagnostic) {
  const std::string& code = diagnostic.code;
  if (code == "unknown-entity" || code == "attribute-count" || code == "attribute-type" ||
      code == "dangling-reference") {
    return FindingKind::structure;
  }
  if (code == "header-entity") {
    return FindingKind::header;
  }
  return code.starts_with("syntax-") ? std::optional(FindingKind::syntax) : std::nullopt;
}

class ValidateCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SOURCE", path_, "A database or a data file");
    arguments.flag("--json", as_json_, "Prints the findings as JSON");
    arguments.optional("--limit", limit_,
                       "The most findings to list for a rule, 0 for all (default: 5; JSON: all)");
    arguments.optional("--steps", steps_, "The budget of one rule on one instance");
    arguments.flag("--profile", validation_.profile, "Lists the slowest rules");
    options_.declare(arguments);
  }

  Exit run(Console& console) override {
    Diagnostics warnings;
    const Source source = open(console, warnings);
    for (const Diagnostic& warning : warnings.all()) {
      if (!source.model().schema() || !finding_kind_of(warning)) {
        console.report(warning);
      }
    }
    validation_.limit_per_rule = limit_.value_or(as_json_ ? 0 : 5);
    validation_.step_budget = steps_.value_or(validation_.step_budget);
    validation_.reader_diagnostics = &warnings;
    validation_.progress = console.progress("Validating");
    const ValidationReport report = validate(source.model(), validation_);
    if (as_json_) {
      print_report_json(report, console);
    } else {
      print_report(report, source.model(), console);
    }
    return report.valid() ? Exit::done : Exit::wrong_input;
  }

private:
  /// A program that asked for JSON gets it for a file that cannot be read, too.
  Source open(Console& console, Diagnostics& warnings) const {
    try {
      return {path_, options_, console, &warnings};
    } catch (const InputError& error) {
      ValidationReport report;
      for (const Diagnostic& diagnostic : error.diagnostics()) {
        if (diagnostic.severity == Severity::error &&
            diagnostic.place.file.starts_with(path_ == "-" ? "<stdin>" : path_)) {
          report.findings.push_back(
              {.kind = finding_kind_of(diagnostic).value_or(FindingKind::syntax),
               .rule = diagnostic.code,
               .line = diagnostic.place.line,
               .message = diagnostic.message});
        }
      }
      if (as_json_ && !report.valid() && !Database::recognises(path_)) {
        print_report_json(report, console);
      }
      throw;
    }
  }

  std::string path_;
  bool as_json_ = false;
  std::optional<std::uint64_t> limit_;
  std::optional<std::uint64_t> steps_;
  ValidationOptions validation_;
  SourceOptions options_;
};

const Registration<ValidateCommand>
    validate_command({.name = "validate",
                      .summary = "Checks a model against every constraint of its schema",
                      .example = "expressdb validate house.ifc --schema IFC4.exp"});

} // namespace
} // namespace expressdb::cli
