#include "tests/support/support.hpp"

#include <expressdb/expressdb.hpp>

namespace expressdb::test {
namespace {

constexpr const char* old_schema = R"(SCHEMA before;
  TYPE shade = ENUMERATION OF (pale, dark, odd); END_TYPE;
  TYPE size = REAL; END_TYPE;
  TYPE mark = SELECT (shade, size); END_TYPE;
  ENTITY thing; title : OPTIONAL STRING; tone : OPTIONAL shade; note : OPTIONAL mark; END_ENTITY;
  ENTITY fancy SUBTYPE OF (thing); ribbon : OPTIONAL STRING; END_ENTITY;
  ENTITY bundle; things : SET OF thing; END_ENTITY;
  ENTITY crate SUBTYPE OF (bundle); others : LIST OF crate; END_ENTITY;
  ENTITY wrapper; inner : wrapper; END_ENTITY;
  ENTITY shelf; bundles : SET [1:?] OF bundle; END_ENTITY;
  ENTITY link; target : thing; END_ENTITY;
  ENTITY pointer; target : link; knot : OPTIONAL wrapper; END_ENTITY;
  END_SCHEMA;)";

constexpr const char* new_schema = R"(SCHEMA after;
  TYPE tint = ENUMERATION OF (light, dark, other); END_TYPE;
  TYPE extent = REAL; END_TYPE;
  TYPE word = STRING; END_TYPE;
  TYPE mark = SELECT (tint, extent, word); END_TYPE;
  ENTITY thing; name : OPTIONAL STRING; tone : OPTIONAL tint; note : OPTIONAL mark;
    labels : OPTIONAL LIST OF label; END_ENTITY;
  ENTITY label; text : STRING; END_ENTITY;
  ENTITY shelf; bundles : SET [1:?] OF thing; END_ENTITY;
  ENTITY link; target : thing; END_ENTITY;
  ENTITY pointer; target : link; knot : OPTIONAL thing; END_ENTITY;
  END_SCHEMA;)";

