#include "tests/support/support.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/part21/part21.hpp>

#include <odd_names.hpp>
#include <workshop.hpp>

#include <ranges>
#include <unordered_set>

namespace expressdb::test {
namespace {

namespace shop = workshop;

template <class T>
concept CanRename = requires(T item) { item.set_name("x"); };
template <class T>
concept CanUnsetNote = requires(T item) { item.unset_note(); };
template <class T>
concept CanSetHeight = requires(T board) { board.set_height(1.0); };
template <class T>
concept CanErase = requires(T item) { item.erase(); };

// No path leads from a read handle to a write.
static_assert(CanRename<Mutable<shop::Tool>> && !CanRename<shop::Tool>);
static_assert(CanUnsetNote<Mutable<shop::Tool>> && !CanUnsetNote<shop::Tool>);
static_assert(CanErase<Mutable<shop::Tool>> && !CanErase<shop::Tool>);
static_assert(!std::constructible_from<Mutable<shop::Tool>, shop::Tool>);
static_assert(!std::constructible_from<Mutable<shop::Item>, shop::Tool>);
static_assert(!std::convertible_to<shop::Tool, Mutable<shop::Fact>>);
static_assert(!std::constructible_from<Mutable<shop::Fact>, shop::Fact>);
static_assert(!CanRename<decltype(std::declval<shop::Job>().tools()[0])>);
static_assert(!CanRename<decltype(*std::declval<shop::Item>().as<Mutable<shop::Tool>>())>);
static_assert(!CanRename<decltype(*std::declval<shop::Fact>().as<shop::Tool>())>);
static_assert(!CanRename<decltype(std::declval<Model>().all<Mutable<shop::Tool>>()[0])>);

static_assert(std::convertible_to<shop::Drill, shop::Powered>);
static_assert(std::convertible_to<Mutable<shop::Drill>, shop::Item>);
static_assert(std::convertible_to<Mutable<shop::Drill>, Mutable<shop::Powered>>);
static_assert(!std::convertible_to<shop::Item, shop::Tool>);
static_assert(!std::convertible_to<shop::Board, shop::Tool>);
static_assert(!std::convertible_to<Instance, shop::Tool>);
static_assert(!std::convertible_to<odd::names::Root, shop::Item>);

static_assert(std::convertible_to<Mutable<shop::Drill>, shop::Fact>);
static_assert(std::convertible_to<shop::Measure, shop::Fact>);
static_assert(std::convertible_to<Mutable<shop::Fact>, shop::Fact>);
static_assert(!std::convertible_to<shop::Fact, shop::Measure>);
static_assert(!std::convertible_to<shop::Board, shop::Fact>);
static_assert(!std::convertible_to<shop::Label, shop::Measure>);
static_assert(!std::convertible_to<double, shop::Measure>);

static_assert(CanSetHeight<Mutable<shop::Board>> && !CanSetHeight<Mutable<shop::SquareBoard>>);
static_assert(!CanUnsetNote<Mutable<shop::SquareBoard>>);

static_assert(sizeof(shop::Drill) == sizeof(Instance) && std::is_trivially_copyable_v<shop::Drill>);
static_assert(std::ranges::random_access_range<Extent<shop::Tool>>);

struct Workshop {
  Database database = Database::temporary();
  Transaction transaction = database.write();
  MutableModel model = transaction.create_model("shop", shop::schema());

  template <class Entity, class... Others>
  Mutable<Entity> named(std::string_view name) {
    const auto item = model.create<Entity, Others...>();
    item.set_name(name);
    return item;
  }

