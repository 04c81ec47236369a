#include "standards/iec82045/xml/annex_b.hpp"
#include "tests/standards/iec82045/archive.hpp"

#include <expressdb/part21/part21.hpp>

#include <random>
#include <sstream>

namespace expressdb::test {
using namespace documents;
using namespace iec82045;

BOOST_FIXTURE_TEST_SUITE(exchange_test, Archive)

BOOST_AUTO_TEST_CASE(the_sample_uses_every_element_of_the_dtd) {
  const std::string xml = sample_text("documents.xml");
  std::istringstream declarations{std::string(dtd())};
  int elements = 0;
  for (std::string word; declarations >> word;) {
    if (word == "<!ELEMENT" && declarations >> word && word != "DocumentWithMetadata" &&
        word != "DocumentFile") {
      ++elements;
      BOOST_TEST((contains(xml, '<' + word + ' ') || contains(xml, '<' + word + '>') ||
                  contains(xml, '<' + word + '/')),
                 word);
    }
  }
  BOOST_TEST(elements == 65);
}

BOOST_AUTO_TEST_CASE(every_element_comes_back_through_part_21) {
  const std::string xml = sample_text("documents.xml");
  const std::string exported = through_part21({xml});
  BOOST_TEST(canonical(exported) == canonical(xml));
  BOOST_TEST(dtd_errors(exported) == "");
}

BOOST_AUTO_TEST_CASE(values_go_into_the_attributes_that_table_4_names) {
  import(sample_text("documents.xml"));
  const Document layout = find_document(model, "EWW:PS4-E-200");
  BOOST_TEST(layout.primary_document_id().id_() == "SG-7000");
  BOOST_TEST(name_of(layout.primary_document_id().domain().maintained_by()->is_role_of()) ==
             "Muster Schaltanlagen");
  BOOST_TEST(layout.classified_as().front().id_() == "LU");
  const DocumentVersion version = find_version(layout, "2");
  BOOST_TEST(version.language() == (std::vector<std::string>{"en", "de"}));
  BOOST_TEST(version.revision()->actual_date().calendar_date() == "2024-06-25");
  BOOST_TEST(version.revision()->predecessor()->revision_index() == "A");
  BOOST_TEST(version.available_as().at(0).as<DigitalFile>()->file_name().value() ==
             "SG-7000_B.pdf");
  BOOST_TEST(model.all<Project>().front().refers_to().size() == 2U);
  BOOST_TEST(model.all<Carrier>().front().located_at().room().value() == "12");
  BOOST_TEST(model.all<PostalAddress>().front().country().value() == "DE");
  BOOST_TEST(model.all<TimeIntervalBasedEffectivity>().front().duration() == "P2M");
  BOOST_TEST(model.all<PartyInSubscriptionList>().front().quantity().value() == 2);
  BOOST_TEST(model.all<Distribution>().front().distributed_to().size() == 3U);
  BOOST_TEST(name_of(model.all<DocumentVersionRelationship>().front().relating()) == "7");
  BOOST_TEST(find_version(find_document(model, "SG-6000")).revision()->revision_index() == "C");
}

BOOST_AUTO_TEST_CASE(a_plain_document_needs_nothing_kept) {
  import(document_xml("D", version_xml("1", status_xml("Released", "2024-01-01"))));
  BOOST_TEST(model.count("document_class") == 0U);
}

BOOST_AUTO_TEST_CASE(a_second_import_duplicates_nothing) {
  import(sample_text("documents.xml"));
  const std::string before = part21::to_text(model);
  BOOST_TEST(import(sample_text("documents.xml")).versions_added == 0U);
  BOOST_TEST(part21::to_text(model) == before);
}

BOOST_AUTO_TEST_CASE(a_second_import_adds_versions_and_statuses) {
  const std::string begun = status_xml("Initiated", "2024-01-01");
  const std::string released = begun + status_xml("Released", "2024-02-01");
  import(document_xml("D", version_xml("1", begun)));
  const ImportSummary summary = import(document_xml("D", version_xml("2")));
  BOOST_TEST(summary.documents_added == 0U);
  BOOST_TEST(summary.versions_added == 1U);
  const std::string retitled = replaced(version_xml("1", released), "T1", "Better");
  import(document_xml("D", retitled));
  BOOST_TEST(canonical(to_xml(model)) == canonical(document_xml("D", retitled + version_xml("2"))));
  BOOST_TEST(model.count("RASAD_status") == 2U);
  BOOST_TEST(model.count("person") == 1U);
  BOOST_TEST(model.count("description") == 2U);
}

BOOST_AUTO_TEST_CASE(each_file_gives_its_revision_to_its_own_version) {
  std::vector<Input> files;
  for (const std::string index : {"A", "B"}) {
    files.push_back(Input::from_text(document_xml(
        "D", "<DocumentRevision><RevisionId>" + index +
                 "</RevisionId><RevisionText/></DocumentRevision>" + version_xml("v" + index))));
  }
  import_xml(model, std::move(files));
  BOOST_TEST(metadata("D", "DocumentRevisionId", "vA") == "A");
  BOOST_TEST(metadata("D", "DocumentRevisionId", "vB") == "B");
}

BOOST_AUTO_TEST_CASE(a_second_import_brings_a_receipt) {
  const std::string xml = sample_text("documents.xml");
  import(xml);
  const std::string later =
      replaced(replaced(xml, R"("Received")", R"("Acknowledge")"), R"(RequiredAction="File")",
               R"(AcknowledgeDate="2024-07-09" RequiredAction="File")");
  import(later);
  BOOST_TEST(model.count("recipient") == 3U);
  BOOST_TEST(unacknowledged(find_version(find_document(model, "SG-7000"))).size() == 1U);
  BOOST_TEST(canonical(to_xml(model)) == canonical(later));
}

BOOST_AUTO_TEST_CASE(a_document_with_no_version_gets_an_empty_one_until_one_comes) {
  import(document_xml("D", ""));
  BOOST_TEST(findings() == "");
  BOOST_TEST(canonical(to_xml(model)) == canonical(document_xml("D", "")));
  import(document_xml("D", version_xml("1")));
  BOOST_TEST(model.count("document_version") == 1U);
  BOOST_TEST(metadata("D", "Title", "1") == "T1");
}

BOOST_AUTO_TEST_CASE(a_reference_is_resolved_when_its_target_comes) {
  const std::string referrer = document_xml(
      "OLD", "<DocumentRelationship Type='SupersededBy'><DocumentId DomainId='X'>NEW</DocumentId>"
             "</DocumentRelationship>" +
                 version_xml("1"));
  import(referrer);
  BOOST_TEST(relations_of(find_document(model, "OLD")).at(0).subject.name == "NEW");
  import(document_xml("NEW", version_xml("1")));
  BOOST_TEST(model.count("external_document") == 0U);
  BOOST_TEST(name_of(model.all<DocumentRelationship>().front().relates_document()) == "NEW");
  BOOST_TEST(metadata("NEW", "SupersedingDocumentId") == "OLD");
  BOOST_TEST(canonical(to_xml(model, {{find_document(model, "OLD")}})) == canonical(referrer));
}

BOOST_AUTO_TEST_CASE(a_part_is_a_document_of_its_own) {
  import(document_xml("D", "<DocumentPartId>12</DocumentPartId>" + version_xml("3")));
  BOOST_TEST(name_of(find_document(model, "D")) == "D/12");
  import(document_xml("D", version_xml("17")));
  BOOST_TEST(metadata("D", "Title") == "T17");
  BOOST_TEST(metadata("X:D/12", "Title") == "T3");
  BOOST_TEST(relations_of(find_document(model, "D")).at(0).subject.name == "D/12");
}

BOOST_AUTO_TEST_CASE(changes_to_the_model_show_beside_what_was_kept) {
  import(sample_text("documents.xml"));
  model.all<DigitalFile>().front().set_file_name("renamed.pdf");
  model.all<Project>().front().set_description("Renamed project");
  const auto version = find_version(find_document(model, "SG-7000"));
  set_status(version, {"Withdrawn"}, {model.all<Person>().front(), *parse_date("2030-01-01")});
  const std::string xml = to_xml(model);
  BOOST_TEST(contains(xml, R"(FileName="renamed.pdf")"));
  BOOST_TEST(!contains(xml, R"(FileName="SG-7000_B.pdf")"));
  BOOST_TEST(contains(xml, "https://muster.example/SG-7000_B.pdf"));
  BOOST_TEST(contains(xml, "Renamed project"));
  BOOST_TEST(contains(xml, R"(StatusValue="Withdrawn" SetDate="2030-01-01")"));
  BOOST_TEST(dtd_errors(xml) == "");
}

BOOST_AUTO_TEST_CASE(a_model_from_part_21_exports_valid_and_is_recognised_on_its_return) {
  load_part21(replaced(sample_text("archive.stp"), "'EWW','Drawing", "'E W W','Drawing"));
  const std::string xml = to_xml(model, {.diagnostics = &warnings});
  BOOST_TEST(dtd_errors(xml) == "");
  BOOST_TEST(warnings.all().size() == 1U);
  BOOST_TEST(contains(warnings.all().at(0).message, "effectivity.country"));
  BOOST_TEST(!contains(warnings.all().at(0).message, "effectivity.domain"));
  BOOST_TEST(canonical(through_part21({xml})) == canonical(xml));
  const std::uint64_t size = model.size();
  import(xml);
  BOOST_TEST(model.size() == size);
}

BOOST_AUTO_TEST_CASE(what_the_dtd_cannot_say_is_left_out_with_a_warning) {
  load_part21(replaced(sample_text("archive.stp"), "'granted','read'", "'granted','export'"));
  BOOST_TEST(dtd_errors(to_xml(model, {.diagnostics = &warnings})) == "");
  BOOST_TEST(contains(warnings.all().at(0).message, "PS4-M-020: the DTD has no place for the "
                                                    "Authorization 'export'"));
}

BOOST_AUTO_TEST_CASE(a_reference_to_the_wrong_entity_is_named) {
  const std::string text =
      replaced(sample_text("archive.stp"), "'FILM-0417',#600", "'FILM-0417',#7");
  model = part21::read(transaction, "faulty", Input::from_text(text), iec82045::schema());
  BOOST_TEST(contains(error_of([&] { (void)to_xml(model); }).what(),
                      "#7 is referred to as Location, but is person"));
}

BOOST_AUTO_TEST_CASE(what_breaks_the_dtd_is_reported_and_kept) {
  const std::string xml =
      document_xml("D", "\n<e:Extra xmlns:e='urn:e' e:a='1' xml:lang='en'>a &lt; b</e:Extra>" +
                            version_xml("1", "\n" + status_xml("Released", "30.06.2003")));
  import(xml);
  std::string said;
  for (const Diagnostic& warning : warnings.all()) {
    said += to_string(warning);
  }
  BOOST_TEST(contains(said, "in.xml:2: warning: No declaration for element e:Extra"));
  BOOST_TEST(contains(said, "in.xml:3: warning: SetDate=\"30.06.2003\" is no ISO 8601 date"));
  BOOST_TEST(canonical(to_xml(model)) == canonical(xml));
  BOOST_TEST(error_of([&] { (void)in_effect("D", "2024-01-01"); }).code() == "date-format");
  BOOST_TEST(error_of([&] { import_xml(model, Input::from_text(xml), {.strict = true}); }).code() ==
             "documents-dtd");
}

BOOST_AUTO_TEST_CASE(what_is_no_document_is_refused) {
  const auto code = [&](const std::string& xml) { return error_of([&] { import(xml); }).code(); };
  BOOST_TEST(code("") == "not-documents");
  BOOST_TEST(code("<html/>") == "not-documents");
  BOOST_TEST(code("<Document><DocumentId/></Document>") == "documents-id");
  BOOST_TEST(code("<Document><DocumentId>") == "xml-syntax");
  import(document_xml("A", ""));
  const std::string shared = "<DocumentId DomainId='Customer'>7</DocumentId>";
  import(document_xml("B", shared));
  BOOST_TEST(code(document_xml("C", shared)) == "documents-id");
  BOOST_TEST(code(document_xml("A", "<DocumentId DomainId='X'>B</DocumentId>")) == "documents-id");
}

namespace {

/// Removes, doubles and swaps elements, and empties or pads values, anywhere below the versions'
/// and documents' ids.
void disturb(documents::Node& node, std::mt19937& random) {
  const auto rarely = [&] { return random() % 25 == 0; };
  for (documents::Node& attribute : node.attributes) {
    if (!node.is("Document") && rarely()) {
      attribute.text = random() % 2 == 0 ? "" : " <" + attribute.text + "\n";
    }
  }
  if (!node.is("Document")) {
    std::erase_if(node.attributes, [&](const auto&) { return rarely(); });
  }
  for (documents::Node& child : std::exchange(node.children, {})) {
    const bool spared = child.is("DocumentId");
    if (!spared) {
      disturb(child, random);
    }
    for (int copies = spared || !rarely() ? 1 : random() % 2 * 2; copies > 0; --copies) {
      node.add(child);
    }
  }
  if (node.children.size() > 1 && rarely()) {
    std::swap(node.children.front(), node.children.back());
  }
}

} // namespace

BOOST_AUTO_TEST_CASE(any_tree_comes_back_and_gives_a_valid_model) {
  const auto tree = [](const std::string& xml) {
    return read_tree(Input::from_text(xml), {}, 100);
  };
  const documents::Node sample = tree(sample_text("documents.xml")).first("Document");
  std::mt19937 random(82045);
  for (int round = 0; round < 100; ++round) {
    BOOST_TEST_INFO_SCOPE("round " << round);
    documents::Node disturbed = sample;
    disturb(disturbed, random);
    Archive archive;
    archive.import(compact_text(disturbed));
    BOOST_TEST((tree(to_xml(archive.model)) == disturbed));
    const std::uint64_t size = archive.model.size();
    archive.import(compact_text(disturbed));
    BOOST_TEST(archive.model.size() == size);
    archive.import(compact_text(sample));
    BOOST_TEST(archive.findings() == "");
    BOOST_TEST(check(archive.model).needed_class == 3);
  }
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace expressdb::test
