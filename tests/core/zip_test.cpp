#include "core/zip/file_names.hpp"
#include "core/zip/zip_reader.hpp"
#include "core/zip/zip_writer.hpp"
#include "tests/support/support.hpp"

#include <random>

namespace expressdb::test {

BOOST_FIXTURE_TEST_SUITE(zip_test, Scratch)

BOOST_AUTO_TEST_CASE(what_is_packed_comes_back) {
  std::string noise(1'200'000, '\0');
  std::ranges::generate(noise, std::mt19937(1));
  ZipWriter writer(path("a.zip"));
  writer.add("files/Straße.txt", "text");
  writer.add("empty", "");
  writer.add("noise", noise.size(), [&] { return stream_text(noise); });
  writer.add("old\\style.txt", "x");
  writer.add("__MACOSX/._noise", "x");
  BOOST_TEST(error_of([&] { writer.add("empty", ""); }).code() == "duplicate-name");
  BOOST_TEST(!std::filesystem::exists(path("a.zip")));
  writer.commit();

  const ZipReader reader(path("a.zip"));
  BOOST_TEST(reader.members().size() == 4);
  BOOST_TEST(reader.read(*reader.find("FILES/Straße.txt")) == "text");
  BOOST_TEST(reader.read(*reader.find("empty")) == "");
  BOOST_TEST((reader.read(*reader.find("noise")) == noise));
  BOOST_TEST(reader.find("old/style.txt") != nullptr);
  BOOST_TEST(reader.find("absent") == nullptr);

  ZipWriter(path("none.zip")).commit();
  BOOST_TEST(ZipReader(path("none.zip")).members().empty());
}

BOOST_AUTO_TEST_CASE(a_failing_member_leaves_no_file) {
  ZipWriter shrunk(path("a.zip"));
  shrunk.add("a", 5, [] { return stream_text("four"); });
  BOOST_TEST(contains(error_of([&] { shrunk.commit(); }).what(), "a changed while"));
  ZipWriter absent(path("a.zip"));
  absent.add("a", 5, [&] { return stream_file(path("absent")); });
  BOOST_TEST(contains(error_of([&] { absent.commit(); }).what(), "absent"));
  BOOST_TEST(!std::filesystem::exists(path("a.zip")));
}

BOOST_AUTO_TEST_CASE(damage_and_doubled_names_are_refused) {
  ZipWriter writer(path("a.zip"));
  writer.add("one", std::string(500, 'a') + "bcdefg");
  writer.add("ONE", "b");
  writer.commit();
  std::string bytes = read_file(path("a.zip"));
  const ZipReader sound(path("a.zip"));
  BOOST_TEST(sound.read(*sound.find("ONE")) == "b");
  BOOST_TEST(contains(error_of([&] { std::ignore = sound.find("One"); }).what(), "several"));
  BOOST_TEST(error_of([&] { ZipReader(write("cut.zip", bytes.substr(0, 60))); }).code() ==
             "bad-archive");
  bytes[40] ^= 1;
  const ZipReader flipped(write("flipped.zip", bytes));
  BOOST_TEST(error_of([&] { std::ignore = flipped.read(flipped.members()[0]); }).code() ==
             "bad-archive");
}

BOOST_AUTO_TEST_CASE(no_name_leaves_its_folder) {
  for (const auto& [given, safe] : std::map<std::string, std::string>{
           {"Plan 1.pdf", "Plan 1.pdf"},
           {"../../up.txt", "up.txt"},
           {"/tmp/absolute", "absolute"},
           {"..\\..\\up.txt", "up.txt"},
           {"C:a.txt", "C_a.txt"},
           {"..", "_"},
           {"a/", "_"},
           {"-", "_-"},
           {".profile", "_.profile"},
           {"nul.txt", "_nul.txt"},
           {"a\nb\xFF.txt. ", "a_b_.txt"},
           {std::string(300, 'a') + ".pdf", std::string(220, 'a') + ".pdf"}}) {
    BOOST_TEST(safe_file_name(given) == safe);
  }
  FileNames names;
  BOOST_TEST(names.take("a.pdf") == "a.pdf");
  BOOST_TEST(names.take("a (2).pdf") == "a (2).pdf");
  BOOST_TEST(names.take("x/A.pdf") == "A (3).pdf");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
