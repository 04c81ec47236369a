#include "cli/common/row_output.hpp"

#include "core/io/output.hpp"

namespace expressdb::cli {

void Rows::add(report::Row row) {
  for (report::Cell& cell : rows.emplace_back(std::move(row))) {
    if (const auto* text = std::get_if<std::string>(&cell); text != nullptr && text->empty()) {
      cell = {};
    }
  }
}

void RowOutput::declare(Arguments& arguments) {
  arguments.choice("--format", format_, {"table", "csv", "json", "jsonl", "xlsx"},
                   "Default: by the extension of --output, or else table");
  arguments.flag("--json", json_, "Short for --format json");
  arguments.optional("-o,--output", path_, "A file, in place of standard output");
}

report::Format RowOutput::format() const {
  if (format_ == "xlsx" && path_.empty()) {
    throw UsageError("usage", "--format xlsx needs a file; name one with -o");
  }
  return json_ ? report::Format::json : report::format_of(format_.empty() ? path_ : "_." + format_);
}

report::RowWriter RowOutput::open(Console& console, report::Layout layout) const {
  if (!path_.empty()) {
    return {path_, format(), std::move(layout)};
  }
  return {[&](std::string_view text) { console.print(text); }, format(), std::move(layout)};
}

void RowOutput::print(Console& console, const Rows& answer) const {
  report::RowWriter writer = open(console, answer.layout);
  for (const report::Row& row : answer.rows) {
    writer.add(row);
  }
  writer.finish();
}

void RowOutput::print_text(Console& console, std::string_view text) const {
  print_pieces(console, [&](const report::RowWriter::Sink& sink) { sink(text); });
}

void RowOutput::print_pieces(
    Console& console, const std::function<void(const report::RowWriter::Sink&)>& produce) const {
  if (format() == report::Format::xlsx) {
    throw UsageError("usage", "this answer has no rows, so it cannot be written as xlsx");
  }
  if (path_.empty()) {
    produce([&](std::string_view text) { console.print(text); });
    return;
  }
  const std::unique_ptr<Output> output = open_output(path_);
  produce([&](std::string_view text) { output->write(text); });
  output->commit();
}

} // namespace expressdb::cli
