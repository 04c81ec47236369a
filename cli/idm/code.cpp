#include "cli/common/source.hpp"
#include "core/text/text.hpp"
#include "report/json.hpp"

#include <expressdb/iso29481_3/code.hpp>

#include <fmt/core.h>

namespace expressdb::cli {
namespace {

class IdmCode : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SOURCE_OR_CODE", subject_,
                       "A specification to generate the codes of, or a code to explain");
    arguments.flag("--json", json_, "Prints JSON");
    options_.declare(arguments);
  }

  Exit run(Console& console) override {
    std::error_code ignored;
    if (subject_ == "-" || std::filesystem::exists(subject_, ignored) || is_file_name()) {
      generate(console);
    } else {
      explain(console);
    }
    return Exit::done;
  }

private:
  /// So that a misspelt file is reported as missing. The draft's codes end in a number: `_20.00`.
  [[nodiscard]] bool is_file_name() const {
    const std::string extension = std::filesystem::path(subject_).extension().string();
    return extension.size() > 1 && extension.size() < 6 && is_letter(extension[1]);
  }

  void generate(Console& console) const {
    const Source source(subject_, options_, console);
    std::vector<Json> rows;
    for (const auto component : source.model().all<iso29481_3::Component>()) {
      const std::string code = to_string(idm::code_of(component));
      if (json_) {
        rows.push_back(Json::object(
            {{"id", component.id()}, {"type", component.type_name()}, {"code", code}}));
      } else {
        console.print_line(printable(code));
      }
    }
    if (json_) {
      console.print_line(Json::array(rows).text());
    }
  }

  void explain(Console& console) const {
    const auto items = idm::explain(idm::parse_code(subject_));
    std::vector<Json> rows;
    for (const auto& [name, value, meaning] : items) {
      if (json_) {
        rows.push_back(Json::object({{"name", name}, {"value", value}, {"meaning", meaning}}));
      } else {
        console.print_line(trim(fmt::format("{:<12} {:<20} {}", name, printable(value), meaning)));
      }
    }
    if (json_) {
      console.print_line(Json::array(rows).text());
    }
  }

  std::string subject_;
  bool json_ = false;
  SourceOptions options_;
};

const Registration<IdmCode> idm_code(
    {.name = "idm code",
     .summary = "Generates the IDM codes of a specification, or explains a code",
     .example = "expressdb idm code er_EstimateCost_BR_DE_NOR_EN_Works_2025-03-17_RoofCost_WD"});

} // namespace
} // namespace expressdb::cli
