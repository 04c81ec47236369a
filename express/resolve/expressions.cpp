#include "express/resolve/body_compiler.hpp"

#include <expressdb/core/value.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <numbers>

namespace expressdb::express {
namespace {

Op binary_operation(const Token& token) {
  static constexpr auto operators = std::to_array<std::pair<std::string_view, Op>>(
      {{"+", Op::add},         {"=", Op::equal},
       {"IN", Op::in},         {"AND", Op::logical_and},
       {"OR", Op::logical_or}, {"XOR", Op::logical_xor},
       {"-", Op::subtract},    {"*", Op::multiply},
       {"/", Op::divide},      {"DIV", Op::integer_divide},
       {"MOD", Op::modulo},    {"**", Op::power},
       {"||", Op::combine},    {"<>", Op::not_equal},
       {"<", Op::less},        {"<=", Op::less_equal},
       {">", Op::greater},     {">=", Op::greater_equal},
       {":=:", Op::same},      {":<>:", Op::not_same},
       {"LIKE", Op::like}});
  return std::ranges::find(operators, token.spelling(), &std::pair<std::string_view, Op>::first)
      ->second;
}

/// What both operands must be, and what comes out, where the operator alone decides that.
std::optional<std::pair<Family, TypeKind>> fixed_signature(Op op) {
  switch (op) {
  case Op::logical_and:
  case Op::logical_or:
  case Op::logical_xor: return {{Family::logical, TypeKind::logical}};
  case Op::divide:
  case Op::integer_divide:
  case Op::modulo:
  case Op::power: return {{Family::number, TypeKind::number}};
  case Op::like: return {{Family::string, TypeKind::logical}};
  case Op::combine: return {{Family::entity, TypeKind::generic_entity}};
  default: return std::nullopt;
  }
}

} // namespace

BodyCompiler::Typed BodyCompiler::expression(Syntax syntax) {
  switch (syntax.rule()) {
  case Rule::unary: return unary(syntax);
  case Rule::primary: return primary(syntax);
  case Rule::literal: return literal(syntax);
  case Rule::aggregate_value: return aggregate_value(syntax);
  case Rule::interval: return interval(syntax);
  case Rule::query: return query(syntax);
  case Rule::self:
    return self_ ? Typed{emit(Op::self), *self_}
                 : defect(Problem::misused_name, syntax,
                          "SELF has a meaning only within an entity or a type");
  default: return operations(syntax);
  }
}

BodyCompiler::Typed BodyCompiler::operations(Syntax syntax) {
  Syntax left_syntax = syntax.first();
  Typed left = expression(left_syntax);
  for (Syntax operand = left_syntax.next(); operand; operand = operand.next()) {
    const Op op = binary_operation(operand.token_before());
    const Typed right = expression(operand);
    const StaticType type = operation_type(op, left, left_syntax, right, operand);
    const bool compares_names = op == Op::in || op == Op::multiply || op == Op::subtract ||
                                (op >= Op::equal && op <= Op::greater_equal);
    if (is_query_ && compares_names) {
      complete_names_beside(left.node, right.node, left_syntax);
      complete_names_beside(right.node, left.node, operand);
    } else if (compares_names) {
      check_type_strings_beside(left.node, left_syntax, right.node);
      check_type_strings_beside(right.node, operand, left.node);
    }
    left = {emit(op, 0, {left.node, right.node}), type};
  }
  return left;
}

StaticType BodyCompiler::operation_type(Op op, const Typed& left, Syntax left_syntax,
                                        const Typed& right, Syntax right_syntax) {
  const std::string role = "'" + std::string(right_syntax.token_before().spelling()) + "'";
  if (const auto signature = fixed_signature(op)) {
    require(left, left_syntax, signature->first, role);
    require(right, right_syntax, signature->first, role);
    return {signature->second};
  }
  if (op == Op::in) {
    require(right, right_syntax, Family::aggregate, role);
    check_comparable(left.type, facts_.element_of(right.type), right_syntax);
    return {TypeKind::logical};
  }
  if (op != Op::add && op != Op::subtract && op != Op::multiply) {
    check_comparable(left.type, right.type, right_syntax);
    return {TypeKind::logical};
  }
  if (family(left) == Family::aggregate || family(right) == Family::aggregate) {
    // A union may hold more kinds of element than either side.
    return op != Op::add && family(left) == Family::aggregate ? left.type
                                                              : StaticType{TypeKind::aggregate};
  }
  if (family(left) == Family::any || family(right) == Family::any) {
    return {};
  }
  const bool joins =
      op == Op::add && (family(left) == Family::string || family(left) == Family::binary);
  const Family operands = joins ? family(left) : Family::number;
  require(left, left_syntax, operands, role);
  require(right, right_syntax, operands, role);
  return family(left) == operands && family(right) == operands
             ? StaticType{joins ? left.type.kind : TypeKind::number}
             : StaticType{};
}

void BodyCompiler::check_comparable(StaticType left, StaticType right, Syntax right_syntax) {
  if (!facts_.may_agree(left, right)) {
    warn(Problem::type_mismatch, right_syntax,
         fmt::format("this compares {} with {}", facts_.describe(left), facts_.describe(right)));
  }
}

BodyCompiler::Typed BodyCompiler::unary(Syntax syntax) {
  if (syntax.token().is("NOT")) {
    return {emit(Op::logical_not, 0, {checked(syntax.first(), Family::logical, "NOT")}),
            {TypeKind::logical}};
  }
  const NodeId operand = checked(syntax.first(), Family::number, "a sign");
  return {syntax.token().is("-") ? emit(Op::negate, 0, {operand}) : operand, {TypeKind::number}};
}

BodyCompiler::Typed BodyCompiler::literal(Syntax syntax) {
  const Token& token = syntax.token();
  const std::string_view text = syntax.text();
  const auto parsed = [&](auto number) {
    if (std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc()) {
      warn(Problem::invalid_literal, syntax, "this number does not fit into 64 bits");
    }
    return number;
  };
  const auto real = [&](double number) {
    return Typed{emit(Op::real, std::bit_cast<std::int64_t>(number)), {TypeKind::real}};
  };
  switch (token.kind) {
  case TokenKind::integer: return {emit(Op::integer, parsed(std::int64_t{0})), {TypeKind::integer}};
  case TokenKind::real: return real(parsed(0.0));
  case TokenKind::string:
    return {emit(Op::string, text_id(string_value(text))), {TypeKind::string}};
  case TokenKind::binary:
    return {emit(Op::binary, text_id(std::string(text.substr(1)))), {TypeKind::binary}};
  default: break;
  }
  if (token.is("?")) {
    return {emit(Op::indeterminate)};
  }
  if (token.is("PI") || token.is("CONST_E")) {
    return real(token.is("PI") ? std::numbers::pi : std::numbers::e);
  }
  const Logical value = token.is("TRUE")    ? Logical::true_
                        : token.is("FALSE") ? Logical::false_
                                            : Logical::unknown;
  return {emit(Op::logical, static_cast<std::int64_t>(value)), {TypeKind::logical}};
}

BodyCompiler::Typed BodyCompiler::aggregate_value(Syntax syntax) {
  std::vector<NodeId> elements;
  for (Syntax element = syntax.first(); element; element = element.next()) {
    const NodeId value = expression(element.first()).node;
    element_places_.emplace(value, element.first());
    const Syntax count = element.first().next();
    elements.push_back(
        count ? emit(Op::repeated, 0, {value, checked(count, Family::number, "a repetition")})
              : value);
  }
  return {target_.code.add(Op::aggregate, 0, elements), {TypeKind::aggregate}};
}

BodyCompiler::Typed BodyCompiler::interval(Syntax syntax) {
  const Syntax middle = syntax.first().next();
  const Typed low = expression(syntax.first());
  const Typed item = expression(middle);
  const Typed high = expression(middle.next());
  check_comparable(low.type, item.type, middle);
  check_comparable(item.type, high.type, middle.next());
  const int inclusive =
      (middle.token_before().is("<=") ? 1 : 0) | (middle.next().token_before().is("<=") ? 2 : 0);
  return {emit(Op::interval, inclusive, {low.node, item.node, high.node}), {TypeKind::logical}};
}

BodyCompiler::Typed BodyCompiler::query(Syntax syntax) {
  const Syntax source_syntax = syntax.first().next();
  const Typed source = expression(source_syntax);
  require(source, source_syntax, Family::aggregate, "QUERY");
  const std::uint32_t slot = add_variable(syntax.first().text(), facts_.element_of(source.type));
  const NodeId condition = checked(source_syntax.next(), Family::logical, "a QUERY's condition");
  locals_.pop_back();
  return {emit(Op::query, slot, {source.node, condition}),
          family(source) == Family::aggregate ? source.type : StaticType{TypeKind::aggregate}};
}

} // namespace expressdb::express
