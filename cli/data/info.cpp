#include "cli/common/source.hpp"
#include "core/text/text.hpp"
#include "report/json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace expressdb::cli {
namespace {

std::map<std::string, std::uint64_t> counts_by_type(Model model) {
  std::map<std::string, std::uint64_t> counts;
  for (const Shape* shape : model.shapes()) {
    if (const std::uint64_t count = model.count(*shape); count != 0) {
      counts[shape->name] += count;
    }
  }
  return counts;
}

Json header_value_json(ValueView value) {
  if (value.kind() == ValueKind::list) {
    std::vector<Json> elements;
    std::ranges::transform(value.as_list(), std::back_inserter(elements), header_value_json);
    return Json::array(elements);
  }
  return value.is_unset()                    ? Json()
         : value.kind() == ValueKind::string ? Json(value.as_string())
                                             : Json(to_string(value));
}

Json info_json(Model model) {
  std::vector<std::pair<std::string, Json>> header;
  for (const HeaderEntry& entry : model.header().entries) {
    if (model.header().find(entry.name) == &entry) {
      header.emplace_back(entry.name, header_value_json(Value::list(entry.values)));
    }
  }
  const auto counts = counts_by_type(model);
  return Json::object({{"model", model.name()},
                       {"schema", model.schema_name()},
                       {"has_schema", model.schema() != nullptr},
                       {"instances", model.size()},
                       {"header", Json::object(header)},
                       {"types", Json::object({counts.begin(), counts.end()})}});
}

/// Removes a line's worth from the text: up to a comma or space, if its second half has one.
std::string_view take_line(std::string_view& text, std::size_t width) {
  std::string_view rest = text;
  std::string_view from_break;
  for (std::size_t count = 1; count <= width && !rest.empty(); ++count) {
    const char32_t character = take_utf8(rest).value_or(0);
    from_break = (character == ',' || character == ' ') && count > width / 2 ? rest : from_break;
  }
  rest = rest.empty() || from_break.empty() ? rest : from_break;
  const std::string_view line = text.substr(0, text.size() - rest.size());
  text = rest;
  return line;
}

void print_info(Model model, Console& console) {
  const auto row = [&](std::string_view label, std::string_view value) {
    constexpr std::size_t label_width = 17;
    constexpr std::size_t line_width = 100;
    const std::string text = printable(value);
    std::string_view rest = text;
    do {
      const std::string_view line = trim(take_line(rest, line_width - label_width - 1));
      console.print_line(fmt::format("{:<{}} {}", std::exchange(label, ""), label_width, line));
    } while (!rest.empty());
  };
  row("Model", model.name());
  row("Schema", model.schema_name() + (model.schema() ? "" : " (not at hand)"));
  for (const HeaderEntry& entry : model.header().entries) {
    row(entry.name, to_string(Value::list(entry.values)));
  }
  row("Instances", std::to_string(model.size()));
  const auto by_name = counts_by_type(model);
  std::vector<std::pair<std::string, std::uint64_t>> counts(by_name.begin(), by_name.end());
  std::ranges::stable_sort(counts, std::greater(), [](const auto& type) { return type.second; });
  console.print_line();
  for (const auto& [type, count] : counts) {
    console.print_line(fmt::format("{:>10}  {}", count, type));
  }
}

class InfoCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SOURCE", source_, "A database or a data file");
    arguments.flag("--json", json_, "Prints JSON");
    options_.declare(arguments);
  }

  Exit run(Console& console) override {
    if (!json_ && options_.model.empty() && Database::recognises(source_)) {
      const Snapshot snapshot = Database::open(source_, OpenMode::read_only).read();
      if (const std::vector<std::string> names = snapshot.model_names(); names.size() != 1) {
        console.print_line(counted(names.size(), "model"));
        for (const std::string& name : names) {
          const Model model = snapshot.model(name);
          console.print_line(printable(fmt::format("  {}: {}, {}", name, model.schema_name(),
                                                   counted(model.size(), "instance"))));
        }
        return Exit::done;
      }
    }
    const Source source(source_, options_, console);
    if (json_) {
      console.print_line(info_json(source.model()).text());
    } else {
      print_info(source.model(), console);
    }
    return Exit::done;
  }

private:
  std::string source_;
  bool json_ = false;
  SourceOptions options_;
};

const Registration<InfoCommand>
    info_registration({"info", "Shows a model's header, schema and counts, or a database's models",
                       "expressdb info house.xdb --json"});

} // namespace
} // namespace expressdb::cli
