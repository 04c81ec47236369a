#include "tests/runtime/interruption.hpp"

namespace expressdb::test {

BOOST_FIXTURE_TEST_SUITE(long_kill_test, Scratch)

BOOST_AUTO_TEST_CASE(ten_thousand_killed_writers_leave_the_old_or_the_new_state) {
  kill_writers(path("small.xdb"), 9950, 2000);
  // Large enough for an import to take several LMDB transactions.
  kill_writers(path("large.xdb"), 50, 300000);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
