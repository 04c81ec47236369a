#include "core/io/output.hpp"
#include "tests/support/support.hpp"

#include <expressdb/core/input.hpp>

using namespace expressdb;
using namespace expressdb::test;

BOOST_FIXTURE_TEST_SUITE(input_output_test, Scratch)

std::string all_of(Input input) {
  std::string text;
  std::string piece(70'001, '\0');
  while (const std::size_t count = input.read(piece.data(), piece.size())) {
    text.append(piece, 0, count);
  }
  return text;
}

std::string numbers() {
  std::string text;
  for (int number = 0; number < 50'000; ++number) {
    text += std::to_string(number * 7919) + '\n';
  }
  return text;
}

std::string save(const std::string& path, std::string_view text) {
  const auto output = open_output(path);
  output->write(text);
  output->commit();
  return path;
}

BOOST_AUTO_TEST_CASE(packed_files_read_back_by_their_content) {
  for (const char* name : {"a.stp.gz", "a.STPZ", "a.ifczip", "a.ifc.zip"}) {
    const std::string packed = read_file(save(path(name), numbers()));
    BOOST_TEST(packed.size() < numbers().size() / 2);
    BOOST_TEST((all_of(write("renamed", packed)) == numbers()));
    BOOST_TEST((all_of(Input::from_text(packed)) == numbers()));
  }
}

BOOST_AUTO_TEST_CASE(a_packed_file_that_is_cut_short_is_refused) {
  for (const char* name : {"a.gz", "a.zip"}) {
    const std::string packed = read_file(save(path(name), numbers()));
    const std::string cut = write("cut", packed.substr(0, packed.size() / 2));
    BOOST_TEST(error_of([&] { all_of(cut); }).code() == "bad-archive");
  }
}

BOOST_AUTO_TEST_CASE(extreme_expansion_is_refused) {
  save(path("spaces.gz"), std::string(80U << 20, ' '));
  BOOST_TEST(error_of([&] { all_of(path("spaces.gz")); }).code() == "limit-exceeded");
}

BOOST_AUTO_TEST_CASE(output_without_commit_leaves_the_old_file) {
  write("kept", "old");
  open_output(path("kept"))->write("new");
  BOOST_TEST(read_file(path("kept")) == "old");
}

BOOST_AUTO_TEST_CASE(peeking_consumes_nothing_and_transcoding_covers_it) {
  Input input = Input::from_text("T\xFCr");
  BOOST_TEST(input.peek(2) == "T\xFC");
  input.transcode_from("ISO-8859-1");
  const std::string text = all_of(std::move(input));
  BOOST_TEST(text == "Tür");
}

BOOST_AUTO_TEST_CASE(bytes_outside_the_encoding_name_their_line) {
  Input input = Input::from_text("a\nb\n\xFF");
  input.transcode_from("UTF-8");
  BOOST_TEST(error_of([&] { all_of(std::move(input)); }).diagnostics()[0].place.line == 3U);
}

BOOST_AUTO_TEST_SUITE_END()
