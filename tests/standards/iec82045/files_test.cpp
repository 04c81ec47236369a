#include "core/zip/zip_reader.hpp"
#include "core/zip/zip_writer.hpp"
#include "tests/standards/iec82045/office.hpp"

#include <expressdb/runtime/stored_files.hpp>

namespace expressdb::test {
namespace {

struct OfficeWithFiles : Office {
  OfficeWithFiles() {
    make_folder(folder + "/sub");
    import(
        "DocumentId,DocumentVersionId,DocumentRevisionId,Title,ReleaseDate,RepresentationFileName\n"
        "A-1,1,A,Plan,2024-01-01,\nA-1,2,B,<b>Plan</"
        "b>,2024-02-01,\nA-10,1,,Pump,2024-01-01,C:\\x\\Pump.PDF\n");
    write("in/A-1_A.pdf", "first");
    write("in/a-1 rev B Plan.pdf", "second");
    write("in/A-1_v2.dwg", std::string("\0\xFF binary", 9));
    write("in/sub/pump.pdf", "");
  }

  /// Without sizes and checksums.
  static std::string states(const std::vector<std::string>& arguments) {
    std::vector<std::string> all = arguments;
    all.insert(all.end(), {"--format", "csv"});
    return run({"cut", "-d,", "-f1-4"}, attempt(all).out)
        .out.substr(sizeof "state,file,document,version");
  }
  static std::size_t stored_count(const std::string& database) {
    return stored_files(Database::open(database).read().model()).size();
  }
  /// `t.zip`, with each member as `change` leaves it.
  std::string repacked(const std::function<void(std::string&, std::string&)>& change) const {
    const ZipReader reader(path("t.zip"));
    ZipWriter writer(path("changed.zip"));
    for (const ZipMember& member : reader.members()) {
      std::string name = member.name;
      std::string content = reader.read(member);
      change(name, content);
      writer.add(name, content);
    }
    writer.commit();
    return path("changed.zip");
  }

