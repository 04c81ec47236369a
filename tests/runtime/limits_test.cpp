#include "runtime/load/loader.hpp"
#include "runtime/load/run_store.hpp"
#include "tests/runtime/interruption.hpp"

namespace expressdb::test {
namespace {

/// Parts with these numbers and text ids, as a reader would hand them over.
MutableModel load_named(Transaction& transaction, const ReadOptions& options,
                        const std::vector<std::pair<InstanceId, std::string>>& parts) {
  Loader loader(transaction, "named", nullptr, "named.xml", options);
  const Shape& shape = loader.shape(std::array{ShapePart{"PART", 1}}, false);
  Batch batch;
  std::uint64_t line = 0;
  for (const auto& [id, text_id] : parts) {
    batch.values().string(text_id);
    batch.add(id, shape, ++line, text_id);
  }
  loader.store(batch);
  return loader.finish({});
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(limits_test, Scratch)

BOOST_AUTO_TEST_CASE(runs_beyond_the_budget_come_back_from_a_file_in_their_order) {
  detail::RunStore runs;
  const std::string large(std::size_t{17} << 20, 'x');
  runs.add("first", runs.copy_in("first"));
  BOOST_REQUIRE(runs.copy_in(large) == nullptr);
  runs.add("second", nullptr);
  runs.add("third", runs.copy_in("third"));
  runs.add("fourth", nullptr);
  BOOST_TEST(runs.read_all() ==
             (std::vector<std::string_view>{"first", "second", "third", "fourth"}));
}

BOOST_AUTO_TEST_CASE(a_text_id_that_is_used_twice_is_refused_or_kept_once) {
  const Database database = Database::open(path("a.xdb"));
  Transaction transaction = database.write();
  const std::vector<std::pair<InstanceId, std::string>> parts{{1, "a"}, {2, "b"}, {3, "a"}};
  BOOST_TEST(contains(error_of([&] { load_named(transaction, {}, parts); }).what(),
                      "named.xml:3: error: the id 'a' is defined twice"));
  const MutableModel model = load_named(transaction, {.recover = true}, parts);
  BOOST_TEST(model.find_by_text_id("a")->id() == 1U);
  BOOST_TEST(model.at(3).text_id() == "");
  transaction.commit();
  BOOST_TEST(database.verify().empty());
}

BOOST_AUTO_TEST_CASE(many_duplicate_numbers_are_summed_up) {
  Transaction transaction = Database::temporary().write();
  std::vector<std::pair<InstanceId, std::string>> parts;
  for (InstanceId id = 2; id < 62; ++id) {
    parts.emplace_back(id / 2, "");
  }
  const Error error = error_of([&] { load_named(transaction, {}, parts); });
  BOOST_TEST(error.diagnostics().size() + error.diagnostics().back().repeats == 30U);
  BOOST_TEST(transaction.model_names().empty());
}

BOOST_AUTO_TEST_CASE(the_slots_of_killed_readers_are_reused_and_one_too_many_is_an_error) {
  store_workshop(Database::open(path("a.xdb")), 1);
  const Database database = Database::open(path("a.xdb"));
  std::vector<Snapshot> snapshots;
  const auto take_all = [&](const Database& from) {
    while (snapshots.size() < 1022) {
      snapshots.push_back(from.read());
    }
  };
  BOOST_TEST(status_of(start_child([&] { take_all(Database::open(path("a.xdb"))); })) == 0);
  take_all(database);
  BOOST_CHECK_THROW(static_cast<void>(database.read()), SystemError);
  const Model ended = snapshots.front().model();
  snapshots.erase(snapshots.begin());
  BOOST_CHECK_THROW(static_cast<void>(ended.size()), UsageError);
  BOOST_TEST(database.read().model().size() == 2U);
}

BOOST_AUTO_TEST_CASE(a_reader_with_no_lock_file_is_told_when_writers_overtake_it) {
  constexpr uid_t nobody = 65534;
  store_workshop(Database::open(path("a.xdb")), 3000);
  const std::string file = write("new.stp", workshop_file(3000, "new"));
  std::filesystem::permissions(path(""), std::filesystem::perms(0755));
  std::filesystem::permissions(path("a.xdb"), std::filesystem::perms(0644));
  // The lock file is refused only for as long as it takes to open the database.
  const uid_t user = geteuid();
  std::filesystem::permissions(path("a.xdb-lock"), std::filesystem::perms(0444));
  std::filesystem::permissions(path(""), std::filesystem::perms(0555));
  BOOST_REQUIRE(user != 0 || seteuid(nobody) == 0);
  const Snapshot snapshot = Database::open(path("a.xdb"), OpenMode::read_only).read();
  BOOST_REQUIRE(seteuid(user) == 0);
  std::filesystem::permissions(path(""), std::filesystem::perms::owner_all);
  std::size_t seen = 0;
  const Error error = error_of([&] {
    snapshot.model().scan([&](const Record&) {
      if (++seen == 10) {
        run_expressdb({"import", file, path("a.xdb"), "--model", "shop", "--replace"});
      }
    });
  });
  BOOST_TEST(error.code() == "being-written");
  BOOST_TEST(seen == 10U);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
