#include "cli/common/source.hpp"
#include "core/text/text.hpp"
#include "report/json.hpp"

#include <expressdb/exchange/comparison.hpp>

#include <fmt/core.h>

namespace expressdb::cli {
namespace {

Json difference_json(const Difference& difference) {
  const auto named = [](Instance instance) {
    return Json::object({{"id", instance.id()}, {"type", instance.type_name()}});
  };
  const auto all_named = [&](const Extent<Instance>& instances) {
    std::vector<Json> list;
    for (const Instance instance : instances) {
      list.push_back(named(instance));
    }
    return Json::array(list);
  };
  std::vector<Json> changed;
  for (const ChangedInstance& change : difference.changed) {
    std::vector<Json> attributes;
    for (const auto& [name, before, after] : change.attributes) {
      attributes.push_back(Json::object({{"name", name},
                                         {"before", to_string(before.view())},
                                         {"after", to_string(after.view())}}));
    }
    changed.push_back(Json::object({{"before", named(change.before)},
                                    {"after", named(change.after)},
                                    {"attributes", Json::array(attributes)}}));
  }
  return Json::object({{"removed", all_named(difference.removed)},
                       {"added", all_named(difference.added)},
                       {"changed", Json::array(changed)}});
}

void print_difference(const Difference& difference, Console& console) {
  for (const Instance instance : difference.removed) {
    console.print_line("- " + to_string(instance.record()));
  }
  for (const Instance instance : difference.added) {
    console.print_line("+ " + to_string(instance.record()));
  }
  for (const auto& [before, after, attributes] : difference.changed) {
    const std::string was = fmt::format("#{} {}", before.id(), before.type_name());
    const std::string is = fmt::format("#{} {}", after.id(), after.type_name());
    console.print_line("~ " + was + (was == is ? "" : " -> " + is));
    for (const ChangedAttribute& attribute : attributes) {
      console.print_line(fmt::format("    {}: {} -> {}", attribute.name,
                                     to_string(attribute.before.view()),
                                     to_string(attribute.after.view())));
    }
  }
  if (!difference.empty()) {
    console.print_line(fmt::format("{} removed, {} added, {} changed", difference.removed.size(),
                                   difference.added.size(), difference.changed.size()));
  }
}

class DiffCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("A", first_, "The earlier database or data file");
    arguments.required("B", second_, "The later one");
    arguments.optional("--model-b", second_model_, "The model of B, if --model names only A's");
    arguments.flag("--json", json_, "Prints JSON");
    options_.declare(arguments);
  }

  Exit run(Console& console) override {
    const Source before(first_, options_, console);
    if (!second_model_.empty()) {
      options_.model = second_model_;
    }
    const Source after(second_, options_, console);
    const Difference difference = diff(before.model(), after.model(), standard_diff_options());
    if (json_) {
      console.print_line(difference_json(difference).text());
    } else {
      print_difference(difference, console);
    }
    return difference.empty() ? Exit::done : Exit::wrong_input;
  }

private:
  std::string first_;
  std::string second_;
  std::string second_model_;
  bool json_ = false;
  SourceOptions options_;
};

const Registration<DiffCommand>
    diff_registration({"diff", "Lists the instances that were removed, added or changed",
                       "expressdb diff monday.ifc tuesday.ifc"});

} // namespace
} // namespace expressdb::cli
