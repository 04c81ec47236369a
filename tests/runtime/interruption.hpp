#pragma once

#include "tests/runtime/workshop.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <random>
#include <thread>

#ifdef EXPRESSDB_COVERAGE
extern "C" void __gcov_dump();
#endif

namespace expressdb::test {

/// Runs `work` in a child process, which exits with 1 if it throws an `Error`.
inline pid_t start_child(const std::function<void()>& work) {
  const pid_t child = fork();
  if (child == 0) {
    int status = 0;
    try {
      work();
    } catch (const Error&) {
      status = 1;
    } catch (...) {
      status = 2;
    }
#ifdef EXPRESSDB_COVERAGE
    __gcov_dump();
#endif
    _exit(status);
  }
  BOOST_REQUIRE(child > 0);
  return child;
}

/// 128 plus the signal if one ended it.
inline int status_of(pid_t child) {
  int status = 0;
  waitpid(child, &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

/// Checks that all parts have one prefix, and returns it.
inline std::string sound_prefix(const std::string& file, std::size_t count) {
  const Database database = Database::open(file);
  BOOST_REQUIRE(database.verify().empty());
  const Snapshot snapshot = database.read();
  const std::string first = snapshot.model().at(1).get("code").as_string();
  std::string prefix = first.substr(0, first.size() - 1);
  BOOST_REQUIRE(part21::to_text(snapshot.model()) == workshop_file(count, prefix));
  return prefix;
}

inline void recode_parts(const Database& database, const std::string& prefix) {
  Transaction transaction = database.write();
  for (const MutableInstance part : transaction.model().all("part")) {
    part.set("code", prefix + std::to_string(part.id()));
  }
  transaction.commit();
}

/// Kills writers that replace or edit a model, at seeded moments within the time they need.
inline void kill_writers(const std::string& file, int kills, std::size_t count) {
  std::mt19937 random(7);
  store_workshop(Database::open(file), count, "a000-");
  const std::uintmax_t first_size = std::filesystem::file_size(file);
  std::string prefix = "a000-";
  std::array<std::chrono::nanoseconds, 2> needed{};
  for (int round = 0, killed = 0; killed < kills; ++round) {
    const std::string next = "b" + std::to_string(100 + (round % 900)) + "-";
    const std::string text = workshop_file(count, next);
    const auto start = std::chrono::steady_clock::now();
    const pid_t child = start_child([&] {
      const Database database = Database::open(file);
      if (round % 2 == 1) {
        recode_parts(database, next);
        return;
      }
      Transaction transaction = database.write();
      part21::read(transaction, "shop", Input::from_text(text),
                   {.schema = workshop(), .replace = true});
      transaction.commit();
    });
    // The first of each kind runs to its end. Writing comes late, so most kills do too.
    std::chrono::nanoseconds& time = needed.at(round % 2);
    if (round >= 2) {
      std::this_thread::sleep_for(time * (100 - (random() % 10 * (random() % 11))) / 100);
      kill(child, SIGKILL);
    }
    const int status = status_of(child);
    if (round < 2) {
      time = std::chrono::steady_clock::now() - start;
    } else if (status == 0) {
      time = time * 9 / 10;
    } else {
      time = time * 101 / 100;
    }
    killed += status != 0 ? 1 : 0;
    BOOST_REQUIRE(status == 0 || status == 128 + SIGKILL);
    const std::string found = sound_prefix(file, count);
    BOOST_REQUIRE(found == next || (found == prefix && status != 0));
    prefix = found;
  }
  // A killed commit leaves the room that it had reserved, until the next.
  BOOST_TEST(std::filesystem::file_size(file) < (8 * first_size) + (2 << 20));
}

} // namespace expressdb::test
