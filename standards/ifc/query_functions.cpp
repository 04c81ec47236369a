#include "standards/ifc/query_functions.hpp"

#include "standards/ifc/vocabulary.hpp"

namespace expressdb::ifc {
namespace {

using Arguments = std::span<const Value>;

Value answer(const std::optional<Instance>& instance) {
  return instance ? Value(*instance) : Value();
}

Value answer(const Extent<Instance>& instances) {
  return Value::list(std::vector<Value>(instances.begin(), instances.end()));
}

Value answer(const std::string& text) {
  return text.empty() ? Value() : Value(text);
}

/// An enumerated property mostly has one item, which people compare with a text.
Value answer(std::optional<Property> property, bool in_si) {
  if (!property) {
    return {};
  }
  if (in_si) {
    property = to_si(std::move(*property));
  }
  const ValueSequence items = elements_in(property->value);
  return property->kind == PropertyKind::enumerated && items.size() == 1 ? Value(items[0])
                                                                         : property->value;
}

bool are_texts(Arguments arguments) {
  return std::ranges::all_of(arguments, [](const Value& argument) {
    return argument.view().untyped().kind() == ValueKind::string;
  });
}

} // namespace

std::vector<QueryFunction> query_functions(Model model) {
  if (!recognises(model)) {
    return {};
  }
  const Project project(model);
  std::vector<QueryFunction> functions;
  const auto add = [&](std::string name, std::vector<std::string> parameters, const Value& typical,
                       const auto& call) {
    functions.push_back({std::move(name), std::move(parameters),
                         [call](Instance self, Arguments arguments) {
                           return self.exists() && are_texts(arguments) ? call(self, arguments)
                                                                        : Value();
                         },
                         typical});
  };
  const Value one = Value::reference(1);
  const Value several = Value::list({one});
  for (const bool in_si : {false, true}) {
    const std::string suffix = in_si ? "_si" : "";
    add("property" + suffix, {"set", "name"}, {}, [=](Instance self, Arguments names) {
      return answer(project.property(self, text_in(names[0]), text_in(names[1])), in_si);
    });
    add("quantity" + suffix, {"name"}, 1.0, [=](Instance self, Arguments names) {
      return answer(project.quantity(self, text_in(names[0])), in_si);
    });
  }
  add("storey", {}, one, [=](Instance self, Arguments) { return answer(project.storey(self)); });
  add("container", {}, one,
      [=](Instance self, Arguments) { return answer(project.container(self)); });
  add("parent", {}, one, [=](Instance self, Arguments) { return answer(project.parent(self)); });
  add("children", {}, several,
      [=](Instance self, Arguments) { return answer(project.children(self)); });
  add("groups", {}, several,
      [=](Instance self, Arguments) { return answer(project.groups(self)); });
  add("material", {}, one,
      [=](Instance self, Arguments) { return answer(project.material(self)); });
  add("materials", {}, several,
      [=](Instance self, Arguments) { return answer(project.materials(self)); });
  add("type_object", {}, one,
      [=](Instance self, Arguments) { return answer(project.type_object(self)); });
  add("predefined_type", {}, "",
      [=](Instance self, Arguments) { return answer(project.predefined_type(self)); });
  add("classifications", {}, several, [=](Instance self, Arguments) {
    std::vector<Value> references;
    for (const Classification& each : project.classifications(self)) {
      references.push_back(Value::reference(each.id));
    }
    return Value::list(references);
  });
  add("classification", {"system"}, "", [=](Instance self, Arguments names) {
    const std::vector<Classification> all = project.classifications(self);
    const auto found = std::ranges::find(all, text_in(names[0]), &Classification::system);
    return found == all.end() ? Value() : answer(found->code);
  });
  return functions;
}

} // namespace expressdb::ifc
