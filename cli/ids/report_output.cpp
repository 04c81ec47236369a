#include "cli/ids/report_output.hpp"

#include "core/text/text.hpp"
#include "report/json.hpp"

#include <expressdb/express/library.hpp>

#include <algorithm>

namespace expressdb::cli {

void ReportOutput::declare(Arguments& arguments) {
  rows.declare(arguments);
  arguments.optional("--html", html_, "Also writes the report as a page");
  arguments.optional("--bcf", bcf_, "Also writes the failures as BCF 2.1 topics");
  arguments.optional("--limit", limit_, "Failures to print for each requirement; default: 10");
}

void ReportOutput::require_no_delivery() const {
  if (!html_.empty() || !bcf_.empty() || limit_) {
    throw UsageError("usage", "--html, --bcf and --limit need --delivery");
  }
}

void ReportOutput::require_usable() const {
  if (rows.format() != report::Format::table && limit_) {
    throw UsageError("usage", "--limit is for text; the other formats have every failure");
  }
}

Exit ReportOutput::print(Console& console, const ids::Report& result) const {
  const report::Format format = rows.format();
  if (format == report::Format::json) {
    rows.print_pieces(console, std::bind_front(ids::write_json, std::cref(result)));
  } else {
    for (const Diagnostic& diagnostic : result.diagnostics) {
      console.report(diagnostic);
    }
    if (format == report::Format::table) {
      rows.print_text(console, ids::to_text(result, limit_.value_or(10)));
    } else {
      report::RowWriter writer = rows.open(console, {ids::row_columns()});
      ids::add_rows(result, writer);
      writer.finish();
    }
  }
  if (!html_.empty()) {
    write_file(html_, ids::to_html(result));
  }
  if (!bcf_.empty()) {
    ids::write_bcf(result, bcf_);
  }
  return result.passed() ? Exit::done : Exit::wrong_input;
}

ids::IfcSchemas ifc_schemas(const std::string& option) {
  if (option.empty()) {
    return ids::library_schemas();
  }
  return [schema = express::SchemaLibrary().load(option)](const std::string&) { return schema; };
}

Exit print_findings(Console& console, const RowOutput& output,
                    const std::vector<Diagnostic>& findings, bool is_strict) {
  const auto errors = std::ranges::count(findings, Severity::error, &Diagnostic::severity);
  const auto warnings = std::ranges::count(findings, Severity::warning, &Diagnostic::severity);
  const bool is_valid = errors == 0 && !(is_strict && warnings > 0);
  if (output.format() == report::Format::json) {
    output.print_text(
        console,
        Json::object({{"valid", is_valid}, {"diagnostics", to_json(findings)}}).text() + '\n');
  } else if (output.format() == report::Format::table) {
    std::string text;
    for (const Diagnostic& finding : findings) {
      text += to_string(finding) + '\n';
    }
    output.print_text(console,
                      text + counted(errors, "error") + ", " + counted(warnings, "warning") + '\n');
  } else {
    Rows answer({"line", "severity", "code", "message"});
    for (const Diagnostic& finding : findings) {
      answer.add({static_cast<std::int64_t>(finding.place.line),
                  std::string(to_string(finding.severity)), finding.code, finding.message});
    }
    output.print(console, answer);
  }
  return is_valid ? Exit::done : Exit::wrong_input;
}

} // namespace expressdb::cli
