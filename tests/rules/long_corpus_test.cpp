#include "tests/rules/corpus_files.hpp"

namespace expressdb::test {

BOOST_AUTO_TEST_SUITE(long_corpus_test)

BOOST_AUTO_TEST_CASE(optimisations_change_no_finding_on_large_files) {
  BOOST_TEST(compare_with_plain_evaluation(largest_small_file, UINTMAX_MAX) > 30U);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
