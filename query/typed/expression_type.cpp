#include "query/typed/expression_type.hpp"

#include "core/text/text.hpp"

#include <algorithm>

namespace expressdb {
namespace {

TypeSurvey only(TypeSurvey::Kind kind) {
  return {kind, 0, 0};
}

class ExpressionTyper {
public:
  ExpressionTyper(const QueryDefinition& definition, const Schema& schema,
                  const CompiledExpression& compiled)
      : definition_(definition), schema_(schema), compiled_(compiled) {}

  [[nodiscard]] TypeSurvey whole() const { return of(compiled_.expression.root); }

private:
  [[nodiscard]] TypeSurvey of(NodeId id) const {
    const Node& node = compiled_.code.nodes[id];
    const std::span<const NodeId> operands = compiled_.code.operands_of(node);
    switch (node.op) {
    case Op::indeterminate: return {};
    case Op::integer:
    case Op::integer_divide:
    case Op::modulo: return only(TypeSurvey::integer);
    case Op::real:
    case Op::divide: return only(TypeSurvey::real);
    case Op::string:
    case Op::binary:
    case Op::enumeration_item:
    case Op::slice: return only(TypeSurvey::text);
    case Op::self:
    case Op::group: return only(TypeSurvey::reference);
    case Op::population: return only(TypeSurvey::reference).of_list();
    case Op::variable: return of_variable(node.id());
    case Op::constant: return declared(schema_.constants[node.id()].type);
    case Op::attribute:
      return of_attribute(node.id(), compiled_.code.nodes[operands[0]].op == Op::self);
    case Op::named_attribute: return of_namesakes(compiled_.code.texts[node.id()]);
    case Op::index: {
      const TypeSurvey indexed = of(operands[0]);
      return indexed.is_only(TypeSurvey::text) ? indexed : indexed.of_elements();
    }
    case Op::aggregate: return of_all(operands).of_list();
    case Op::repeated:
    case Op::query:
    case Op::negate: return of(operands[0]);
    case Op::call: return of_call(node.id());
    case Op::builtin: return of_builtin(static_cast<Builtin>(node.value), operands);
    case Op::add:
    case Op::subtract:
    case Op::multiply: {
      const TypeSurvey both = of_all(operands);
      return both.shallowest == both.deepest ? both : only(TypeSurvey::unknown);
    }
    case Op::power: return only(TypeSurvey::real);
    case Op::construct:
    case Op::combine: return only(TypeSurvey::text);
    default: return only(gives_logical(node.op) ? TypeSurvey::boolean : TypeSurvey::unknown);
    }
  }

  static bool gives_logical(Op op) {
    return op == Op::logical || op == Op::interval || op == Op::logical_not ||
           (op >= Op::logical_and && op <= Op::like);
  }

  [[nodiscard]] TypeSurvey of_all(std::span<const NodeId> nodes) const {
    TypeSurvey survey;
    for (const NodeId node : nodes) {
      survey.add(of(node));
    }
    return survey;
  }

  [[nodiscard]] TypeSurvey declared(TypeId type) const {
    TypeSurvey survey;
    survey.add(schema_, type);
    return survey;
  }

  [[nodiscard]] TypeSurvey of_attribute(AttributeId original, bool is_of_self) const {
    const std::vector<Member> members =
        is_of_self ? schema_.members(schema_.find_entity(definition_.entity))
                   : std::vector<Member>();
    const auto member = std::ranges::find(members, original, &Member::original);
    return declared(
        schema_.attributes[member != members.end() ? member->effective : original].type);
  }

  /// Which attribute is meant shows only at run time, so all of that name must agree.
  [[nodiscard]] TypeSurvey of_namesakes(std::string_view name) const {
    TypeSurvey survey;
    for (const Attribute& attribute : schema_.attributes) {
      if (equal_ignoring_case(attribute.name, name)) {
        const TypeSurvey own = declared(attribute.type);
        if (survey.kinds != 0 && survey.column_type() != own.column_type()) {
          return only(TypeSurvey::unknown);
        }
        survey.add(own);
      }
    }
    return survey;
  }

  [[nodiscard]] TypeSurvey of_variable(std::uint32_t slot) const {
    if (slot >= compiled_.parameters.size()) {
      return only(TypeSurvey::unknown);
    }
    const std::string& name = compiled_.parameters[slot];
    const std::optional<std::size_t> position = variable_position(definition_, name);
    if (!position) {
      TypeSurvey survey;
      survey.add(definition_.parameters.at(to_upper(name)));
      return survey;
    }
    if (*position < definition_.each.size()) {
      return ExpressionTyper(definition_, schema_, definition_.each[*position].aggregate)
          .whole()
          .of_elements();
    }
    const Summary& summary = definition_.summaries[*position - definition_.each.size()];
    return summary.kind == SummaryKind::count ? only(TypeSurvey::integer)
           : summary.kind == SummaryKind::average
               ? only(TypeSurvey::real)
               : ExpressionTyper(definition_, schema_, summary.argument).whole();
  }

  [[nodiscard]] TypeSurvey of_call(AlgorithmId called) const {
    if (called < schema_.algorithms.size()) {
      return declared(schema_.algorithms[called].result);
    }
    const QueryFunction& function = definition_.functions.at(called - schema_.algorithms.size());
    TypeSurvey survey;
    survey.add(function.typical_result);
    return survey.kinds != 0 ? survey : only(TypeSurvey::unknown);
  }

  [[nodiscard]] TypeSurvey of_builtin(Builtin builtin, std::span<const NodeId> arguments) const {
    switch (builtin) {
    case Builtin::abs:
    case Builtin::nvl: return of_all(arguments);
    case Builtin::blength:
    case Builtin::hibound:
    case Builtin::hiindex:
    case Builtin::length:
    case Builtin::lobound:
    case Builtin::loindex:
    case Builtin::size_of: return only(TypeSurvey::integer);
    case Builtin::exists:
    case Builtin::odd:
    case Builtin::value_in:
    case Builtin::value_unique: return only(TypeSurvey::boolean);
    case Builtin::format: return only(TypeSurvey::text);
    case Builtin::rolesof:
    case Builtin::type_of: return only(TypeSurvey::text).of_list();
    case Builtin::usedin: return only(TypeSurvey::reference).of_list();
    default: return only(TypeSurvey::real);
    }
  }

  const QueryDefinition& definition_;
  const Schema& schema_;
  const CompiledExpression& compiled_;
};

} // namespace

std::vector<TypeSurvey> declared_types(const Query& query) {
  const QueryDefinition& definition = query.definition();
  const Schema* schema = definition.schema ? definition.schema.get() : query.model().schema().get();
  const EntityId entity = schema != nullptr ? schema->find_entity(definition.entity) : no_id;
  if (entity == no_id) {
    return std::vector<TypeSurvey>(query.columns().size());
  }
  std::vector<TypeSurvey> types;
  for (const CompiledExpression& selected : definition.select) {
    types.push_back(ExpressionTyper(definition, *schema, selected).whole());
  }
  if (types.empty()) {
    for (const Member slot : schema->slots(entity)) {
      types.emplace_back().add(*schema, schema->attributes[slot.effective].type);
    }
    for (const EachElement& each : definition.each) {
      types.push_back(ExpressionTyper(definition, *schema, each.aggregate).whole().of_elements());
    }
  }
  return types;
}

} // namespace expressdb