  std::string folder = path("in");
  std::string site = path("site.xdb");
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(files_test, OfficeWithFiles)

BOOST_AUTO_TEST_CASE(a_folder_is_attached_and_compared) {
  write("in/A-1_C.pdf", "of no version");
  write("in/A-1.pdf", "of either");
  write("in/Thumbs.db", "litter");
  BOOST_TEST(states({"attach", db, folder}) ==
             "ambiguous,A-1.pdf,,\nattached,A-1_A.pdf,A-1,1\nunregistered,A-1_C.pdf,,\n"
             "attached,A-1_v2.dwg,A-1,2\nattached,a-1 rev B "
             "Plan.pdf,A-1,2\nattached,sub/pump.pdf,A-10,1\n");
  BOOST_TEST(contains(rows({"files", db}),
                      "5,a7937b64b8caa58f03721bb6bacf5c78cb235febe0e70b1b84cd99541461a08e"));
  std::filesystem::remove(path("in/A-1_C.pdf"));
  std::filesystem::remove(path("in/A-1.pdf"));
  BOOST_TEST(attempt({"files", db, folder}).status == 0);

  write("in/A-1_A.pdf", "FIRST");
  std::filesystem::remove(path("in/sub/pump.pdf"));
  BOOST_TEST(attempt({"files", db, folder}).status == 1);
  BOOST_TEST(states({"attach", db, folder}) ==
             "changed,A-1_A.pdf,A-1,1\nstored,A-1_v2.dwg,A-1,2\n"
             "stored,a-1 rev B Plan.pdf,A-1,2\nmissing,C:\\x\\Pump.PDF,A-10,1\n");
  BOOST_TEST_REQUIRE(run_expressdb({"db", "backup", db, path("backup.xdb")}).status == 0);
  does({"save", path("backup.xdb"), "-o", path("out")});
  BOOST_TEST(read_file(path("out/A-1_A.pdf")) == "first");

  does({"attach", db, folder, "--replace"});
  BOOST_TEST(stored_count(db) == 4);
  BOOST_TEST(attempt({"save", db, "-o", path("out")}).status == 2);
  does({"save", db, "-o", path("out"), "--replace"});
  BOOST_TEST(read_file(path("out/A-1_A.pdf")) == "FIRST");
  check_valid(db);
}

BOOST_AUTO_TEST_CASE(content_is_freed_with_the_last_version_that_has_it) {
  does({"attach", db, folder});
  does({"attach", db, path("in/A-1_A.pdf"), "--document", "A-10"});
  does({"correct", db, "A-10", "Title=Pumps", "RepresentationFileType=PDF"});
  BOOST_TEST(attempt({"attach", db, db, "--document", "A-10"}).status == 2);
  does({"remove", db, "A-1", "--all"});
  BOOST_TEST(stored_count(db) == 2);
  does({"remove", db, "A-10", "--file", "A-1_A.pdf"});
  BOOST_TEST(stored_count(db) == 1);
  check_valid(db);
}

BOOST_AUTO_TEST_CASE(a_transmittal_arrives_whole_as_zip_or_xml_and_is_acknowledged) {
  does({"attach", db, folder});
  does({"distribute", db, "A-1", "--to", "Rival"});
  for (const std::string name : {"t.zip", "t.xml"}) {
    site = path(name + ".xdb");
    does({"send", db, "A-1", "A-10@1", "--to", "Site", "--to", "Client", "--number", name, "-o",
          path(name)});
    BOOST_TEST(contains(does({"receive", path(name), site, "--by", "Site", "--strict"}),
                        "2 documents and 3 files"));
    BOOST_TEST(
        contains(does({"receive", path(name), site, "--by", "Site", "--strict"}), "0 versions\n"));
    BOOST_TEST(rows({"effective", site}) == rows({"effective", db}));
    does({"save", site, "-o", path(name + ".out")});
    BOOST_TEST(read_file(path(name + ".out/A-1_v2.dwg")) == read_file(path("in/A-1_v2.dwg")));
    BOOST_TEST(contains(refusal({"acknowledge", site, "--transmittal", name, "--by", "Rival"}),
                        "went to Client, Site"));
    does({"acknowledge", site, "--transmittal", name, "--by", "Site", "-o", path("receipt.xml")});
    BOOST_TEST(dtd_errors(read_file(path("receipt.xml"))) == "");
    BOOST_TEST(contains(refusal({"receive", path("receipt.xml"), path("other.xdb")}),
                        "was not sent from here"));
    does({"receive", path("receipt.xml"), db});
    BOOST_TEST(!contains(rows({"unacknowledged", db}), "Site"));
    BOOST_TEST(contains(rows({"unacknowledged", db}), "Client"));
    check_valid(site);
  }
  const ZipReader zip(path("t.zip"));
  const std::string xml = zip.read(*zip.find("transmittal.xml"));
  BOOST_TEST(dtd_errors(xml) == "");
  BOOST_TEST(dtd_errors(read_file(path("t.xml"))) == "");
  BOOST_TEST(!contains(xml, "Rival"));
  BOOST_TEST(contains(zip.read(*zip.find("cover.html")), "<td>&lt;b&gt;Plan&lt;/b&gt;</td>"));
}

BOOST_AUTO_TEST_CASE(a_package_that_was_changed_is_refused_whole) {
  does({"attach", db, folder});
  does({"send", db, "A-1@A", "--to", "Site", "-o", path("t.zip")});
  const auto altered = [](std::string& /*name*/, std::string& content) {
    content = content == "first" ? "FIRST" : content;
  };
  const auto renamed = [](std::string& name, std::string& content) {
    name = content == "first" ? "other" : name;
  };
  BOOST_TEST(contains(refusal({"receive", repacked(altered), site}), "is not as it was sent"));
  BOOST_TEST(contains(refusal({"receive", repacked(renamed), site}), "lacks the file A-1_A.pdf"));
  BOOST_TEST(!std::filesystem::exists(site));

  does({"receive", repacked([](std::string& name, std::string&) { name.insert(0, "T1/"); }), site,
        "--strict"});
  write("in/A-1_A.pdf", "FIRST");
  does({"attach", db, folder, "--replace"});
  does({"send", db, "A-1@A", "--to", "Site", "-o", path("t2.zip")});
  BOOST_TEST(contains(refusal({"receive", path("t2.zip"), site}), "already, with other content"));
}

BOOST_AUTO_TEST_CASE(no_name_in_a_package_reads_or_writes_outside_its_folder) {
  const std::string outside = write("outside.txt", "private");
  std::string xml = "<DocumentWithMetadata><ServiceRequest>Store</ServiceRequest>";
  int number = 0;
  for (const std::string& file :
       {std::string("FileName='../outside.txt'>YQ=="), "FileName='" + outside + "'>Yg==",
        std::string("FileName='..\\..\\outside.txt'>Yw=="), std::string("FileName='..'>ZA=="),
        "Location='" + outside + "'>", std::string(">outside.txt")}) {
    xml += document_xml(std::to_string(++number), version_xml("1")) + "<DocumentFile " + file +
           "</DocumentFile>";
  }
  const Outcome received =
      attempt({"receive", write("p.xml", xml + "</DocumentWithMetadata>"), site});
  BOOST_TEST(contains(received.out, "6 documents and 4 files"));
  BOOST_TEST(contains(received.err, "is not enclosed"));
  does({"save", site, "-o", path("out")});
  BOOST_TEST(read_file(outside) == "private");
  BOOST_TEST(read_file(path("out/outside (3).txt")) == "c");

  make_folder(path("linked"));
  std::filesystem::create_symlink(outside, path("linked/outside.txt"));
  BOOST_TEST(attempt({"save", site, "-o", path("linked"), "--replace"}).status == 2);
  BOOST_TEST(read_file(outside) == "private");
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace expressdb::test
