#include "cli/documents/change_command.hpp"
#include "core/text/text.hpp"

#include <fmt/core.h>

namespace expressdb::cli {
namespace {

class DocumentsImportCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    documents::RegisterOptions& registers = options_.registers;
    arguments.required("FILE", paths_,
                       "Registers (CSV, xlsx, ods) or Annex B XML, and last the database");
    arguments.optional("--map", mapped_,
                       "HEADING=IDENTIFIER for a column of a register; may be repeated");
    arguments.choice("--dates", dates_, {"dmy", "mdy", "ymd"},
                     "The order in a date such as 01/02/2024");
    arguments.optional("--sheet", registers.sheet, "The sheet, if several hold a register");
    arguments.optional("--separator", registers.separator,
                       "Between the cells of CSV, if it is unusual");
    arguments.optional("--domain", registers.domain, "Of a register's ids, if no column gives it");
    arguments.optional("--by", registers.by, "Whom the logbook names for a register's changes");
    arguments.flag("--dry-run", is_dry_run_, "Lists what would change, and changes nothing");
    output_.declare(arguments);
    arguments.optional("--model", model_, "The model to add to, if the database has several");
    arguments.optional("--encoding", options_.encoding,
                       "Of a file that is not Unicode, such as CP1251");
    arguments.flag("--strict", options_.strict, "Refuses what would get a warning");
  }

  Exit run(Console& console) override {
    if (paths_.size() < 2) {
      throw UsageError("usage", "name the registers or XML files and then the database");
    }
    using documents::DateOrder;
    documents::RegisterOptions& registers = options_.registers;
    registers.columns = assignments_in(mapped_, Sign::last);
    registers.by = actor_name(registers.by);
    registers.separator = registers.separator == "\\t" ? "\t" : registers.separator;
    registers.dates = dates_.empty()    ? DateOrder::unknown
                      : dates_ == "dmy" ? DateOrder::day_first
                      : dates_ == "mdy" ? DateOrder::month_first
                                        : DateOrder::year_first;
    Diagnostics warnings;
    std::vector<documents::Change> changes;
    const bool lists_changes = is_dry_run_ || output_.is_chosen();
    options_.diagnostics = &warnings;
    options_.changes = lists_changes ? &changes : nullptr;
    documents::ImportSummary summary;
    const auto import = [&](Transaction& transaction) {
      summary = documents::import_files(archive_for_writing(transaction, model_),
                                        {paths_.begin(), paths_.end() - 1}, options_);
    };
    if (is_dry_run_) {
      const std::string& path = paths_.back();
      Transaction trial =
          (status_at(path) ? Database::open(path, OpenMode::existing) : Database::temporary())
              .write();
      import(trial);
    } else {
      change_database(paths_.back(), OpenMode::create_if_missing, console, import);
    }
    console.report(warnings);
    if (lists_changes && (!changes.empty() || output_.is_chosen())) {
      print_changes(console, changes);
    }
    if (!output_.is_chosen()) {
      console.print_line(fmt::format("Read {}; {}{}", counted(summary.documents_read, "document"),
                                     is_dry_run_ ? "would have " : "", import_counts(summary)));
    }
    return Exit::done;
  }

private:
  void print_changes(Console& console, const std::vector<documents::Change>& changes) const {
    Rows found({"document", "version", "change", "identifier", "from", "to"});
    for (const auto& [document, version, identifier, from, to] : changes) {
      found.add({document, version, identifier.empty() ? "added" : "changed",
                 identifier.empty() && !to.empty() ? "Title" : identifier, from, to});
    }
    output_.print(console, found);
  }

  std::vector<std::string> paths_;
  std::vector<std::string> mapped_;
  std::string dates_;
  std::string model_;
  bool is_dry_run_ = false;
  documents::ImportOptions options_;
  RowOutput output_;
};

const Registration<DocumentsImportCommand> documents_import_command(
    {.name = "documents import",
     .summary = "Add or update documents from a register or Annex B XML",
     .example = "expressdb documents import register.xlsx archive.xdb --map 'Doc no=DocumentId'"});

} // namespace
} // namespace expressdb::cli
