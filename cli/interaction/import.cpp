#include "cli/common/source.hpp"

#include <expressdb/iso29481_2/archive.hpp>

namespace expressdb::cli {
namespace {

class InteractionImport final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("ARCHIVE", archive_, "A VISI archive, as a zip file or a folder");
    arguments.required("DB", database_, "The database, created if needed");
    arguments.optional("--schema", schema_, "That of the frameworks, such as VISI's _2.exp");
    arguments.optional("--templates", templates_, "The message templates, such as VISI's _5.exp");
    arguments.optional("--encoding", options_.encoding,
                       "Of files that do not declare it, such as CP1252");
    arguments.flag("--recover", options_.recover, "Leaves out the messages that are refused");
  }

  Exit run(Console& console) override {
    Diagnostics warnings;
    options_.diagnostics = &warnings;
    options_.framework_schema = schema_.empty() ? nullptr : options_.library.load(schema_);
    options_.templates = templates_.empty() ? nullptr : options_.library.load(templates_);
    interaction::ArchiveSummary summary;
    change_database(database_, OpenMode::create_if_missing, console, [&](Transaction& transaction) {
      summary = interaction::import_archive(transaction, archive_, options_);
    });
    console.report(warnings);
    console.print_line("imported " + interaction::describe(summary));
    return Exit::done;
  }

private:
  std::string archive_;
  std::string database_;
  std::string schema_;
  std::string templates_;
  interaction::ImportOptions options_;
};

const Registration<InteractionImport>
    interaction_import({.name = "interaction import",
                        .summary = "Makes a working project of a VISI archive, or adds one to it",
                        .example = "expressdb interaction import office.zip office.xdb"});

} // namespace
} // namespace expressdb::cli
