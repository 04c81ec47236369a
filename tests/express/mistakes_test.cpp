#include "core/text/text.hpp"
#include "tests/support/support.hpp"

#include <expressdb/express/compile.hpp>

#include <algorithm>
#include <random>
#include <set>

using namespace expressdb;

namespace {

/// `@` marks the place of the one diagnostic that the text must raise.
struct Mistake {
  std::string code;
  std::string text;
  std::string message;
};

std::vector<Diagnostic> diagnostics_of(const std::string& text) {
  try {
    Diagnostics warnings;
    static_cast<void>(express::compile_text(text, "s.exp", &warnings));
    return warnings.all();
  } catch (const InputError& error) {
    return error.diagnostics();
  }
}

std::string in_schema(const std::string& body) {
  return "SCHEMA s;\n" + body + "\nEND_SCHEMA;\n";
}
std::string in_entity(const std::string& body) {
  return in_schema("TYPE colour = ENUMERATION OF (red, green); END_TYPE;\n"
                   "ENTITY base; name : STRING; size : INTEGER; END_ENTITY;\n"
                   "ENTITY other; weight : REAL; END_ENTITY;\n"
                   "FUNCTION twice(x : REAL) : REAL; RETURN (2 * x); END_FUNCTION;\n"
                   "ENTITY e SUBTYPE OF (base);\n" +
                   body + "\nEND_ENTITY;");
}
std::string in_rule(const std::string& condition) {
  return in_entity("tint : colour; parts : LIST OF other;\nWHERE wr1 : " + condition + ";");
}
std::string in_function(const std::string& body) {
  return in_schema("CONSTANT limit : INTEGER := 1; END_CONSTANT;\n"
                   "FUNCTION f(count : INTEGER) : INTEGER;\n" +
                   body + "\nEND_FUNCTION;");
}

std::vector<Mistake> syntax_errors() {
  return {
      {"invalid-character", in_schema("ENTITY @Tür; END_ENTITY;"), "'Tür' is no valid name"},
      {"invalid-character", in_rule("size @& 1"), "'&' (U+0026) may stand only in a string"},
      {"invalid-character", in_rule("name = @“a”"), "write strings in straight quotes"},
      {"invalid-character", in_entity("a : REAL; @— in metres, über Null"),
       "'--' to start a remark"},
      {"unterminated-remark", "SCHEMA s; @(* a (* b *)\nEND_SCHEMA;", "never closed with '*)'"},
      {"unterminated-string", in_rule("name = @'abc;\nwr2 : name = 'x'"), "never closed"},
      {"invalid-literal", in_rule("name = @\"abc\""), "write plain text in single quotes"},
      {"invalid-literal", in_rule("EXISTS(@%012)"), "the digits 0 and 1"},
      {"invalid-literal", in_rule("size < @99999999999999999999"), "does not fit"},
      {"no-schema", "@ENTITY e; END_ENTITY;", "expected 'SCHEMA name;'"},
      {"no-schema", "@(* nothing *)", "holds no SCHEMA"},
      {"syntax-error", "SCHEMA @ISO 29481_Part_2A; END_SCHEMA;", "write 'ISO_29481_Part_2A'"},
      {"syntax-error", "SCHEMA s;@", "expected 'END_SCHEMA;'"},
      {"syntax-error", "SCHEMA s; END_SCHEMA; @ENTITY", "only another SCHEMA may follow"},
      {"syntax-error", in_entity("a : REAL@\nb : REAL;"), "expected ';' after 'REAL'"},
      {"syntax-error", in_entity("a@ REAL;"), "expected ':' after 'a'"},
      {"syntax-error", in_entity("a : @;"), "expected a type, found ';'"},
      {"syntax-error", in_entity("a : @OPTINAL REAL;"), "did you mean 'OPTIONAL'?"},
      {"syntax-error", in_entity("a : LIST [1:2]@ REAL;"), "expected 'OF' after ']'"},
      {"syntax-error", in_entity("@e-mail : STRING;"), "write 'e_mail'"},
      {"syntax-error", in_schema("@ENTITTY e; END_ENTITY;"), "did you mean 'ENTITY'?"},
      {"syntax-error", in_schema("ENTITY a;\n@ENTITY b; x : a; END_ENTITY;"),
       "expected 'END_ENTITY;' before 'ENTITY'"},
      {"syntax-error", in_schema("ENTITY a; @END_TYPE;"), "'END_ENTITY' in place of 'END_TYPE'"},
      {"syntax-error", in_schema("TYPE t = ENUMERATION OF (a@; b); END_TYPE;"),
       "expected ',' in place of ';'"},
      {"syntax-error", in_schema("TYPE t = ENUMERATION OF (@in work, b); END_TYPE;"),
       "write 'in_work'"},
      {"syntax-error", in_schema("TYPE t = ENUMERATION OF (a, b@,); END_TYPE;"),
       "unexpected ','; remove it"},
      {"syntax-error", in_rule("(size > 1@"), "expected ')' after '1'"},
      {"syntax-error", in_rule("size > @"), "expected an expression, found ';'"},
      {"syntax-error", in_function("count @= 1; RETURN (count);"), "':=' in place of '='"},
      {"syntax-error", in_function("IF count > 1@ RETURN (1); END_IF;"), "expected 'THEN'"},
      {"too-deep", in_rule("@" + join(std::vector<std::string>(1200, "1"), "+") + " > 0"),
       "more than 1000 operations"},
  };
}

std::vector<Mistake> declaration_errors() {
  return {
      {"duplicate-declaration", in_schema("ENTITY a; END_ENTITY;\nTYPE @A = REAL; END_TYPE;"),
       "'A' is already declared"},
      {"unknown-schema", in_schema("USE FROM @far; ENTITY e; x : thing; END_ENTITY;"),
       "unknown schema 'far'"},
      {"unknown-interface-item",
       in_schema("USE FROM t (@pont); ENTITY e; p : pont; END_ENTITY;") +
           "SCHEMA t; ENTITY point; END_ENTITY; END_SCHEMA;",
       "has no 'pont'; did you mean 'point'?"},
      {"unknown-type", in_entity("a : @color;"), "unknown type 'color'; did you mean 'colour'?"},
      {"unknown-type", in_entity("a : @STRNG;"), "did you mean 'STRING'?"},
      {"unknown-type",
       in_schema("USE FROM t (a); ENTITY e; x : @b; END_ENTITY;") +
           "SCHEMA t; ENTITY a; END_ENTITY; ENTITY b; END_ENTITY; END_SCHEMA;",
       "add 'REFERENCE FROM t (b);'"},
      {"unknown-supertype", in_schema("ENTITY e SUBTYPE OF (@gone); WHERE size > 0; END_ENTITY;"),
       "unknown supertype 'gone'"},
      {"wrong-kind", in_entity("a : @twice;"), "'twice' is a function, not a type"},
      {"wrong-kind", in_schema("TYPE t = REAL; END_TYPE; ENTITY e SUBTYPE OF (@t); END_ENTITY;"),
       "'t' is a type, not an entity"},
      {"circular-definition",
       in_schema("ENTITY a SUBTYPE OF (b); END_ENTITY; ENTITY @b SUBTYPE OF (a); END_ENTITY;"),
       "'b' is a subtype of itself"},
      {"circular-definition", in_schema("TYPE @t = LIST OF t; END_TYPE;"), "defined by itself"},
      {"circular-definition", in_schema("CONSTANT @c : INTEGER := c + 1; END_CONSTANT;"),
       "computed from itself"},
      {"invalid-type", in_schema("TYPE t = @GENERIC; END_TYPE;"), "GENERIC is for parameters"},
      {"invalid-type", in_schema("TYPE t = @SELECT; END_TYPE;"), "lists nothing"},
      {"invalid-bounds", in_entity("a : LIST [@3:2] OF REAL;"), "3 is above the upper bound 2"},
      {"invalid-bounds", in_entity("a : SET [@?:2] OF REAL;"), "only the upper bound may be '?'"},
      {"invalid-bounds", in_entity("a : BAG [@-1:2] OF REAL;"), "negative bound"},
      {"invalid-bounds", in_entity("a : @ARRAY OF REAL;"), "an ARRAY needs bounds"},
      {"invalid-bounds", in_entity("a : STRING(@0);"), "must be at least 1"},
      {"invalid-extension",
       in_schema("TYPE a = ENUMERATION OF (x); END_TYPE;\n"
                 "TYPE b = ENUMERATION BASED_ON @a WITH (y); END_TYPE;"),
       "'a' is not an EXTENSIBLE ENUMERATION"},
      {"invalid-extension",
       in_schema("TYPE a = REAL; END_TYPE;\n"
                 "TYPE b = EXTENSIBLE GENERIC_ENTITY SELECT (@a); END_TYPE;"),
       "lists only entities"},
      {"invalid-redeclaration", in_entity("SELF\\@other.weight : REAL;"),
       "'other' is not a supertype of 'e'"},
      {"invalid-redeclaration", in_entity("SELF\\base.@nme : STRING;"), "did you mean 'name'?"},
      {"invalid-redeclaration", in_entity("o : e; INVERSE @SELF\\base.name : e FOR o;"),
       "an explicit attribute cannot be redeclared as an inverse one"},
      {"invalid-inverse", in_entity("INVERSE users : SET OF other FOR @owner;"),
       "entity 'other' has no attribute 'owner'"},
  };
}

std::vector<Mistake> warned_mistakes() {
  return {
      {"legacy-encoding", in_entity("(* @\xC4\xEE\xEC *)"), "read as Windows-1252"},
      {"reserved-word", in_entity("@number : INTEGER; WHERE number > 0;"), "such as 'number_'"},
      {"reserved-word", in_entity("@type : STRING;"), "'type' is a reserved word"},
      {"reserved-word", in_entity("@format : STRING;"), "'format' is a reserved word"},
      {"assumed-type", in_entity("a : @DATETIME; b : DATETIME;"), "is read as a STRING"},
      {"duplicate-attribute", in_entity("a : REAL; @a : STRING;"), "only the first counts"},
      {"duplicate-attribute", in_entity("@name : STRING;"), "write 'SELF\\base.name'"},
      {"duplicate-item", in_schema("TYPE t = ENUMERATION OF (a, @A); END_TYPE;"), "listed twice"},
      {"duplicate-label", in_rule("TRUE; @WR1 : TRUE"), "two rules are labelled 'WR1'"},
      {"duplicate-variable", in_function("LOCAL @count : REAL; END_LOCAL; RETURN (1);"),
       "'count' is declared twice"},
      {"name-clash",
       in_schema("USE FROM t (@a); ENTITY a; END_ENTITY;") +
           "SCHEMA t; ENTITY a; END_ENTITY; END_SCHEMA;",
       "another name with AS"},
      {"irregular-interface",
       in_schema("USE FROM t (@f);") +
           "SCHEMA t; FUNCTION f : REAL; RETURN (1); END_FUNCTION; END_SCHEMA;",
       "needs REFERENCE FROM"},
      {"invalid-constraint",
       in_schema("ENTITY a SUPERTYPE OF (ONEOF (@b)); END_ENTITY; ENTITY b; END_ENTITY;"),
       "declare it SUBTYPE OF (a)"},
      {"widened-redeclaration", in_entity("@SELF\\base.name : OPTIONAL STRING;"),
       "cannot make a required attribute OPTIONAL"},
      {"widened-redeclaration", in_entity("@SELF\\base.name : REAL;"),
       "'REAL' is not a specialisation of the inherited type 'STRING'"},
      {"irregular-inverse", in_entity("next : e; INVERSE last : SET OF e FOR @SELF\\e.next;"),
       "read as 'FOR e.next'"},
      {"inverse-mismatch", in_entity("INVERSE users : SET OF other FOR @weight;"),
       "never refers to 'e'"},
      {"undefined-name", in_rule("@sise > 0"), "undefined name 'sise'; did you mean 'size'?"},
      {"undefined-name", in_rule("@twise(1) > 0"), "function 'twise'; did you mean 'twice'?"},
      {"undefined-name", in_rule("SELF\\@bse.size > 0"), "undefined entity 'bse'"},
      {"undefined-name", in_function("@total := 1; RETURN (1);"), "undefined variable 'total'"},
      {"undefined-name", in_function("LOCAL x : @gone; END_LOCAL; RETURN (1);"), "unknown type"},
      {"undefined-attribute", in_rule("parts[1].@wieght > 0"), "did you mean 'weight'?"},
      {"undefined-attribute", in_rule("size.@name = ''"), "a number has no attribute 'name'"},
      {"undefined-attribute", in_entity("UNIQUE ur1 : name, @code;"), "has no attribute 'code'"},
      {"undefined-item", in_rule("tint = colour.@gren"), "did you mean 'green'?"},
      {"irregular-item", in_rule("tint = tint.@red"), "write just 'red'"},
      {"ambiguous-attribute",
       in_schema("ENTITY a; x : REAL; END_ENTITY; ENTITY b; x : REAL; END_ENTITY;\n"
                 "ENTITY c SUBTYPE OF (a, b); WHERE @x > 0; END_ENTITY;"),
       "both 'a' and 'b' have an attribute 'x'"},
      {"argument-count", in_rule("@twice(1, 2) > 0"), "'twice' takes 1 argument, not 2"},
      {"argument-count", in_rule("@ATAN(1) > 0"), "'ATAN' takes 2 arguments, not 1"},
      {"misused-name", in_rule("EXISTS(@colour)"), "'colour' is a type, not a value"},
      {"misused-name", in_function("RETURN (@SELF);"), "SELF has a meaning only within"},
      {"misused-name", in_function("@limit := 2; RETURN (1);"), "cannot be assigned"},
      {"misused-name", in_function("@f(1); RETURN (1);"), "a function, not a procedure"},
      {"misplaced-statement", in_function("@ESCAPE;"), "only within REPEAT"},
      {"misplaced-statement", in_function("@RETURN;"), "a function must return a value"},
      {"type-mismatch", in_rule("@size + 1"), "needs a logical value, but this is a number"},
      {"type-mismatch", in_rule("size = @'a'"), "compares a number with a string"},
      {"type-mismatch", in_rule("SIZEOF(@name) > 0"), "argument 1 of 'SIZEOF' needs an aggregate"},
      {"type-mismatch", in_rule("size@[1] > 0"), "a number cannot be indexed"},
      {"type-mismatch", in_rule("SELF IN @parts"), "of 'e' with an instance of 'other'"},
      {"type-mismatch", in_function("RETURN (@'one');"), "the function's result needs a number"},
  };
}

void check_mistakes(const std::vector<Mistake>& mistakes, Severity severity) {
  for (Mistake mistake : mistakes) {
    BOOST_TEST_CONTEXT(mistake.code << ": " << mistake.message) {
      const std::string before = mistake.text.substr(0, mistake.text.find('@'));
      const std::vector<Diagnostic> found = diagnostics_of(mistake.text.erase(before.size(), 1));
      BOOST_TEST(found.size() == 1U, Error(found).what());
      const Diagnostic first = Error(found).diagnostics().front();
      BOOST_TEST(first.code == mistake.code);
      BOOST_TEST(to_string(first.severity) == to_string(severity));
      BOOST_TEST(test::contains(first.message, mistake.message));
      BOOST_TEST(first.place.line == std::ranges::count(before, '\n') + 1U);
      BOOST_TEST(first.place.column == count_characters(before.substr(before.rfind('\n') + 1)) + 1);
    }
  }
}

} // namespace

