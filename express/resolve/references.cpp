#include "express/resolve/body_compiler.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::express {

BodyCompiler::Typed BodyCompiler::primary(Syntax syntax) {
  const Syntax head = syntax.first();
  Syntax qualifier = head.next();
  Typed value;
  if (!head.is(Rule::name)) {
    value = expression(head);
  } else if (qualifier.is(Rule::arguments)) {
    value = call(head, qualifier, false);
    qualifier = qualifier.next();
  } else if (const auto enumerated = qualified_item(head)) {
    value = *enumerated;
    qualifier = qualifier.next();
  } else {
    value = plain_name(head);
  }
  return qualified(value, qualifier);
}

std::optional<BodyCompiler::Typed> BodyCompiler::variable(std::string_view name) {
  for (std::size_t index = locals_.size(); index-- > 0;) {
    if (same_name(locals_[index].name, name)) {
      return Typed{emit(Op::variable, locals_[index].slot), locals_[index].type};
    }
  }
  AlgorithmId outer = algorithm_ == no_id ? no_id : schema_.algorithms[algorithm_].parent;
  for (; outer != no_id; outer = schema_.algorithms[outer].parent) {
    const std::vector<Variable>& variables = schema_.algorithms[outer].variables;
    for (std::uint32_t slot = 0; slot < variables.size(); ++slot) {
      if (same_name(variables[slot].name, name)) {
        return Typed{emit(Op::outer_variable, slot, {emit(Op::integer, outer)}),
                     facts_.of(variables[slot].type)};
      }
    }
  }
  return std::nullopt;
}

std::optional<BodyCompiler::Typed> BodyCompiler::own_attribute(Syntax name) {
  if (attributes_in_scope_) {
    if (const MemberMatch match = facts_.find_member(self_->target, name.text()); match.member) {
      return member({emit(Op::self), *self_}, name, match);
    }
  }
  return std::nullopt;
}

/// `colour.red`. A variable or attribute called `colour` hides the type only if it can have
/// attributes itself.
std::optional<BodyCompiler::Typed> BodyCompiler::qualified_item(Syntax name) {
  if (!name.next() || !name.next().token().is(".")) {
    return std::nullopt;
  }
  const Meaning meaning = names_.find(name.text());
  if (meaning.kind != Kind::type) {
    return std::nullopt;
  }
  const StaticType type = facts_.of(schema_.defined_types[meaning.id].underlying);
  if (type.kind != TypeKind::enumeration) {
    return std::nullopt;
  }
  std::optional<Typed> hiding = variable(name.text());
  hiding = hiding ? hiding : own_attribute(name);
  if (hiding && compatible(family(*hiding), Family::entity)) {
    return std::nullopt;
  }
  const Syntax wanted = name.next().first();
  const std::vector<std::string>& items = schema_.defined_types[type.target].items;
  const bool is_listed = std::ranges::any_of(
      items, [&](const std::string& each) { return same_name(each, wanted.text()); });
  if (is_listed || !target_.reporter.is_real(Problem::undefined_item, wanted.span())) {
    return item(wanted.text(), type.target);
  }
  Suggester suggester(wanted.text());
  for (const std::string& each : items) {
    suggester.consider(each);
  }
  return defect(Problem::undefined_item, wanted,
                fmt::format("enumeration '{}' has no item '{}'{}", name.text(), wanted.text(),
                            suggester.hint()));
}

BodyCompiler::Typed BodyCompiler::item(std::string_view name, DefinedTypeId type) {
  const std::uint32_t text = text_id(to_upper(name));
  return {type == no_id ? emit(Op::enumeration_item, text)
                        : emit(Op::enumeration_item, text, {emit(Op::integer, type)}),
          {TypeKind::enumeration, type}};
}

BodyCompiler::Typed BodyCompiler::plain_name(Syntax name) {
  if (const auto local = variable(name.text())) {
    return *local;
  }
  if (const auto own = own_attribute(name)) {
    return *own;
  }
  const Meaning meaning = names_.find(name.text());
  const auto population = [&] {
    return Typed{emit(Op::population, meaning.id), {TypeKind::set, meaning.id, true}};
  };
  if (meaning.kind == Kind::constant) {
    return {emit(Op::constant, meaning.id), facts_.of(schema_.constants[meaning.id].type)};
  }
  if (meaning.kind == Kind::entity && algorithm_ != no_id &&
      std::ranges::count(schema_.algorithms[algorithm_].populations, meaning.id) != 0) {
    return population();
  }
  const bool is_call =
      meaning.kind == Kind::function && schema_.algorithms[meaning.id].parameter_count == 0;
  // An enumeration item has no attributes, so it does not hide a function that is followed by one.
  if (meaning.kind == Kind::none && is_query_ && (name.next() || !names_.find_item(name.text()))) {
    if (const auto called = outer_call(name, {})) {
      return *called;
    }
  }
  if (const auto type = names_.find_item(name.text()); type && !is_call) {
    return item(name.text(), *type);
  }
  switch (meaning.kind) {
  case Kind::function: return call(name, {}, false);
  case Kind::entity: return population();
  case Kind::unparsed: return {emit(Op::indeterminate)};
  case Kind::none: return undefined(name, "name");
  default:
    return defect(Problem::misused_name, name,
                  fmt::format("'{}' is {}, not a value", name.text(), described(meaning.kind)));
  }
}

