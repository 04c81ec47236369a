#include "harness.hpp"

#include <expressdb/iec82045/control.hpp>
#include <expressdb/iec82045/exchange.hpp>
#include <expressdb/iec82045/metadata.hpp>
#include <expressdb/part21/part21.hpp>

#include <sstream>

namespace release {
BOOST_FIXTURE_TEST_SUITE(documents_test, Writing)

using namespace expressdb;

using namespace std::chrono_literals;

MutableModel archive_in(Transaction& transaction) {
  return part21::read(transaction, "archive", "archive.stp", iec82045::schema());
}

BOOST_AUTO_TEST_CASE(dates_are_read_and_written) {
  CHECK(documents::parse_date("2024-03-01") == 2024y / 3 / 1 &&
        documents::parse_date("20240301T09:00:00") == 2024y / 3 / 1);
  CHECK(!documents::parse_date("soon") && documents::to_string(2024y / 3 / 1) == "2024-03-01");
  CHECK(documents::today().ok());
}

BOOST_AUTO_TEST_CASE(documents_are_found) {
  const MutableModel model = archive_in(transaction);
  HAS_TYPE(documents::find_document(model, ""), Mutable<iec82045::Document>);
  HAS_TYPE(documents::find_document(Model(model), ""), iec82045::Document);
  const iec82045::Document diagram = documents::find_document(Model(model), "SEN:2301-4410");
  HAS_TYPE(documents::find_version(diagram), iec82045::DocumentVersion);
  HAS_TYPE(documents::find_version(documents::find_document(model, "")),
           Mutable<iec82045::DocumentVersion>);
  HAS_TYPE(documents::name_of(diagram), std::string);
  CHECK(documents::name_of(diagram) == "PS4-E-101" &&
        numbers(documents::versions_of(diagram)) == Ids{110, 140, 170});
  CHECK(documents::name_of(documents::find_version(diagram)) == "3" &&
        documents::find_version(diagram, "B").id() == 140);
  CHECK(documents::find_version(documents::find_document(model, "PS4-E-101"), "1").id() == 110);
  CHECK(documents::title_of(documents::find_version(diagram)) == "Main pump circuit diagram");
  CHECK(documents::name_of(*model.at(1).as<iec82045::Party>()) == "Example Waterworks");
  CHECK_THROWS(InputError, "unknown-document", documents::find_document(model, "absent"));
  CHECK_THROWS(InputError, "unknown-version", documents::find_version(diagram, "9"));
}

BOOST_AUTO_TEST_CASE(questions_are_answered) {
  const Model model = archive_in(transaction);
  const iec82045::Document diagram = documents::find_document(model, "PS4-E-101");
  CHECK(documents::version_in_effect(diagram, 2024y / 2 / 20) == model.at(110));
  CHECK(documents::version_in_effect(diagram, 2024y / 3 / 1, "For construction") == model.at(140));
  CHECK(!documents::version_in_effect(diagram, 2024y / 3 / 1, "For tender"));

  const std::vector<documents::Event> events = documents::history(diagram);
  const auto review = std::ranges::find(events, "InReview", &documents::Event::what);
  REQUIRE(review != events.end());
  CHECK(review->version.id() == 170 && review->date == "2025-01-13" &&
        review->party == "Lead engineer" && review->remark == "As built");

  const documents::Relation relation =
      documents::relations_of(documents::find_document(model, "PS4-M-020")).at(0);
  CHECK(relation.subject.name == "PS4-M-020" &&
        relation.type == iec82045::DocumentRelationshipType::referencing);
  CHECK(relation.object.document == diagram && relation.object.version == model.at(140) &&
        relation.description == "Fault finding");

  const iec82045::DocumentVersion sent = documents::find_version(diagram, "2");
  CHECK(documents::deliveries_of(sent).size() == 2 &&
        documents::deliveries_of(sent).at(1).acknowledged == "2024-02-15");
  const documents::Delivery open = documents::unacknowledged(sent).at(0);
  CHECK(open.version == sent && open.distribution.id() == 510 && open.recipient.id() == 515);
  CHECK(open.required_action == "Build to this revision" && open.acknowledged.empty());
  CHECK(numbers(documents::carriers_due(model, 2025y / 1 / 1)) == Ids{602});
}

BOOST_AUTO_TEST_CASE(documents_are_revised_and_sent) {
  const MutableModel model = archive_in(transaction);
  const iec82045::Party controller = *model.at(6).as<iec82045::Party>();
  const iec82045::Party designer = *model.at(4).as<iec82045::Party>();
  const documents::Act act{controller, 2025y / 2 / 3};
  CHECK(documents::Act{.by = controller}.on.ok());
  const auto manual = documents::find_document(model, "PS4-M-020");
  const Mutable<iec82045::DocumentVersion> version = documents::add_version(manual, "2", act);
  CHECK_THROWS(InputError, "documents-change", documents::add_version(manual, "2", act));
  const Mutable<iec82045::DocumentRevision> revision =
      documents::add_revision(version, "B", "New alarms", act);
  CHECK(revision.revision_index() == "B" && documents::find_version(manual, "B") == version);

  const Mutable<iec82045::RASADStatus> status = documents::set_status(version,
                                                                      {.value = "Released",
                                                                       .purpose = "For operation",
                                                                       .effective = 2025y / 3 / 1,
                                                                       .expires = 2026y / 3 / 1},
                                                                      act);
  CHECK(std::ranges::count(numbers(version.has()), status.id()) == 1);
  CHECK(documents::version_in_effect(manual, 2025y / 2 / 28) != version &&
        documents::version_in_effect(manual, 2025y / 3 / 1) == version);
  CHECK(documents::version_in_effect(manual, 2026y / 3 / 1) != version);

  CHECK_THROWS(UsageError, "documents-change", documents::record_distribution(version, {}, act));
  const Mutable<iec82045::Distribution> distribution =
      documents::record_distribution(version,
                                     {.recipients = {designer},
                                      .list = model.all<iec82045::SubscriptionList>().front(),
                                      .purpose = "For use",
                                      .required_action = "Read"},
                                     act);
  CHECK(documents::unacknowledged(version).size() == 3 &&
        documents::unacknowledged(version).at(0).distribution == distribution);
  documents::acknowledge(version, {designer, 2025y / 2 / 4});
  CHECK(documents::unacknowledged(version).size() == 2);
  CHECK_THROWS(InputError, "documents-change", documents::acknowledge(version, act));
}

BOOST_AUTO_TEST_CASE(xml_is_imported) {
  HAS_TYPE(documents::dtd(), std::string_view);
  CHECK(contains(documents::dtd(), "<!ELEMENT Document"));
  Input input("documents.xml");
  Input other("door_handover.xml");
  CHECK(documents::recognises(input) && !documents::recognises(other));
  const MutableModel model = transaction.create_model("archive", iec82045::schema());
  const documents::ImportSummary first = documents::import_xml(model, std::move(input));
  CHECK(first.documents_read == 2 && first.documents_added == 2 && first.versions_added == 3);

  std::vector<Input> inputs;
  inputs.emplace_back("documents.xml");
  const documents::ImportSummary second =
      documents::import_xml(model, std::move(inputs), {.strict = true, .encoding = "UTF-8"});
  CHECK(second.documents_read == 2 && second.documents_added == 0 && second.versions_added == 0);

  const std::string odd =
      replaced(text_of("documents.xml"), "<LanguageId>", "<Extra/><LanguageId>");
  Diagnostics warnings;
  documents::import_xml(model, Input::from_text(odd), {.diagnostics = &warnings});
  CHECK(warnings.has(Severity::warning));
  CHECK_THROWS(InputError, "documents-dtd",
               documents::import_xml(model, Input::from_text(odd), {.strict = true}));
}

BOOST_AUTO_TEST_CASE(xml_is_exported) {
  const Model model = archive_in(transaction);
  documents::export_xml(model, "all.xml");
  CHECK(text_of("all.xml") == documents::to_xml(model) &&
        contains(text_of("all.xml"), "<MetadataForASetOfDocuments"));
  Diagnostics warnings;
  const documents::ExportOptions one{.documents = {documents::find_document(model, "PS4-P-010")},
                                     .diagnostics = &warnings};
  documents::export_xml(model, "one.xml", one);
  CHECK(text_of("one.xml") == documents::to_xml(model, one) && warnings.has(Severity::warning));
  CHECK(contains(text_of("one.xml"), "PS4-P-010") && !contains(text_of("one.xml"), "PS4-M-020"));
}

BOOST_AUTO_TEST_CASE(metadata_follow_table_4) {
  HAS_TYPE(documents::metadata_elements(), std::span<const documents::MetadataElement>);
  HAS_TYPE(documents::metadata_element(""), const documents::MetadataElement&);
  const documents::MetadataElement& date = documents::metadata_element("releasedate");
  CHECK(date.identifier == "ReleaseDate" && date.obligation == documents::Obligation::with_release);
  REQUIRE(documents::metadata_elements().size() == 121);
  std::istringstream identifiers(text_of("table4.txt"));
  int number = 0;
  for (const documents::MetadataElement& element : documents::metadata_elements()) {
    std::string identifier;
    identifiers >> identifier;
    CHECK(element.number == ++number && element.identifier == identifier);
  }
  CHECK_THROWS(UsageError, "unknown-metadata", documents::metadata_element("absent"));

  const Model model = archive_in(transaction);
  const documents::Metadata metadata(*model.at(310).as<iec82045::DocumentVersion>());
  HAS_TYPE(metadata.missing(), std::vector<std::string_view>);
  CHECK(metadata.version().id() == 310 && metadata["Title"] == Texts{"Operator's manual"} &&
        metadata.missing().empty());
  CHECK(metadata.matches({"released", "DC", "Document controller", "PS4-RENEWAL", "en", "alarm"}));
  for (const documents::Filter& other : {documents::Filter{.status = "x"},
                                         {.document_class = "x"},
                                         {.party = "x"},
                                         {.project = "x"},
                                         {.language = "x"},
                                         {.keyword = "x"}}) {
    CHECK(!metadata.matches(other));
  }
  Ids visited;
  documents::for_each_version(model, {.language = "de"}, [&](const documents::Metadata& found) {
    visited.push_back(found.version().id());
  });
  CHECK(visited == Ids{110, 140, 170});
}

BOOST_AUTO_TEST_CASE(conformance_is_checked) {
  const MutableModel model = archive_in(transaction);
  model.at(313).erase(Referrers::detach);
  const documents::Conformance result = documents::check(model);
  REQUIRE(result.needed_class == 3 && result.incomplete.size() == 1);
  CHECK(result.incomplete[0].version.id() == 310 &&
        result.incomplete[0].missing == std::vector<std::string_view>{"Summary"});
  const auto use = std::ranges::find(result.uses, "carrier", &documents::ClassUse::entity);
  CHECK(use != result.uses.end() && use->conformance_class == 3 && use->instances == 2);
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
