#include "tests/support/support.hpp"

#include <expressdb/report/arrow.hpp>

#include <cerrno>

namespace expressdb::report {
namespace {

TypedRows door_rows(std::vector<Row> rows) {
  const std::size_t count = rows.size();
  return typed_rows({{"name"}, {"height", {ColumnKind::real}}}, count,
                    [rows = std::move(rows)](std::size_t at) { return rows[at]; });
}

} // namespace

BOOST_AUTO_TEST_SUITE(arrow_test)

BOOST_AUTO_TEST_CASE(a_column_outlasts_its_batch_and_its_stream) {
  ArrowArrayStream stream{};
  export_arrow(door_rows({{"D-01"}, {"D-02", 2.5}}), &stream);
  ArrowSchema schema{};
  BOOST_REQUIRE(stream.get_schema(&stream, &schema) == 0);
  BOOST_TEST(std::string(schema.children[1]->name) + schema.children[1]->format == "heightg");
  schema.release(&schema);

  ArrowArray batch{};
  BOOST_REQUIRE(stream.get_next(&stream, &batch) == 0);
  ArrowArray heights = *batch.children[1];
  batch.children[1]->release = nullptr;
  batch.release(&batch);
  BOOST_REQUIRE(stream.get_next(&stream, &batch) == 0);
  BOOST_TEST((batch.release == nullptr));
  stream.release(&stream);

  BOOST_TEST(heights.null_count == 1);
  BOOST_TEST(*static_cast<const std::uint8_t*>(heights.buffers[0]) == 0b10);
  BOOST_TEST(static_cast<const double*>(heights.buffers[1])[1] == 2.5);
  heights.release(&heights);
}

BOOST_AUTO_TEST_CASE(a_stream_that_has_failed_does_not_go_on) {
  ArrowArrayStream stream{};
  export_arrow(door_rows({{"D-01", "high"}}), &stream);
  ArrowArray batch{};
  BOOST_TEST(stream.get_next(&stream, &batch) == EINVAL);
  BOOST_TEST(stream.get_next(&stream, &batch) == EINVAL);
  BOOST_TEST(
      test::contains(stream.get_last_error(&stream), "real cannot hold a value of type text"));
  stream.release(&stream);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::report
