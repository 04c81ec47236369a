#include "runtime/evaluator/preparer.hpp"

#include "core/text/text.hpp"
#include "runtime/evaluator/evaluator.hpp"
#include "runtime/evaluator/statements.hpp"

#include <expressdb/runtime/query.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::evaluator {
namespace {

bool is_costly_itself(const Term& term) {
  return term.op == Op::call || term.op == Op::query || term.op == Op::repeat ||
         term.op == Op::population || term.is_builtin(Builtin::usedin) ||
         term.is_builtin(Builtin::rolesof);
}

bool depends_on_operands_alone(const Term& term) {
  return (term.op >= Op::negate && term.op <= Op::like) || term.op == Op::aggregate ||
         term.op == Op::index || term.op == Op::slice || term.op == Op::interval ||
         term.op == Op::construct ||
         (term.op == Op::builtin && term.action != nullptr && !is_costly_itself(term));
}

bool is_comparison(const Term& term) {
  return term.op >= Op::equal && term.op <= Op::greater_equal;
}

/// Lets a count that is only compared with a number stop once it has passed that number.
void limit_count(Term& count, const Term& number) {
  if (count.action == count_matches && number.is_constant && number.constant.is(Kind::integer) &&
      number.constant.integer() < INT64_MAX) {
    count.enough = std::max<std::int64_t>(number.constant.integer(), 0) + 1;
  }
}

} // namespace

std::size_t count_uses(const Term& term, std::uint32_t slot) {
  std::size_t uses = term.is_variable(slot) ? 1 : 0;
  for (const Term* operand : term.operands) {
    uses += count_uses(*operand, slot);
  }
  return uses;
}

std::vector<Term*> conjuncts_of(Term& condition) {
  std::vector<Term*> conjuncts{&condition};
  for (std::size_t at = 0; at < conjuncts.size();) {
    const Term& term = *conjuncts[at];
    if (term.op == Op::logical_and && !term.is_constant) {
      conjuncts[at] = term.operands[0];
      conjuncts.push_back(term.operands[1]);
    } else {
      ++at;
    }
  }
  return conjuncts;
}

Preparer::Preparer(Evaluator& evaluator)
    : evaluator_(evaluator), schema_(evaluator.schema()), routines_(schema_.algorithms.size()) {}

Term& Preparer::constant(Datum value) {
  return terms_.emplace_back(
      Term{.action = give_constant, .is_constant = true, .constant = std::move(value)});
}

Term& Preparer::defect(std::string reason) {
  return terms_.emplace_back(
      Term{.action = report_defect, .constant = Datum::owning(Kind::string, std::move(reason))});
}

Term& Preparer::statement(Op op, std::vector<Term*> operands) {
  const bool is_costly = std::ranges::any_of(operands, &Term::is_costly);
  return terms_.emplace_back(
      Term{.op = op, .operands = std::move(operands), .is_costly = is_costly});
}

Term& Preparer::variable(std::uint32_t slot, const Scope& scope) {
  if (const auto found = scope.substitutes.find(slot); found != scope.substitutes.end()) {
    return *found->second;
  }
  Term& term =
      terms_.emplace_back(Term{.action = action_of(Op::variable), .op = Op::variable, .id = slot});
  if (scope.routine != nullptr && slot < scope.routine->algorithm->variables.size()) {
    term.type = scope.routine->algorithm->variables[slot].type;
  } else if (const auto found = scope.sources.find(slot); found != scope.sources.end()) {
    term.source = found->second;
  }
  return term;
}

Term& Preparer::root(const Expression& expression, Scope& scope) {
  if (!expression.defect.empty() || expression.root == no_id) {
    return defect("the schema is defective: " + expression.defect);
  }
  Term& term = prepare(expression.root, scope);
  term.frame_size = std::max(term.frame_size, expression.frame_size);
  return term;
}

