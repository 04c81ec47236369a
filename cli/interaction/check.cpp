#include "cli/interaction/framework_source.hpp"
#include "core/text/text.hpp"
#include "report/json.hpp"

#include <algorithm>

namespace expressdb::cli {
namespace {

class InteractionCheck final : public Command {
public:
  void declare(Arguments& arguments) override {
    framework_.declare(arguments);
    framework_.declare_templates(arguments);
    arguments.flag("--json", json_, "Prints JSON");
  }

  Exit run(Console& console) override {
    const bool strict = std::exchange(framework_.options.strict, false);
    Diagnostics of_reader;
    const Model framework = framework_.open(console, &of_reader);
    const SchemaPtr templates = framework_.load_templates(framework, console);
    Diagnostics findings;
    for (Diagnostic& found : interaction::check(framework, *templates, &of_reader)) {
      findings.add(std::move(found));
    }
    const auto count = [&](Severity severity) {
      return std::ranges::count(findings.all(), severity, &Diagnostic::severity);
    };
    const bool valid = count(Severity::error) == 0 && (!strict || count(Severity::warning) == 0);
    if (json_) {
      console.print_line(
          Json::object({{"valid", valid}, {"diagnostics", to_json(findings.all())}}).text());
    } else {
      console.report(findings);
      console.print_line(counted(count(Severity::error), "error") + ", " +
                         counted(count(Severity::warning), "warning"));
    }
    return valid ? Exit::done : Exit::wrong_input;
  }

private:
  FrameworkSource framework_;
  bool json_ = false;
};

const Registration<>
    interaction_group({.name = "interaction",
                       .summary = "Works with frameworks and conversations (ISO 29481-2, VISI)",
                       .example = "expressdb interaction check framework.xml"});

const Registration<InteractionCheck> interaction_check(
    {.name = "interaction check",
     .summary = "Checks that a framework is valid and can be used",
     .example = "expressdb interaction check _7.xml --schema _2.exp --templates _5.exp"});

} // namespace
} // namespace expressdb::cli