BOOST_AUTO_TEST_SUITE(mistakes_test)

BOOST_AUTO_TEST_CASE(each_mistake_has_one_message_at_its_place) {
  check_mistakes(syntax_errors(), Severity::error);
  check_mistakes(declaration_errors(), Severity::error);
  check_mistakes(warned_mistakes(), Severity::warning);
}

BOOST_AUTO_TEST_CASE(every_code_is_in_the_manual) {
  const std::string manual = read_file(test::source_path("docs/diagnostics.md"));
  for (const auto& mistakes : {syntax_errors(), declaration_errors(), warned_mistakes()}) {
    for (const Mistake& mistake : mistakes) {
      BOOST_TEST(manual.find("`" + mistake.code + "`") != std::string::npos, mistake.code);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_message_shows_the_line_and_the_earlier_declaration) {
  const auto found =
      diagnostics_of(in_schema("ENTITY wall; END_ENTITY;\nTYPE Wall = REAL; END_TYPE;"));
  BOOST_TEST(to_string(found.at(0)) ==
             "s.exp:3:6: error: 'Wall' is already declared; rename or remove one "
             "[duplicate-declaration]\n"
             "  TYPE Wall = REAL; END_TYPE;\n"
             "       ^~~~\n"
             "s.exp:2:8: note: the first declaration is here\n"
             "  ENTITY wall; END_ENTITY;\n"
             "         ^~~~");
}

BOOST_AUTO_TEST_CASE(one_run_finds_several_mistakes_and_nothing_that_follows_from_them) {
  std::string found;
  for (const Diagnostic& each : diagnostics_of(in_schema(
           "TYPE role = ENUMERATION OF (author; patent holder, licence holder); END_TYPE;\n"
           "ENTITY broken; a : : : ; ( END_ENTITY;\n"
           "ENTITY user SUBTYPE OF (broken); r : role; b : broken; WHERE a > 0; END_ENTITY;\n"
           "ENTITY last; x : gone END_ENTITY;"))) {
    found += std::to_string(each.place.line) + " " + each.code + ";";
  }
  BOOST_TEST(found == "2 syntax-error;2 syntax-error;2 syntax-error;3 syntax-error;"
                      "5 unknown-type;5 syntax-error;");
}

BOOST_AUTO_TEST_CASE(nesting_and_chains_are_bounded) {
  std::string supertypes = "ENTITY e0; END_ENTITY;";
  std::string aggregates;
  for (int level = 1; level < 1000; ++level) {
    supertypes += "ENTITY e" + std::to_string(level) + " SUBTYPE OF (e" +
                  std::to_string(level - 1) + "); END_ENTITY;";
    aggregates += level < 100 ? "LIST OF " : "";
  }
  for (const std::string& text : {in_rule(std::string(100000, '(')), in_schema(supertypes),
                                  in_entity("a : " + aggregates + "REAL;")}) {
    BOOST_TEST(diagnostics_of(text).at(0).code == "too-deep");
  }
}

BOOST_AUTO_TEST_CASE(other_kinds_of_file_are_named) {
  BOOST_TEST(test::contains(diagnostics_of("ISO-10303-21;\nHEADER;").at(0).message, "Part 21"));
  BOOST_TEST(test::contains(diagnostics_of("<?xml?><a/>").at(0).message, "XML"));
  BOOST_TEST(diagnostics_of(std::string("PK\3\4\0\0", 6)).at(0).code == "not-express");
}

BOOST_AUTO_TEST_CASE(a_schema_with_random_cuts_gives_only_messages_with_a_place) {
  const std::string whole = read_file(test::source_path("tests/express/language.exp"));
  std::mt19937 random(11);
  std::set<std::string> codes;
  for (int round = 0; round < 400; ++round) {
    std::string text = whole;
    const std::string piece = text.substr(random() % text.size(), random() % 12);
    text.replace(random() % text.size(), random() % 12, piece);
    for (const Diagnostic& each : diagnostics_of(text)) {
      BOOST_TEST(each.place.line != 0U, to_string(each));
      codes.insert(each.code);
    }
  }
  BOOST_TEST(codes.size() > 5U);
}

BOOST_AUTO_TEST_SUITE_END()
