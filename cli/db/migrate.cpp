#include "cli/common/migration_options.hpp"
#include "cli/common/source.hpp"
#include "core/text/text.hpp"

#include <expressdb/express/library.hpp>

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
    mapping_.declare(arguments);
  }

  Exit run(Console& console) override {
    const SchemaPtr to = express::SchemaLibrary().load(to_);
    const MigrationReport report = mapping_.run([&](const MigrationOptions& options) {
      if (dry_run_) {
        return plan_model_migration(
            Database::open(database_, OpenMode::read_only).read().model(model_), *to, options);
      }
      MigrationReport done;
      change_database(database_, OpenMode::existing, console, [&](Transaction& transaction) {
        done = migrate_model(transaction, model_, to, options);
      });
      return done;
    });
    for (const std::string& line : lines_of(report)) {
      console.print_line(line);
    }
    const bool is_refused = !report.losses.empty() && !mapping_.accepts_loss;
    console.print_line(fmt::format("{} {} to {}{}", dry_run_ ? "Would move" : "Moved",
                                   counted(report.instances, "instance"), to->name,
                                   is_refused ? ", but only with --accept-loss" : ""));
    return is_refused ? Exit::wrong_input : Exit::done;
  }

private:
  std::string database_;
  std::string to_;
  std::string model_;
  bool dry_run_ = false;
  MappingOptions mapping_;
};

const Registration<MigrateCommand>
    migrate_registration({"db migrate", "Moves a model to another edition of its schema",
                          "expressdb db migrate house.xdb --to IFC4X3.exp --dry-run"});

} // namespace
} // namespace expressdb::cli
