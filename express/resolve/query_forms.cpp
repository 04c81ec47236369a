// What only the expressions of a query may hold.
#include "express/resolve/body_compiler.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::express {
namespace {

std::string_view take_last_part(std::string_view& name) {
  const std::size_t dot = name.rfind('.');
  const std::string_view part = name.substr(dot + 1);
  name = name.substr(0, dot == std::string_view::npos ? 0 : dot);
  return part;
}

/// The entity or defined type that `name` means, under whichever schema's name or none.
const Declaration* declaration_named(const Schema& schema, std::string_view name,
                                     EntityId& entity) {
  const std::string_view last = take_last_part(name);
  entity = schema.find_entity(last);
  DefinedTypeId type = schema.find_defined_type(last);
  for (const InterfacedName& other : schema.interfaced_names) {
    if (same_name(other.name, last) && same_name(schema.schema_names.at(other.schema), name)) {
      entity = other.entity;
      type = other.defined_type;
    }
  }
  if (entity != no_id) {
    return &schema.entities[entity];
  }
  return type != no_id ? &schema.defined_types[type] : nullptr;
}

/// As TYPEOF or, for a role, ROLESOF spells it. Nothing if it names nothing; then `hint` may help.
std::optional<std::string> full_name(const Schema& schema, std::string_view name, bool is_role,
                                     std::string& hint) {
  if (is_role ? name.empty() : is_type_keyword(name)) {
    return to_upper(name);
  }
  const std::string_view attribute = is_role ? take_last_part(name) : "";
  EntityId entity = no_id;
  const Declaration* declared = declaration_named(schema, name, entity);
  if (declared == nullptr || (is_role && entity == no_id)) {
    hint = type_hint(schema, take_last_part(name));
    return std::nullopt;
  }
  std::string full = to_upper(schema.name + "." + declared->name);
  if (!is_role) {
    return full;
  }
  Suggester suggester(attribute);
  for (const Member member : schema.members(entity)) {
    for (const AttributeId id : {member.original, member.effective}) {
      if (same_name(schema.attributes[id].name, attribute)) {
        return full + "." + to_upper(attribute);
      }
      suggester.consider(schema.attributes[id].name);
    }
  }
  hint = suggester.hint();
  return std::nullopt;
}

} // namespace

void BodyCompiler::enter_query(std::span<const OuterFunction> functions) {
  is_query_ = true;
  functions_ = functions;
}

void BodyCompiler::complete_names(NodeId id, Syntax place, bool is_role, Problem if_unknown) {
  const Node node = target_.code.nodes[id];
  if (node.op == Op::aggregate) {
    for (const NodeId element : target_.code.operands_of(node)) {
      complete_names(element, place, is_role, if_unknown);
    }
  } else if (node.op == Op::string) {
    const std::string written = target_.code.texts[node.id()];
    std::string hint;
    if (std::optional<std::string> name = full_name(schema_, written, is_role, hint)) {
      target_.code.nodes[id].value = text_id(std::move(*name));
    } else {
      warn(if_unknown, place,
           fmt::format("'{}' names no {} of {}, and matches nothing{}", abbreviated(written, 100),
                       is_role ? "ENTITY.ATTRIBUTE" : "entity or type", schema_.name, hint));
    }
  }
}

void BodyCompiler::complete_names_beside(NodeId names, NodeId other, Syntax place) {
  const Node& call = target_.code.nodes[other];
  const auto builtin = static_cast<Builtin>(call.value);
  if (call.op == Op::builtin && (builtin == Builtin::type_of || builtin == Builtin::rolesof)) {
    complete_names(names, place, builtin == Builtin::rolesof, Problem::unknown_type_name);
  }
}

BodyCompiler::Typed BodyCompiler::type_test(Syntax name, Syntax arguments) {
  const std::vector<Syntax> given = arguments.children();
  if (given.empty() || given.size() > 2) {
    return defect(Problem::argument_count, name, "write is_a('Type'), or is_a(value, 'Type')");
  }
  const NodeId value = given.size() == 2 ? expression(given.front()).node : emit(Op::self);
  const Syntax wanted = given.back();
  const bool is_bare = wanted.node().end_token == wanted.node().first_token + 1 &&
                       wanted.token().kind == TokenKind::name && !variable(wanted.text());
  const NodeId type =
      is_bare ? emit(Op::string, text_id(std::string(wanted.text()))) : expression(wanted).node;
  if (target_.code.nodes[type].op != Op::string) {
    return defect(Problem::type_mismatch, wanted, "is_a takes the name of a type, written out");
  }
  complete_names(type, wanted, false, Problem::undefined_name);
  const NodeId types = emit(Op::builtin, static_cast<std::int64_t>(Builtin::type_of), {value});
  return {emit(Op::in, 0, {type, types}), {TypeKind::boolean}};
}

std::optional<BodyCompiler::Typed> BodyCompiler::outer_call(Syntax name, Syntax arguments,
                                                            NodeId self) {
  if (is_query_ && arguments && same_name(name.text(), "is_a")) {
    return type_test(name, arguments);
  }
  const auto found = std::ranges::find_if(
      functions_, [&](const OuterFunction& each) { return same_name(each.name, name.text()); });
  if (found == functions_.end()) {
    return std::nullopt;
  }
  std::vector<NodeId> operands;
  for (const Syntax argument : arguments.children()) {
    operands.push_back(expression(argument).node);
  }
  if (operands.size() == found->parameter_count) {
    operands.insert(operands.begin(), self != no_id ? self : emit(Op::self));
  } else if (operands.size() != found->parameter_count + 1) {
    return defect(Problem::argument_count, name,
                  fmt::format("'{}' takes {}, perhaps after an instance, not {}", name.text(),
                              counted(found->parameter_count, "argument"), operands.size()));
  }
  const std::int64_t number = std::ssize(schema_.algorithms) + (found - functions_.begin());
  return Typed{target_.code.add(Op::call, number, operands)};
}

BodyCompiler::Typed BodyCompiler::through_elements(const Typed& base, Syntax qualifier) {
  Typed element = base;
  while (family(element) == Family::aggregate) {
    element.type = facts_.element_of(element.type);
  }
  const Syntax name = qualifier.first();
  const Typed step = qualifier.token().is(".") ? attribute(element, name) : group(element, name);
  if (Node& node = target_.code.nodes[step.node]; node.op == Op::attribute) {
    node.op = Op::named_attribute;
    node.value = text_id(to_upper(name.text()));
  }
  return {step.node, {TypeKind::aggregate}};
}

} // namespace expressdb::express
