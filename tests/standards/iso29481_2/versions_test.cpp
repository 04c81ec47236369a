#include "tests/standards/iso29481_2/permits.hpp"

namespace expressdb::test {

BOOST_FIXTURE_TEST_SUITE(versions_test, Permits)

BOOST_AUTO_TEST_CASE(the_known_faults_are_mended) {
  try_known_faults();
}

BOOST_AUTO_TEST_CASE(missing_schemas_are_named_with_the_command_that_fetches_them) {
  BOOST_TEST(contains(interaction({"check", input("visi-fw.xml")}).err,
                      "`expressdb schema fetch VISI1.6`"));
  BOOST_TEST(contains(interaction({"init", path("new.xdb"), input("visi-fw-17.xml")}).err,
                      "`expressdb schema fetch VISI1.7`"));
}

BOOST_AUTO_TEST_CASE(running_transactions_stay_under_their_version) {
  begin(input("visi-fw.xml"));
  send("m1", {"Permit", "--transaction-id", "old", "--set", "Price=1"});
  const std::string late = draft("m2", {"Permit", "--transaction-id", "late", "--set", "Price=2"});
  BOOST_TEST(contains(with_schemas({"init", database, input("visi-fw-field-renamed.xml")}, 2).err,
                      "has the namespace 'urn:example:permit:1' already"));
  with_schemas({"init", database, input("visi-fw-v2.xml")});

  interaction({"draft", database, "Permit", "--set", "Price=1"}, 2);
  interaction({"draft", database, "Permit", "--id", "m1"}, 2);
  send("m3", {"Permit", "--transaction-id", "new", "--set", "Cost=3"});
  BOOST_TEST(contains(interaction({"accept", database, late}).err, "[old-framework]"));

  const std::string answer = read_file(draft("m4", {"old"}));
  const std::string moved =
      replaced(replaced(answer, "permit:1", "permit:2"), "<price>1</price>", "<cost>1</cost>");
  BOOST_TEST(contains(interaction({"accept", database, write("moved.xml", moved)}, 1).err,
                      "[wrong-framework]"));
  interaction({"accept", database, path("m4.xml")});
  BOOST_TEST(rows({"status"}) == "old,Permit,closed,,,builder,owner,,1\n"
                                 "new,Permit,open,,owner,builder,owner,,2\n"
                                 "late,Permit,open,,owner,builder,owner,,1\n");
  BOOST_TEST(run_expressdb({"query", database, "Job", "--model", "messages-2", "--where",
                            "cost = 3", "--count"})
                 .out == "1\n");
  BOOST_TEST(run_expressdb({"validate", database, "--model", "messages-2"}).status == 0);
  BOOST_TEST(contains(interaction({"compare", database, "--breaking", "--format", "csv"}, 1).out,
                      "renamed,SimpleElementType,Price,id,Price,Cost,"));
  BOOST_TEST(interaction({"compare", database, input("visi-fw-v2.xml")}).out == "no changes\n");
}

BOOST_AUTO_TEST_CASE(a_successor_named_under_one_version_acts_under_all) {
  for (const char* named_under : {"urn:example:permit:1", "urn:example:permit:2"}) {
    begin(input("visi-fw.xml"));
    send("m1", {"Permit", "--transaction-id", "old", "--set", "Price=1"});
    with_schemas({"init", database, input("visi-fw-v2.xml")});
    interaction({"accept", database, people_with_deputy(named_under, true)});
    BOOST_TEST(contains(send("m2", {"old"}).out, "from deputy to builder"));
    BOOST_TEST(contains(send("m3", {"Permit", "--set", "Cost=1"}).out, "from builder to deputy"));
  }
}

BOOST_AUTO_TEST_CASE(people_whose_role_is_gone_finish_what_they_began) {
  begin(input("visi-fw.xml"));
  send("m1", {"Permit", "--transaction-id", "old", "--set", "Price=1"});
  const std::string later =
      replaced(replaced(read_file(input("visi-fw-v2.xml")), "id=\"Owner\"", "id=\"Client\""),
               "idref=\"Owner\"", "idref=\"Client\"");
  BOOST_TEST(contains(with_schemas({"init", database, write("later.xml", later)}).err,
                      "organisation type of 'owner'"));
  BOOST_TEST(
      contains(interaction({"draft", database, "Permit"}, 2).err, "nobody has the role 'Client'"));
  std::string people = replaced(read_file(input("visi-project.xml")), "permit:1", "permit:2");
  people = replaced(replaced(replaced(people, "<Owner ", "<Client "), "</Owner>", "</Client>"),
                    "<OwnerRef", "<ClientRef");
  interaction({"accept", database, write("people.xml", people)});
  BOOST_TEST(contains(send("m2", {"Permit", "--set", "Cost=1"}).out, "from builder to owner"));
  BOOST_TEST(contains(send("m3", {"old"}).out, "from owner to builder"));
}

BOOST_AUTO_TEST_CASE(nobody_has_the_turn_where_the_version_forbids_the_only_way_on) {
  begin(write("strict.xml",
              replaced(read_file(input("visi-fw-promise.xml")), "20160331", "20140331")));
  interaction({"accept", database, input("visi-message.xml")});
  send("promised", {"t1"});
  BOOST_TEST(rows({"next", "t1"}) == "");
  BOOST_TEST(rows({"status"}) == "t1,Permit,open,,,builder,owner,,1\n");
}

BOOST_AUTO_TEST_CASE(an_early_message_needs_no_step_where_only_one_fits) {
  const auto without_step = [&](const std::string& file) {
    std::string text = read_file(file);
    const auto erase = [&](const std::string& first, const std::string& last) {
      const std::size_t start = text.find(first);
      text.erase(start, text.find(last, start) + last.size() - start);
    };
    const std::string step = text.substr(text.find("Ref idref") - 2, 2);
    erase("<messageInTransaction>", "</messageInTransaction>");
    erase("<" + step + " ", "</" + step + ">");
    return write("early.xml", text);
  };
  begin(input("visi-fw.xml"));
  BOOST_TEST(
      contains(interaction({"accept", database, without_step(input("visi-message.xml"))}, 1).err,
               "[invalid-message]"));

  const std::string early = replaced(read_file(input("visi-fw.xml")), "20160331", "20071218");
  const auto with_step = [&](const std::string& previous) {
    const std::size_t start = early.find("<MessageInTransactionType id=\"S2\"");
    const std::string copy = replaced(early.substr(start, early.rfind("</") - start), "S2", "S0");
    return write("framework.xml", std::string(early).insert(start, replaced(copy, "S1", previous)));
  };
  begin(with_step("S2"));
  const std::string first = without_step(input("visi-message.xml"));
  BOOST_TEST(contains(interaction({"accept", database, first}).err, "its step is taken to be S1"));
  BOOST_TEST(contains(interaction({"accept", database, first}).out, "already stored"));
  interaction({"accept", database, without_step(draft("m2", {"t1"}))});
  BOOST_TEST(contains(rows({"history"}), "S2,m1"));

  begin(with_step("S1"));
  interaction({"accept", database, input("visi-message.xml")});
  BOOST_TEST(
      contains(interaction({"accept", database, without_step(draft("m2", {"t1", "S2"}))}, 1).err,
               "could be any of 'S0', 'S2'"));
}

BOOST_AUTO_TEST_CASE(diff_counts_the_ids_that_others_refer_to) {
  const auto diff = [](const std::string& before, const std::string& after,
                       const std::string& schema) {
    return run_expressdb({"diff", before, after, "--schema", schema}).out;
  };
  const std::string framework = read_file(input("visi-fw.xml"));
  std::string swapped =
      replaced(replaced(framework, "id=\"Builder\"", "id=\"X\""), "id=\"Owner\"", "id=\"Builder\"");
  swapped = replaced(replaced(swapped, "id=\"X\"", "id=\"Owner\""), "idref=\"Owner\"",
                     "idref=\"Builder\"");
  swapped = replaced(swapped, "idref=\"Builder\"", "idref=\"Owner\"");
  BOOST_TEST(
      contains(diff(input("visi-fw.xml"), write("swapped.xml", swapped), schemas[1]), "3 changed"));
  run_expressdb({"export", input("visi-fw.xml"), path("framework.stp"), "--schema", schemas[1]});
  BOOST_TEST(
      run_expressdb({"diff", input("visi-fw.xml"), path("framework.stp"), "--schema", schemas[1]})
          .status == 0);

  with_schemas({"promote", input("visi-fw.xml"), "-o", path("messages.exp")});
  const std::string message =
      replaced(read_file(input("visi-message.xml")), "\"row1\"", "\"row2\"");
  const std::string other = replaced(replaced(message, "\"t1\"", "\"t2\""), "\"t1\"", "\"t2\"");
  BOOST_TEST(
      contains(diff(input("visi-message.xml"), write("other.xml", other), path("messages.exp")),
               "id: 't1' -> 't2'\n0 removed, 0 added, 1 changed"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