Term& Preparer::expression(const Expression& expression, const Declared& self) {
  Term*& known = expressions_[&expression];
  if (known == nullptr) {
    Scope scope{.code = schema_.code, .self = self};
    known = &root(expression, scope);
  }
  return *known;
}

Term& Preparer::expression(const CompiledExpression& compiled,
                           std::span<const std::optional<Datum>> parameters,
                           const std::vector<QueryFunction>& functions) {
  Scope scope{.code = compiled.code, .functions = &functions};
  for (std::uint32_t slot = 0; slot < parameters.size(); ++slot) {
    if (parameters[slot]) {
      scope.substitutes[slot] = &constant(*parameters[slot]);
    }
  }
  return root(compiled.expression, scope);
}

const Routine& Preparer::prepare_routine(AlgorithmId id) {
  const Algorithm& algorithm = schema_.algorithms[id];
  auto routine = std::make_unique<Routine>(Routine{.algorithm = &algorithm, .id = id});
  routine->shows_all_uses =
      std::ranges::count(schema_.algorithms, id, &Algorithm::parent) == 0 &&
      std::ranges::none_of(algorithm.variables, [&](const Variable& local) {
        return local.type != no_id &&
               evaluator_.reader().typing(local.type).resolved->kind == TypeKind::array;
      });
  Scope scope{schema_.code, routine.get()};
  std::vector<Term*> statements;
  if (!algorithm.defect.empty()) {
    statements.push_back(&defect(
        fmt::format("the schema is defective in {}: {}", algorithm.name, algorithm.defect)));
  } else {
    for (std::uint32_t slot = 0; slot < algorithm.variables.size(); ++slot) {
      if (const NodeId value = algorithm.variables[slot].initial_value; value != no_id) {
        statements.push_back(
            &statement(Op::assign, {&variable(slot, scope), &prepare(value, scope)}));
      }
    }
    if (algorithm.body != no_id) {
      statements.push_back(&prepare(algorithm.body, scope));
    }
  }
  routine->body = &statement(Op::block, std::move(statements));
  for (const WhereRule& rule : algorithm.where_rules) {
    routine->where_rules.push_back(&root(rule.condition, scope));
  }
  routine->is_worth_remembering =
      evaluator_.optimises() && algorithm.kind == AlgorithmKind::function &&
      algorithm.parent == no_id && routine->body->is_costly && algorithm.parameter_count <= 4;
  routine->has_visited_set = prepare_visited_set(*routine);
  // Folding a constant may have run, and so prepared, this very routine.
  if (!routines_[id]) {
    routines_[id] = std::move(routine);
  }
  return *routines_[id];
}

Term& Preparer::schema_constant(ConstantId id) {
  const Constant& declared = schema_.constants.at(id);
  Term& definition = expression(declared.value);
  if (definition.action == report_defect) {
    return defect(std::string(definition.constant.text()));
  }
  if (!definition.is_constant) {
    definition.constant = evaluator_.evaluate(definition, {});
    definition.is_constant = true;
    mark_as_constant(definition.constant);
  }
  Datum value = definition.constant;
  evaluator_.conform(value, declared.type, Fit::variable);
  Term& term = constant(std::move(value));
  term.type = declared.type;
  return term;
}

Term& Preparer::literal(const Node& node, const Scope& scope) {
  switch (node.op) {
  case Op::integer: return constant(Datum::of_integer(node.value));
  case Op::real: return constant(Datum::of_real(node.real()));
  case Op::logical: return constant(static_cast<Logical>(node.value));
  case Op::string: return constant(Datum::viewing(Kind::string, scope.code.texts.at(node.id())));
  case Op::binary: return constant(Datum::viewing(Kind::binary, scope.code.texts.at(node.id())));
  case Op::enumeration_item: {
    Datum item = Datum::viewing(Kind::enumeration, scope.code.texts.at(node.id()));
    if (node.operand_count != 0) {
      const Node& type = scope.code.nodes[scope.code.operands_of(node)[0]];
      if (type.op == Op::integer && type.id() < schema_.defined_types.size()) {
        item.set_type(type.id());
      }
    }
    return constant(std::move(item));
  }
  default: return constant({});
  }
}

