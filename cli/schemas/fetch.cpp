#include "cli/common/command.hpp"
#include "core/text/text.hpp"
#include "exchange/recognition.hpp"
#include "express/library/published.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace expressdb::cli {
namespace {

std::string published_names() {
  std::vector<std::string> names;
  for (const express::PublishedSchema& schema : express::published_schemas()) {
    const std::string& name = schema.alias.empty() ? schema.name : schema.alias;
    if (std::ranges::count(names, name) == 0) {
      names.push_back(name);
    }
  }
  return join(names, ", ");
}

class SchemaFetchCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.optional("NAME", names_, "Such as IFC4, IFC2X3, IFC4X3, AP214, AP242 or VISI1.6");
    arguments.optional("--for", files_, "Fetches the schema that this data file names");
    arguments.flag("--all", all_, "Fetches every published schema");
  }

  Exit run(Console& console) override {
    if (names_.empty() && files_.empty() && !all_) {
      throw UsageError("usage", "give --for FILE, --all, or some of " + published_names());
    }
    for (const std::string& name : names_) {
      want(express::published_schemas(name), name, {});
    }
    for (const std::string& file : files_) {
      want_for(file, console);
    }
    if (all_) {
      wanted_ = express::published_schemas();
    }
    Exit exit = Exit::done;
    std::set<std::string> done;
    for (const express::PublishedSchema& schema : wanted_) {
      if (done.insert(schema.name).second) {
        exit = std::max(exit, fetch(schema, console));
      }
    }
    return exit;
  }

private:
  void want(const std::vector<express::PublishedSchema>& schemas, const std::string& name,
            const Place& place) {
    if (schemas.empty()) {
      throw UsageError({.code = "unknown-schema",
                        .message = fmt::format("no schema '{}' is known to be published; if you "
                                               "have its file, use `expressdb schema add FILE.exp`",
                                               abbreviated(name, 100)),
                        .place = place,
                        .notes = {{"these can be fetched: " + published_names()}}});
    }
    wanted_.insert(wanted_.end(), schemas.begin(), schemas.end());
  }

  void want_for(const std::string& file, Console& console) {
    const std::vector<std::string> names = schema_names_in(file);
    if (names.empty()) {
      throw InputError("no-schema", "the file names no schema", {file});
    }
    const std::vector<express::PublishedSchema> schemas = express::published_for(names);
    if (Diagnostics ignored; schemas.empty() && library_.resolver()({names}, ignored)) {
      console.note(fmt::format("the schema of {} is at hand already", file));
    } else {
      want(schemas, names.front(), {file});
    }
  }

  /// One that fails does not stop the others.
  Exit fetch(const express::PublishedSchema& schema, Console& console) const {
    try {
      const std::string file = printable(library_.fetch(schema).string());
      console.print_line(fmt::format("{}\n  origin   {}\n  licence  {}\n  file     {}", schema.name,
                                     schema.url, schema.licence, file));
      console.flush();
      return Exit::done;
    } catch (const Error& error) {
      console.report(error.diagnostics().front());
      return dynamic_cast<const InputError*>(&error) != nullptr ? Exit::wrong_input : Exit::failed;
    }
  }

  std::vector<std::string> names_;
  std::vector<std::string> files_;
  bool all_ = false;
  express::SchemaLibrary library_;
  std::vector<express::PublishedSchema> wanted_;
};

const Registration<SchemaFetchCommand>
    schema_fetch_command({.name = "schema fetch",
                          .summary = "Downloads published schemas into your library",
                          .example = "expressdb schema fetch --for house.ifc"});

} // namespace
} // namespace expressdb::cli
