#include "core/io/output.hpp"
#include "tests/support/support.hpp"

namespace expressdb::test {
namespace {

std::string repeated(const std::string& text, std::size_t count) {
  std::string all;
  for (; count > 0; --count) {
    all += text;
  }
  return all;
}

/// Runs `expressdb` in 2 GB of address space and 20 s of processor time, and expects a refusal.
void expect_refusal(std::vector<std::string> arguments, std::string_view message) {
  arguments.insert(arguments.begin(), {"sh", "-c", R"(ulimit -v 2000000; ulimit -t 20; "$0" "$@")",
                                       build_path("expressdb").string()});
  const Outcome outcome = run(arguments);
  BOOST_TEST(outcome.status == 1);
  BOOST_TEST(contains((outcome.err + outcome.out).substr(0, 2000), message));
}

} // namespace

// A suite of its own, because sanitizers need far more address space.
BOOST_FIXTURE_TEST_SUITE(address_space_test, Scratch)

BOOST_AUTO_TEST_CASE(import_and_export_work_within_4_gb) {
  std::string data;
  for (int id = 1; id <= 200000; ++id) {
    data += "#" + std::to_string(id) + "=A(#1);\n";
  }
  const std::string text = part21_file(data);
  const Outcome outcome =
      run({"sh", "-c", R"(ulimit -v 4000000 && "$0" import - "$1" >&2 && "$0" export "$1" -)",
           build_path("expressdb").string(), path("a.xdb")},
          text);
  BOOST_TEST(outcome.status == 0);
  BOOST_TEST((outcome.out == text));
}

BOOST_AUTO_TEST_CASE(schemas_beyond_the_limits_are_refused) {
  const auto schema = [&](const std::string& body) {
    return write("s.exp", "SCHEMA s; " + body + " END_SCHEMA;");
  };
  expect_refusal({"check", schema("ENTITY e; WHERE " + repeated("(", 1000000))}, "nest");
  std::string chain = "ENTITY e0; END_ENTITY;";
  for (int depth = 1; depth < 20000; ++depth) {
    chain += "\nENTITY e" + std::to_string(depth) + " SUBTYPE OF (e" + std::to_string(depth - 1) +
             "); END_ENTITY;";
  }
  expect_refusal({"check", schema(chain)}, "200");
}

BOOST_AUTO_TEST_CASE(data_beyond_the_limits_is_refused) {
  const std::string schema = write("s.exp", R"(SCHEMA s;
    ENTITY e; next : OPTIONAL e; WHERE ends : spin(); END_ENTITY;
    FUNCTION spin : BOOLEAN; REPEAT WHILE TRUE; ; END_REPEAT; RETURN (TRUE); END_FUNCTION;
    END_SCHEMA;)");
  const std::string one = write("one.stp", part21_file("#1=E($);", "S"));
  expect_refusal({"validate", one, "--schema", schema}, "steps");
  expect_refusal({"query", one, "e", "--schema", schema, "--where", repeated("(", 100000)}, "nest");
  expect_refusal({"info", write("deep.stp", part21_file("#1=E" + repeated("(", 1000000)))}, "nest");
  expect_refusal(
      {"info", write("deep.xml", "<iso_10303_28>" + repeated("<a>", 1000000)), "--schema", schema},
      "nest");

  const std::unique_ptr<Output> packed = open_output(path("spaces.stpz"));
  packed->write("ISO-10303-21;");
  for (int count = 0; count < 70; ++count) {
    packed->write(std::string(std::size_t{1} << 20, ' '));
  }
  packed->commit();
  expect_refusal({"info", path("spaces.stpz")}, "250 times");
}

BOOST_AUTO_TEST_CASE(a_string_without_end_is_refused) {
  const Outcome outcome =
      run({"sh", "-c", R"(ulimit -v 2000000; (printf "$1"; tr '\0' x </dev/zero) | "$0" info -)",
           build_path("expressdb").string(), "ISO-10303-21;HEADER;ENDSEC;DATA;#1=A('"});
  BOOST_TEST(outcome.status == 1);
  BOOST_TEST(contains(outcome.err, "no statement ends within 256 MiB"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