Term& Preparer::alias(const Node& node, Scope& scope) {
  const std::span<const NodeId> operands = scope.code.operands_of(node);
  // The indexes of the target count as they are on entry. They wait in the slot of the alias.
  Term& slot = variable(node.id(), scope);
  Term& indexes = statement(Op::aggregate, {});
  indexes.action = action_of(Op::aggregate);
  scope.substitutes[node.id()] =
      &with_indexes_replaced(prepare(operands[0], scope), terms_, [&](Term& index) -> Term& {
        indexes.operands.push_back(&index);
        Term& kept =
            statement(Op::index, {&slot, &constant(Datum::of_size(indexes.operands.size()))});
        kept.action = action_of(Op::index);
        return kept;
      });
  Term& body = prepare(operands[1], scope);
  scope.substitutes.erase(node.id());
  return statement(Op::block, {&statement(Op::assign, {&slot, &indexes}), &body});
}

Term& Preparer::prepare(NodeId id, Scope& scope) {
  evaluator_.check_depth();
  const Node& node = scope.code.nodes.at(id);
  if (node.op <= Op::enumeration_item) {
    return literal(node, scope);
  }
  switch (node.op) {
  case Op::variable: return variable(node.id(), scope);
  case Op::constant: return schema_constant(node.id());
  case Op::alias: return alias(node, scope);
  default: break;
  }
  std::vector<Term*> operands;
  for (const NodeId operand : scope.code.operands_of(node)) {
    operands.push_back(&prepare(operand, scope));
    if (node.op == Op::query) {
      scope.sources[node.id()] = operands.front();
    }
  }
  Term& term = statement(node.op, std::move(operands));
  term.id = node.id();
  term.action =
      node.op == Op::builtin ? builtin_action(static_cast<Builtin>(node.id())) : action_of(node.op);
  term.is_costly = term.is_costly || is_costly_itself(term);
  if (scope.functions != nullptr && (node.op == Op::named_attribute || node.op == Op::group)) {
    term.action = follow_path;
  }
  if (scope.functions != nullptr && node.op == Op::call && node.id() >= routines_.size()) {
    term.op = Op::indeterminate;
    term.action = call_query_function;
    term.function = &scope.functions->at(node.id() - routines_.size());
  } else if (node.op == Op::named_attribute) {
    term.constant = Datum::viewing(Kind::string, scope.code.texts.at(node.id()));
  } else if (node.op == Op::assign) {
    specialise_assignment(term, scope);
  } else if (node.op == Op::construct) {
    resolve_constructor(term);
  } else if (node.op == Op::self) {
    term.id = scope.self.entity;
    term.type = scope.self.type;
  }
  choose_meaning(term);
  if (evaluator_.optimises()) {
    choose_shortcut(term);
    fold(term);
  }
  return term;
}

void Preparer::resolve_constructor(Term& term) {
  term.layout = &evaluator_.reader().layout_of(std::span(&term.id, 1));
  const std::vector<Member>& slots = term.layout->shape->slots;
  for (const Member slot : slots) {
    if (term.operands.size() == slots.size() ||
        schema_.attributes[slot.original].owner == term.id) {
      term.accesses.push_back(term.layout->find(slot.original));
    }
  }
  if (term.accesses.size() != term.operands.size()) {
    term = defect(fmt::format("the schema is defective: {} is constructed with {} in place of {}",
                              schema_.entities[term.id].name,
                              counted(term.operands.size(), "value"), term.accesses.size()));
  }
}

