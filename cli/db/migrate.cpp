#include "cli/common/source.hpp"
#include "core/text/text.hpp"

#include <expressdb/express/library.hpp>
#include <expressdb/runtime/migrate.hpp>

#include <fmt/core.h>

namespace expressdb::cli {
namespace {

class MigrateCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("DB", database_, "The database");
    arguments.required("--to", to_, "The new schema: an .exp file, a folder or a name");
    arguments.optional("--model", model_, "The model's name in the database");
    arguments.flag("--dry-run", dry_run_, "Says what would happen, and changes nothing");
    arguments.flag("--accept-loss", accept_loss_, "Drops what the new schema has no place for");
  }

  Exit run(Console& console) override {
    const SchemaPtr to = express::SchemaLibrary().load(to_);
    MigrationReport report;
    if (dry_run_) {
      report =
          plan_migration(Database::open(database_, OpenMode::read_only).read().model(model_), *to);
    } else {
      move(to, report, console);
    }
    for (const MigrationEffect& loss : report.losses) {
      console.print_line("lost: " + to_string(loss));
    }
    for (const MigrationEffect& gap : report.gaps) {
      console.print_line("to fill: " + to_string(gap));
    }
    const bool is_refused = !report.losses.empty() && !accept_loss_;
    console.print_line(fmt::format("{} {} to {}{}", dry_run_ ? "Would move" : "Moved",
                                   counted(report.instances, "instance"), to->name,
                                   is_refused ? ", but only with --accept-loss" : ""));
    return is_refused ? Exit::wrong_input : Exit::done;
  }

private:
  void move(const SchemaPtr& to, MigrationReport& report, Console& console) const try {
    change_database(database_, OpenMode::existing, console, [&](Transaction& transaction) {
      report = migrate(transaction, model_, to, accept_loss_ ? Losses::accept : Losses::refuse);
    });
  } catch (const InputError& error) {
    if (error.code() != "migration-loses-data") {
      throw;
    }
    Diagnostic refusal = error.diagnostics().front();
    refusal.notes.push_back({"--accept-loss moves the rest"});
    throw InputError(std::move(refusal));
  }

  std::string database_;
  std::string to_;
  std::string model_;
  bool dry_run_ = false;
  bool accept_loss_ = false;
};

const Registration<MigrateCommand>
    migrate_registration({"db migrate", "Moves a model to another edition of its schema",
                          "expressdb db migrate house.xdb --to IFC4X3.exp --dry-run"});

} // namespace
} // namespace expressdb::cli