  MutableModel read(const std::string& data) {
    return part21::read(transaction, "read", Input::from_text(part21_file(data, "WORKSHOP")),
                        shop::schema());
  }
};

std::string line_of(Instance instance) {
  return to_string(instance.record());
}

BOOST_FIXTURE_TEST_SUITE(typed_test, Workshop)

BOOST_AUTO_TEST_CASE(every_kind_of_value_is_stored_and_read_back) {
  const auto written = model.create<shop::Sample>();
  written.set_count(-3);
  written.set_weight(2.5);
  written.set_dry(true);
  written.set_straight(Logical::unknown);
  written.set_stamp(Binary::from_bits("10110"));
  written.set_surface(shop::Finish::t);
  written.set_grid({{1.5, 2.5}, {}, {3.5}});
  written.set_gaps({1, std::nullopt, 3});
  written.set_flags(std::vector{true, false});
  written.set_words({"Tür", "oak"});
  written.set_findings({shop::Label("knot"), shop::Finish::oiled, shop::Triple({0.5, 1.5, 2.5})});
  BOOST_TEST(line_of(written) ==
             "#1=SAMPLE(-3,2.5,.T.,.U.,\"316\",.T.,((1.5,2.5),(),(3.5)),(1,$,3),(.T.,.F.),"
             "('Tür','oak'),(LABEL('knot'),FINISH(.OILED.),TRIPLE((0.5,1.5,2.5))));");
  transaction.commit();

  const Snapshot snapshot = database.read();
  const shop::Sample sample = snapshot.model().all<shop::Sample>().front();
  BOOST_TEST(sample.count() == -3);
  BOOST_TEST(sample.weight() == 2.5);
  BOOST_TEST(sample.dry());
  BOOST_CHECK(sample.straight() == Logical::unknown);
  BOOST_TEST(sample.stamp().bits() == "10110");
  BOOST_TEST(to_string(sample.surface()) == "T");
  BOOST_CHECK((sample.grid() == std::vector<std::vector<double>>{{1.5, 2.5}, {}, {3.5}}));
  BOOST_CHECK((sample.gaps() == std::vector<std::optional<std::int64_t>>{1, std::nullopt, 3}));
  BOOST_CHECK((sample.flags() == std::vector{true, false}));
  BOOST_CHECK((sample.words() == std::vector<std::string>{"Tür", "oak"}));
  BOOST_CHECK(sample.findings()[1].as<shop::Finish>() == shop::Finish::oiled);
  BOOST_CHECK((sample.findings()[2].as<shop::Triple>() == std::vector{0.5, 1.5, 2.5}));
}

BOOST_AUTO_TEST_CASE(typed_and_late_bound_handles_share_records) {
  const auto tool = named<shop::Tool>("saw");
  BOOST_CHECK(!tool.note());
  model.at(tool.id()).set("note", "blunt");
  BOOST_CHECK(tool.note() == "blunt");
  tool.unset_note();
  BOOST_TEST(model.at(tool.id()).get("note").is_unset());
  BOOST_CHECK(model.at(tool.id()).as<shop::Item>() == tool);
  BOOST_CHECK(!model.at(tool.id()).as<shop::Board>());
}

BOOST_AUTO_TEST_CASE(selects_tell_what_they_hold) {
  const auto job = model.create<shop::Job>();
  job.set_outcome(shop::Measure(shop::PositiveDistance(2.5)));
  const shop::Fact length = job.outcome().value();
  BOOST_TEST(length.type_name() == "positive_distance");
  BOOST_CHECK(length.as<shop::Distance>() == 2.5);
  BOOST_CHECK(length.as<shop::Measure>().value().is<shop::PositiveDistance>());
  BOOST_CHECK(!length.is<shop::Label>() && !length.is<shop::Tool>() && !length.instance());
  BOOST_CHECK(length == shop::Fact(shop::PositiveDistance(2.5)));
  BOOST_CHECK(!shop::Fact(shop::Distance(1)).is<shop::PositiveDistance>());

  const auto drill = named<shop::Drill>("old");
  job.set_outcome(drill);
  job.outcome().value().as<shop::Tool>().value().set_name("new");
  BOOST_TEST(drill.name() == "new");
  BOOST_TEST(job.outcome().value().type_name() == "drill");
  BOOST_CHECK(!job.outcome().value().is<shop::Measure>());

  job.set_outcome(shop::Facts({shop::ToolSet({drill}), shop::Facts({shop::Label("deep")})}));
  BOOST_TEST(to_string(job.get("outcome")) == "FACTS((TOOL_SET((#2)),FACTS((LABEL('deep')))))");
  const auto facts = job.outcome().value().as<shop::Facts>().value();
  BOOST_TEST(facts[0].as<shop::ToolSet>().value()[0].name() == "new");
}

BOOST_AUTO_TEST_CASE(extents_are_queries_and_inverses_follow_edits) {
  const auto saw = named<shop::SharpTool>("saw");
  const auto drill = named<shop::Drill>("drill");
  const auto board = named<shop::Board>("shelf");
  const auto job = model.create<shop::Job>();
  job.set_tools(model.all<shop::Tool>() |
                std::views::filter([](shop::Tool tool) { return tool.name() == "saw"; }));
  job.set_product(board);
  BOOST_TEST(model.all<shop::Item>().size() == 3U);
  BOOST_CHECK(saw.used_in() == std::vector{job});
  BOOST_TEST(drill.used_in().empty());
  BOOST_CHECK(board.made_by() == job);

  auto tools = job.tools();
  tools.front() = drill;
  job.set_tools(tools);
  BOOST_TEST(saw.used_in().empty());
  BOOST_TEST(drill.used_in().size() == 1U);
}

BOOST_AUTO_TEST_CASE(a_name_from_two_supertypes_gives_two_accessors) {
  const auto drill = named<shop::Drill>("as item");
  drill.set_name_("as powered");
  drill.set_watts(600);
  const shop::Powered powered = drill;
  BOOST_CHECK(powered.name() == "as powered");
  BOOST_TEST(line_of(drill) == "#1=DRILL('as item',$,'as powered',600);");
  drill.unset_name_();
  BOOST_CHECK(!powered.name());
}

BOOST_AUTO_TEST_CASE(a_complex_instance_is_each_of_its_entities) {
  const auto plane = named<shop::SharpTool, shop::RentedTool>("plane");
  plane.set_angle(25.5);
  plane.as<shop::RentedTool>().value().set_days(3);
  BOOST_TEST(line_of(plane) == "#1=(ITEM('plane',$)RENTED_TOOL(3)SHARP_TOOL(25.5)TOOL());");
  BOOST_TEST(model.all<shop::RentedTool>().front().days() == 3);
}

BOOST_AUTO_TEST_CASE(derived_attributes_are_computed) {
  const auto square = model.create<shop::SquareBoard>();
  square.set_width(3);
  BOOST_TEST(square.height() == 3.0);
  BOOST_TEST(shop::Board(square).area() == 9.0);
}

BOOST_AUTO_TEST_CASE(a_redeclared_attribute_is_stored_as_first_declared) {
  const auto drilling = model.create<shop::Drilling>();
  drilling.set_drills({model.create<shop::Drill>()});
  drilling.set_outcome(0.5);
  BOOST_TEST(line_of(drilling) == "#1=DRILLING((#2),$,DISTANCE(0.5));");
  BOOST_TEST(drilling.outcome() == 0.5);
  BOOST_CHECK(drilling.drills()[0] == drilling.tools()[0]);
  BOOST_TEST(read("#1=DRILLING((),$,DISTANCE(2.));").all<shop::Drilling>()[0].outcome() == 2.0);
}

BOOST_AUTO_TEST_CASE(wrong_data_is_named) {
  const Model wrong = read("#1=TOOL($,7);#2=JOB((#3,#1),$,$);#3=POWERED($,1);"
                           "#4=SAMPLE(1,1,.U.,.U.,\"0\",.WAXED.,(),(),(),$,($));");
  const shop::Tool tool = wrong.all<shop::Tool>().front();
  const shop::Sample sample = wrong.all<shop::Sample>().front();
  const std::vector<shop::Tool> tools = wrong.all<shop::Job>().front().tools();
  BOOST_TEST(contains(error_of([&] { tool.name(); }).what(), "#1 tool.name has no value"));
  BOOST_TEST(contains(error_of([&] { tool.note(); }).what(), "#1 tool.note: expected"));
  BOOST_TEST(contains(error_of([&] { sample.surface(); }).what(), ".WAXED. is not an item of"));
  BOOST_CHECK_THROW(sample.dry(), InputError);
  BOOST_CHECK_THROW(sample.findings(), InputError);
  BOOST_TEST(contains(error_of([&] { tools[0].name(); }).what(), "#3 is referred to as item"));
  BOOST_CHECK(tools[1] == tool);
  BOOST_TEST(sample.weight() == 1.0);
}

BOOST_AUTO_TEST_CASE(handles_of_another_model_are_refused) {
  const auto own = model.create<shop::Tool>();
  const auto foreign = transaction.create_model("other", shop::schema()).create<shop::Tool>();
  const auto job = model.create<shop::Job>();
  BOOST_TEST(own.id() == foreign.id());
  BOOST_TEST(error_of([&] { job.set_tools({foreign}); }).code() == "foreign-instance");
  BOOST_TEST(error_of([&] { job.set_tools({own, foreign}); }).code() == "foreign-instance");
  BOOST_TEST(error_of([&] { job.set_outcome(shop::ToolSet({foreign})); }).code() ==
             "foreign-instance");
  BOOST_TEST(own.used_in().empty());
}

BOOST_AUTO_TEST_CASE(a_handle_ends_with_its_transaction) {
  const auto tool = named<shop::Tool>("saw");
  transaction.commit();
  BOOST_CHECK_THROW(tool.name(), UsageError);
  BOOST_CHECK_THROW(tool.set_name("late"), UsageError);
}

BOOST_AUTO_TEST_CASE(a_model_of_another_schema_is_refused_with_the_difference) {
  std::string text = read_file(source_path("tests/compiler/workshop.exp"));
  const MutableModel remarked =
      transaction.create_model("remarked", express::compile_text("-- A remark\n" + text));
  BOOST_TEST(remarked.all<shop::Tool>().empty());

  text.replace(text.find("watts : INTEGER"), 15, "watts : REAL");
  const MutableModel changed = transaction.create_model("changed", express::compile_text(text));
  BOOST_TEST(contains(error_of([&] { changed.create<shop::Tool>(); }).what(),
                      "attribute powered.watts is REAL, not INTEGER"));
  BOOST_CHECK_THROW((void)changed.create("tool").as<shop::Tool>(), InputError);
  BOOST_TEST(contains(error_of([&] { (void)model.all<odd::names::Root>(); }).what(),
                      "it is workshop, not clashes"));
}

BOOST_AUTO_TEST_CASE(clashing_names_are_escaped) {
  const auto clash =
      transaction.create_model("clashes", odd::names::schema()).create<odd::names::Instance>();
  clash.set_id("a");
  clash.set_operator(1);
  clash.set_major(2);
  clash.set_start_date(3);
  clash.set_start_date_(4);
  clash.set_start_date_2(5);
  clash.set_set_id("b");
  clash.set_text_id_("c");
  clash.set_detail(odd::names::Handle_2::class_);
  clash.set_std(odd::names::Handle_2::a_b_);
  BOOST_TEST(line_of(clash) == "#1=INSTANCE('a',1,2,3,4,5,'b','c',.CLASS.,.A__B.,$,$,$,$,$);");
  const odd::names::Handle_ handle = clash;
  BOOST_TEST(handle.id() == 1U);
  BOOST_TEST(handle.id_() + handle.set_id_() + handle.text_id_() == "abc");
  BOOST_TEST(handle.operator_() + handle.major_() + handle.start_date_2() == 8);
}

BOOST_AUTO_TEST_CASE(aggregates_grow_and_shrink_and_referrers_have_their_class) {
  Transaction scratch = Database::temporary().write();
  const MutableModel jobs = scratch.create_model("jobs", shop::schema());
  BOOST_TEST(!jobs.first<shop::Tool>());
  const auto drill = jobs.create<shop::Drill>();
  const auto drilling = jobs.create<shop::Drilling>();
  const auto job = jobs.create<shop::Job>();
  BOOST_TEST(drilling.add_drills(drill));
  BOOST_TEST(job.add_tools(*jobs.first<shop::Tool>()));
  BOOST_TEST((drill.is<shop::Powered>() && !job.is<shop::Drilling>()));
  BOOST_TEST(drill.referrers<shop::Job>().size() == 2U);
  BOOST_TEST(drill.referrers<shop::Drilling>().front().remove_drills(drill));
  BOOST_TEST(drilling.drills().empty());
  BOOST_TEST((std::unordered_set<shop::Job>{job, drilling, job}.size() == 2U));
}

BOOST_AUTO_TEST_CASE(attributes_keep_their_names_beside_those_that_add_and_remove) {
  Transaction scratch = Database::temporary().write();
  const auto hamper =
      scratch.create_model("odd", odd::names::schema()).create<odd::names::Hamper>();
  hamper.set_append(1);
  hamper.set_is(2);
  hamper.set_remove_items(3);
  hamper.set_add_items(4);
  BOOST_TEST(hamper.append() + hamper.is() + hamper.remove_items() + hamper.add_items() == 10);
  hamper.add_items_(5);
  Mutable<odd::names::Basket>(hamper).add_items(6);
  hamper.remove_items_(5);
  BOOST_TEST(hamper.items() == std::vector<std::int64_t>{6});
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace
} // namespace expressdb::test
