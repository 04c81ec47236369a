#include "tests/standards/iso29481_2/permits.hpp"

namespace expressdb::test {
namespace {

// The sums of `abc` are the examples of RFC 1321 and FIPS 180.
constexpr const char* abc_sha256 =
    "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

} // namespace

/// With templates that have a checksum, as those of VISI 1.7 do.
struct CheckedPermits : Permits {
  CheckedPermits() {
    write("_5.exp", replaced(read_file(schemas[3]), "fileVersion : STRING;",
                             "fileVersion, checksum : STRING;"));
    begin(input("visi-fw-appendix-fields.xml"));
  }

  std::string plan = write("plan.txt", "abc");
};

BOOST_FIXTURE_TEST_SUITE(appendices_test, CheckedPermits)

BOOST_AUTO_TEST_CASE(a_file_is_stored_with_its_message_and_comes_back_unchanged) {
  std::string packed = "\x1f\x8b";
  for (int count = 0; count < 100'000; ++count) {
    packed += static_cast<char>(count * 7);
  }
  const Outcome sent = send("m", {"Permit", "--attach", "Drawing=" + plan, "--attach",
                                  "Drawing=" + write("model.gz", packed)});
  BOOST_TEST(sent.err == "");
  BOOST_TEST(contains(read_file(path("m.xml")), abc_sha256));
  BOOST_TEST(contains(rows({"appendices", "m"}), std::string("Drawing,plan.txt,3,") + abc_sha256));

  BOOST_TEST(run_expressdb({"db", "backup", database, path("copy.xdb")}).status == 0);
  std::filesystem::remove(path("model.gz"));
  write("plan.txt", "mine");
  BOOST_TEST(contains(rows({"appendices", "--save", path("")}, path("copy.xdb")), "plan (2).txt"));
  BOOST_TEST(read_file(plan) == "mine");
  BOOST_TEST(read_file(path("plan (2).txt")) == "abc");
  BOOST_TEST((read_file(path("model.gz")) == packed));
}

BOOST_AUTO_TEST_CASE(a_changed_file_is_refused_and_a_missing_one_can_follow) {
  const std::string message = draft("m", {"Permit", "--attach", "Drawing=" + plan});
  write("plan.txt", "abd");
  BOOST_TEST(contains(interaction({"accept", database, message}, 1).err, "[wrong-checksum]"));
  BOOST_TEST(rows({"history"}) == "");

  std::filesystem::remove(plan);
  BOOST_TEST(contains(interaction({"accept", database, message}).err, "[file-not-found]"));
  BOOST_TEST(contains(rows({"appendices"}), "plan.txt,,\n"));
  std::filesystem::create_directory(path("post"));
  write("post/plan.txt", "abc");
  BOOST_TEST(contains(interaction({"accept", database, message, "--files", path("post")}).out,
                      "  stored "));
  BOOST_TEST(contains(rows({"appendices"}), abc_sha256));
}

BOOST_AUTO_TEST_CASE(the_checksums_of_other_software_are_verified) {
  const Words attach{"draft", database, "Permit", "--attach", "Drawing=" + plan, "--set"};
  const auto try_checksum = [&](const std::string& checksum, int status) {
    Words arguments = attach;
    arguments.push_back("checksum=" + checksum);
    return interaction(arguments, status).err;
  };
  for (const char* checksum : {"900150983CD24FB0D6963F7D28E17F72", "kAFQmDzST7DWlj99KOF/cg==",
                               "sha-1:a9993e364706816aba3e25717850c26c9cd0d89d"}) {
    BOOST_TEST(try_checksum(checksum, 0) == "");
  }
  BOOST_TEST(contains(try_checksum(std::string(32, '0'), 1),
                      "its MD5 is 900150983cd24fb0d6963f7d28e17f72"));
  BOOST_TEST(contains(try_checksum("1234", 1), "no MD5, SHA-1 or SHA-2 sum"));
  BOOST_TEST(
      contains(interaction({"draft", database, "Permit", "--attach", "Drawing=absent.txt"}, 1).err,
               "[file-not-found]"));
}

BOOST_AUTO_TEST_CASE(a_message_reaches_no_file_outside_its_folder) {
  std::filesystem::create_directory(path("post"));
  std::filesystem::create_symlink(plan, path("post/link.txt"));
  write("post/.hidden", "abc");
  int count = 0;
  for (const std::string& location :
       {plan, std::string("../plan.txt"), std::string("link.txt"), std::string(".hidden")}) {
    const std::string message =
        draft("m" + std::to_string(++count),
              {"Permit", "--attach", "Drawing=" + location, "--set", "checksum=", "--unchecked"});
    const std::string unproven =
        count == 1 ? replaced(read_file(message), abc_sha256, "") : read_file(message);
    const Outcome outcome =
        interaction({"accept", database, write("post/m.xml", unproven), "--files", path("post")});
    BOOST_TEST(contains(outcome.err, "[file-not-found]"));
  }
  BOOST_TEST(!contains(rows({"appendices"}), abc_sha256));
  interaction({"accept", database, draft("proven", {"Permit", "--attach", "Drawing=" + plan}),
               "--files", path("post")});
  BOOST_TEST(contains(rows({"appendices", "proven"}), abc_sha256));
}

BOOST_AUTO_TEST_CASE(each_appendix_has_its_own_fields) {
  const Words two{"Permit", "--attach", "Drawing=" + plan, "--attach",
                  "Drawing=" + write("cut.txt", "x")};
  Words arguments = two;
  arguments.insert(arguments.end(),
                   {"--set", "plan.txt/SheetNo=1", "--set", "Drawing[2]/Sheet/SheetNo=2", "--set",
                    "cut.txt/fileVersion=B"});
  send("m", arguments);
  for (const char* condition :
       {"(name = 'plan.txt') AND (sheet[1].sheetNo = '1') AND (fileVersion = '')",
        "(name = 'cut.txt') AND (sheet[1].sheetNo = '2') AND (fileVersion = 'B')"}) {
    BOOST_TEST(run_expressdb({"query", database, "Drawing", "--where", condition, "--count"}).out ==
               "1\n");
  }
  arguments = two;
  arguments.insert(arguments.begin(), {"draft", database, "--set", "SheetNo=1"});
  BOOST_TEST(contains(interaction(arguments, 2).err, "more than one field"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
