#pragma once

#include "xml/tree.hpp"

#include <map>
#include <memory>
#include <set>

namespace expressdb::xml {

struct AttributeRule {
  std::string name{};
  bool required = false;
  bool token = false;
  std::vector<std::string> choices{};
};

struct ElementRule {
  /// In the order of its content model.
  std::vector<std::string> children{};
  std::set<std::string> single_children{};
  std::vector<AttributeRule> attributes{};
};

/// Not for several threads: validation keeps its automata here.
class Dtd {
public:
  /// The text is the program's own, and trusted.
  explicit Dtd(std::string_view text);

  /// Empty for an element that is not declared.
  [[nodiscard]] const ElementRule& rule_for(const std::string& element) const;
  /// A message and a line for each way in which the tree breaks it.
  [[nodiscard]] std::vector<Diagnostic> validate(const Node& root) const;

private:
  std::shared_ptr<void> declarations_;
  std::map<std::string, ElementRule> rules_;
};

} // namespace expressdb::xml