BodyCompiler::Typed BodyCompiler::undefined(Syntax name, std::string_view what) {
  Suggester suggester(name.text());
  if (target_.reporter.wants_hints()) {
    for (const Local& local : locals_) {
      suggester.consider(local.name);
    }
    if (attributes_in_scope_) {
      for (const Member& member : facts_.members(self_->target)) {
        suggester.consider(schema_.attributes[member.effective].name);
      }
    }
    for (const BuiltinInfo& builtin : builtins()) {
      suggester.consider(builtin.name);
    }
    for (const OuterFunction& function : functions_) {
      suggester.consider(function.name);
    }
    names_.suggest(suggester);
  }
  const std::string hint = names_.interface_hint(name.text());
  return defect(Problem::undefined_name, name,
                fmt::format("undefined {} '{}'{}", what, name.text(),
                            hint.empty() ? suggester.hint() : hint));
}

BodyCompiler::Typed BodyCompiler::call(Syntax name, Syntax arguments, bool as_statement) {
  const BuiltinInfo* builtin = find_builtin(name.text());
  const Meaning meaning = names_.find(name.text());
  const Kind wanted = as_statement ? Kind::procedure : Kind::function;
  std::vector<Expected> parameters;
  if (meaning.kind == wanted) {
    const Algorithm& algorithm = schema_.algorithms[meaning.id];
    for (std::uint32_t index = 0; index < algorithm.parameter_count; ++index) {
      parameters.emplace_back(facts_.of(algorithm.variables[index].type));
    }
    return apply(name, arguments, parameters, {.op = Op::call, .value = meaning.id},
                 facts_.of(algorithm.result));
  }
  if (builtin != nullptr && builtin->result.has_value() != as_statement) {
    return apply(name, arguments, builtin->parameters,
                 {.op = Op::builtin, .value = static_cast<std::int64_t>(builtin->builtin)},
                 {builtin->result.value_or(TypeKind::generic)});
  }
  if (meaning.kind == Kind::entity && !as_statement) {
    for (const AttributeId id : schema_.entities[meaning.id].attributes) {
      const Attribute& own = schema_.attributes[id];
      if (own.kind == AttributeKind::stored && own.redeclares == no_id) {
        parameters.emplace_back(facts_.of(own.type));
      }
    }
    return apply(name, arguments, parameters, {.op = Op::construct, .value = meaning.id},
                 {TypeKind::entity, meaning.id});
  }
  if (const auto called = outer_call(name, arguments)) {
    return *called;
  }
  for (const Syntax argument : arguments.children()) {
    expression(argument);
  }
  if (meaning.kind == Kind::unparsed) {
    return {emit(Op::indeterminate)};
  }
  if (meaning.kind == Kind::none && builtin == nullptr) {
    return undefined(name, as_statement ? "procedure" : "function");
  }
  const Kind other = as_statement ? Kind::function : Kind::procedure;
  return defect(Problem::misused_name, name,
                fmt::format("'{}' is {}, not {}", name.text(),
                            described(builtin == nullptr ? meaning.kind : other),
                            described(wanted)));
}

BodyCompiler::Typed BodyCompiler::apply(Syntax name, Syntax arguments,
                                        std::span<const Expected> parameters, Node node,
                                        StaticType result) {
  const std::vector<Syntax> given = arguments.children();
  std::vector<NodeId> operands;
  for (const Syntax argument : given) {
    const Typed value = expression(argument);
    const std::size_t index = operands.size();
    if (given.size() == parameters.size() &&
        !facts_.may_agree(value.type, parameters[index].type)) {
      require(value, argument, parameters[index],
              fmt::format("argument {} of '{}'", index + 1, name.text()));
    }
    const bool is_role =
        node.op == Op::builtin && static_cast<Builtin>(node.value) == Builtin::usedin && index == 1;
    check_type_strings(value.node, argument, is_role ? Naming::role : Naming::perhaps_anything);
    operands.push_back(value.node);
  }
  if (given.size() != parameters.size()) {
    return defect(Problem::argument_count, name,
                  fmt::format("'{}' takes {}, not {}{}", name.text(),
                              counted(parameters.size(), "argument"), given.size(),
                              node.op == Op::construct && given.size() > parameters.size()
                                  ? "; a constructor takes only the entity's own attributes, and "
                                    "'||' joins it to those of its supertypes"
                                  : ""));
  }
  if (is_query_ && node.op == Op::builtin && static_cast<Builtin>(node.value) == Builtin::usedin) {
    complete_names(operands[1], given[1], true, Problem::unknown_type_name);
  }
  return {target_.code.add(node.op, node.value, operands), result};
}