void Preparer::fold(Term& term) {
  const auto is_known = [&](const Term* operand) {
    return operand->is_constant || (term.op == Op::combine && operand->action == give_copy);
  };
  if (!depends_on_operands_alone(term) || !std::ranges::all_of(term.operands, is_known)) {
    return;
  }
  const std::uint64_t errors_before = evaluator_.error_count();
  Datum value = evaluator_.evaluate(term, {});
  // An error has to be met each time that the expression is, and a constant `?` stands for a
  // control that REPEAT leaves out.
  if (evaluator_.take_back_errors(errors_before) || !value.exists()) {
    return;
  }
  if (term.op == Op::construct || term.op == Op::combine) {
    term.action = give_copy;
    term.constant = std::move(value);
  } else if (!value.is(Kind::aggregate) || term.op == Op::aggregate ||
             std::ranges::all_of(term.operands, [](Term* each) { return each->type == no_id; })) {
    // Otherwise the declared type of an operand would be lost.
    term = {.action = give_constant, .is_constant = true, .constant = std::move(value)};
  }
}

void Preparer::choose_meaning(Term& term) {
  const std::vector<Term*>& operands = term.operands;
  if ((term.op == Op::equal || term.op == Op::not_equal) &&
      (operands[0]->op == Op::group || operands[1]->op == Op::group)) {
    term.action = compare_groups;
  } else if (is_comparison(term)) {
    limit_count(*operands[0], *operands[1]);
    limit_count(*operands[1], *operands[0]);
  } else if (term.is_builtin(Builtin::size_of) && operands.at(0)->op == Op::query) {
    term.action = count_matches;
  } else if (term.is_builtin(Builtin::usedin) && operands.at(1)->is_constant &&
             operands[1]->constant.is(Kind::string)) {
    term.role = evaluator_.type_names().role_named(operands[1]->constant.text());
  }
}

void Preparer::choose_shortcut(Term& term) {
  std::vector<Term*>& operands = term.operands;
  const auto is_inverse = [&](const Term* operand) {
    return operand->op == Op::attribute &&
           schema_.attributes[operand->id].kind == AttributeKind::inverse &&
           schema_.resolve(schema_.attributes[operand->id].type).is_aggregate();
  };
  const auto tests_types = [&](std::size_t side) {
    return operands[side]->is_builtin(Builtin::type_of) && operands[1 - side]->is_constant;
  };
  if (term.op == Op::logical_and || term.op == Op::logical_or) {
    // Expressions have no side effects, so the cheaper operand may decide.
    if (operands[0]->is_costly && !operands[1]->is_costly) {
      std::swap(operands[0], operands[1]);
    }
  } else if (term.op == Op::multiply && std::ranges::count_if(operands, is_inverse) == 1) {
    term.id = is_inverse(operands[0]) ? 0 : 1;
    term.action = intersect_inverse;
  } else if ((term.op == Op::in || term.op == Op::multiply) && (tests_types(0) || tests_types(1))) {
    term.action = test_type;
  } else if (is_comparison(term) && operands[0]->is_builtin(Builtin::size_of) &&
             operands[0]->action != count_matches && operands[1]->is_constant &&
             operands[1]->constant.is(Kind::integer)) {
    term.action = compare_size;
  } else if (term.role) {
    term.action = used_in_role;
  }
}

void Preparer::specialise_assignment(Term& term, const Scope& scope) {
  const Term& target = *term.operands[0];
  if (target.op != Op::variable || scope.routine == nullptr) {
    return;
  }
  bool only_adds = target.type != no_id;
  Term** leftmost = &term.operands[1];
  while ((*leftmost)->op == Op::add || (*leftmost)->op == Op::subtract) {
    only_adds = only_adds && (*leftmost)->op == Op::add;
    leftmost = (*leftmost)->operands.data();
  }
  if (!(*leftmost)->is_variable(target.id)) {
    return;
  }
  term.appends = only_adds;
  if (evaluator_.optimises() && scope.routine->shows_all_uses &&
      count_uses(*term.operands[1], target.id) == 1) {
    *leftmost = &terms_.emplace_back(**leftmost);
    (*leftmost)->action = take_variable;
  }
}

} // namespace expressdb::evaluator
