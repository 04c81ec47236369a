#include "runtime/evaluator/outline.hpp"

#include "runtime/evaluator/conversion.hpp"

#include <algorithm>

namespace expressdb::evaluator {
namespace {

/// Known forms are short.
constexpr std::size_t longest_outline = 1000;

bool only_tests_type(const Term& term, std::uint32_t slot) {
  if (term.op == Op::logical_or || term.op == Op::logical_and || term.op == Op::logical_not) {
    return std::ranges::all_of(term.operands,
                               [&](const Term* each) { return only_tests_type(*each, slot); });
  }
  return term.op == Op::in && term.action == test_type && term.operands[0]->is_constant &&
         term.operands[1]->operands.at(0)->is_variable(slot);
}

class Outliner {
public:
  Outliner(const Routine& routine, Evaluator& evaluator)
      : routine_(routine), evaluator_(evaluator) {}

  Outline finish() && {
    write(*routine_.body);
    outline_.text += "gives" + letter_of(routine_.algorithm->result);
    return std::move(outline_);
  }

private:
  std::string letter_of(TypeId type) {
    if (type == no_id || !evaluator_.reader().typing(type).resolved->is_aggregate()) {
      return {};
    }
    const Typing& typing = evaluator_.reader().typing(type);
    const Type& resolved = *typing.resolved;
    const bool is_plain = typing.name == Datum::untyped && !typing.has_computed_bounds &&
                          resolved.lower.value.value_or(0) == 0 && !resolved.upper.value;
    return is_plain && resolved.kind == TypeKind::set   ? "S"
           : is_plain && resolved.kind == TypeKind::bag ? "B"
                                                        : "?";
  }

  std::string name_of_variable(std::uint32_t slot) {
    if (slot < routine_.algorithm->parameter_count) {
      return "p" + std::to_string(slot);
    }
    const auto number = std::ranges::find(slots_, slot) - slots_.begin();
    if (number == std::ssize(slots_)) {
      slots_.push_back(slot);
    }
    return "v" + std::to_string(number);
  }

  void write_as(std::string_view name, std::span<Term* const> operands) {
    outline_.text.append(name).append("(");
    for (Term* const& operand : operands) {
      outline_.text += &operand == operands.data() ? "" : ",";
      write(*operand);
    }
    outline_.text += ")";
  }

  void write_repeat(const Term& term) {
    const auto is = [&](std::size_t at, std::string_view text) {
      return term.operands[at]->is_constant && describe(term.operands[at]->constant) == text;
    };
    const bool only_counts =
        term.id != no_id && is(0, "1") && (is(2, "?") || is(2, "1")) && is(3, "?") && is(4, "?");
    write_as(only_counts ? "count_" + name_of_variable(term.id) : "?",
             std::array{term.operands[1], term.operands[5]});
  }

  void write(Term& term) {
    if (outline_.text.size() > longest_outline) {
      return;
    }
    const std::span<Term* const> operands = term.operands;
    if (term.is_constant) {
      outline_.text += describe(term.constant);
    } else if (term.op == Op::variable) {
      outline_.text += name_of_variable(term.id) + letter_of(term.type);
    } else if (term.op == Op::block) {
      for (Term* statement : operands) {
        write(*statement);
        outline_.text += statement->op == Op::block ? "" : " ";
      }
    } else if (term.op == Op::repeat) {
      write_repeat(term);
    } else if (term.role) {
      if (*term.role != Role()) {
        outline_.roles.push_back(*term.role);
      }
      write_as(*term.role == Role() ? "users" : "users_in_role", operands.first(1));
    } else if (term.op == Op::call) {
      if (term.id != routine_.id) {
        outline_.callees.push_back(term.id);
      }
      write_as(term.id == routine_.id ? "recurse" : "call", operands);
    } else if (term.op == Op::query && only_tests_type(*operands[1], term.id)) {
      outline_.filters.push_back(&term);
      write_as("of_types", operands.first(1));
    } else if (term.action == intersect_inverse) {
      outline_.inverses.push_back(operands[term.id]->id);
      write_as("times_inverse", std::array{operands[1 - term.id], operands[term.id]->operands[0]});
    } else {
      write_as(name_of(term), operands);
    }
  }

  static std::string_view name_of(const Term& term) {
    switch (term.op) {
    case Op::assign: return "let";
    case Op::if_else: return "if";
    case Op::return_to: return "return";
    case Op::index: return "at";
    case Op::add: return "plus";
    case Op::greater: return "above";
    case Op::logical_not: return "not";
    case Op::in: return "in";
    default:
      return term.is_builtin(Builtin::size_of) || term.is_builtin(Builtin::hiindex) ? "size" : "?";
    }
  }

  const Routine& routine_;
  Evaluator& evaluator_;
  Outline outline_;
  std::vector<std::uint32_t> slots_;
};

} // namespace

Outline outline_of(const Routine& routine, Evaluator& evaluator) {
  return Outliner(routine, evaluator).finish();
}

} // namespace expressdb::evaluator
