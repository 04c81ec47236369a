#include "core/text/text.hpp"
#include "tests/support/support.hpp"

#include <expressdb/express/compile.hpp>

#include <fmt/core.h>

using namespace expressdb;

namespace {

struct Language {
  [[nodiscard]] const Entity& entity(std::string_view name) const {
    return schema->entities.at(schema->find_entity(name));
  }
  [[nodiscard]] const DefinedType& type(std::string_view name) const {
    return schema->defined_types.at(schema->find_defined_type(name));
  }
  [[nodiscard]] const Attribute& attribute(std::string_view owner, std::size_t index) const {
    return schema->attributes.at(entity(owner).attributes.at(index));
  }
  [[nodiscard]] std::string slots(std::string_view name) const {
    std::vector<std::string> names;
    for (const Member& member : schema->slots(schema->find_entity(name))) {
      const Attribute& effective = schema->attributes[member.effective];
      names.push_back(effective.kind == AttributeKind::derived ? "*" : effective.name);
    }
    return join(names, " ");
  }

  /// Operators by their sign, and otherwise `value(operands)`.
  static std::string shape_of(const Code& code, NodeId id) {
    static const std::map<Op, std::string> signs{
        {Op::add, "+"},           {Op::subtract, "-"},      {Op::multiply, "*"},
        {Op::power, "**"},        {Op::negate, "neg"},      {Op::logical_not, "not"},
        {Op::logical_or, "or"},   {Op::logical_and, "and"}, {Op::less, "<"},
        {Op::self, "self"},       {Op::indeterminate, "?"}, {Op::block, "block"},
        {Op::return_to, "return"}};
    const Node& node = code.nodes[id];
    std::vector<std::string> operands;
    for (const NodeId operand : code.operands_of(node)) {
      operands.push_back(shape_of(code, operand));
    }
    const std::string prefix = node.op == Op::variable         ? "v"
                               : node.op == Op::outer_variable ? "outer"
                                                               : "";
    return (signs.contains(node.op) ? signs.at(node.op) : prefix + std::to_string(node.value)) +
           (operands.empty() ? "" : "(" + join(operands, " ") + ")");
  }
  [[nodiscard]] std::string shape_of(std::string_view expression) const {
    const auto compiled = express::compile_expression(*schema, no_id, expression, {"a", "b"});
    return shape_of(compiled.code, compiled.expression.root);
  }

