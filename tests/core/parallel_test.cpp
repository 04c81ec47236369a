#include "core/system/parallel.hpp"
#include "tests/support/support.hpp"

#include <numeric>
#include <thread>

namespace expressdb::test {
namespace {

struct Counting {
  int failing = -1;
  int taken = 0;
  std::vector<int> delivered{};
};

class CountingWorker final : public PipelineWorker {
public:
  explicit CountingWorker(Counting& shared) : shared_(shared) {}

  bool take() override {
    piece_ = shared_.taken++;
    return piece_ < 500;
  }
  void work() override {
    // Lets later pieces overtake this one, and fail sooner.
    if (piece_ % 50 == 0) {
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    if (shared_.failing >= 0 && piece_ >= shared_.failing) {
      throw InputError("piece", std::to_string(piece_));
    }
  }
  void deliver() override { shared_.delivered.push_back(piece_); }

private:
  Counting& shared_;
  int piece_ = 0;
};

void count_through(Counting& shared, WorkerWeight weight) {
  run_pipeline([&] { return std::make_unique<CountingWorker>(shared); }, weight);
}

std::vector<int> numbers_below(std::size_t count) {
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

} // namespace

BOOST_AUTO_TEST_SUITE(parallel_test)

BOOST_AUTO_TEST_CASE(pieces_are_delivered_in_the_order_taken) {
  for (const WorkerWeight weight : {WorkerWeight::heavy, WorkerWeight::light}) {
    Counting shared;
    count_through(shared, weight);
    BOOST_TEST((shared.delivered == numbers_below(500)));
  }
}

BOOST_AUTO_TEST_CASE(the_first_failure_in_order_is_thrown_and_ends_delivery) {
  for (const WorkerWeight weight : {WorkerWeight::heavy, WorkerWeight::light}) {
    Counting shared{.failing = 200};
    BOOST_TEST(contains(error_of([&] { count_through(shared, weight); }).what(), "200"));
    BOOST_TEST((shared.delivered == numbers_below(200)));
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
