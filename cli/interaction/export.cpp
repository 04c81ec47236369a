#include "cli/common/command.hpp"

#include <expressdb/iso29481_2/archive.hpp>

namespace expressdb::cli {
namespace {

class InteractionExport final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("DB", database_, "A database of conversations");
    arguments.required("ARCHIVE", archive_,
                       "A zip file if it ends in .zip, and otherwise a new folder");
  }

  Exit run(Console& console) override {
    Diagnostics warnings;
    const interaction::ArchiveSummary summary = interaction::export_archive(
        Database::open(database_, OpenMode::read_only).read(), archive_, &warnings);
    console.report(warnings);
    console.print_line("archived " + interaction::describe(summary));
    return Exit::done;
  }

private:
  std::string database_;
  std::string archive_;
};

const Registration<InteractionExport>
    interaction_export({.name = "interaction export",
                        .summary = "Writes a whole project as a VISI archive",
                        .example = "expressdb interaction export office.xdb office.zip"});

} // namespace
} // namespace expressdb::cli
