#include "tests/support/support.hpp"
#include "xml/tree.hpp"

#include <expressdb/report/rows.hpp>

#include <zip.h>

#include <limits>

namespace expressdb::test {
namespace {

using report::Format;

std::string written(Format format, const std::vector<report::Row>& rows,
                    report::Layout layout = {{"a", "b"}}) {
  std::string text;
  report::RowWriter writer([&](std::string_view piece) { text += piece; }, format,
                           std::move(layout));
  for (const report::Row& row : rows) {
    writer.add(row);
  }
  writer.finish();
  return text;
}

/// A line for each row of a sheet, with the type and content of each cell.
std::string sheet_of(const std::string& file, const std::string& sheet = "sheet1") {
  const std::unique_ptr<zip_t, void (*)(zip_t*)> archive(
      zip_open(file.c_str(), ZIP_RDONLY, nullptr), zip_discard);
  BOOST_REQUIRE(archive);
  zip_file_t* entry = zip_fopen(archive.get(), ("xl/worksheets/" + sheet + ".xml").c_str(), 0);
  BOOST_REQUIRE(entry != nullptr);
  std::string text(1 << 20, '\0');
  text.resize(static_cast<std::size_t>(zip_fread(entry, text.data(), text.size())));
  zip_fclose(entry);
  const xml::Node root = xml::read_tree(Input::from_text(text));
  std::string lines;
  for (const xml::Node& row : root.first("sheetData").children) {
    for (const xml::Node& cell : row.children) {
      BOOST_TEST(cell.children.size() == 1U);
      lines += cell["t"] == "inlineStr" ? '\'' + cell.first("is").first("t").text + "' "
                                        : std::string(cell["t"]) + cell.first("v").text + ' ';
    }
    lines.back() = '\n';
  }
  return lines;
}

std::vector<report::Row> every_kind() {
  return {{report::InstanceNumber{12}, "=1+1"},
          {-3, -0.5},
          {true, report::list_of({"x", "y"}, ",")},
          {{}, "ü"}};
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(rows_test, Scratch)

BOOST_AUTO_TEST_CASE(each_text_format_spells_each_kind) {
  BOOST_TEST(written(Format::table, every_kind()) ==
             "a     b\n#12   =1+1\n-3    -0.5\nTRUE  x,y\n      ü\n");
  BOOST_TEST(written(Format::csv, every_kind()) == "a,b\n12,'=1+1\n-3,-0.5\nTRUE,\"x,y\"\n,ü\n");
  BOOST_TEST(written(Format::jsonl, every_kind()) == R"({"a":12,"b":"=1+1"}
{"a":-3,"b":-0.5}
{"a":true,"b":["x","y"]}
{"a":null,"b":"ü"}
)");
  BOOST_TEST(written(Format::json, {{1}, {2}}) == "[\n{\"a\":1},\n{\"a\":2}\n]\n");
  BOOST_TEST(written(Format::json, {{1}, {2}}, {{"a"}, true}) == "[{\"a\":1},{\"a\":2}]\n");
  BOOST_TEST(written(Format::json, {}) == "[]\n");
  BOOST_TEST(written(Format::table, {}, {.columns = {"a"}, .no_rows = "none"}) == "none\n");
  BOOST_TEST(error_of([] { written(Format::csv, {{1, 2, 3}}); }).code() == "usage");
}

BOOST_AUTO_TEST_CASE(only_csv_keeps_control_characters) {
  const std::string text = "\x1B\x7F\xC2\x9B\xC2\xA0";
  BOOST_TEST(written(Format::jsonl, {{text}}) == "{\"a\":\"\\u001b\\u007f\\u009b\xC2\xA0\"}\n");
  BOOST_TEST(written(Format::table, {{text}}) == "a     b\n���\xC2\xA0\n");
  BOOST_TEST(written(Format::csv, {{text}}) == "a,b\n" + text + '\n');
}

BOOST_AUTO_TEST_CASE(xlsx_has_numbers_as_numbers_and_text_as_text) {
  std::vector<report::Row> rows = every_kind();
  rows.push_back({"007", std::numeric_limits<std::int64_t>::min()});
  rows.push_back({"<r></r></is><f>1</f><is><r></r>", std::string("_x0041_\0\r\xFF\uFFFF ", 14)});
  BOOST_TEST(sheet_of(write("a.xlsx", written(Format::xlsx, rows))) ==
             "'a' 'b'\n12 '=1+1'\n-3 -0.5\nb1 'x,y'\n'ü'\n'007' '-9223372036854775808'\n"
             "'_x003C_r></r></is><f>1</f><is><r></r>' '_x005F_x0041__x0000__x000D_�_xFFFF_ '\n");
}

BOOST_AUTO_TEST_CASE(xlsx_goes_on_in_a_new_sheet) {
  report::RowWriter writer(path("a.xlsx"), Format::xlsx, {{"n"}});
  for (int count = 1; count < 1'048'575; ++count) {
    writer.add({});
  }
  for (const char* text : {"last", "next", "further"}) {
    writer.add({text});
  }
  writer.finish();
  BOOST_TEST(sheet_of(path("a.xlsx")) == "'n'\n'last'\n");
  BOOST_TEST(sheet_of(path("a.xlsx"), "sheet2") == "'n'\n'next'\n'further'\n");
}

BOOST_AUTO_TEST_CASE(what_xlsx_cannot_hold_leaves_no_file) {
  const Error error = error_of([&] {
    report::RowWriter writer(path("a.xlsx"), Format::xlsx, {{"n"}});
    writer.add({std::string(32767, 'x')});
    writer.add({std::string(32766, 'x') + "😀"});
  });
  BOOST_TEST(contains(error.what(), "'n' in row 2 takes 32768 characters"));
  BOOST_TEST(std::filesystem::is_empty(path("")));
  BOOST_TEST(error_of([] {
               written(Format::xlsx, {}, {std::vector<std::string>(16385)});
             }).code() == "xlsx-limit");
}

BOOST_AUTO_TEST_CASE(commands_share_their_options) {
  const std::string schema =
      write("s.exp", "SCHEMA s; ENTITY t; n : STRING; END_ENTITY; END_SCHEMA;");
  const std::string database = path("a.xdb");
  run_expressdb(
      {"import", write("a.stp", part21_file("#1=T('=a');\n", "S")), database, "--schema", schema});
  BOOST_TEST(run_expressdb({"query", database, "t", "-o", path("t.xlsx")}).out == "");
  BOOST_TEST(sheet_of(path("t.xlsx")) == "'id' 'type' 'n'\n1 't' '=a'\n");
  run_expressdb({"query", database, "t", "-o", path("t.csv"), "--format", "jsonl"});
  BOOST_TEST(read_file(path("t.csv")) == "{\"id\":1,\"type\":\"t\",\"n\":\"=a\"}\n");
  run_expressdb({"query", database, "t", "--count", "-o", path("count")});
  BOOST_TEST(read_file(path("count")) == "1\n");
  BOOST_TEST(run_expressdb({"query", database, "t", "--format", "xlsx"}).status == 2);
  BOOST_TEST(run_expressdb({"db", "index", database, "t.n", "--format", "csv"}).out ==
             "attribute\nt.n\n");
  BOOST_TEST(
      contains(run_expressdb({"schema", "list", "--format", "csv"}).out, "name,alias,file\n"));
  const std::string documents = source_path("samples/data/documents.xml");
  run_expressdb({"documents", "list", documents, "--select", "Title", "-o", path("d.xlsx")});
  BOOST_TEST(sheet_of(path("d.xlsx")).starts_with("'Title'\n'"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
