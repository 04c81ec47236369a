#include "tests/part21/reading.hpp"

#include <expressdb/express/compile.hpp>

namespace expressdb::test {
namespace {

ReadOptions without_shelves() {
  return {.schema = express::compile_file(source_path("samples/library/library.exp")),
          .skips = [](const Schema& schema, EntityId entity) {
            return entity == schema.find_entity("shelf");
          }};
}

} // namespace

BOOST_AUTO_TEST_SUITE(skipping_test)

BOOST_AUTO_TEST_CASE(finds_the_end_of_what_it_skips) {
  const RoundTrip read(part21_file("#1=SHELF($);#2=SHELF(');#8=BOOK(');\n#3=SHELF(/*);*/\n$);\n"
                                   "#4=BOOK('Canals',9,#1);\n",
                                   "LIBRARY"),
                       without_shelves());
  BOOST_TEST(read.model->size() == 1U);
  BOOST_TEST(read.model->record(4)->line == 11U);
  BOOST_TEST(read.codes().empty());
}

BOOST_AUTO_TEST_CASE(still_reports_the_rest) {
  const RoundTrip read(part21_file("#4=BOOK(#7,9,#1);\n", "LIBRARY"), without_shelves());
  BOOST_TEST(contains(read.warnings.all().back().message, "#4 refers to #7"));
  BOOST_TEST(contains(
      refusal(part21_file("#1=SHELF($)#4=BOOK($,9,#1);\n", "LIBRARY"), without_shelves()), "';'"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
