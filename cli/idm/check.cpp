#include "cli/common/source.hpp"
#include "cli/ids/report_output.hpp"
#include "core/text/text.hpp"

#include <expressdb/express/library.hpp>
#include <expressdb/iso29481_3/delivery.hpp>
#include <expressdb/iso29481_3/idm.hpp>

namespace expressdb::cli {
namespace {

/// Whether it is a database or a data file, and so no schema.
bool holds_a_model(const std::string& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) {
    return false;
  }
  Input input(path);
  std::string_view start = input.peek(256);
  start = trim(start.substr(start.starts_with("\xEF\xBB\xBF") ? 3 : 0));
  return Database::recognises(path) || start.starts_with("ISO-10303-21") || start.starts_with('<');
}

class IdmCheck : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SOURCE", source_, "A database, or a file of a specification");
    arguments.optional("--against", against_,
                       "The EXPRESS schema that must have the corresponding external elements");
    arguments.optional("--delivery", delivery_,
                       "An IFC file or a database to check against the information units");
    arguments.optional("--delivery-model", delivery_model_, "The model's name in that database");
    output_.declare(arguments);
    options_.declare(arguments);
  }

  Exit run(Console& console) override {
    if (delivery_.empty() && holds_a_model(against_)) {
      delivery_ = std::exchange(against_, {});
    }
    if (!delivery_.empty()) {
      return check_delivery(console);
    }
    output_.require_no_delivery();
    return print_findings(console, output_.rows, find(console), options_.strict);
  }

private:
  std::vector<Diagnostic> find(Console& console) const {
    const idm::CheckOptions options{
        .against = against_.empty() ? nullptr : express::SchemaLibrary().load(against_),
        .encoding = options_.encoding};
    // A pipe can be opened only once, so it is taken for idmXML.
    std::error_code ignored;
    Input input(source_);
    if (!std::filesystem::is_regular_file(source_, ignored) || idm::recognises(input)) {
      return idm::check(std::move(input), options);
    }
    return idm::check(Source(source_, options_, console).model(), options);
  }

  Exit check_delivery(Console& console) const {
    output_.require_usable();
    // A specification has one schema only, so either option means that of the delivery.
    SourceOptions own = options_;
    const std::string schema = std::exchange(own.schema, {});
    const Source specification(source_, own, console);
    const Source delivery(delivery_,
                          {.schema = schema.empty() ? against_ : schema,
                           .model = delivery_model_,
                           .encoding = options_.encoding,
                           .strict = options_.strict,
                           .recover = options_.recover,
                           .skips = nullptr},
                          console);
    return output_.print(console, idm::check_delivery(specification.model(), delivery.model()));
  }

  std::string source_;
  std::string against_;
  std::string delivery_;
  std::string delivery_model_;
  ReportOutput output_;
  SourceOptions options_;
};

const Registration<IdmCheck> idm_check(
    {.name = "idm check",
     .summary = "Checks a specification against ISO 29481-3, or a model against a specification",
     .example = "expressdb idm check doors.xml --delivery house.ifc"});

} // namespace
} // namespace expressdb::cli
