#include "tests/standards/iec82045/office.hpp"

#include <expressdb/core/input.hpp>

namespace expressdb::test {

BOOST_FIXTURE_TEST_SUITE(changes_test, Office)

BOOST_AUTO_TEST_CASE(each_command_makes_its_change_and_its_line_in_the_logbook) {
  int day = 10;
  const auto act = [&](const std::string& by, std::vector<std::string> arguments) {
    arguments.insert(arguments.begin() + 1, db);
    arguments.insert(arguments.end(), {"--by", by, "--on", "2024-01-" + std::to_string(day++)});
    does(arguments);
  };
  act("Clerk (Works)", {"add", "D", "1", "--new", "--title", "Plna"});
  act("Clerk", {"correct", "D", "Title=Plan"});
  act("Clerk", {"revise", "D", "A", "--text", "First"});
  act("Clerk", {"status", "D", "Approved"});
  act("Clerk", {"release", "D"});
  act("Clerk", {"add", "D", "2"});
  act("Clerk", {"distribute", "D", "--to", "Site"});
  act("Foreman (Site)", {"acknowledge", "D"});
  act("Clerk", {"withdraw", "D", "--reason", "Wrong"});
  act("Clerk", {"remove", "D", "--at", "2", "--reason", "Too soon"});
  const std::string history = rows({"history", db, "D"});
  for (const char* line :
       {"10,logbook,Clerk,Version 1 added",
        "11,logbook,Clerk,Title corrected from 'Plna' to 'Plan'",
        "12,logbook,Clerk,Revision A added", "13,logbook,Clerk,Status set to Approved",
        "14,logbook,Clerk,Status set to Released", "16,logbook,Clerk,Distributed to Site",
        "17,logbook,Foreman,Receipt acknowledged", "18,logbook,Clerk,Status set to Withdrawn",
        "19,logbook,Clerk,Version 2 (Plan) removed: Too soon"}) {
    BOOST_TEST(contains(history, line));
  }
  BOOST_TEST(listed("DocumentVersionId,DocumentRevisionId,Status,Title,ReleasedByOrganization") ==
             "1,A,Withdrawn,Plan,Works\n");
  BOOST_TEST(contains(refusal({"add", db, "D", "1"}), "has a version 1 already"));
  BOOST_TEST(contains(refusal({"acknowledge", db, "D", "--by", "Site"}), "owes no receipt"));
  check_valid(db);
}

BOOST_AUTO_TEST_CASE(a_release_or_a_withdrawal_may_hold_for_a_country_a_party_or_a_domain) {
  import("DocumentId,DocumentVersionId,ReleaseDate\nD,1,2024-01-01\nD,2,\nD,3,\nD,4,\n");
  does({"release", db, "D", "--at", "2", "--country", "DE", "--country", "AT", "--on",
        "2024-02-01"});
  does({"release", db, "D", "--at", "3", "--party", "Builders", "--country", "FR", "--on",
        "2024-03-01"});
  does({"release", db, "D", "--at", "4", "--domain", "Offshore", "--country", "NO", "--on",
        "2024-04-01", "--by", "Mason (Builders)"});
  does({"withdraw", db, "D", "--at", "2", "--country", "AT", "--on", "2024-05-01"});
  does({"correct", db, "D", "--at", "2", "ReleaseDate=2024-02-02"});
  const auto version = [&](std::vector<std::string> scope) {
    scope.insert(scope.begin(), {"effective", db});
    return rows(scope).substr(0, 3);
  };
  BOOST_TEST(version({"--country", "de"}) == "D,2");
  BOOST_TEST(version({"--country", "AT"}) == "");
  BOOST_TEST(version({"--country", "IT"}) == "D,1");
  BOOST_TEST(version({"--country", "FR", "--party", "Mason"}) == "D,3");
  BOOST_TEST(version({"--country", "FR", "--party", "Roofers"}) == "D,1");
  BOOST_TEST(version({"--domain", "offshore"}) == "D,4");
  BOOST_TEST(version({"--domain", "Onshore"}) == "D,3");
}

BOOST_AUTO_TEST_CASE(ids_are_corrected_and_a_status_is_taken_back) {
  does({"import", source_path("samples/data/documents.xml"), db});
  does({"withdraw", db, "SG-7000"});
  does({"correct", db, "SG-7000", "--at", "2", "DocumentId=SG-7001", "DocumentVersionId=5",
        "DocumentRevisionId=E", "Status=", "SecurityLevel=Public", "OrganizationCustomer="});
  const std::string columns = "DocumentIdPrimary,DocumentVersionId,DocumentRevisionId,Status,"
                              "SecurityLevel,OrganizationCustomer,OrganizationPublisher";
  BOOST_TEST(rows({"list", db, "--keyword", "überstromschutz", "--select", columns}) ==
             "SG-7001,5,E,Released,Public,,Print room\n");
  BOOST_TEST(contains(refusal({"correct", db, "SG-7001", "DocumentId=SG-6000"}),
                      "has the id SG-6000 already"));
  BOOST_TEST(
      contains(refusal({"correct", db, "SG-7001", "DocumentVersionId=1"}), "is there already"));
  BOOST_TEST(attempt({"correct", db, "SG-7001", "ReleaseDate=1/2/2024"}).status == 2);
  check_valid(db);
}

BOOST_AUTO_TEST_CASE(removing_leaves_a_valid_model_and_only_what_documents_share) {
  BOOST_TEST_REQUIRE(
      run_expressdb({"import", source_path("samples/data/archive.stp"), db}).status == 0);
  does({"import", source_path("samples/data/documents.xml"), db});
  BOOST_TEST(attempt({"remove", db, "PS4-E-101"}).status == 2);
  does({"remove", db, "PS4-E-101", "--at", "B"});
  check_valid(db);
  for (const char* id : {"SG-7000", "PS4-E-101", "PS4-E-001", "PS4-P-010", "SG-6000"}) {
    does({"remove", db, id, "--all", "--by", "Clerk", "--on", "2025-01-01"});
    check_valid(db);
  }
  does({"remove", db, "PS4-M-020"});
  BOOST_TEST(contains(rows({"history", db, "SG-6000"}), "2025-01-01,logbook,Clerk,Version 7"));
  for (const char* entity : {"document_id", "document_revision", "RASAD_status", "effectivity",
                             "recipient", "logbook_entry", "stored_document_representation"}) {
    BOOST_TEST(run_expressdb({"query", db, entity, "--count"}).out == "0\n", entity);
  }
}

BOOST_AUTO_TEST_CASE(a_database_of_the_release_goes_on_working) {
  Input packed(source_path("tests/release/databases/documents.xdb.gz"));
  write("office.xdb", packed.peek(1 << 24));
  const std::string before = does({"export", db, "--document", "SG-6000", "-o", "-"});
  BOOST_TEST(contains(import(does({"list", db, "--format", "csv"}), {"--strict"}), "0 versions\n"));
  does({"correct", db, "SG-7000", "Summary=Three bays"});
  does({"attach", db, write("SG-7000_B.pdf", "drawing"), "--document", "SG-7000"});
  does({"send", db, "SG-7000", "--to", "Test bay", "-o", path("t.zip")});
  does({"receive", path("t.zip"), path("site.xdb")});
  BOOST_TEST(contains(does({"show", path("site.xdb"), "SG-7000"}), "Three bays"));
  BOOST_TEST(does({"export", db, "--document", "SG-6000", "-o", "-"}) == before);
  check_valid(db);
  check_valid(path("site.xdb"));
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace expressdb::test
