#include "core/text/text.hpp"

#include <expressdb/ids/report.hpp>

namespace expressdb::ids {
namespace {

report::Cell text_cell(const std::string& text) {
  // A spreadsheet refuses a very long cell, and with it the report.
  constexpr std::size_t most_in_cell = 4000;
  return text.empty() ? report::Cell() : report::Cell(abbreviated(text, most_in_cell));
}

} // namespace

std::vector<std::string> row_columns() {
  return {"specification", "passed", "applicable", "failed",   "id",    "type",
          "GlobalId",      "name",   "storey",     "required", "found", "instructions"};
}

void add_rows(const Report& result, report::RowWriter& writer) {
  for (const SpecificationResult& specification : result.specifications) {
    const auto add = [&](const Element* element, const std::string& required,
                         const std::string& found, const std::string& instructions) {
      report::Row row{text_cell(specification.name), specification.passed(),
                      static_cast<std::int64_t>(specification.applicable),
                      static_cast<std::int64_t>(specification.failed)};
      if (element != nullptr) {
        row.insert(row.end(), {report::InstanceNumber{element->id}, element->type,
                               text_cell(element->global_id), text_cell(element->name),
                               text_cell(element->storey)});
      } else {
        row.resize(row.size() + 5);
      }
      row.insert(row.end(), {text_cell(required), text_cell(found), text_cell(instructions)});
      writer.add(row);
    };
    if (specification.passed()) {
      add(nullptr, "", "", "");
    } else if (specification.failed == 0) {
      add(nullptr, specification.applies_to, specification.problem, specification.instructions);
    }
    for (const RequirementResult& requirement : specification.requirements) {
      for (const Failure& failure : requirement.failures) {
        add(&result.elements[failure.element], requirement.required, failure.found,
            requirement.instructions.empty() ? specification.instructions
                                             : requirement.instructions);
      }
    }
  }
}

} // namespace expressdb::ids
