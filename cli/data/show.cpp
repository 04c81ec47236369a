#include "cli/common/source.hpp"
#include "core/text/text.hpp"
#include "runtime/model/keys.hpp"
#include "runtime/model/type_check.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::cli {
namespace {

/// A reference comes with the type of its target.
std::string shown_value(Model model, ValueView value) {
  std::string text = printable(to_string(value));
  if (value.kind() == ValueKind::reference) {
    const std::optional<Record> target = model.record(value.as_reference());
    if (value.as_reference() > max_instance_id && target) {
      return target->shape->name;
    }
    text += target ? " " + target->shape->name : " (not in the model)";
  }
  return text;
}

void print_attributes(const Instance& instance, Console& console) {
  const Model model = instance.model();
  const Record record = instance.record();
  std::vector<std::pair<std::string, std::string>> rows;
  for (const ValueView value : record.values) {
    const AttributeId attribute = record.shape->slots[rows.size()].effective;
    rows.emplace_back(attribute != no_id ? model.schema()->attributes[attribute].name
                                         : std::to_string(rows.size() + 1),
                      shown_value(model, value));
  }
  std::size_t width = 0;
  for (const auto& [name, text] : rows) {
    width = std::max(width, name.size());
  }
  for (const auto& [name, text] : rows) {
    console.print_line(fmt::format("  {:<{}}  {}", name, width, text));
  }
}

void print_referrers(const Instance& instance, std::uint64_t limit, Console& console) {
  const Model model = instance.model();
  std::uint64_t count = 0;
  model.visit_referrers(instance.id(), [&](Referrer referrer) {
    if (count == 0) {
      console.print_line("Referred to by");
    }
    if (count++ == limit) {
      console.print_line("  ... and more; raise --limit to see them");
      return false;
    }
    console.print_line(
        fmt::format("  #{}  {}", referrer.source,
                    detail::slot_name(model.schema().get(), model.at(referrer.source).shape(),
                                      referrer.position)));
    return true;
  });
}

class ShowCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SOURCE", source_, "A database or a data file");
    arguments.required("ID", id_, "A number, an id in XML, or a UNIQUE key such as a GlobalId");
    arguments.optional("--limit", limit_, "Lists at most this many referrers (100)");
    options_.declare(arguments);
  }

  Exit run(Console& console) override {
    const Source source(source_, options_, console);
    const Instance instance = instance_named(source.model(), id_);
    const std::string text_id = printable(instance.text_id());
    console.print_line(fmt::format("#{} {}{}", instance.id(), instance.type_name(),
                                   text_id.empty() ? "" : " '" + text_id + "'"));
    print_attributes(instance, console);
    print_referrers(instance, limit_.value_or(100), console);
    return Exit::done;
  }

private:
  std::string source_;
  std::string id_;
  std::optional<std::uint64_t> limit_;
  SourceOptions options_;
};

const Registration<ShowCommand>
    show_registration({"show", "Shows an instance with its attributes, and what refers to it",
                       "expressdb show house.xdb 15042"});

} // namespace
} // namespace expressdb::cli
