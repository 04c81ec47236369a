#include "cli/common/source.hpp"

namespace expressdb::cli {
namespace {

class DbVerifyCommand final : public Command {
public:
  void declare(Arguments& arguments) override { arguments.required("DB", path_, "The database"); }

  Exit run(Console& console) override {
    std::vector<Diagnostic> faults = Database::open(path_, OpenMode::read_only).verify();
    if (!faults.empty()) {
      throw InputError(std::move(faults));
    }
    console.print_line("The database is sound");
    return Exit::done;
  }

private:
  std::string path_;
};

const Registration<> db_group({"db", "Looks after a database", "expressdb db verify house.xdb"});
const Registration<DbVerifyCommand> db_verify_registration(
    {"db verify", "Checks all checksums, and the indexes against the records",
     "expressdb db verify house.xdb"});

} // namespace
} // namespace expressdb::cli
