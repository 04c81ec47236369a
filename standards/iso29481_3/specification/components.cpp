#include "standards/iso29481_3/specification/components.hpp"

#include "xml/parser.hpp"

#include <fmt/core.h>

namespace expressdb::idm {

using iso29481_3::Component;

std::optional<Component> enclosing(Component component) {
  for (const Instance referrer : component.referrers()) {
    if (const auto whole = referrer.as<Component>()) {
      return whole;
    }
  }
  return std::nullopt;
}

Component outermost_component(Model model) {
  model.require_schema(*iso29481_3::schema());
  std::vector<Component> outermost;
  for (const Component component : model.all<Component>()) {
    if (!enclosing(component)) {
      outermost.push_back(component);
    }
  }
  if (outermost.empty()) {
    throw InputError("idm-root", fmt::format("model '{}' has no outermost Idm", model.name()));
  }
  if (outermost.size() > 1) {
    throw InputError("idm-root",
                     fmt::format("a specification has one root, but neither #{} ({}) nor #{} ({}) "
                                 "is a part of another component",
                                 outermost[0].id(), outermost[0].type_name(), outermost[1].id(),
                                 outermost[1].type_name()));
  }
  return outermost.front();
}

std::string source_name(Model model) {
  const auto source = model.properties().find("source");
  return source == model.properties().end() ? model.name() : source->second;
}

void Descent::enter(Instance part, std::size_t depth) {
  if (!entered_.insert(part.id()).second) {
    throw InputError("idm-nesting", fmt::format("#{} ({}) stands in two places, or within itself",
                                                part.id(), part.type_name()));
  }
  if (depth > xml::max_depth) {
    throw InputError("idm-nesting", fmt::format("#{} ({}) is nested more than {} deep", part.id(),
                                                part.type_name(), xml::max_depth));
  }
}

} // namespace expressdb::idm
