#include "cli/common/migration_options.hpp"
#include "cli/common/output_options.hpp"
#include "cli/common/source.hpp"

#include <expressdb/express/library.hpp>

namespace expressdb::cli {
namespace {

class ExportCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SOURCE", source_, "A database or a data file");
    arguments.required("OUT", target_, "The file to write, or - for standard output");
    arguments.optional("--to", to_, "Another schema to write it in: an .exp file or a name");
    mapping_.declare(arguments);
    output_.declare(arguments);
    options_.declare(arguments);
  }

  Exit run(Console& console) override {
    if (to_.empty()) {
      if (!mapping_.mapping.empty() || mapping_.has_no_mapping || mapping_.accepts_loss) {
        throw UsageError("usage", "--mapping, --no-mapping and --accept-loss need --to");
      }
      output_.write(Source(source_, options_, console).model(), target_, console);
      return Exit::done;
    }
    const SchemaPtr to = express::SchemaLibrary().load(to_);
    Document document = Source(source_, options_, console).take_document();
    for (std::string& line : lines_of(mapping_.run(
             [&](const MigrationOptions& options) { return document.migrate(to, options); }))) {
      console.report({Severity::warning, "migration", std::move(line), {source_}});
    }
    output_.write(document.model(), target_, console);
    return Exit::done;
  }

private:
  std::string source_;
  std::string target_;
  std::string to_;
  MappingOptions mapping_;
  OutputOptions output_;
  SourceOptions options_;
};

const Registration<ExportCommand> export_registration({"export", "Writes a model as a data file",
                                                       "expressdb export house.xdb house.ifczip",
                                                       "convert"});

} // namespace
} // namespace expressdb::cli
