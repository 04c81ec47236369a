#include "cli/common/source.hpp"
#include "cli/ids/report_output.hpp"

#include <expressdb/ids/check.hpp>

namespace expressdb::cli {
namespace {

class IdsCheck final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SPEC", requirements_, "An .ids file");
    arguments.required("SOURCE", path_, "A database or an IFC file");
    output_.declare(arguments);
    options_.declare(arguments);
  }

  Exit run(Console& console) override {
    output_.require_usable();
    const ids::Requirements requirements = read_requirements();
    options_.skips = ids::unneeded_entities(requirements);
    const Source source(path_, options_, console);
    return output_.print(console, ids::check(requirements, source.model()));
  }

private:
  /// `--encoding` is the model's. XML names its own, and gets that one only if it needs it.
  [[nodiscard]] ids::Requirements read_requirements() const {
    try {
      return ids::read(requirements_);
    } catch (const InputError& error) {
      if (options_.encoding.empty() || error.code() != "bad-encoding" || requirements_ == "-") {
        throw;
      }
    }
    return ids::read(requirements_, options_.encoding);
  }

  std::string requirements_;
  std::string path_;
  ReportOutput output_;
  SourceOptions options_;
};

const Registration<IdsCheck> ids_check(
    {.name = "ids check",
     .summary = "Lists the elements of a model that fail the requirements of an .ids file",
     .example = "expressdb ids check handover.ids house.ifc --html report.html --bcf report.bcf"});

} // namespace
} // namespace expressdb::cli
