#include "harness.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/runtime/diff.hpp>
#include <expressdb/runtime/extract.hpp>
#include <expressdb/runtime/migrate.hpp>

namespace release {
BOOST_FIXTURE_TEST_SUITE(models_test, Writing)

using namespace expressdb;

BOOST_AUTO_TEST_CASE(models_are_compared) {
  const Model before = load("books.stp", "books.exp");
  const Difference difference = diff(before, load("later.stp", "books.exp"));
  CHECK(difference.size() == 3 && !difference.empty() && diff(before, before).empty());
  CHECK(numbers(difference.removed) == Ids{5} && numbers(difference.added) == Ids{15});
  const ChangedInstance& changed = difference.changed.at(0);
  CHECK(changed.before.id() == 3 && changed.after.id() == 13);
  const ChangedAttribute& pages = changed.attributes.at(0);
  CHECK(pages.name == "pages" && pages.before == 320 && pages.after == 352);
}

BOOST_AUTO_TEST_CASE(parts_are_extracted) {
  const Model source = load("books.stp", "books.exp");
  const MutableModel part = extract(transaction, "part", source, Ids{4});
  CHECK(part.name() == "part" && numbers(part.all()) == Ids{2, 4});
  CHECK(with_referrers_for_rules(source, {1}) == Ids{1, 3});
  CHECK_THROWS(InputError, "no-such-instance", extract(transaction, "none", source, Ids{99}));
}

BOOST_AUTO_TEST_CASE(models_are_migrated) {
  const SchemaPtr next = express::compile_file("books_next.exp");
  const MigrationReport plan = plan_migration(load("books.stp", "books.exp"), *next);
  REQUIRE(plan.instances == 5 && plan.losses.size() == 1 && plan.gaps.size() == 1);
  const MigrationEffect& loss = plan.losses[0];
  CHECK(loss.subject == "book.pages" && loss.count == 2 && loss.first == 3);
  CHECK(!loss.reason.empty() && contains(to_string(loss), "book.pages"));
  CHECK(plan.gaps[0].subject == "book.year" && plan.gaps[0].count == 3);

  CHECK_THROWS(InputError, "migration-loses-data", migrate(transaction, "books", next));
  CHECK_THROWS(InputError, "migration-loses-data",
               migrate(transaction, "books", next, Losses::refuse));
  CHECK(transaction.model().schema_name() == "books");
  CHECK(migrate(transaction, "books", next, Losses::accept).losses.size() == 1);
  CHECK(to_string(transaction.model().at(3).record()) == "#3=BOOK(#1,'Bridges',$);");
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