  std::string text = read_file(test::source_path("tests/express/language.exp"));
  Diagnostics warnings;
  SchemaPtr schema = express::compile_text(text, "language.exp", &warnings);
};

std::string names_of(const auto& declarations) {
  std::vector<std::string> names;
  for (const Declaration& declaration : declarations) {
    names.push_back(declaration.name);
  }
  return join(names, " ");
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(language_test, Language)

BOOST_AUTO_TEST_CASE(the_whole_language_compiles_without_a_word) {
  BOOST_TEST(warnings.all().empty(), Error(warnings.all()).what());
  BOOST_TEST(schema->version == "{ iso standard 1 }");
  BOOST_TEST(serialize(*deserialize_schema(serialize(*schema))) == serialize(*schema));
}

BOOST_AUTO_TEST_CASE(redeclared_attributes_keep_their_slots) {
  BOOST_TEST(slots("tagged") == "tag code spare");
  BOOST_TEST(slots("marked") == "* code");
  BOOST_TEST(slots("both") == "* code code spare");
  BOOST_TEST(entity("both").unique_rules.at(0).attributes.at(0) == entity("tagged").attributes[1]);
  BOOST_TEST(attribute("point", 1).inverts == entity("shape").attributes[1]);
}

BOOST_AUTO_TEST_CASE(bounds_are_numbers_where_they_can_be) {
  BOOST_TEST(schema->describe(attribute("point", 0).type) ==
             "ARRAY [-1:1] OF OPTIONAL UNIQUE REAL");
  BOOST_TEST(schema->describe(attribute("point", 1).type) == "BAG [0:?] OF shape");
  BOOST_TEST(schema->describe(attribute("shape", 1).type) == "LIST [3:count] OF UNIQUE point");
  BOOST_TEST(schema->describe(type("label").underlying) == "STRING(80) FIXED");
}

BOOST_AUTO_TEST_CASE(extensions_reach_their_base_but_not_each_other) {
  BOOST_TEST(join(type("colour").items, " ") == "red orange blue");
  BOOST_TEST(join(type("warm").items, " ") == "red orange");
  BOOST_TEST(type("subject").selectable_entities == std::vector{schema->find_entity("shape")});
}

BOOST_AUTO_TEST_CASE(a_select_may_reach_itself) {
  BOOST_TEST(type("anything").selectable_entities == std::vector{schema->find_entity("point")});
  BOOST_TEST(type("anything").selectable_types.size() == 2U);
}

BOOST_AUTO_TEST_CASE(subtype_constraints_keep_their_form) {
  using Form = SupertypeExpression::Kind;
  BOOST_TEST(entity("item").is_abstract);
  BOOST_TEST(schema->subtype_constraints.at(0).total_over.size() == 2U);
  const SupertypeExpression& own = schema->subtype_constraints.at(1).expression;
  BOOST_TEST((own.kind == Form::and_or && own.operands.at(0).kind == Form::one_of &&
              own.operands.at(1).kind == Form::all_of));
}

BOOST_AUTO_TEST_CASE(remarks_go_to_their_declarations) {
  BOOST_TEST(schema->remark == "Every construct of the language, once.");
  BOOST_TEST(entity("item").remark == "Has a name. (* Nested. *)");
  BOOST_TEST(attribute("item", 0).remark == "Shown to people,\nnever parsed.");
  BOOST_TEST(attribute("tagged", 2).remark == "Not in use.");
  BOOST_TEST(entity("both").remark == "A diamond.");
  BOOST_TEST(entity("point").remark.empty());
}

BOOST_AUTO_TEST_CASE(operators_bind_as_the_standard_says) {
  BOOST_TEST(shape_of("1 - 2 - 3 * -4 ** 5") == "-(-(1 2) *(3 **(neg(4) 5)))");
  BOOST_TEST(shape_of("NOT a OR b AND (1 < 2)") == "or(not(v0) and(v1 <(1 2)))");
  BOOST_TEST(shape_of("{1 < a <= 3}") == "2(1 v0 3)");
  BOOST_TEST(shape_of("QUERY(a <* a | a)") == "2(v0 v2)");
}

BOOST_AUTO_TEST_CASE(algorithms_have_frames) {
  const Algorithm& total = schema->algorithms.at(0);
  BOOST_TEST(total.parameter_count == 2U);
  BOOST_TEST(total.variables.size() == 5U);
  BOOST_TEST(total.frame_size == 6U);
  BOOST_TEST(shape_of(schema->code, total.variables[4].initial_value) == "0");
  BOOST_TEST(shape_of(schema->code, schema->algorithms.back().body) ==
             "block(return(+(v0 outer1(0))))");
  BOOST_TEST(schema->algorithms.at(1).variables.at(0).by_reference);
  const auto parts =
      schema->code.operands_of(schema->code.nodes[attribute("marked", 1).derivation.root]);
  BOOST_TEST(schema->code.texts[schema->code.nodes[parts[0]].id()] == "it's ");
  BOOST_TEST(schema->code.texts[schema->code.nodes[parts[1]].id()] == "é");
}

BOOST_AUTO_TEST_CASE(a_defect_marks_only_its_rule) {
  const SchemaPtr flawed = express::compile_text(
      "SCHEMA s; ENTITY e; a : REAL; UNIQUE ur1 : b;\n"
      "WHERE wr1 : gone(a) (* why *)\n > 0; wr2 : a > 0; END_ENTITY; END_SCHEMA;");
  const std::vector<WhereRule>& rules = flawed->entities[0].where_rules;
  BOOST_TEST(rules.at(0).condition.text == "gone(a) > 0");
  BOOST_TEST(rules.at(0).condition.defect == "undefined function 'gone'");
  BOOST_TEST(rules.at(1).condition.defect.empty());
  BOOST_TEST(test::contains(rules.at(2).condition.defect, "UNIQUE rule"));
}

BOOST_AUTO_TEST_CASE(a_file_compiles_alike_however_it_was_saved) {
  std::string windows = "\xEF\xBB\xBF";
  std::string classic_mac;
  std::string utf16 = "\xFF\xFE";
  for (const char c : text) {
    windows += c == '\n' ? "\r\n" : std::string(1, c);
    classic_mac += c == '\n' ? '\r' : c;
    utf16 += {c, '\0'};
  }
  for (const std::string& saved : {windows, classic_mac, utf16}) {
    BOOST_TEST((serialize(*express::compile_text(saved, "language.exp")) == serialize(*schema)));
  }
  BOOST_TEST(express::compile_text(to_lower(text))->fingerprint == schema->fingerprint);
  BOOST_TEST(express::compile_text("-- T\xFCr\nSCHEMA s; END_SCHEMA;\x1A")->remark == "Tür");
}

BOOST_AUTO_TEST_CASE(a_short_form_gets_what_it_needs_and_no_more) {
  Diagnostics none;
  const SchemaPtr top = express::compile_text(R"(
    SCHEMA base;
      REFERENCE FROM middle (spot);
      TYPE size = REAL; END_TYPE;
      TYPE choice = SELECT (point, line); END_TYPE;
      ENTITY item SUPERTYPE OF (ONEOF (point, line)); pick : choice;
      WHERE fits(SELF.length_); END_ENTITY;
      ENTITY point SUBTYPE OF (item); x : size; END_ENTITY;
      ENTITY line SUBTYPE OF (item); length_ : size; start : spot; END_ENTITY;
      FUNCTION fits(x : size) : BOOLEAN; RETURN (TRUE); END_FUNCTION;
      FUNCTION idle : BOOLEAN; RETURN (TRUE); END_FUNCTION;
      RULE of_points FOR (point); WHERE TRUE; END_RULE;
      RULE of_lines FOR (point, line); WHERE TRUE; END_RULE;
    END_SCHEMA;
    SCHEMA middle; USE FROM base (point AS spot); REFERENCE FROM base (line); END_SCHEMA;
    SCHEMA top; USE FROM middle; ENTITY own; at : spot; END_ENTITY; END_SCHEMA;)",
                                              "short.exp", &none);
  BOOST_TEST(none.all().empty(), Error(none.all()).what());
  BOOST_TEST(join(top->schema_names, " ") == "top middle base");
  BOOST_TEST(names_of(top->entities) == "own spot item");
  BOOST_TEST(names_of(top->algorithms) == "fits of_points");
  BOOST_TEST(top->defined_types.at(top->find_defined_type("choice")).alternatives.size() == 1U);
  BOOST_TEST(top->subtype_constraints.at(0).expression.operands.size() == 1U);
  BOOST_TEST(top->entities[2].where_rules.at(0).condition.defect.empty());
  std::string known_as;
  for (const InterfacedName& name : top->interfaced_names) {
    if (name.entity != no_id) {
      known_as += fmt::format("{}.{} ", top->schema_names[name.schema], name.name);
    }
  }
  BOOST_TEST(known_as == "top.spot top.item middle.spot middle.item base.point ");
}

BOOST_AUTO_TEST_CASE(an_expression_from_outside_sees_the_entity_and_allows_no_defect) {
  const EntityId shape = schema->find_entity("shape");
  const auto compiled = express::compile_expression(*schema, shape, "count < limit", {"limit"});
  BOOST_TEST(shape_of(compiled.code, compiled.expression.root) ==
             fmt::format("<({}(self) v0)", entity("shape").attributes[0]));
  const auto error_in = [&](std::string_view expression) -> std::string {
    return test::error_of(
               [&] { static_cast<void>(express::compile_expression(*schema, shape, expression)); })
        .what();
  };
  BOOST_TEST(
      test::contains(error_in("1 < cont"), "1:5: error: undefined name 'cont'; did you mean"));
  BOOST_TEST(test::contains(error_in("number > 1"), "undefined name 'number'"));
  BOOST_TEST(test::contains(error_in("count >"), "expected an expression"));
  BOOST_TEST(test::contains(error_in(""), "expected an expression"));
  BOOST_TEST(join(express::split_expressions(" a, f(b, c) ,'d,''e', [1,2]"), "|") ==
             "a|f(b, c)|'d,''e'|[1,2]");
}

BOOST_AUTO_TEST_SUITE_END()
