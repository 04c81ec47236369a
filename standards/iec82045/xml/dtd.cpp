#include "standards/iec82045/xml/dtd.hpp"

#include "core/text/text.hpp"
#include "xml/dtd.hpp"

#include <expressdb/iec82045/exchange.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace expressdb::documents {
namespace {

const xml::Dtd& annex_b_dtd() {
  thread_local const xml::Dtd parsed(dtd());
  return parsed;
}

/// The DTD's word for a value, which may be one of Table 4 or Annex A; empty if it has none.
std::string choice_for(std::string_view value, const std::vector<std::string>& choices) {
  if (std::ranges::count(choices, value) > 0) {
    return std::string(value);
  }
  static const std::map<std::string, std::string> synonyms = {
      {"accepted", "reviewed"},
      {"acceptedwithcomments", "reviewedwithcomments"},
      {"notapproved", "rejectedwithcomments"},
      {"notrestricted", "public"},
      {"companyinternaluseonly", "internalpublic"}};
  const auto synonym = synonyms.find(loosely(value));
  const auto found = std::ranges::find(
      choices, synonym != synonyms.end() ? synonym->second : loosely(value), loosely);
  return found != choices.end() ? *found : "";
}

/// The value for which the DTD has no word, if there is one.
std::optional<std::string> fit_attributes(Node& node) {
  for (const xml::AttributeRule& rule : annex_b_dtd().rule_for(node.name).attributes) {
    std::string value(node[rule.name]);
    if (value.empty() && !rule.required) {
      node.remove(rule.name);
    } else if (!rule.choices.empty()) {
      node.put(rule.name, choice_for(value, rule.choices));
      if (node[rule.name].empty()) {
        return value;
      }
    } else if (rule.token) {
      node.put(rule.name, value.empty() ? std::string(unknown_value) : as_token(value));
    }
  }
  return std::nullopt;
}

} // namespace

std::string_view dtd() {
  return
#include "iec82045_dtd.inc"
      ;
}

void check_against_dtd(const Node& root, const std::string& file, Diagnostics& warnings) {
  for (const Diagnostic& error : annex_b_dtd().validate(root)) {
    warnings.add_summed({.severity = Severity::warning,
                         .code = "documents-dtd",
                         .message = printable(abbreviated(error.message, 600)),
                         .place = {file, error.place.line}},
                        error.message);
  }
}

void fit_to_dtd(Node& node, std::vector<std::string>& left_out) {
  const xml::ElementRule& rule = annex_b_dtd().rule_for(node.name);
  for (auto child = node.children.begin(); child != node.children.end(); ++child) {
    if (const auto value = fit_attributes(*child)) {
      left_out.push_back(fmt::format("the {} '{}'", child->name, printable(*value)));
      *child = {};
    } else if (rule.single_children.contains(child->name) &&
               std::ranges::count(node.children.begin(), child, child->name, &Node::name) > 0) {
      left_out.push_back(fmt::format("a second {}", child->name));
      *child = {};
    } else {
      fit_to_dtd(*child, left_out);
    }
  }
  std::erase_if(node.children, [](const Node& child) { return child.absent(); });
}

Node& insert_child(Node& parent, Node child) {
  const xml::ElementRule& rule = annex_b_dtd().rule_for(parent.name);
  if (rule.single_children.contains(child.name)) {
    std::erase_if(parent.children, [&](const Node& other) { return other.name == child.name; });
  }
  const auto rank = [&](const Node& node) { return std::ranges::find(rule.children, node.name); };
  const auto before = std::find_if(parent.children.rbegin(), parent.children.rend(),
                                   [&](const Node& other) { return rank(other) <= rank(child); });
  return *parent.children.insert(before.base(), std::move(child));
}

} // namespace expressdb::documents
