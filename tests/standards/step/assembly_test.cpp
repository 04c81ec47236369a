#include "standards/step/query_functions.hpp"
#include "tests/standards/sample.hpp"

#include <expressdb/step/assembly.hpp>

#include <fmt/core.h>

namespace expressdb::test {
namespace {

struct Trolley : Sample {
  explicit Trolley(const std::string& more = {}) : Sample("assembly.stp", "ap214.exp", more) {}

  [[nodiscard]] std::string parts() const {
    const step::Assembly assembly = step::assembly(model);
    std::string text;
    for (const step::Component& each : step::parts_list(assembly)) {
      text += fmt::format("{}{} {};", each.quantity, each.unit, assembly.parts[each.part].name);
    }
    return text;
  }
  [[nodiscard]] std::string refusal() const {
    return error_of([&] { std::ignore = parts(); }).what();
  }
};

std::string use(int id, int whole, int part) {
  return fmt::format("#{}=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','',$,#{},#{},$);", id, whole, part);
}

} // namespace

BOOST_AUTO_TEST_SUITE(assembly_test)

BOOST_FIXTURE_TEST_CASE(multiplies_down_the_tree, Trolley) {
  BOOST_TEST(parts() == "1 Frame;2 Axle;4 Wheel;8 Bolt;");
  const step::Assembly assembly = step::assembly(model);
  BOOST_TEST(assembly.roots.size() == 1U);
  const auto wheel = std::ranges::find(assembly.parts, "W-320", &step::Part::number);
  BOOST_TEST(*wheel->length_unit->metres == 0.0254, boost::test_tools::tolerance(1e-12));
}

BOOST_AUTO_TEST_CASE(counts_only_parts) {
  const Trolley trolley(R"(#100=PROMISSORY_USAGE_OCCURRENCE('','',$,#15,#45,$);
    #101=PRODUCT_DEFINITION('stock',$,#20,#3);#102=MEASURE_WITH_UNIT(LENGTH_MEASURE(2.5),#4);
    #103=MAKE_FROM_USAGE_OPTION('','',$,#21,#101,1,'',#102);
    #104=PRODUCT_DEFINITION_CONTEXT('digital document definition',#1,'');
    #105=PRODUCT_DEFINITION('drawing',$,#20,#104);
    #106=QUANTIFIED_ASSEMBLY_COMPONENT_USAGE('','',$,#27,#21,$,#102);)");
  BOOST_TEST(trolley.parts() == "2 Axle;4 Wheel;8 Bolt;1 Frame;5millimetre Frame;");
}

BOOST_AUTO_TEST_CASE(names_what_is_wrong) {
  const std::string cycle = Trolley(use(100, 39, 15)).refusal();
  for (const char* part : {"assembly.stp:", "'T-100' (#15)", "'A-300' (#27)", "[assembly-cycle]"}) {
    BOOST_TEST(contains(cycle, part));
  }
  BOOST_TEST(contains(Trolley(use(100, 21, 21)).refusal(), ": 'F-200' (#21) is in 'F-200' (#21)"));
  BOOST_TEST(contains(Trolley(use(100, 15, 999)).refusal(), "is #999, which leads to no product"));
  BOOST_TEST(
      contains(Trolley("#100=QUANTIFIED_ASSEMBLY_COMPONENT_USAGE('','',$,#15,#21,$,#1);").refusal(),
               "is no number"));
  BOOST_TEST(
      contains(Sample("cottage.ifc", "ifc4.exp", "").command("step", "bom", {}).err, "[not-step]"));
}

BOOST_AUTO_TEST_CASE(lists_a_tree_too_large_to_show) {
  std::string levels;
  for (int id = 1000; id < 1400; id += 10) {
    levels += fmt::format(
        "#{}=PRODUCT_DEFINITION('',$,#20,#3);#{}=PRODUCT_DEFINITION('',$,#20,#3);", id, id + 1);
    const int next = id == 1390 ? 45 : id + 10;
    levels += use(id + 2, id, id + 1) + use(id + 3, id, next) + use(id + 4, id + 1, next);
  }
  const Trolley trolley(levels);
  BOOST_TEST(contains(trolley.command("step", "bom", {}).err, "[assembly-size]"));
  BOOST_TEST(contains(trolley.command("step", "bom", {"--flat", "--json"}).out,
                      fmt::format(R"("name":"Bolt","quantity":{},)", (1LL << 40) + 8)));
}

BOOST_FIXTURE_TEST_CASE(offers_query_functions, Trolley) {
  const std::vector<QueryFunction> functions = step::query_functions(model);
  BOOST_TEST(ask(functions, "part_quantity", 39) == "4.");
  BOOST_TEST(ask(functions, "part_length_unit", 39) == "'inch'");
  BOOST_TEST(ask(functions, "part_quantity", 1) == "$");
  model.at(50).erase();
  BOOST_TEST(ask(functions, "part_quantity", 39) == "2.");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
