// The strings that a schema compares with TYPEOF or gives to USEDIN. One that names nothing makes
// its rule pass or fail whatever the data.
#include "express/resolve/body_compiler.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::express {
namespace {

/// A sum of more parts than this is no name.
constexpr unsigned deepest_constant_text = 16;

std::optional<std::string> constant_text(const Schema& schema, const Code& code, NodeId id,
                                         unsigned depth = 0) {
  const Node& node = code.nodes[id];
  if (node.op == Op::string) {
    return code.texts[node.id()];
  }
  if (depth == deepest_constant_text) {
    return std::nullopt;
  }
  if (node.op == Op::constant && schema.constants[node.id()].value.root != no_id) {
    return constant_text(schema, schema.code, schema.constants[node.id()].value.root, depth + 1);
  }
  if (node.op != Op::add) {
    return std::nullopt;
  }
  const auto left = constant_text(schema, code, code.operands_of(node)[0], depth + 1);
  const auto right =
      left ? constant_text(schema, code, code.operands_of(node)[1], depth + 1) : left;
  return right ? std::optional(*left + *right) : std::nullopt;
}

std::vector<std::string_view> dotted_parts(std::string_view name) {
  std::vector<std::string_view> parts;
  for (std::size_t dot = name.find('.'); dot != std::string_view::npos; dot = name.find('.')) {
    parts.push_back(name.substr(0, dot));
    name.remove_prefix(dot + 1);
  }
  parts.push_back(name);
  return parts;
}

} // namespace

std::string BodyCompiler::fault_of_name(std::string_view name, Naming naming) {
  const std::vector<std::string_view> parts = dotted_parts(name);
  const Names::Standing standing = names_.standing_of_schema(parts.front());
  if (naming == Naming::perhaps_anything) {
    if (standing != Names::Standing::at_hand || parts.size() < 2 || parts.back().empty()) {
      return {};
    }
    naming = parts.size() == 2 ? Naming::type : Naming::role;
  }
  if (naming == Naming::role ? name.empty() : is_type_keyword(name)) {
    return {};
  }
  if (parts.size() != (naming == Naming::type ? 2U : 3U)) {
    return naming == Naming::type ? "it must have the form 'SCHEMA.TYPE'"
                                  : "it must have the form 'SCHEMA.ENTITY.ATTRIBUTE'";
  }
  if (standing != Names::Standing::at_hand) {
    return standing == Names::Standing::absent
               ? fmt::format("this schema is not called '{}'", abbreviated(parts[0], 100))
               : "";
  }
  const Meaning meaning = names_.find_in_schema(parts[0], parts[1]);
  if (meaning.kind == Kind::unparsed || (meaning.kind != Kind::none && meaning.id == no_id) ||
      (naming == Naming::type && (meaning.kind == Kind::entity || meaning.kind == Kind::type))) {
    return {};
  }
  if (meaning.kind != Kind::entity) {
    return fmt::format("there is no {} '{}'{}",
                       naming == Naming::type ? "entity or type" : "entity",
                       abbreviated(parts[1], 100),
                       target_.reporter.wants_hints() ? type_hint(schema_, parts[1]) : "");
  }
  const std::optional<Member> member = facts_.find_member(meaning.id, parts[2]).member;
  if (!member) {
    return fmt::format("entity '{}' has no attribute '{}'{}", schema_.entities[meaning.id].name,
                       abbreviated(parts[2], 100), facts_.member_hint(meaning.id, parts[2]));
  }
  return {};
}

void BodyCompiler::check_type_strings(NodeId id, Syntax place, Naming naming) {
  // An expression from outside the schema has other ways to spell names.
  if (&target_.code != &schema_.code) {
    return;
  }
  const Node& node = target_.code.nodes[id];
  if (node.op == Op::aggregate) {
    for (const NodeId element : target_.code.operands_of(node)) {
      if (const auto found = element_places_.find(element); found != element_places_.end()) {
        check_type_strings(element, found->second, naming);
      }
    }
  } else if (const std::optional<std::string> name = constant_text(schema_, target_.code, id)) {
    if (const std::string fault = fault_of_name(*name, naming); !fault.empty()) {
      warn(Problem::unknown_type_name, place,
           fmt::format("'{}' matches nothing: {}", abbreviated(*name, 200), fault));
    }
  }
}

void BodyCompiler::check_type_strings_beside(NodeId id, Syntax place, NodeId other) {
  const Node& call = target_.code.nodes[other];
  const auto is = [&](Builtin builtin) {
    return call.op == Op::builtin && static_cast<Builtin>(call.value) == builtin;
  };
  check_type_strings(id, place,
                     is(Builtin::type_of)   ? Naming::type
                     : is(Builtin::rolesof) ? Naming::role
                                            : Naming::perhaps_anything);
}

} // namespace expressdb::express