struct Mapped : Scratch {
  /// The instances afterwards, then what was lost and what is to be filled.
  std::string moved(const std::string& data, const std::string& mapping) const {
    Document document =
        load(Input::from_text(part21_file(data, "BEFORE")), express::compile_text(old_schema));
    const MigrationReport report =
        document.migrate(express::compile_text(new_schema),
                         {.mapping = write("a.map", mapping), .losses = Losses::accept});
    BOOST_TEST(report.instances == document.model().size());
    std::string text;
    for (const Instance instance : document.model().all()) {
      text += to_string(instance);
    }
    for (const auto& effects : {report.losses, report.gaps}) {
      for (const MigrationEffect& effect : effects) {
        text += " " + effect.subject + ": " + effect.reason + ".";
      }
    }
    return text;
  }
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(mapping_test, Mapped)

BOOST_AUTO_TEST_CASE(entities_attributes_types_and_items_get_new_names) {
  BOOST_TEST(moved("#1=THING('a',.PALE.,SIZE(2.));#2=FANCY($,.ODD.,SHADE(.PALE.),'silk');",
                   "entity thing as supertype; name := title; end_entity;"
                   "TYPE shade AS tint; pale AS light; OTHERWISE AS other; END_TYPE;"
                   "TYPE size AS extent; END_TYPE;") ==
             "#1=THING('a',.LIGHT.,EXTENT(2.),$);#2=THING($,.OTHER.,TINT(.LIGHT.),$);"
             " fancy.ribbon: after stores no such attribute.");
}

BOOST_AUTO_TEST_CASE(values_are_computed_defaulted_and_made) {
  BOOST_TEST(moved("#1=FANCY('a',.DARK.,$,'silk');#2=FANCY($,.ODD.,$,$);",
                   R"(FUNCTION twice(text : STRING) : STRING; RETURN (text + text); END_FUNCTION;
                      ENTITY fancy AS thing;
                        name := twice(title);
                        DEFAULT name := 'none';
                        IF LOST tone THEN note := word('odd'); DROP tone; tone := other; END_IF;
                        IF EXISTS(ribbon) THEN ADD labels := NEW label (text := ribbon); END_IF;
                        ADD labels := NEW label (text := 'all');
                      END_ENTITY;)") ==
             "#1=THING('aa',.DARK.,$,(#3,#4));#2=THING('none',.OTHER.,WORD('odd'),(#5));"
             "#3=LABEL('silk');#4=LABEL('all');#5=LABEL('all');");
}

BOOST_AUTO_TEST_CASE(an_unwrapped_aggregate_is_spliced_and_a_ring_is_a_loss) {
  BOOST_TEST(moved("#1=THING($,$,$);#2=THING($,$,$);#3=BUNDLE((#1));#4=BUNDLE((#1,#2));"
                   "#5=SHELF((#3,#4));#6=LINK(#1);#7=WRAPPER(#7);#8=POINTER(#6,#7);",
                   "ENTITY bundle; UNWRAP things; END_ENTITY;"
                   "ENTITY wrapper; UNWRAP inner; END_ENTITY;") ==
             "#1=THING($,$,$,$);#2=THING($,$,$,$);#5=SHELF((#1,#2));#6=LINK(#1);#8=POINTER(#6,$);"
             " pointer.knot: its value is nested too deeply.");
  BOOST_TEST(error_of([&] {
               moved("#1=CRATE((),(#1,#1));#2=SHELF((#1));",
                     "ENTITY crate; UNWRAP others; END_ENTITY;");
             }).code() == "limit-exceeded");
}

BOOST_AUTO_TEST_CASE(what_is_emptied_goes_in_turn_and_is_a_loss_only_after_one) {
  const std::string data = "#1=POINTER(#2,$);#2=LINK(#3);#3=FANCY($,$,$,$);";
  const std::string rules =
      "ENTITY pointer; DROP IF EMPTIED; END_ENTITY; ENTITY link; DROP IF EMPTIED; END_ENTITY;";
  BOOST_TEST(moved(data, rules) == " fancy: after has no such entity."
                                   " link: nothing is left of its target."
                                   " pointer: nothing is left of its target.");
  BOOST_TEST(moved(data, rules + "ENTITY thing; DROP IF NOT EXISTS(title); END_ENTITY;").empty());
}

BOOST_AUTO_TEST_CASE(all_mistakes_are_shown_with_their_places) {
  const std::string said = error_of([&] {
                             moved("", "ENTITY thign; END_ENTITY;\n"
                                       "ENTITY thing;\n"
                                       "  nmae := 'é' + titel;\n"
                                       "  tone := bright;\n"
                                       "  ADD name := 'x';\n"
                                       "END_ENTITY;\n"
                                       "TYPE shade; END_TYPE;\n"
                                       "ENTITY link");
                           }).what();
  for (const char* part :
       {"a.map:1:8: error: the old schema before has no entity 'thign'; did you mean 'thing'?",
        "a.map:3:3: error: the new thing has no attribute 'nmae'; did you mean 'name'?",
        "a.map:3:17: error:", "a.map:4:11: error: tint has no item 'bright'",
        "a.map:5:7: error: ADD needs an aggregate", "a.map:7:6: error: the new schema after has no",
        "a.map:8:12: error: expected ';', but the file ends"}) {
    BOOST_TEST(contains(said, part));
  }
  BOOST_TEST(contains(error_of([&] {
                        moved("", "\nFUNCTION f : INTEGER;\nRETURN (nothing); END_FUNCTION;");
                      }).what(),
                      "a.map:3:9"));
}

BOOST_AUTO_TEST_CASE(export_writes_nothing_if_it_would_lose_data) {
  const std::vector<std::string> command{
      "export",
      write("a.stp", part21_file("#1=THING('a',$,$);", "BEFORE")),
      path("b.stp"),
      "--schema",
      write("before.exp", old_schema),
      "--to",
      write("after.exp", new_schema)};
  const Outcome refused = run_expressdb(command);
  BOOST_TEST(refused.status == 1);
  BOOST_TEST(contains(refused.err, "thing.title: after stores no such attribute"));
  BOOST_TEST(!std::filesystem::exists(path("b.stp")));
  std::vector<std::string> accepting = command;
  accepting.emplace_back("--accept-loss");
  BOOST_TEST(contains(run_expressdb(accepting).err, "lost: thing.title"));
  BOOST_TEST(std::filesystem::exists(path("b.stp")));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
