#include "harness.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/query/query.hpp>
#include <expressdb/runtime/query.hpp>

namespace release {
BOOST_FIXTURE_TEST_SUITE(query_test, Depot)

using namespace expressdb;

BOOST_AUTO_TEST_CASE(queries_come_from_text) {
  Query heavy = query(model, {.entity = "part",
                              .where = "weight > least",
                              .select = "code, SIZEOF(packed_in)",
                              .order_by = "weight DESC",
                              .limit = 2,
                              .parameters = {{"least", 2}}});
  HAS_TYPE(heavy.columns(), const Texts&);
  HAS_TYPE(heavy.bind("least", 1), Query&);
  HAS_TYPE(heavy.instances(), Extent<Instance>);
  HAS_TYPE(heavy.count(), std::uint64_t);
  CHECK(heavy.columns() == Texts{"code", "SIZEOF(packed_in)"});
  Texts rows;
  heavy.for_each([&](Instance found, std::span<const Value> row) {
    rows.push_back(found.type_name() + to_string(Value::list(row)));
  });
  CHECK(rows == Texts{"motor('M-1',0)", "part('P-2',1)"} && heavy.count() == 2);
  CHECK(numbers(heavy.bind("LEAST", 10).instances()) == Ids{4});
  CHECK(contains(heavy.explain(), "weight > least"));
  CHECK_THROWS(UsageError, "unknown-parameter", heavy.bind("absent", 1));
  CHECK(query(model, {"item"}).columns() == Texts{"code", "note"});
  CHECK_THROWS(InputError, "undefined-name", query(model, {"part", "absent > 1"}));
}

BOOST_AUTO_TEST_CASE(queries_come_compiled) {
  const auto compiled = [&](const char* text, Texts parameters) {
    return express::compile_expression(*model.schema(), model.schema()->find_entity("part"), text,
                                       std::move(parameters));
  };
  const Query light(model, {.entity = "part",
                            .where = compiled("weight < most", {"most"}),
                            .select = {compiled("gross", {})},
                            .order_by = {{.key = compiled("code", {}), .descending = true}},
                            .limit = 2,
                            .parameters = {{"most", 10}}});
  CHECK(numbers(light.instances()) == Ids{3, 2} && light.columns() == Texts{"gross"});
  CHECK_THROWS(UsageError, "unknown-entity", Query(model, {.entity = "absent"}));
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
