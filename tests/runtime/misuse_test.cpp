#include "tests/runtime/workshop.hpp"

#include <expressdb/express/library.hpp>
#include <expressdb/runtime/validation.hpp>

namespace expressdb::test {
namespace {

using Callback = std::function<void()>;

struct OpenShop : Scratch {
  Database database = [&] {
    store_workshop(Database::open(path("a.xdb")), 20000);
    return Database::open(path("a.xdb"));
  }();
  std::optional<Transaction> transaction = database.write();
  MutableModel shop = transaction->model();

  /// Each runs a call on `shop` that calls back, some of them from other threads.
  std::vector<std::function<void(const Callback&)>> readers = {
      [&](const Callback& call) { shop.scan([&](const Record&) { call(); }); },
      [&](const Callback& call) {
        shop.visit_referrers(1, [&](Referrer) { return call(), true; });
      },
      [&](const Callback& call) {
        static_cast<void>(part21::to_text(shop, {.progress = [&](double) { call(); }}));
      },
      [&](const Callback& call) {
        static_cast<void>(validate(shop, {.progress = [&](double) { call(); }}));
      }};

  void load_other(const Callback& call) {
    part21::read(*transaction, "other", Input::from_text(workshop_file(60000)),
                 {.schema = workshop(), .progress = [&](double) { call(); }});
  }
  void begin_again() {
    transaction.reset();
    shop = transaction.emplace(database.write()).model();
  }
  void check_unchanged() const {
    BOOST_TEST(database.verify().empty());
    BOOST_TEST((part21::to_text(database.read().model()) == workshop_file(20000)));
  }
};

std::string code_of(const Callback& action) {
  return error_of(action).code();
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(misuse_test, OpenShop)

BOOST_AUTO_TEST_CASE(a_callback_cannot_end_or_change_what_is_being_read) {
  const std::vector<Callback> endings = {
      [&] { transaction->commit(); }, [&] { transaction->rollback(); },
      [&] { transaction->drop_model("shop"); }, [&] { load_workshop(*transaction, 1); }};
  for (const auto& read : readers) {
    for (const Callback& ending : endings) {
      BOOST_TEST(code_of([&] { read(ending); }) == "transaction-in-use");
    }
    BOOST_TEST(code_of([&] { read([&] { shop.create("part"); }); }) == "changed-during-scan");
  }
  BOOST_TEST(code_of([&] { load_other(endings[0]); }) == "transaction-in-use");
  BOOST_TEST(code_of([&] { load_other(endings[1]); }) == "transaction-in-use");
  transaction->commit();
  check_unchanged();
}

BOOST_AUTO_TEST_CASE(a_callback_may_even_destroy_the_transaction) {
  const Callback destroy = [&] { transaction.reset(); };
  for (const auto& read : readers) {
    shop.at(1).set("code", "never stored");
    BOOST_TEST(code_of([&] { read(destroy), static_cast<void>(shop.size()); }) == "expired-handle");
    begin_again();
  }
  BOOST_TEST(code_of([&] { load_other(destroy); }) == "expired-handle");
  check_unchanged();
}

BOOST_AUTO_TEST_CASE(a_scan_may_fill_another_model_and_nest_to_any_depth) {
  const MutableModel copy = transaction->create_model("copy", workshop());
  shop.scan([&](const Record& record) { copy.put(record); });
  BOOST_TEST(copy.size() == shop.size());
  const std::function<InstanceId(InstanceId)> descend = [&](InstanceId id) {
    shop.scan([&](const Record&) { id = id < 200 ? descend(id + 1) : copy.size(); }, {id, id});
    return id;
  };
  BOOST_TEST(descend(1) == 20001U);
}

BOOST_AUTO_TEST_CASE(a_check_cannot_end_the_commit_unnoticed) {
  const std::vector<Callback> endings = {[&] { transaction->rollback(); },
                                         [&] { transaction->commit(); },
                                         [&] { transaction.reset(); }};
  for (const Callback& ending : endings) {
    shop.at(1).set("code", "never stored");
    transaction->before_commit([&](MutableModel) { ending(); });
    BOOST_CHECK_THROW(transaction->commit(), UsageError);
    begin_again();
  }
  check_unchanged();
}

BOOST_AUTO_TEST_CASE(an_instance_of_another_model_is_refused) {
  const MutableModel other = transaction->create_model("other", workshop());
  const MutableInstance stranger = other.create("part");
  const MutableInstance strange_kit = other.create("kit");
  strange_kit.set("main", stranger);
  strange_kit.set("code", "no reference");
  const MutableInstance kit = shop.at(20001);
  BOOST_TEST(code_of([&] { kit.set("main", stranger); }) == "foreign-instance");
  BOOST_TEST(code_of([&] { kit.set("main", strange_kit.get("main")); }) == "foreign-instance");
  for (const Value& list : {Value::list({stranger}), Value::list({shop.at(2), stranger}),
                            Value::list({stranger, shop.at(2)})}) {
    BOOST_TEST(code_of([&] { kit.set("parts", list); }) == "foreign-instance");
  }
  kit.set("code", strange_kit.get("code"));
  kit.set("main", strange_kit.get("main").view());
  BOOST_TEST(kit.follow("main")->get("code").as_string() == "P1");
}

BOOST_AUTO_TEST_CASE(an_instance_of_the_same_model_may_come_from_another_transaction) {
  const Value earlier = shop.at(7);
  begin_again();
  shop.at(20001).set("parts", Value::list({earlier, database.read().model().at(8)}));
  BOOST_TEST(to_string(shop.at(20001).get("parts")) == "(#7,#8)");
}

BOOST_AUTO_TEST_CASE(references_outlast_the_commit) {
  const std::string& type = shop.at(1).type_name();
  const std::string& name = shop.name();
  const Shape& shape = shop.at(1).shape();
  const FileHeader& header = shop.header();
  const auto& properties = shop.properties();
  const SchemaPtr& schema = shop.schema();
  load_workshop(*transaction, 1);
  transaction->commit();
  BOOST_TEST(shape.parts.at(0).name == "PART");
  BOOST_TEST(header.schema_names().at(0) == "WORKSHOP");
  BOOST_TEST(properties.at("source") == "<text>");
  BOOST_TEST(schema->name == "workshop");
  begin_again();
  BOOST_TEST(type == "part");
  BOOST_TEST(name == "shop");
}

BOOST_AUTO_TEST_CASE(content_in_place_of_a_path_is_not_echoed) {
  const std::vector<Callback> slips = {
      [&] { const Input input(workshop_file(1000)); },
      [&] { const Input input(workshop_file(1)); },
      [&] { Database::open(workshop_file(1000)); },
      [&] { part21::write(shop, workshop_file(1000)); },
      [&] { part21::write(shop, path("a.xdb") + std::string(1, '\0') + ".stp"); },
      [&] { static_cast<void>(express::SchemaLibrary().load(workshop_source)); }};
  for (const Callback& slip : slips) {
    BOOST_TEST(std::string(error_of(slip).what()).size() < 250U);
  }
  check_unchanged();
}

BOOST_AUTO_TEST_CASE(no_writer_replaces_a_database) {
  BOOST_TEST(code_of([&] { part21::write(shop, path("a.xdb")); }) == "output-is-database");
  const Database other = Database::open(path("b.xdb"));
  BOOST_TEST(code_of([&] { other.backup(path("a.xdb")); }) == "output-is-database");
  BOOST_TEST(code_of([&] { other.backup(path("a.xdb"), Overwrite::database); }) ==
             "database-in-use");
  check_unchanged();
}

BOOST_AUTO_TEST_CASE(a_commit_to_a_deleted_database_fails) {
  shop.create("part");
  std::filesystem::remove(path("a.xdb"));
  BOOST_TEST(contains(error_of([&] { transaction->commit(); }).what(), "deleted"));
  BOOST_TEST(contains(error_of([&] { begin_again(); }).what(), "deleted"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
