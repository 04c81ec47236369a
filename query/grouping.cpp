#include "query/grouping.hpp"

#include "core/text/text.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace expressdb {
namespace {

/// A node within its expression.
struct Part {
  const CompiledExpression& whole;
  NodeId id;

  [[nodiscard]] const Node& node() const { return whole.code.nodes[id]; }
  [[nodiscard]] std::span<const NodeId> operands() const { return whole.code.operands_of(node()); }
  [[nodiscard]] bool is_parameter() const {
    return node().op == Op::variable && node().id() < whole.parameters.size();
  }
  /// Its value, in a form that does not depend on its expression.
  [[nodiscard]] std::string meaning() const {
    const Op op = node().op;
    if (op == Op::string || op == Op::binary || op == Op::enumeration_item ||
        op == Op::named_attribute) {
      return whole.code.texts[node().id()];
    }
    if (is_parameter()) {
      return to_upper(whole.parameters[node().id()]);
    }
    const bool is_slot = op == Op::variable || op == Op::query;
    return std::to_string(node().value - (is_slot ? std::ssize(whole.parameters) : 0));
  }
};

bool is_same_part(const Part& left, const Part& right) {
  return left.node().op == right.node().op && left.meaning() == right.meaning() &&
         std::ranges::equal(left.operands(), right.operands(), [&](NodeId one, NodeId other) {
           return is_same_part({left.whole, one}, {right.whole, other});
         });
}

bool is_settled(const Part& part, const QueryDefinition& definition) {
  if (std::ranges::any_of(definition.group_by, [&](const CompiledExpression& key) {
        return is_same_part(part, {key, key.expression.root});
      })) {
    return true;
  }
  const bool is_element =
      part.is_parameter() &&
      variable_position(definition, part.meaning()).value_or(SIZE_MAX) < definition.each.size();
  return part.node().op != Op::self && !is_element &&
         std::ranges::all_of(part.operands(), [&](NodeId operand) {
           return is_settled({part.whole, operand}, definition);
         });
}

} // namespace

void require_settled_by_groups(const QueryDefinition& definition) {
  const auto require = [&](const CompiledExpression& compiled) {
    if (!is_settled({compiled, compiled.expression.root}, definition)) {
      throw InputError("not-grouped",
                       fmt::format("{} may differ within a group: group by it too, or put it in "
                                   "COUNT, SUM, MIN, MAX or AVG",
                                   compiled.expression.text));
    }
  };
  std::ranges::for_each(definition.select, require);
  std::ranges::for_each(definition.order_by, require, &Ordering::key);
}

} // namespace expressdb
