#include "tests/standards/iec82045/office.hpp"

namespace expressdb::test {
namespace {

std::string fault(const std::string& name) {
  return source_path("tests/standards/iec82045/faults/doc-" + name);
}

std::string fault_text(const std::string& name) {
  return read_file(fault(name));
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(faults_test, Office)

BOOST_AUTO_TEST_CASE(a_release_withdrawn_before_it_takes_effect_ends_nothing) {
  const std::string xml = fault_text("withdrawn-before-effect.xml");
  const auto in_effect = [&](const std::string& text) {
    return rows({"effective", write("a.xml", text), "--on", "2024-09-15"});
  };
  BOOST_TEST(in_effect(xml) == "A-100,1,A,Site plan\n");
  BOOST_TEST(in_effect(replaced(xml, "Withdrawn", "Deleted")) == "A-100,1,A,Site plan\n");
  BOOST_TEST(in_effect(replaced(xml, "2024-07-01", "2024-09-01")) == "A-100,1,A,Site plan\n");
  BOOST_TEST(in_effect(replaced(xml, "2024-07-01", "2024-09-02")) == "");
}

BOOST_AUTO_TEST_CASE(a_bad_date_names_its_document_and_can_be_corrected) {
  const std::string both = "A-100,1,A,Site plan\nA-200,1,A,Site plan\n";
  does({"import", fault("one-bad-date.xml"), db});
  const Outcome partial = attempt({"effective", db});
  BOOST_TEST(partial.status == 1);
  BOOST_TEST(contains(partial.out, "A-100"));
  BOOST_TEST(contains(partial.err, "A-200 version 1: '10.06.2024'"));
  does({"import", fault("one-bad-date-corrected.xml"), db});
  BOOST_TEST(rows({"effective", db}) == both);
  BOOST_TEST(listed("ReleaseDate") == "2024-01-10\n2024-06-10\n");
  check_valid(db);

  db = path("by-command.xdb");
  does({"import", fault("one-bad-date.xml"), db});
  does({"correct", db, "A-200", "ReleaseDate=2024-06-10"});
  BOOST_TEST(rows({"effective", db}) == both);

  db = path("by-register.xdb");
  import(replaced(fault_text("one-bad-date.xml"), "10.06.2024", "mid June"));
  import("DocumentId,ReleaseDate\nA-200,2024-06-10\n");
  BOOST_TEST(rows({"effective", db}) == both);
  BOOST_TEST(listed("ReleaseDate") == "2024-01-10\n2024-06-10\n");
}

BOOST_AUTO_TEST_CASE(parties_of_two_firms_may_have_one_id) {
  const std::string xml = fault_text("person-id-two-firms.xml");
  import(xml);
  BOOST_TEST(contains(does({"history", db, "B-200"}), "Checker South"));
  BOOST_TEST(listed("DocumentId,ReleasedByOrganization") == "A-100,Firm North\nB-200,Firm South\n");

  db = path("namesakes.xdb");
  import(replaced(xml, "Checker South", "Checker North"));
  BOOST_TEST(listed("ReleasedByOrganization") == "Firm North\nFirm South\n");

  db = path("firms.xdb");
  for (const std::string side : {"North", "South"}) {
    import(document_xml(side, replaced(version_xml("1"), "<Description>",
                                       "<Party Role='Owner'><Organization OrganizationId='7' "
                                       "OrganizationName='Firm " +
                                           side + "'/></Party><Description>")));
  }
  BOOST_TEST(run_expressdb({"query", db, "organization", "--count"}).out == "2\n");

  db = path("one-person.xdb");
  import(replaced(replaced(xml, "Checker South", "C. North"), "Firm South", "Firm North"));
  BOOST_TEST(run_expressdb({"query", db, "person", "--count"}).out == "1\n");
}

BOOST_AUTO_TEST_CASE(one_number_and_version_cannot_have_two_titles) {
  const std::string message = refusal({"import", fault("same-number-twice.xml"), db, "--strict"});
  BOOST_TEST(contains(message,
                      "001 version 1 stands here as 'Pump data sheet', and before as 'Site plan'"));
  BOOST_TEST(contains(refusal({"import", write("a.csv", "DocumentId,Title\n1,Plan\n1,Pump\n"), db}),
                      "'Pump' here, and 'Plan' in row 2"));
  BOOST_TEST(!std::filesystem::exists(db));
  import(document_xml("D", version_xml("1")));
  const std::string later =
      write("b.xml", document_xml("D", replaced(version_xml("1"), "T1", "Other")));
  BOOST_TEST(contains(refusal({"import", later, db, "--strict"}), "was 'T1', and is now 'Other'"));
  BOOST_TEST(listed("Title") == "T1\n");
}

BOOST_AUTO_TEST_CASE(statuses_of_one_day_follow_the_life_cycle_unless_times_or_the_logbook_tell) {
  BOOST_TEST(rows({"list", fault("same-day-status.xml"), "--status", "Released"}) ==
             "A-100,,1,A,Released,Site plan\n");
  import(document_xml("D", version_xml("1", status_xml("Released", "2024-01-10T15:00:00") +
                                                status_xml("Withdrawn", "2024-01-10T09:00:00"))));
  BOOST_TEST(listed("Status") == "Released\n");
  does({"withdraw", db, "D", "--on", "2024-02-01"});
  BOOST_TEST(rows({"effective", db}) == "");
  does({"release", db, "D", "--on", "2024-02-01"});
  BOOST_TEST(listed("Status") == "Released\n");
  BOOST_TEST(rows({"effective", db}) == "D,1,,T1\n");
}

BOOST_AUTO_TEST_CASE(a_superseded_document_is_in_effect_until_its_successor_is) {
  const std::string file = fault("superseded.xml");
  BOOST_TEST(rows({"effective", file, "--on", "2024-12-01"}) == "A-200,1,A,Site plan\n");
  BOOST_TEST(rows({"effective", file, "--on", "2024-06-09"}) == "A-100,1,A,Site plan\n");
  BOOST_TEST(contains(attempt({"effective", file, "A-100"}).err, "A-200 supersedes it"));
  import("DocumentId,ReleaseDate,SupersededByDocumentId\nA,2024-01-01,ELSEWHERE\nB,2024-01-01,\n");
  BOOST_TEST(rows({"effective", db}) == "B,1,,\n");
  does({"correct", db, "A", "SupersededByDocumentId="});
  BOOST_TEST(rows({"effective", db}) == "A,1,,\nB,1,,\n");
}

BOOST_AUTO_TEST_CASE(a_register_is_imported) {
  does({"import", fault("register.csv"), db, "--strict"});
  BOOST_TEST(rows({"list", db}) == "A-100,,1,,Released,Site plan\n");
  BOOST_TEST(contains(attempt({"effective", db}).err, "A-100 version 1 has no date of release"));
  check_valid(db);
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace expressdb::test
