#include "report/json.hpp"

#include <expressdb/ids/report.hpp>

namespace expressdb::ids {
namespace {

Json text_or_null(const std::string& text) {
  return text.empty() ? Json() : Json(text);
}

/// An object up to the value of its last member. There may be millions of failures, so what holds
/// them is appended to in place.
std::string opened(const std::vector<std::pair<std::string, Json>>& members,
                   std::string_view last_key) {
  std::string text = Json::object(members).text();
  text.back() = ',';
  return text + Json(last_key).text() + ':';
}

template <class Item, class Append>
void close_with_array(std::string& out, const std::vector<Item>& items, Append append) {
  out += '[';
  for (const Item& item : items) {
    out += &item == items.data() ? "" : ",";
    append(item);
  }
  out += "]}";
}

} // namespace

void write_json(const Report& result, const report::RowWriter::Sink& sink) {
  std::vector<std::string> elements;
  for (const Element& element : result.elements) {
    elements.push_back(opened({{"id", element.id},
                               {"type", element.type},
                               {"GlobalId", text_or_null(element.global_id)},
                               {"name", text_or_null(element.name)},
                               {"storey", text_or_null(element.storey)}},
                              "found"));
  }
  std::string out = opened({{"valid", result.passed()},
                            {"title", result.title},
                            {"model", result.model},
                            {"schema", result.schema},
                            {"diagnostics", expressdb::to_json(result.diagnostics)}},
                           "specifications");
  // Neighbours mostly have the same finding.
  std::string_view found;
  Json found_json(found);
  const auto add_failure = [&](const Failure& failure) {
    if (failure.found != found) {
      found = failure.found;
      found_json = found;
    }
    out.append(elements[failure.element]).append(found_json.text()).append("}");
    if (constexpr std::size_t piece = std::size_t{1} << 20; out.size() > piece) {
      sink(out);
      out.clear();
    }
  };
  const auto add_requirement = [&](const RequirementResult& requirement) {
    out += opened({{"required", requirement.required},
                   {"instructions", text_or_null(requirement.instructions)}},
                  "failures");
    close_with_array(out, requirement.failures, add_failure);
  };
  close_with_array(out, result.specifications, [&](const SpecificationResult& specification) {
    out += opened({{"name", specification.name},
                   {"identifier", text_or_null(specification.identifier)},
                   {"description", text_or_null(specification.description)},
                   {"instructions", text_or_null(specification.instructions)},
                   {"applies_to", specification.applies_to},
                   {"passed", specification.passed()},
                   {"applicable", specification.applicable},
                   {"failed", specification.failed},
                   {"problem", text_or_null(specification.problem)}},
                  "requirements");
    close_with_array(out, specification.requirements, add_requirement);
  });
  sink(out + '\n');
}

std::string to_json(const Report& result) {
  std::string text;
  write_json(result, [&](std::string_view piece) { text += piece; });
  return text;
}

} // namespace expressdb::ids
