#include "cli/common/command.hpp"
#include "cli/common/json.hpp"
#include "core/text/text.hpp"

#include <expressdb/express/library.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::cli {
namespace {

void print_library_entries(const std::vector<express::LibraryEntry>& entries, Console& console) {
  std::size_t width = 0;
  for (const express::LibraryEntry& entry : entries) {
    width = std::max(width, entry.name.size());
  }
  for (const express::LibraryEntry& entry : entries) {
    console.print_line(fmt::format("{:{}}  {}{}", entry.name, width,
                                   entry.file.empty() ? "bundled" : printable(entry.file.string()),
                                   entry.alias.empty() ? "" : ", also called " + entry.alias));
  }
}

class SchemaListCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.flag("--json", json_, "Prints the list as JSON");
  }

  Exit run(Console& console) override {
    const std::vector<express::LibraryEntry> entries = express::SchemaLibrary().list();
    if (!json_) {
      print_library_entries(entries, console);
      return Exit::done;
    }
    std::vector<Json> schemas;
    for (const express::LibraryEntry& entry : entries) {
      schemas.push_back(
          Json::object({{"name", entry.name},
                        {"alias", entry.alias.empty() ? Json() : Json(entry.alias)},
                        {"file", entry.file.empty() ? Json() : Json(entry.file.string())}}));
    }
    console.print_line(Json::array(schemas).text());
    return Exit::done;
  }

private:
  bool json_ = false;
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
    {.name = "schema", .summary = "Lists and adds the schemas that data files can name"});
const Registration<SchemaListCommand> schema_list_command({.name = "schema list",
                                                           .summary = "Lists the schemas at hand",
                                                           .example = "expressdb schema list"});
const Registration<SchemaAddCommand>
    schema_add_command({.name = "schema add",
                        .summary = "Copies schemas into your library",
                        .example = "expressdb schema add IFC4.exp"});

} // namespace
} // namespace expressdb::cli
