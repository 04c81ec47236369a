#include "tests/support/support.hpp"

#include <expressdb/expressdb.hpp>

#include <fmt/format.h>

#include <set>
#include <sstream>
#include <unordered_map>

namespace expressdb::test {
namespace {

using Ids = std::vector<InstanceId>;

Document club(const std::string& data) {
  static const SchemaPtr schema = express::compile_text(R"(SCHEMA club;
    ENTITY node; next : OPTIONAL node; END_ENTITY;
    ENTITY person; name : STRING; age : INTEGER; home : OPTIONAL node; UNIQUE name; END_ENTITY;
    ENTITY card; owner : person; serial : INTEGER; UNIQUE owner, serial; END_ENTITY;
    ENTITY team; members : SET [1:?] OF person; bench : OPTIONAL LIST [2:?] OF person;
      words : OPTIONAL SET OF STRING; seats : OPTIONAL ARRAY [1:2] OF OPTIONAL person; END_ENTITY;
    ENTITY marriage; one, other : person; END_ENTITY;
    ENTITY locker; INVERSE holder : lease FOR what; END_ENTITY;
    ENTITY lease; who : person; what : locker; END_ENTITY;
    END_SCHEMA;)");
  return load(Input::from_text(part21_file(data, "CLUB")), schema);
}

std::string lines_of(Model model) {
  std::string text;
  for (const Instance instance : model.all()) {
    text += to_string(instance);
  }
  return text;
}

} // namespace

BOOST_AUTO_TEST_SUITE(editing_test)

BOOST_AUTO_TEST_CASE(a_set_takes_each_element_once_however_long_it_is) {
  Document document = club("#1=TEAM($,$,$,$);");
  const MutableInstance team = document.model().at(1);
  for (const bool is_new : {true, false}) {
    for (int word = 0; word < 300; ++word) {
      BOOST_REQUIRE(team.append("words", std::to_string(word)) == is_new);
      const MutableInstance member =
          is_new ? document.model().create("person") : document.model().at(word + 2);
      BOOST_REQUIRE(team.append("members", member) == is_new);
    }
  }
  BOOST_TEST(team.remove("words", "7"));
  BOOST_TEST(!team.remove("words", "7"));
  BOOST_TEST(team.append("words", "7"));
  BOOST_TEST(team.remove("members", document.model().at(2)));
  BOOST_TEST(document.model().at(2).referrers().empty());
  BOOST_TEST(team.append("members", document.model().at(2)));
  BOOST_TEST(team.follow_all("members").size() == 300U);
  BOOST_TEST(team.follow_all("members").back().id() == 2U);
}

BOOST_AUTO_TEST_CASE(a_wrong_element_or_attribute_changes_nothing) {
  Document document = club("#1=PERSON('A',1,$);#2=TEAM((#1),$,$,$);");
  const Document other = club("#1=PERSON('B',1,$);");
  const MutableInstance team = document.model().at(2);
  BOOST_TEST(contains(error_of([&] { team.append("members", team); }).what(),
                      "team.members of #2 takes elements of person, not #2, which is team"));
  BOOST_TEST(error_of([&] { team.append("members", Value()); }).code() == "attribute-type");
  BOOST_TEST(error_of([&] { team.append("seats", document.model().at(1)); }).code() ==
             "not-a-list");
  BOOST_TEST(error_of([&] { team.remove("members", other.model().at(1)); }).code() ==
             "foreign-instance");
  BOOST_TEST(to_string(team) == "#2=TEAM((#1),$,$,$);");
}

BOOST_AUTO_TEST_CASE(handles_are_keys_and_can_be_printed) {
  const Document document = club("#1=PERSON('A',1,$);#2=TEAM((#1),$,$,$);#3=CARD(#1,1);");
  const Document other = club("#1=PERSON('A',1,$);");
  const Model model = document.model();
  const Instance person = *model.first("person");
  BOOST_TEST((std::set{model.at(2), person, model.at(1), other.model().at(1)}.size() == 3U));
  const std::unordered_map<Instance, int> places{{person, 7}};
  BOOST_TEST(places.at(model.at(1)) == 7);
  BOOST_TEST(!places.contains(other.model().at(1)));
  std::ostringstream stream;
  stream << person;
  BOOST_TEST(stream.str() == "#1=PERSON('A',1,$);");
  BOOST_TEST(fmt::format("{:.4}", person) == "#1=P");
  BOOST_TEST(person.referrers("card").front().id() == 3U);
  BOOST_TEST(person.referrers("card").size() == 1U);
  BOOST_TEST(!model.first("lease"));
}

BOOST_AUTO_TEST_CASE(erasing_leaves_a_valid_model_valid) {
  Document document = club("#1=NODE(#2);#2=NODE(#1);#3=NODE($);#4=PERSON('A',1,#1);"
                           "#5=PERSON('B',2,#3);#6=PERSON('C',3,#3);#7=TEAM((#4),$,$,$);"
                           "#8=TEAM((#4,#6),(#4,#6),$,(#4,#6));#9=MARRIAGE(#4,#5);"
                           "#10=LOCKER();#11=LEASE(#4,#10);");
  BOOST_TEST(erase_with_dependents(document.model().at(4)) == (Ids{1, 2, 4, 7, 9, 10, 11}));
  BOOST_TEST(lines_of(document.model()) ==
             "#3=NODE($);#5=PERSON('B',2,#3);#6=PERSON('C',3,#3);#8=TEAM((#6),$,$,($,#6));");
  BOOST_TEST(validate(document.model()).findings.empty());
  BOOST_TEST(error_of([&] { erase_with_dependents(document.model(), Ids{5, 99}); }).code() ==
             "no-such-instance");
  BOOST_TEST(erase_with_dependents(document.model().at(5)) == Ids{5});
}

BOOST_AUTO_TEST_CASE(a_long_relationship_goes_with_its_last_member) {
  Document document = club("#1=TEAM($,$,$,$);");
  const MutableModel model = document.model();
  for (int count = 0; count < 500; ++count) {
    model.at(1).append("members", model.create("person"));
  }
  for (const MutableInstance person : model.all("person")) {
    BOOST_REQUIRE(model.find(1));
    erase_with_dependents(person);
  }
  BOOST_TEST(model.size() == 0U);
}

BOOST_AUTO_TEST_CASE(references_are_replaced_whole_or_not_at_all) {
  Document document =
      club("#1=PERSON('A',1,$);#2=PERSON('B',2,$);#3=TEAM((#1,#2),(#1,#2),$,$);#4=NODE($);");
  const MutableModel model = document.model();
  BOOST_TEST(contains(error_of([&] { replace_references(model.at(1), model.at(4)); }).what(),
                      "team.members of #3 takes SET [1:?] OF person, not node"));
  BOOST_TEST(replace_references(model.at(1), model.at(2)) == 2U);
  BOOST_TEST(to_string(model.at(3)) == "#3=TEAM((#2),(#2,#2),$,$);");
}

BOOST_AUTO_TEST_CASE(equal_keys_follow_the_policy) {
  const std::string first = "#1=NODE($);#2=PERSON('A',1,#1);#3=CARD(#2,7);#4=PERSON('B',2,$);";
  const Document second =
      club("#1=PERSON('A',9,#2);#2=NODE($);#3=CARD(#1,7);#4=PERSON('B',2,$);#5=MARRIAGE(#1,#4);");
  Document refusing = club(first);
  const std::string refusal = error_of([&] { merge(refusing.model(), second.model()); }).what();
  BOOST_TEST(contains(refusal, "name 'A': #2 person there, #1 person"));
  BOOST_TEST(!contains(refusal, "'B'"));
  BOOST_TEST(lines_of(refusing.model()) == first);

  const MergeReport report = merge(refusing.model(), second.model(), OnDuplicate::first);
  BOOST_TEST(lines_of(refusing.model()) == first + "#9=MARRIAGE(#2,#4);");
  BOOST_TEST(report.offset == 4U);
  BOOST_TEST((report.joined == IdMap{{1, 2}, {3, 3}, {4, 4}}));

  Document yielding = club(first);
  merge(yielding.model(), second.model(), OnDuplicate::last);
  BOOST_TEST(lines_of(yielding.model()) ==
             "#5=PERSON('A',9,#6);#6=NODE($);#7=CARD(#5,7);#8=PERSON('B',2,$);#9=MARRIAGE(#5,#8);");
}

BOOST_AUTO_TEST_CASE(copies_share_what_an_earlier_call_brought) {
  const Document source =
      club("#10=NODE(#99);#20=PERSON('A',1,#10);#30=PERSON('B',2,#10);#40=PERSON('C',3,$);");
  Document target = club("#1=LOCKER();");
  IdMap numbers = copy_instances(target.model(), source.model(), Ids{20});
  numbers = copy_instances(target.model(), source.model(), Ids{30}, {}, numbers);
  BOOST_TEST((numbers == IdMap{{10, 2}, {20, 3}, {30, 5}}));
  // The reference that led nowhere still does.
  BOOST_TEST(lines_of(target.model()) ==
             "#1=LOCKER();#2=NODE(#4);#3=PERSON('A',1,#2);#5=PERSON('B',2,#2);");
  BOOST_TEST(error_of([&] { merge(target.model(), target.model()); }).code() == "same-model");
  const Document foreign(express::compile_text("SCHEMA other; END_SCHEMA;"));
  BOOST_TEST(error_of([&] { merge(target.model(), foreign.model()); }).code() == "wrong-schema");
}

BOOST_FIXTURE_TEST_CASE(a_text_with_the_name_of_a_database_is_read_as_text, Scratch) {
  Transaction transaction = Database::open(path("a.xdb")).write();
  transaction.create_model("empty", club("").model().schema());
  transaction.commit();
  BOOST_TEST(load(Input::from_text(part21_file("#1=A();"), path("a.xdb"))).model().size() == 1U);
  BOOST_TEST(load(path("a.xdb")).model().name() == "empty");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
