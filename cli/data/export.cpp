#include "cli/common/output_options.hpp"
#include "cli/common/source.hpp"

namespace expressdb::cli {
namespace {

class ExportCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SOURCE", source_, "A database or a data file");
    arguments.required("OUT", target_, "The file to write, or - for standard output");
    output_.declare(arguments);
    options_.declare(arguments);
  }

  Exit run(Console& console) override {
    output_.write(Source(source_, options_, console).model(), target_, console);
    return Exit::done;
  }

private:
  std::string source_;
  std::string target_;
  OutputOptions output_;
  SourceOptions options_;
};

const Registration<ExportCommand> export_registration({"export", "Writes a model as a data file",
                                                       "expressdb export house.xdb house.ifczip",
                                                       "convert"});

} // namespace
} // namespace expressdb::cli
