#include "harness.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/runtime/database.hpp>

#include <future>
#include <thread>

namespace release {
BOOST_FIXTURE_TEST_SUITE(database_test, Scratch)

using namespace expressdb;

Database with_one_shelf() {
  Database database = Database::open("one.xdb");
  Transaction transaction = database.write();
  transaction.create_model("one", express::compile_file("books.exp"))
      .create("shelf")
      .set("name", "Top");
  transaction.commit();
  return database;
}

BOOST_AUTO_TEST_CASE(opening_and_recognising) {
  CHECK_THROWS(SystemError, "system", Database::open("one.xdb", OpenMode::existing));
  CHECK(with_one_shelf().verify().empty());
  CHECK(Database::recognises("one.xdb") && !Database::recognises("books.stp") &&
        !Database::recognises("absent"));
  CHECK(Database::open("one.xdb", OpenMode::existing).write().has_model("one"));
  CHECK(Database::open("one.xdb", OpenMode::read_only).read().model().size() == 1);
  CHECK_THROWS(UsageError, "read-only", Database::open("one.xdb", OpenMode::read_only).write());
  CHECK(Database::open("new.xdb", OpenMode::create_if_missing).read().model_names().empty());
  CHECK(Database::temporary().read().model_names().empty());
  CHECK_THROWS(InputError, "not-a-database", Database::open("books.stp"));
}

BOOST_AUTO_TEST_CASE(snapshots_do_not_change) {
  static_assert(std::copyable<Database> && std::movable<Snapshot> && std::movable<Transaction>);
  static_assert(std::derived_from<Transaction, Snapshot>);
  const Database database = with_one_shelf();
  Snapshot snapshot = database.read();
  Transaction transaction = database.write();
  HAS_TYPE(snapshot.model(), Model);
  HAS_TYPE(transaction.model(), MutableModel);
  HAS_TYPE(snapshot.model_names(), Texts);
  const MutableInstance shelf = transaction.model().at(1);
  shelf.set("name", "Low");
  transaction.commit();
  CHECK_THROWS(UsageError, "expired-handle", shelf.get("name"));
  CHECK(snapshot.model().at(1).get("name") == "Top");

  snapshot = database.read();
  const Snapshot moved = std::move(snapshot);
  CHECK(moved.model("one").at(1).get("name") == "Low");
  CHECK(&moved.state() != &database.read().state());
}

BOOST_AUTO_TEST_CASE(only_commit_stores) {
  const Database database = with_one_shelf();
  database.write().drop_model("one");
  Transaction transaction = database.write();
  CHECK_THROWS(UsageError, "nested-transaction", database.write());
  transaction.drop_model("one");
  CHECK(!transaction.has_model("one"));
  transaction.rollback();
  CHECK(database.read().has_model("one"));
}

BOOST_AUTO_TEST_CASE(models_are_named) {
  Transaction transaction = with_one_shelf().write();
  const MutableModel model = transaction.model();
  const SchemaPtr schema = express::compile_file("books.exp");
  CHECK_THROWS(UsageError, "model-exists", transaction.create_model("one", schema));
  transaction.create_model("one/companion", schema);
  CHECK(transaction.model().name() == "one");
  transaction.rename_model("one", "another");
  CHECK(model.name() == "another" &&
        transaction.model_names() == Texts{"another", "one/companion"});
  CHECK_THROWS(UsageError, "no-such-model", transaction.model());
  CHECK_THROWS(UsageError, "no-such-model", transaction.model("one"));
}

BOOST_AUTO_TEST_CASE(checks_run_before_commit) {
  const Database database = with_one_shelf();
  Transaction transaction = database.write();
  transaction.before_commit(
      [](MutableModel changed) { throw InputError("refused-" + changed.name(), "no"); });
  transaction.model().create("shelf");
  CHECK_THROWS(InputError, "refused-one", transaction.commit());
  CHECK(database.read().model().size() == 1);
}

BOOST_AUTO_TEST_CASE(second_writer_waits) {
  const Database database = with_one_shelf();
  Transaction first = database.write();
  first.model().create("shelf");
  std::promise<void> waiting;
  std::uint64_t seen = 0;
  std::thread second([&] { seen = database.write([&] { waiting.set_value(); }).model().size(); });
  // The limit only turns a missing call into a failure instead of a hang.
  CHECK(waiting.get_future().wait_for(std::chrono::minutes(5)) == std::future_status::ready);
  first.commit();
  second.join();
  CHECK(seen == 2);
}

BOOST_AUTO_TEST_CASE(backup_is_a_database) {
  with_one_shelf().backup("copy.xdb");
  const Database copy = Database::open("copy.xdb", OpenMode::existing);
  HAS_TYPE(copy.verify(), std::vector<Diagnostic>);
  CHECK(copy.verify().empty() && copy.read().model().at(1).get("name") == "Top");
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