BodyCompiler::Typed BodyCompiler::qualified(Typed base, Syntax qualifier) {
  for (; qualifier.is(Rule::qualifier); qualifier = qualifier.next()) {
    if (is_query_ && family(base) == Family::aggregate && !qualifier.token().is("[")) {
      base = through_elements(base, qualifier);
      continue;
    }
    base = qualifier.token().is(".")    ? attribute(base, qualifier.first())
           : qualifier.token().is("\\") ? group(base, qualifier.first())
                                        : indexed(base, qualifier);
  }
  return base;
}

BodyCompiler::Typed BodyCompiler::attribute(const Typed& base, Syntax name) {
  const bool is_entity = base.type.kind == TypeKind::entity;
  if (is_entity) {
    if (const MemberMatch match = facts_.find_member(base.type.target, name.text()); match.member) {
      return member(base, name, match);
    }
  }
  const std::vector<AttributeId>& candidates = facts_.attributes_named(name.text());
  const bool is_possible = std::ranges::any_of(candidates, [&](AttributeId id) {
    return facts_.may_be(base.type, schema_.attributes[id].owner);
  });
  if (const auto called = is_possible ? std::nullopt : outer_call(name, {}, base.node)) {
    return *called;
  }
  const bool is_enumerated =
      base.type.kind == TypeKind::enumeration || base.type.kind == TypeKind::select;
  if (const auto type =
          is_enumerated && !is_possible ? names_.find_item(name.text()) : std::nullopt) {
    warn(Problem::irregular_item, name,
         fmt::format(
             "an enumeration item follows the name of its type, not a value; write just '{}'",
             name.text()));
    return item(name.text(), *type);
  }
  const bool is_lost = target_.code.nodes[base.node].op == Op::indeterminate;
  if (!is_possible && !is_lost &&
      target_.reporter.is_real(Problem::undefined_attribute, name.span()) &&
      names_.find(name.text()).kind != Kind::unparsed) {
    std::string message = fmt::format("no entity has an attribute '{}'", name.text());
    if (is_entity) {
      message = fmt::format("entity '{}' has no attribute '{}'{}",
                            schema_.entities[base.type.target].name, name.text(),
                            facts_.member_hint(base.type.target, name.text()));
    } else if (!compatible(family(base), Family::entity)) {
      message = fmt::format("{} has no attribute '{}'", described(family(base)), name.text());
    } else if (base.type.kind == TypeKind::select) {
      message = fmt::format("no entity of select '{}' has an attribute '{}'",
                            schema_.defined_types[base.type.target].name, name.text());
    }
    return defect(Problem::undefined_attribute, name, std::move(message));
  }
  return {emit(Op::named_attribute, text_id(to_upper(name.text())), {base.node})};
}

BodyCompiler::Typed BodyCompiler::member(const Typed& base, Syntax name, const MemberMatch& match) {
  const Attribute& found = schema_.attributes[match.member->effective];
  if (match.rival != no_id) {
    warn(Problem::ambiguous_attribute, name,
         fmt::format("both '{0}' and '{1}' have an attribute '{2}', and the first is taken; "
                     "choose with '\\{0}.{2}'",
                     schema_.entities[found.owner].name,
                     schema_.entities[schema_.attributes[match.rival].owner].name, name.text()));
  }
  return {emit(Op::attribute, match.member->original, {base.node}), facts_.of(found.type)};
}

BodyCompiler::Typed BodyCompiler::group(const Typed& base, Syntax name) {
  const Meaning meaning = names_.find(name.text());
  if (meaning.kind == Kind::entity) {
    require(base, name, Family::entity, "what stands before '\\'");
    return {emit(Op::group, meaning.id, {base.node}), {TypeKind::entity, meaning.id}};
  }
  if (meaning.kind == Kind::unparsed) {
    return {emit(Op::indeterminate)};
  }
  return meaning.kind == Kind::none ? undefined(name, "entity")
                                    : defect(Problem::misused_name, name,
                                             fmt::format("'{}' is {}, not an entity", name.text(),
                                                         described(meaning.kind)));
}

BodyCompiler::Typed BodyCompiler::indexed(const Typed& base, Syntax qualifier) {
  const Family indexed = family(base);
  const bool is_text = indexed == Family::string || indexed == Family::binary;
  if (!is_text && !compatible(indexed, Family::aggregate)) {
    warn(Problem::type_mismatch, qualifier,
         fmt::format("{} cannot be indexed", described(indexed)));
  }
  const NodeId first = checked(qualifier.first(), Family::number, "an index");
  if (const Syntax last = qualifier.first().next()) {
    return {emit(Op::slice, 0, {base.node, first, checked(last, Family::number, "an index")}),
            is_text ? base.type : StaticType{}};
  }
  return {emit(Op::index, 0, {base.node, first}),
          is_text ? base.type : facts_.element_of(base.type)};
}

} // namespace expressdb::express
