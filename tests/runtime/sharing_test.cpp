#include "tests/runtime/interruption.hpp"

#include <atomic>
#include <future>

namespace expressdb::test {

BOOST_FIXTURE_TEST_SUITE(sharing_test, Scratch)

BOOST_AUTO_TEST_CASE(threads_take_turns_in_one_transaction) {
  constexpr std::size_t count = 3000;
  const Database database = Database::open(path("a.xdb"));
  store_workshop(database, count);
  Transaction transaction = database.write();
  const auto edit = [&](InstanceId first) {
    for (InstanceId id = first; id <= count; id += 3) {
      const MutableModel shop = transaction.model();
      shop.at(id).set("code", "Q" + shop.at(id).get("code").as_string());
      shop.create("kit").set("main", shop.at(id));
    }
  };
  std::array others{std::async(std::launch::async, edit, 2),
                    std::async(std::launch::async, edit, 3)};
  edit(1);
  for (std::future<void>& other : others) {
    other.get();
  }
  transaction.commit();
  BOOST_TEST(database.verify().empty());
  const Snapshot snapshot = database.read();
  BOOST_TEST(snapshot.model().count("kit") == count + 1);
  for (const Instance part : snapshot.model().all("part")) {
    BOOST_REQUIRE(part.get("code").as_string() == "QP" + std::to_string(part.id()));
    BOOST_REQUIRE(part.referrers().size() == 2U);
  }
}

BOOST_AUTO_TEST_CASE(a_commit_stores_just_what_another_thread_has_finished) {
  const Database database = Database::open(path("a.xdb"));
  store_workshop(database, 1);
  std::atomic<std::uint64_t> made = 1;
  for (int round = 0; round < 20; ++round) {
    Transaction transaction = database.write();
    const std::uint64_t enough = made + 50;
    auto creating = std::async(std::launch::async, [&, shop = transaction.model()] {
      for (;; ++made) {
        shop.create("part");
      }
    });
    while (made < enough) {
      std::this_thread::yield();
    }
    transaction.commit();
    BOOST_TEST(error_of([&] { creating.get(); }).code() == "expired-handle");
    BOOST_TEST(database.read().model().count("part") == made);
  }
  BOOST_TEST(database.verify().empty());
}

BOOST_AUTO_TEST_CASE(a_transaction_that_has_moved_to_another_thread_is_waited_for) {
  const Database database = Database::open(path("a.xdb"));
  std::promise<void> waiting;
  const std::jthread other([&, moved = database.write()]() mutable {
    waiting.get_future().wait();
    load_workshop(moved, 1);
    moved.commit();
  });
  BOOST_TEST(database.write([&] { waiting.set_value(); }).has_model("shop"));
}

BOOST_AUTO_TEST_CASE(a_thread_does_not_wait_for_its_own_transaction_on_the_heap) {
  const Database database = Database::open(path("a.xdb"));
  const auto kept = std::make_unique<Transaction>(database.write());
  const auto write_again = [&] { static_cast<void>(database.write()); };
  BOOST_TEST(error_of(write_again).code() == "nested-transaction");
  std::promise<void> done;
  const std::jthread idle([&] { done.get_future().wait(); });
  BOOST_TEST(error_of(write_again).code() == "nested-transaction");
  done.set_value();
}

BOOST_AUTO_TEST_CASE(a_program_with_closed_streams_does_not_print_into_its_database) {
  store_workshop(Database::open(path("a.xdb")), 10);
  const pid_t child = start_child([&] {
    for (const int stream : {0, 1, 2}) {
      close(stream);
    }
    const Database database = Database::open(path("a.xdb"));
    const std::string message(20000, 'x');
    for (const int stream : {0, 1, 2}) {
      if (::write(stream, message.data(), message.size()) >= 0) {
        _exit(3);
      }
    }
  });
  BOOST_TEST(status_of(child) == 0);
  BOOST_TEST(sound_prefix(path("a.xdb"), 10) == "P");
}

BOOST_AUTO_TEST_CASE(reading_the_lock_file_or_forking_leaves_a_snapshot_steady) {
  store_workshop(Database::open(path("a.xdb")), 3000);
  const Database database = Database::open(path("a.xdb"));
  std::optional<Snapshot> snapshot = database.read();
  BOOST_TEST(!Database::recognises(path("a.xdb-lock")));
  const pid_t child = start_child([&] {
    snapshot.reset();
    if (error_of([&] { static_cast<void>(database.write()); }).code() != "inherited-database") {
      _exit(3);
    }
    for (int round = 0; round < 4; ++round) {
      store_workshop(Database::open(path("a.xdb")), 3000, "new");
    }
  });
  BOOST_TEST(status_of(child) == 0);
  BOOST_TEST((part21::to_text(snapshot->model()) == workshop_file(3000)));
  BOOST_TEST(sound_prefix(path("a.xdb"), 3000) == "new");
}

BOOST_AUTO_TEST_CASE(a_database_that_was_removed_unused_is_created_again) {
  const Database database = Database::open(path("a.xdb"));
  std::filesystem::remove(path("a.xdb"));
  store_workshop(database, 3);
  BOOST_TEST(database.read().model().size() == 4U);
  BOOST_TEST(sound_prefix(path("a.xdb"), 3) == "P");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
