#include "cli/common/source.hpp"
#include "core/text/text.hpp"

#include <fmt/core.h>

namespace expressdb::cli {
namespace {

class ImportCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("FILE", file_, "A data file, or - for standard input");
    arguments.required("DB", database_, "The database, which is created if need be");
    arguments.flag("--replace", replace_, "Takes the place of a model of the same name");
    options_.declare(arguments);
  }

  Exit run(Console& console) override {
    if (Database::recognises(file_)) {
      throw UsageError("input-is-database", "this is a database; the data file comes first",
                       {file_});
    }
    Diagnostics warnings;
    ReadOptions reading = options_.read_options(console, warnings);
    reading.replace = replace_;
    const std::string name = options_.model_for_file(file_);
    std::uint64_t size = 0;
    change_database(database_, OpenMode::create_if_missing, console, [&](Transaction& transaction) {
      if (transaction.has_model(name) && !replace_) {
        throw UsageError("model-exists",
                         fmt::format("there already is a model '{}': use --replace, or --model "
                                     "for another name",
                                     name),
                         {database_});
      }
      size = import_model(transaction, name, file_, reading).size();
    });
    console.clear_progress();
    console.report(warnings);
    console.print_line(
        fmt::format("Stored {} as model '{}'", counted(size, "instance"), printable(name)));
    return Exit::done;
  }

private:
  std::string file_;
  std::string database_;
  bool replace_ = false;
  SourceOptions options_;
};

const Registration<ImportCommand>
    import_registration({"import", "Stores a data file as a model, whole or not at all",
                         "expressdb import house.ifc house.xdb --schema IFC4.exp"});

} // namespace
} // namespace expressdb::cli
