#include "core/text/text.hpp"
#include "core/zip/zip_writer.hpp"
#include "tests/standards/iec82045/office.hpp"

namespace expressdb::test {
namespace {

constexpr const char* usual_columns = "DocumentId,DocumentVersionId,Title,ReleaseDate";
constexpr const char* usual_rows =
    "007,1,\"Größe, \"\"neu\"\"\",2024-01-31\n1.10,02,Pump,2024-02-01\n";

std::string all_identifiers() {
  std::vector<std::string> names;
  for (const documents::MetadataElement& element : documents::metadata_elements()) {
    names.emplace_back(element.identifier);
  }
  return join(names, ",");
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(register_test, Office)

BOOST_AUTO_TEST_CASE(however_it_is_typed_or_saved_it_gives_the_same_documents) {
  std::string wide = "\xFF\xFE";
  for (const char c :
       std::string("DocumentId\tDocumentVersionId\tTitle\tReleaseDate\r\n007\t1\tGr\xF6\xDF"
                   "e, \"neu\"\t45322\r\n1.10\t02\tPump\t45323\r\n")) {
    (wide += c) += '\0';
  }
  const std::string titled = "\xEF\xBB\xBFRegister, 2024;;\r\n\r\n;;;\r\n"
                             "document id;DOCUMENTVERSIONID; Title ;release_date\r\n"
                             "'007;1; Größe, \"neu\" ;31.1.2024\r\n;;;\r\nPumps;;;\r\n"
                             "=\"1.10\";02;Pump;1.2.24\r\nTotal:;2\r\n";
  const std::string legacy =
      "sep=@\rDocumentId@DocumentVersionId@Title@ReleaseDate\r007@1@Gr\xF6\xDF"
      "e, \"neu\"@1/31/2024\r1.10@02@Pump@2/1/2024 12:00 AM";
  const std::string headings = "DocumentId|DocumentVersionId|Title|ReleaseDate\n";
  const std::string paged = headings + "007|1|Größe, \"neu\"|31-Jan-24\n" + headings +
                            "1.10|02|Pump|February 1st, 2024\n";
  std::vector<std::string> files;
  for (const std::string& text :
       {std::string(usual_columns) + '\n' + usual_rows, wide, titled, legacy, paged}) {
    files.push_back(write(std::to_string(files.size()), text));
  }
  // Saved by LibreOffice Calc, with a title, a second sheet, number formats and dates.
  files.push_back(source_path("tests/standards/iec82045/registers/calc.xlsx"));
  files.push_back(source_path("tests/standards/iec82045/registers/calc.ods"));
  for (const std::string& file : files) {
    BOOST_TEST_INFO_SCOPE(file);
    db = path(std::filesystem::path(file).filename().string() + ".xdb");
    does({"import", file, db});
    BOOST_TEST(listed(usual_columns) == usual_rows);
  }
}

BOOST_AUTO_TEST_CASE(a_workbook_may_count_from_1904_merge_cells_and_have_rich_text) {
  const auto workbook = [&](const std::string& last_cell) {
    const auto text = [](const std::string& content) {
      return "<c t='inlineStr'><is><t>" + content + "</t></is></c>";
    };
    ZipWriter zip(path("a.xlsx"));
    zip.add("xl/workbook.xml", "<workbook xmlns:r='urn:r'><workbookPr date1904='1'/><sheets>"
                               "<sheet name='S' r:id='a'/></sheets></workbook>");
    zip.add("xl/_rels/workbook.xml.rels",
            "<Relationships><Relationship Id='a' Target='/xl/s.xml'/>"
            "<Relationship Id='b' Type='x/styles' Target='t.xml'/></Relationships>");
    zip.add("xl/t.xml",
            "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='\"D-\"00\\-00'/></numFmts>"
            "<cellXfs><xf/><xf numFmtId='14'/><xf numFmtId='164'/></cellXfs></styleSheet>");
    zip.add("xl/s.xml",
            "<worksheet><sheetData><row>" + text("DocumentId") + text("DocumentVersionId") +
                text("CreateDate") + text("Title") +
                "</row><row><c s='2'><v>107</v></c><c><v>1.1000000000000001</v></c><c "
                "s='1'><v>43860.5</v></c>"
                "<c "
                "t='inlineStr'><is><r><t>a_x0009_</t></r><r><t>b</t></r><rPh><t>no</t></rPh></is></"
                "c></row>"
                "<row><c r='B3'><v>2</v></c><c><v>43861</v></c>" +
                last_cell +
                "</row></sheetData><mergeCells><mergeCell ref='A2:A3'/></mergeCells></worksheet>");
    zip.commit();
    return path("a.xlsx");
  };
  BOOST_TEST(contains(refusal({"import", workbook("<c t='e'><v>#REF!</v></c>"), db}),
                      "a.xlsx:3: error: Title has the error #REF!"));
  BOOST_TEST(
      contains(refusal({"import", workbook("<c><f>A1</f></c>"), db}), "result was not saved"));
  does({"import", workbook(""), db, "--strict"});
  BOOST_TEST(listed("DocumentId,DocumentVersionId,CreateDate,Title") ==
             "D-01-07,1.1,2024-01-31T12:00:00,\"a\tb\"\nD-01-07,2,2024-02-01,\n");
}

BOOST_AUTO_TEST_CASE(what_could_be_misread_is_refused_with_its_cause) {
  for (const auto& [text, cause] : std::map<std::string, std::string>{
           {"DocumentId,ReleaseDate\nA,01/02/2024\n",
            ":2: error: ReleaseDate '01/02/2024' may be 2024-02-01 or 2024-01-02"},
           {"DocumentId,Date\nA,13/02/2024\nB,02/13/2024\nC,01/02/2024\n", "--dates"},
           {"DocumentId,Date\nA,2024-02-30\n", "is no date"},
           {"DocumentId,Date\nA,2024\n", "is no date"},
           {"Number,Name\nA,Plan\n",
            "--map 'HEADING=DocumentId'. Its headings seem to be 'Number', 'Name'"},
           {"DocumentId,Title\nA,Plan, north\n", "'north' is beyond the last heading"},
           {"DocumentId,Title\nA,\"Plan\nB,Pump\n",
            ":2: error: this quotation mark is never closed"},
           {"DocumentId,Title,Status\n,Plan,Released\n", "this row has no DocumentId"},
           {"DocumentId,Title,title\nA,a,b\n", "are both Title"},
           {"DocumentId,Title\n1.23457E+11,Plan\n", "has lost digits"},
           {"DocumentId,Title\nA,a\x01\n", "control character"},
           {"\xD0\xCF\x11\xE0\xA1\xB1", "save it as xlsx"},
           {"DocumentId,Title\nA,Größe für\nB,\xE4\n", ":3: error: this line has a byte"},
           {"DocumentId,RepresentationNumberOfPages\nA,1.200\n", "is no count"},
           {"", "the file is empty"}}) {
    BOOST_TEST(contains(refusal({"import", write("bad", text), db}), cause));
  }
  BOOST_TEST(!std::filesystem::exists(db));
}

BOOST_AUTO_TEST_CASE(options_settle_dates_headings_and_the_code_page) {
  import("Nr;Datum;Titel\nA;01/02/2024;\xC4\xE0\n",
         {"--map", "nr=DocumentId", "--map", "Datum=createdate", "--map", "Titel=Title", "--dates",
          "mdy", "--encoding", "CP1251", "--domain", "EX", "--strict"});
  BOOST_TEST(listed("DocumentIdDomainId,DocumentId,CreateDate,Title") == "EX,A,2024-01-02,Да\n");
}

BOOST_AUTO_TEST_CASE(a_second_import_changes_what_differs_and_a_dry_run_only_tells) {
  const std::string head = "DocumentId,DocumentVersionId,Title,Status,CreateDate,ProjectId\n";
  BOOST_TEST(contains(import(head + "A,1,Plan,InReview,2024-01-01,P1\n", {"--dry-run"}),
                      "would have added 1"));
  BOOST_TEST(!std::filesystem::exists(db));
  import(head + "A,1,Plan,InReview,2024-01-01,P1\n");
  const std::string later = head + "A,1,Site plan,Released,2024-01-02,P2\nA,2,Site plan,,,\n";
  const std::string before = read_file(db);
  BOOST_TEST(import(later, {"--dry-run", "--format", "csv"}) ==
             "document,version,change,identifier,from,to\nA,2,added,Title,,Site plan\n"
             "A,1,changed,Title,Plan,Site plan\nA,1,changed,Status,InReview,Released\n"
             "A,1,changed,CreateDate,2024-01-01,2024-01-02\nA,1,changed,ProjectId,P1,P2\n");
  BOOST_TEST((read_file(db) == before));
  import(later, {"--by", "Clerk", "--strict"});
  BOOST_TEST(listed("Title,Status,CreateDate,ProjectId") ==
             "Site plan,Released,2024-01-02,P2\nSite plan,,,\n");
  BOOST_TEST(
      contains(rows({"history", db, "A"}), "Clerk,Title changed from 'Plan' to 'Site plan'"));
  BOOST_TEST(import(later) == "Read 1 document; added 0 documents and 0 versions\n");
  const std::string stale = write("stale", "DocumentId,DocumentVersionId,Status\nA,1,InReview\n");
  BOOST_TEST(contains(attempt({"import", stale, db}).err, "is 'Released', and not 'InReview'"));
  check_valid(db);
}

BOOST_AUTO_TEST_CASE(our_own_list_comes_back_unchanged) {
  BOOST_TEST_REQUIRE(
      run_expressdb({"import", source_path("samples/data/archive.stp"), db}).status == 0);
  does({"import", source_path("samples/data/documents.xml"), db});
  import("DocumentId,Title,Summary\n007,=1+1; -2,\"two\nlines\"\n");
  const std::string xml = does({"export", db, "-o", "-"});
  for (const std::string name : {"all.csv", "all.xlsx"}) {
    does({"list", db, "--select", all_identifiers(), "-o", path(name)});
    BOOST_TEST(contains(does({"import", path(name), db, "--strict"}),
                        "added 0 documents and 0 versions\n"));
  }
  for (const std::string name : {"list.csv", "list.xlsx", "list.txt", "list.json", "list.jsonl"}) {
    does({"list", db, "-o", path(name)});
    BOOST_TEST(contains(does({"import", path(name), db, "--strict"}),
                        "added 0 documents and 0 versions\n"));
    does({"import", path(name), path(name + ".xdb"), "--strict"});
    BOOST_TEST(rows({"list", path(name + ".xdb")}) == rows({"list", db}));
  }
  BOOST_TEST(does({"export", db, "-o", "-"}) == xml);
}

BOOST_FIXTURE_TEST_CASE(every_identifier_can_be_imported_and_corrected, Scratch) {
  const std::map<std::string_view, std::pair<std::string, std::string>> words = {
      {"ReviewStatus", {"Reviewed", "ReviewedWithComments"}},
      {"ApprovalStatus", {"RejectedWithComments", "ApprovedWithComments"}},
      {"AccessRightsProfile", {"Read: One", "Write: Two"}},
      {"SubscriptionQuantity", {"1", "2"}},
      {"RepresentationNumberOfPages", {"1", "2"}},
      {"ArchivingRepresentationLocation", {"Building 1, Room 2", "Room 3"}}};
  for (const documents::MetadataElement& element : documents::metadata_elements()) {
    const std::string name(element.identifier);
    // These only repeat what others say.
    if (name == "DocumentId" || name == "DocumentIdPrimary" || name == "DocumentVersionIdEdms" ||
        name == "DocumentRelationshipType") {
      continue;
    }
    BOOST_TEST_INFO_SCOPE(name);
    using Values = std::pair<std::string, std::string>;
    const auto [first, second] = words.contains(name)     ? words.at(name)
                                 : name.ends_with("Date") ? Values{"2024-01-02", "2024-03-04"}
                                                          : Values{"one", "two"};
    Archive archive;
    // A revision is that of some document.
    const bool needs_id = name.ends_with("DocumentRevisionId") && name != "DocumentRevisionId";
    const std::string text = "DocumentId," + name + ',' +
                             (needs_id ? replaced(name, "Revision", "") : "") + "\nD,\"" + first +
                             (needs_id ? "\",E\n" : "\"\n");
    documents::import_files(archive.model, {write("one.csv", text)},
                            {.diagnostics = &archive.warnings});
    BOOST_TEST(archive.warnings.all().empty());
    BOOST_TEST(archive.metadata("D", name) == first);
    BOOST_CHECK_NO_THROW(
        documents::correct(documents::find_version(documents::find_document(archive.model, "D")),
                           {{name, second}}, {documents::party_named(archive.model, "Clerk")}));
    BOOST_TEST(archive.metadata("D", name) == second);
    BOOST_TEST(archive.findings() == "");
    BOOST_TEST(dtd_errors(documents::to_xml(archive.model)) == "");
  }
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace expressdb::test
