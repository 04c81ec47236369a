#include "core/text/text.hpp"
#include "tests/standards/iec82045/archive.hpp"

#include <sstream>

namespace expressdb::test {
using namespace documents;

namespace {

std::string lacking(Model model) {
  const std::vector<std::string_view> missing = check(model).incomplete.at(0).missing;
  return join(std::vector<std::string>(missing.begin(), missing.end()), " ");
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(metadata_test, Archive)

BOOST_AUTO_TEST_CASE(all_121_rows_find_their_value) {
  import(sample_text("documents.xml"));
  std::istringstream expected(read_file(source_path("tests/standards/iec82045/table4.txt")));
  BOOST_TEST(metadata_elements().size() == 121U);
  for (const MetadataElement& element : metadata_elements()) {
    const std::string identifier(element.identifier);
    const std::string document = identifier == "SupersededByDocumentId" ? "SG-6000" : "SG-7000";
    std::string line;
    std::getline(expected, line);
    BOOST_TEST(identifier + ": " + metadata(document, identifier) == line);
  }
}

BOOST_AUTO_TEST_CASE(revision_and_release_metadata_are_mandatory_only_where_there_is_one) {
  import(document_xml("D", version_xml("1")));
  BOOST_TEST(lacking(model) == "LanguageCode Summary Keywords CreateDate CreatorName "
                               "CreatorOrganization SecurityLevel OrganizationOwner");
  import(document_xml("D", "<DocumentRevision><RevisionId/><RevisionText/></DocumentRevision>" +
                               version_xml("1", status_xml("Released", ""))));
  BOOST_TEST(lacking(model) == "DocumentRevisionId LanguageCode Summary Keywords RevisionText "
                               "CreateDate CreatorName CreatorOrganization ReleaseDate "
                               "SecurityLevel OrganizationOwner");
}

BOOST_AUTO_TEST_CASE(the_class_rises_with_what_the_data_uses) {
  import(document_xml("D", version_xml("1", status_xml("Initiated", "2024-01-01"))));
  BOOST_TEST(check(model).needed_class == 1);
  import(
      document_xml("D", version_xml("1", status_xml("Released", "2024-02-01",
                                                    "<Effectivity EffectiveDate='2024-03-01'/>"))));
  BOOST_TEST(check(model).needed_class == 2);
  BOOST_TEST(check(model).uses.at(0).instances == 1U);
  import(document_xml("D", "<SubscriptionList><Subscriber/></SubscriptionList>"));
  BOOST_TEST(check(model).needed_class == 3);
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace expressdb::test
