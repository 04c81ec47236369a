#include "cli/common/source.hpp"
#include "core/text/text.hpp"

#include <expressdb/iso29481_3/idm.hpp>

#include <fmt/core.h>

namespace expressdb::cli {
namespace {

class IdmImport : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("FILE", file_, "An idmXML file, or - for standard input");
    arguments.required("DB", database_, "The database, which is created if need be");
    arguments.optional("--model", options_.model, "The model's name; default: that of the file");
    arguments.optional("--encoding", reading_.encoding, "Of a file that declares none or another");
    arguments.flag("--replace", reading_.replace, "Takes the place of a model of the same name");
    arguments.flag("--strict", reading_.strict, "Refuses a file that deviates from the standard");
  }

  Exit run(Console& console) override {
    const std::string name = options_.model_for_file(file_);
    std::uint64_t units = 0;
    change_database(database_, OpenMode::create_if_missing, console, [&](Transaction& transaction) {
      units = idm::read(transaction, name, file_, reading_).count("InformationUnit");
    });
    console.report(deviations_);
    console.print_line(fmt::format("Stored a specification with {} as model '{}'",
                                   counted(units, "information unit"), printable(name)));
    return Exit::done;
  }

private:
  std::string file_;
  std::string database_;
  SourceOptions options_;
  Diagnostics deviations_;
  ReadOptions reading_{.diagnostics = &deviations_};
};

const Registration<IdmImport> idm_import({.name = "idm import",
                                          .summary = "Stores an idmXML file as a model",
                                          .example = "expressdb idm import doors.xml manuals.xdb"});

} // namespace
} // namespace expressdb::cli
