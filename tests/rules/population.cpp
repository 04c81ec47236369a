#include "tests/rules/population.hpp"

#include "core/text/text.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/part21/part21.hpp>

namespace expressdb::test {

std::string exchange_file(const std::string& instances) {
  return part21_file(instances + "\n", "S");
}

Population::Population(const std::string& declarations, const std::string& instances)
    : model(part21::read(transaction, "model", Input::from_text(exchange_file(instances)),
                         express::compile_text("SCHEMA s;\n" + declarations + "\nEND_SCHEMA;"))) {}

std::string Population::value(const std::string& entity, const std::string& expression) const {
  std::string text;
  Query(model, {.entity = entity,
                .select = {express::compile_expression(
                    *model.schema(), model.schema()->find_entity(entity), expression)},
                .limit = 1})
      .for_each([&](Instance, std::span<const Value> values) { text = to_string(values[0]); });
  return text;
}

std::string Population::verdicts(const ValidationOptions& options) const {
  return verdicts_of(validate(model, options));
}

std::string verdicts_of(const ValidationReport& report) {
  std::vector<std::string> words;
  for (const std::vector<Finding>* list : {&report.findings, &report.not_evaluated}) {
    for (const Finding& finding : *list) {
      words.push_back((list == &report.findings ? "" : "?") + finding.rule +
                      (finding.instance ? "#" + std::to_string(*finding.instance) : ""));
    }
  }
  return join(words, " ");
}

} // namespace expressdb::test
