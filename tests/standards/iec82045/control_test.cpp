#include "core/text/text.hpp"
#include "standards/iec82045/dates.hpp"
#include "tests/standards/iec82045/archive.hpp"

namespace expressdb::test {
using namespace documents;
using namespace iec82045;
using namespace std::chrono_literals;

namespace {

struct SampleArchive : Archive {
  SampleArchive() { load_part21(sample_text("archive.stp")); }

  [[nodiscard]] Act act(InstanceId party, const std::string& date) const {
    return {*model.at(party).as<Party>(), parse_date(date).value()};
  }

  [[nodiscard]] std::string events(const std::string& document, const std::string& version) const {
    std::string text;
    for (const Event& event : history(find_document(model, document))) {
      if (name_of(event.version) == version) {
        text += event.date + ' ' + event.what + " (" + event.party + ") " + event.remark + '\n';
      }
    }
    return text;
  }

  [[nodiscard]] std::string listed(const Filter& filter) const {
    std::vector<std::string> names;
    for_each_version(model, filter, [&](const Metadata& found) {
      names.push_back(name_of(found.version().version_of()) + ':' + name_of(found.version()));
    });
    return join(names, " ");
  }
};

std::string owing(DocumentVersion version) {
  std::vector<std::string> names;
  for (const Delivery& delivery : unacknowledged(version)) {
    names.push_back(name_of(*delivery.recipient.is_party()));
  }
  return join(names, ", ");
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(control_test, SampleArchive)

BOOST_AUTO_TEST_CASE(the_samples_are_valid) {
  BOOST_TEST(findings() == "");
  BOOST_TEST(check(model).incomplete.empty());
  const Outcome outcome = run_expressdb({"validate", source_path("samples/data/framework.stp")});
  BOOST_TEST(outcome.status == 0, outcome.out << outcome.err);
}

BOOST_AUTO_TEST_CASE(durations_follow_the_calendar) {
  BOOST_TEST(date_after("2024-01-31", "P1M").value() == "2024-02-29");
  BOOST_TEST(date_after("2020-02-29", "P2Y10M15DT10H30M20S").value() == "2023-01-14");
  BOOST_TEST(date_after("20240101", "P0,5Y").value() == "2024-07-01");
  BOOST_TEST(date_after("2024-01-01", "PT48H").value() == "2024-01-03");
  BOOST_TEST(date_after("2024-01-01", "P99999999999Y").value() == "9999-12-31");
  BOOST_TEST(!date_after("2024-01-01", "P2"));
  BOOST_TEST(!parse_date("2023-02-29"));
}

BOOST_AUTO_TEST_CASE(a_release_is_in_effect_from_its_start_until_before_its_end) {
  BOOST_TEST(in_effect("PS4-E-101", "2023-03-19") == "none");
  BOOST_TEST(in_effect("PS4-E-101", "2023-03-20") == "1");
  BOOST_TEST(in_effect("PS4-E-101", "2024-02-29") == "1");
  BOOST_TEST(in_effect("PS4-E-101", "2024-03-01") == "2");
  BOOST_TEST(in_effect("PS4-P-010", "2028-02-26") == "1");
  BOOST_TEST(in_effect("PS4-P-010", "2028-02-27") == "none");
  BOOST_TEST(!version_in_effect(find_document(model, "PS4-E-101"), 2025y / 1 / 1, "For tender"));
}

BOOST_AUTO_TEST_CASE(withdrawing_a_release_does_not_bring_back_the_one_it_replaced) {
  import(document_xml("D", version_xml("1", status_xml("Released", "2020-01-01")) +
                               version_xml("2", status_xml("Released", "2021-01-01") +
                                                    status_xml("Withdrawn", "2022-01-01"))));
  BOOST_TEST(in_effect("D", "2020-12-31") == "1");
  BOOST_TEST(in_effect("D", "2021-12-31") == "2");
  BOOST_TEST(in_effect("D", "2022-01-01") == "none");
}

BOOST_AUTO_TEST_CASE(relations_are_found_from_both_ends) {
  std::string text;
  for (const Relation& relation : relations_of(find_document(model, "2301-4410"))) {
    text += relation.subject.name + ' ' + iec82045::to_string(relation.type) + ' ' +
            relation.object.name + '\n';
  }
  BOOST_TEST(text == "PS4-E-101 SUPERSEDING PS4-E-001\nPS4-E-101 DERIVATION PS4-P-010\n"
                     "PS4-E-101 REFERENCING IEC 60204-1\nPS4-M-020 REFERENCING PS4-E-101\n");
  BOOST_TEST(metadata("PS4-E-001", "SupersededByDocumentId") == "PS4-E-101");
}

BOOST_AUTO_TEST_CASE(carriers_fall_due_on_their_day) {
  BOOST_TEST(carriers_due(model, 2024y / 10 / 31).empty());
  BOOST_TEST(carriers_due(model, 2024y / 11 / 1).at(0).id_() == "FILM-0417");
  BOOST_TEST(carriers_due(model, 2040y / 1 / 1).size() == 2U);
}

BOOST_AUTO_TEST_CASE(each_change_is_made_and_logged) {
  const auto version = add_version(find_document(model, "PS4-E-101"), "4", act(4, "2025-02-03"));
  add_revision(version, "C", "As built", act(4, "2025-02-04"));
  set_status(version, {"Released", "For operation", 2025y / 3 / 1}, act(6, "2025-02-05"));
  record_distribution(version, {.list = model.all<SubscriptionList>().front()},
                      act(6, "2025-02-06"));
  BOOST_TEST(owing(version) == "Muster Schaltanlagen, Station supervisor");
  acknowledge(version, act(7, "2025-02-07"));
  BOOST_TEST(owing(version) == "Muster Schaltanlagen");
  BOOST_TEST(events("PS4-E-101", "4") ==
             "2023-01-16 security: InternalPublic (Document controller) Critical infrastructure\n"
             "2025-02-03 Initiated (Design engineer) \n"
             "2025-02-03 logbook (Design engineer) Version 4 added\n"
             "2025-02-04 logbook (Design engineer) Revision C added\n"
             "2025-02-05 Released (Document controller) For operation\n"
             "2025-02-05 revision C () As built\n"
             "2025-02-05 logbook (Document controller) Status set to Released\n"
             "2025-02-06 distribution: Distributed (Document controller) \n"
             "2025-02-06 logbook (Document controller) Distributed to Muster Schaltanlagen, "
             "Station supervisor\n"
             "2025-02-07 logbook (Station supervisor) Receipt acknowledged\n");
  BOOST_TEST(version.revision()->predecessor()->revision_index() == "B");
  BOOST_TEST(in_effect("PS4-E-101", "2025-03-01") == "4");
  BOOST_TEST(Metadata(version).missing().empty());
  BOOST_TEST(findings() == "");
  BOOST_TEST(dtd_errors(to_xml(model)) == "");
}

BOOST_AUTO_TEST_CASE(a_refused_change_leaves_nothing_behind) {
  const auto document = find_document(model, "PS4-E-101");
  const auto draft = find_version(document, "3");
  const Act clerk = act(6, "2025-02-03");
  const std::uint64_t size = model.size();
  BOOST_CHECK_THROW(add_version(document, "2", clerk), InputError);
  BOOST_CHECK_THROW(add_revision(draft, "B", "", clerk), InputError);
  BOOST_CHECK_THROW(set_status(draft, {.value = "Released", .expires = 2025y / 1 / 1}, clerk),
                    UsageError);
  BOOST_CHECK_THROW(set_status(draft, {"Released"}, {clerk.by, 2025y / 2 / 30}), UsageError);
  BOOST_CHECK_THROW(record_distribution(draft, {}, clerk), UsageError);
  BOOST_CHECK_THROW(acknowledge(draft, clerk), InputError);
  BOOST_TEST(model.size() == size);
}

BOOST_AUTO_TEST_CASE(in_xml_a_receipt_needs_an_acknowledge_date) {
  import(sample_text("documents.xml"));
  BOOST_TEST(owing(find_version(find_document(model, "SG-7000"))) ==
             "Example Waterworks, Test bay");
}

BOOST_AUTO_TEST_CASE(each_filter_selects) {
  import(sample_text("documents.xml"));
  BOOST_TEST(listed({.status = "in review"}) == "PS4-E-101:3");
  BOOST_TEST(listed({.status = "Withdrawn", .document_class = "circuit diagram"}) == "PS4-E-001:1");
  BOOST_TEST(listed({.document_class = "DC"}) == "PS4-M-020:1");
  BOOST_TEST(listed({.party = "Lead engineer"}) == "PS4-E-101:2 PS4-E-101:3");
  BOOST_TEST(listed({.project = "A-24-031"}) == "SG-7000:1 SG-7000:2");
  BOOST_TEST(listed({.status = "Withdrawn", .language = "DE"}) == "SG-6000:7");
  BOOST_TEST(listed({.keyword = "überstromschutz"}) == "SG-7000:2");
  BOOST_TEST(listed({.keyword = "pum"}) == "");
}

BOOST_AUTO_TEST_CASE(names_that_find_nothing_or_too_much_are_explained) {
  BOOST_TEST(
      contains(error_of([&] { (void)find_document(model, "PS4-E-110"); }).what(), "did you mean"));
  import(document_xml("PS4-E-101", version_xml("9")));
  BOOST_TEST(contains(error_of([&] { (void)find_document(model, "PS4-E-101"); }).what(),
                      "EWW:PS4-E-101, X:PS4-E-101"));
  BOOST_TEST(metadata("EWW:PS4-E-101", "DocumentVersionId", "B") == "2");
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace expressdb::test
