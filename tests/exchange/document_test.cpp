#include "tests/support/support.hpp"

#include <expressdb/expressdb.hpp>

#include <kin.hpp>

#include <fstream>
#include <sstream>

namespace expressdb::test {
namespace {

struct Kin : Scratch {
  std::string data = "#1=PERSON('Ada',$);\n#5=PERSON('Kid',#1);\n";
  std::string text = part21_file(data, "KIN_2");
  std::string file = write("family.stp", text);
};

std::string saved_text(const Document& document, const SaveOptions& options = {}) {
  std::ostringstream stream;
  document.save(stream, options);
  return stream.str();
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(document_test, Kin)

BOOST_AUTO_TEST_CASE(a_file_is_loaded_with_the_schema_of_the_classes_changed_and_saved) {
  Document family = load(file);
  BOOST_TEST(family.model().name() == "family");
  const auto kid = family.model().all<kin::Person>().back();
  const Document moved = std::move(family);
  kid.set_name("Grown");
  moved.save(file);
  BOOST_TEST(contains(read_file(file), "#5=PERSON('Grown',#1);"));
}

BOOST_AUTO_TEST_CASE(classes_of_an_edition_serve_a_file_that_names_no_edition) {
  BOOST_TEST(load(Input::from_text(part21_file(data, "KIN"))).model().schema() == kin::schema());
  const Document unknown = load(Input::from_text(part21_file(data, "KI")));
  BOOST_TEST(!unknown.model().schema());
  BOOST_TEST(contains(unknown.warnings().all().at(0).message, "schema KI is not"));
}

BOOST_AUTO_TEST_CASE(every_extension_comes_back_by_path_and_by_stream) {
  const Document family = load(file);
  for (const char* name : {"a.ifc", "a.stp.gz", "a.ifczip", "a.xml", "a.XML.zip"}) {
    family.save(path(name));
    std::ifstream stream(path(name), std::ios::binary);
    stream.exceptions(std::ios::failbit);
    BOOST_TEST(diff(family.model(), load(path(name), kin::schema()).model()).empty());
    BOOST_TEST(diff(family.model(), load(stream, kin::schema()).model()).empty());
  }
  BOOST_TEST(read_file(path("a.xml")).starts_with("<?xml"));
  BOOST_TEST(saved_text(family) == text);
  BOOST_TEST(saved_text(family, {.format = FileFormat::xml}) == read_file(path("a.xml")));
  BOOST_TEST(saved_text(load(path("a.xml"), kin::schema())).starts_with("<?xml"));
}

BOOST_AUTO_TEST_CASE(the_xml_of_a_standard_stays_what_it_was) {
  for (const auto& [sample, root] :
       {std::pair("samples/idm/door_handover.xml", "<idm"),
        {"samples/data/documents.xml", "<MetadataForASetOfDocuments"}}) {
    const Document document = load(source_path(sample));
    document.save(path("a.xml"));
    BOOST_TEST(contains(read_file(path("a.xml")), root));
    BOOST_TEST(saved_text(document) == read_file(path("a.xml")));
    document.save(path("a.stp"));
    BOOST_TEST(load(path("a.stp")).model().size() == document.model().size());
  }
}

BOOST_AUTO_TEST_CASE(a_new_document_is_filled_and_stored_in_a_database) {
  Document family(kin::schema());
  family.model().create<kin::Person>().set_name("Ada");
  family.model().create<kin::Person>().erase();
  family.model().add_index("person", "name");
  family.model().set_property("origin", "typed in");
  Transaction transaction = Database::open(path("a.xdb")).write();
  copy_model(transaction, "family", family.model());
  transaction.commit();

  Document copy = load(path("a.xdb"));
  BOOST_TEST(saved_text(copy) == saved_text(family));
  BOOST_TEST(copy.model().properties().at("origin") == "typed in");
  BOOST_TEST(copy.model().indexed_attributes().size() == 1U);
  BOOST_TEST(copy.model().create("person").id() == 3U);
  BOOST_TEST(error_of([&] { copy.save(path("a.xdb")); }).code() == "output-is-database");
  BOOST_TEST(Database::open(path("a.xdb")).read().model().size() == 1U);
}

BOOST_AUTO_TEST_CASE(a_stream_that_fails_is_an_error) {
  std::ifstream missing(path("none.stp"));
  BOOST_CHECK_THROW(static_cast<void>(load(missing)), SystemError);
  std::ofstream full("/dev/full");
  BOOST_CHECK_THROW(load(file).save(full), SystemError);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
