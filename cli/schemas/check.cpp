#include "cli/common/command.hpp"
#include "core/text/text.hpp"
#include "report/json.hpp"

#include <expressdb/express/library.hpp>

#include <fmt/core.h>

namespace expressdb::cli {
namespace {

class CheckCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("EXP", sources_, "A schema file, a folder of them or a schema's name");
    arguments.flag("--json", json_, "Prints counts and diagnostics as JSON");
    arguments.flag("--strict", strict_, "Makes every warning an error");
  }

  Exit run(Console& console) override {
    const express::CheckReport report = express::SchemaLibrary().check(sources_, strict_);
    if (json_) {
      print_json(report, console);
    } else {
      print_text(report, console);
    }
    return report.has_errors() ? Exit::wrong_input : Exit::done;
  }

private:
  static void print_json(const express::CheckReport& report, Console& console) {
    std::vector<Json> schemas;
    for (const express::SchemaSummary& schema : report.schemas) {
      schemas.push_back(Json::object({{"name", schema.name},
                                      {"entities", schema.entities},
                                      {"types", schema.types},
                                      {"functions", schema.functions},
                                      {"rules", schema.rules}}));
    }
    console.print_line(Json::object({{"schemas", Json::array(schemas)},
                                     {"diagnostics", to_json(report.diagnostics)}})
                           .text());
  }

  static void print_text(const express::CheckReport& report, Console& console) {
    for (const Diagnostic& diagnostic : report.diagnostics) {
      console.report(diagnostic);
    }
    if (report.has_errors()) {
      return;
    }
    for (const express::SchemaSummary& schema : report.schemas) {
      console.print_line(
          fmt::format("{}: {} {}, {}, {}, {}", schema.name, schema.entities,
                      schema.entities == 1 ? "entity" : "entities", counted(schema.types, "type"),
                      counted(schema.functions, "function"), counted(schema.rules, "rule")));
    }
  }

  std::vector<std::string> sources_;
  bool json_ = false;
  bool strict_ = false;
};

const Registration<CheckCommand> check_command({.name = "check",
                                                .summary = "Checks EXPRESS schemas",
                                                .example = "expressdb check IFC4.exp"});

} // namespace
} // namespace expressdb::cli
