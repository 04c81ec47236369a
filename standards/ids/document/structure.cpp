#include "standards/ids/document/structure.hpp"

#include "core/text/text.hpp"
#include "standards/ids/document/syntax.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::ids {

std::string advice_on(std::string_view wrong, std::span<const std::string_view> names) {
  Suggester suggester(wrong);
  std::vector<std::string> all;
  for (const std::string_view name : names) {
    if (equal_ignoring_case(name, wrong)) {
      return fmt::format("; did you mean '{}'?", name);
    }
    suggester.consider(name);
    all.emplace_back(name);
  }
  return !suggester.best().empty() || all.empty() ? suggester.hint()
                                                  : "; it may be " + join(all, ", ");
}

void Structure::refuse(const xml::Node& at, std::string message) {
  is_refused_ = true;
  deviate(at, std::move(message));
}

void Structure::deviate(const xml::Node& at, std::string message, Severity severity) {
  faults_.push_back({severity, "ids-structure", std::move(message), {file_, at.line}});
}

void Structure::allow_children(const xml::Node& element, const Names& names, Order order) {
  if (!element.content().empty()) {
    refuse(element, fmt::format("<{}> may not hold text{}", element.name,
                                !names.empty() && names.front() == "simpleValue"
                                    ? "; put it in a <simpleValue>"
                                    : ""));
  }
  auto furthest = names.begin();
  for (const xml::Node& child : element.children) {
    const auto found = std::ranges::find(names, child.local_name());
    if (found == names.end()) {
      refuse(child, fmt::format("<{}> may not hold <{}>{}", element.name, child.name,
                                advice_on(child.local_name(), names)));
      continue;
    }
    const std::string_view wanted = *found == "restriction" || element.local_name() == "restriction"
                                        ? xml::schema_namespace
                                        : ids_namespace;
    // One fault is enough for all within it.
    const bool is_repeat = child.namespace_uri == element.namespace_uri && wanted == ids_namespace;
    if (child.namespace_uri != wanted && !is_repeat) {
      deviate(child, fmt::format("<{}> belongs in the namespace {}", child.name, wanted));
    }
    if (order == Order::fixed && found < furthest) {
      deviate(child, fmt::format("<{}> belongs before <{}>", *found, *furthest));
    }
    furthest = std::max(furthest, found);
  }
}

void Structure::allow_attributes(const xml::Node& element, const Names& names) {
  for (const xml::Node& attribute : element.attributes) {
    if (!attribute.is_declaration() && attribute.namespace_uri.empty() &&
        std::ranges::find(names, attribute.name) == names.end()) {
      refuse(element, fmt::format("<{}> may not have the attribute '{}' here{}", element.name,
                                  attribute.name, advice_on(attribute.name, names)));
    }
  }
}

const xml::Node* Structure::optional_child(const xml::Node& parent, std::string_view name) {
  const std::vector<const xml::Node*> all = parent.children_named(name);
  if (all.size() > 1) {
    refuse(*all[1], fmt::format("<{}> may have only one <{}>", parent.name, name));
  }
  return all.empty() ? nullptr : all.front();
}

const xml::Node* Structure::required_child(const xml::Node& parent, std::string_view name) {
  const xml::Node* child = optional_child(parent, name);
  if (child == nullptr) {
    refuse(parent, fmt::format("<{}> lacks <{}>", parent.name, name));
  }
  return child;
}

std::vector<Diagnostic> Structure::finish() {
  std::ranges::stable_sort(faults_, {}, [](const Diagnostic& fault) { return fault.place.line; });
  if (is_refused_) {
    throw InputError(std::move(faults_));
  }
  return std::move(faults_);
}

} // namespace expressdb::ids
