#include "tests/faults/jobs.hpp"
#include "tests/faults/system_calls.hpp"

#include <sys/mman.h>

#include <set>

namespace expressdb::test {
namespace {

struct Trials : Scratch {
  std::string folder = path("work/");
  Injection* injection = new (mmap(nullptr, sizeof(Injection), PROT_READ | PROT_WRITE,
                                   MAP_SHARED | MAP_ANONYMOUS, -1, 0)) Injection;
  std::array<int, call_kinds> hits{};

  Trials() { fill_folder(path("start/")); }

  void reset_folder() const {
    std::filesystem::remove_all(folder);
    std::filesystem::copy(path("start"), folder);
    make_folder(folder + "tmp");
  }

  [[nodiscard]] int status_with(const Job& job, Mishap mishap, long call) const {
    new (injection) Injection{call, mishap};
    return status_of(start_child([&] {
      setenv("TMPDIR", (folder + "tmp").c_str(), 1);
      std::signal(SIGINT, SIG_DFL);
      clean_up_on_interruption();
      inject(injection);
      const std::shared_ptr<void> until_done(nullptr, [](void*) { inject(nullptr); });
      try {
        job.run(folder);
      } catch (const std::bad_alloc&) {
        throw SystemError("system", "out of memory");
      }
    }));
  }

  [[nodiscard]] std::set<std::string> leftovers(const std::string& target, bool is_there) const {
    std::set<std::string> names;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
      const std::string name = entry.path().filename();
      if (name != "tmp" && !std::filesystem::exists(path("start/" + name)) &&
          !(is_there && name.starts_with(target))) {
        names.insert(name);
      }
    }
    return names;
  }

  /// Hits the job's first call, then its second, and so on until it has no more.
  void hit_each_call(const Job& job, Mishap mishap, int status_if_hit) {
    reset_folder();
    const std::string source = state_of(folder + "a.xdb");
    const std::string before = state_of(folder + job.target);
    job.run(folder);
    const std::string after = state_of(folder + job.target);
    BOOST_REQUIRE(before != after);
    for (long call = 0; call == 0 || injection->has_hit; ++call) {
      BOOST_TEST_CONTEXT(job.name << ", mishap " << int(mishap) << " at call " << call) {
        reset_folder();
        const int status = status_with(job, mishap, call);
        hits.at(static_cast<std::size_t>(injection->hit)) += injection->has_hit ? 1 : 0;
        BOOST_REQUIRE(status == 0 || (injection->has_hit && status == status_if_hit));
        const std::string found = state_of(folder + job.target);
        BOOST_REQUIRE(found == after || (found == before && status != 0));
        BOOST_REQUIRE(job.target == "a.xdb" || state_of(folder + "a.xdb") == source);
        if (mishap != Mishap::killed) {
          BOOST_TEST(leftovers(job.target, found == after) == std::set<std::string>());
        }
        if (found != after) {
          job.run(folder);
          BOOST_REQUIRE(state_of(folder + job.target) == after);
        }
      }
    }
  }

  void hit_all_jobs(Mishap mishap, int status_if_hit) {
    for (const Job& job : all_jobs(1500)) {
      hit_each_call(job, mishap, status_if_hit);
    }
    for (const int count : hits) {
      BOOST_TEST_MESSAGE("calls hit: " << count);
      BOOST_TEST(count > 0);
    }
  }
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(failing_call_test, Trials)

BOOST_AUTO_TEST_CASE(any_call_may_fail) {
  hit_all_jobs(Mishap::error, 1);
}

BOOST_AUTO_TEST_CASE(any_call_may_be_half_done) {
  hit_all_jobs(Mishap::half_done, 1);
}

BOOST_AUTO_TEST_CASE(all_calls_may_fail_from_any_on) {
  hit_all_jobs(Mishap::lasting, 1);
}

BOOST_AUTO_TEST_CASE(an_interruption_may_come_at_any_call) {
  hit_all_jobs(Mishap::interrupted, 128 + SIGINT);
}

BOOST_AUTO_TEST_CASE(a_kill_may_come_at_any_call) {
  hit_all_jobs(Mishap::killed, 128 + SIGKILL);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
