#include "cli/common/source.hpp"

namespace expressdb::cli {
namespace {

class DbDropCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("DB", path_, "The database");
    arguments.optional("MODEL", named_, "The model to remove");
    arguments.optional("--model", model_, "The same, as other commands have it");
  }

  Exit run(Console& console) override {
    if (named_.empty() == model_.empty()) {
      throw UsageError("no-such-model", "name the one model to remove");
    }
    change_database(path_, OpenMode::existing, console,
                    [&](Transaction& transaction) { transaction.drop_model(named_ + model_); });
    return Exit::done;
  }

private:
  std::string path_;
  std::string named_;
  std::string model_;
};

const Registration<DbDropCommand>
    db_drop_registration({"db drop", "Removes a model, whose space is then reused",
                          "expressdb db drop house.xdb old_design"});

} // namespace
} // namespace expressdb::cli
