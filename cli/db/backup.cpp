#include "cli/common/source.hpp"

namespace expressdb::cli {
namespace {

class DbBackupCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("DB", path_, "The database, which may be in use");
    arguments.required("OUT", target_, "The copy");
    arguments.flag("--replace", replace_, "Takes the place of a database that is not in use");
  }

  Exit run(Console& /*console*/) override {
    Database::open(path_, OpenMode::read_only)
        .backup(target_, replace_ ? Overwrite::database : Overwrite::plain_file);
    return Exit::done;
  }

private:
  std::string path_;
  std::string target_;
  bool replace_ = false;
};

const Registration<DbBackupCommand> db_backup_registration(
    {"db backup", "Writes a compact copy of a database", "expressdb db backup house.xdb copy.xdb"});

} // namespace
} // namespace expressdb::cli
