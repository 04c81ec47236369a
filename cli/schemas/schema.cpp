#include "cli/common/row_output.hpp"

#include <expressdb/express/library.hpp>

namespace expressdb::cli {
namespace {

void print_library_entries(const std::vector<express::LibraryEntry>& entries, Console& console,
                           const RowOutput& output = {}) {
  std::size_t width = 0;
  for (const express::LibraryEntry& entry : entries) {
    width = std::max(width, entry.name.size());
  }
  Rows rows({"name", "alias", "file"});
  rows.layout.shows_headings = false;
  for (const express::LibraryEntry& entry : entries) {
    const std::string file = entry.file.string();
    if (output.format() == report::Format::table) {
      rows.add({entry.name + std::string(width - entry.name.size(), ' '),
                (file.empty() ? "bundled" : file) +
                    (entry.alias.empty() ? "" : ", also called " + entry.alias)});
    } else {
      rows.add({entry.name, entry.alias, file});
    }
  }
  output.print(console, rows);
}

class SchemaListCommand final : public Command {
public:
  void declare(Arguments& arguments) override { output_.declare(arguments); }

  Exit run(Console& console) override {
    print_library_entries(express::SchemaLibrary().list(), console, output_);
    return Exit::done;
  }

private:
  RowOutput output_;
};

class SchemaAddCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("EXP", sources_, "A schema file or a folder of them");
  }

  Exit run(Console& console) override {
    Diagnostics warnings;
    const auto entries = express::SchemaLibrary().add(sources_, &warnings);
    console.report(warnings);
    print_library_entries(entries, console);
    return Exit::done;
  }

private:
  std::vector<std::string> sources_;
};

const Registration<> schema_group(
    {.name = "schema", .summary = "Fetches, adds and lists the schemas that data files can name"});
const Registration<SchemaListCommand> schema_list_command({.name = "schema list",
                                                           .summary = "Lists the schemas at hand",
                                                           .example = "expressdb schema list"});
const Registration<SchemaAddCommand>
    schema_add_command({.name = "schema add",
                        .summary = "Copies schemas into your library",
                        .example = "expressdb schema add IFC4.exp"});

} // namespace
} // namespace expressdb::cli
