#include "harness.hpp"

#include <expressdb/part21/part21.hpp>
#include <expressdb/runtime/typed.hpp>
#include <expressdb/runtime/typed_entity.hpp>
#include <expressdb/runtime/typed_select.hpp>
#include <expressdb/runtime/typed_value.hpp>

#include <base.hpp>
#include <depot.hpp>
#include <held/schemas/acme_awkward.hpp>
#include <short_form.hpp>

#include <set>

namespace release {
BOOST_FIXTURE_TEST_SUITE(generated_test, Writing)

using namespace expressdb;

namespace awkward = acme::awkward;

template <class Handle>
concept HasSetter = requires(Handle handle) { handle.set_weight(1.0); };

BOOST_AUTO_TEST_CASE(handles_convert_and_cast) {
  HAS_TYPE(depot::schema(), const SchemaPtr&);
  static_assert(std::derived_from<depot::Motor, depot::Part> &&
                std::derived_from<depot::Part, Instance> &&
                std::derived_from<Mutable<depot::Part>, MutableInstance>);
  static_assert(HasSetter<Mutable<depot::Part>> && !HasSetter<depot::Part>);
  static_assert(!std::convertible_to<depot::Part, Mutable<depot::Part>> &&
                !std::convertible_to<depot::Part, depot::Motor>);
  const MutableModel model = part21::read(transaction, "depot", "depot.stp", depot::schema());
  const Model reader = model;
  HAS_TYPE(model.all<depot::Part>(), Extent<Mutable<depot::Part>>);
  HAS_TYPE(reader.all<depot::Part>(), Extent<depot::Part>);
  HAS_TYPE(model.at(1).as<depot::Part>(), std::optional<Mutable<depot::Part>>);
  HAS_TYPE(reader.at(1).as<depot::Part>(), std::optional<depot::Part>);
  CHECK(numbers(reader.all<depot::Part>()) == Ids{1, 2, 3, 4});
  const depot::Motor motor = model.all<depot::Motor>().front();
  const depot::Powered powered = motor;
  const depot::Item item = motor;
  CHECK(powered.watts() == 750 && item.code() == "M-1" && item.as<depot::Powered>() == powered);
  CHECK(!reader.at(1).as<depot::Motor>() &&
        model.at(3).as<depot::FragilePart>()->as<depot::RentedPart>()->days() == 7);

  const Mutable<depot::FragilePart> both = model.create<depot::FragilePart, depot::RentedPart>();
  CHECK(both.is_a("rented_part") && both.id() == 21);
  CHECK_THROWS(InputError, "wrong-schema", load("books.stp", "books.exp").all<depot::Part>());
}

BOOST_AUTO_TEST_CASE(attributes_of_each_kind) {
  const MutableModel model = load("depot.stp", "depot.exp");
  const depot::Part part = *model.at(1).as<depot::Part>();
  const depot::Motor motor = *model.at(4).as<depot::Motor>();
  const Mutable<depot::Crate> crate = model.all<depot::Crate>().front();
  HAS_TYPE(part.code(), std::string);
  HAS_TYPE(part.note(), std::optional<std::string>);
  HAS_TYPE(part.packed_in(), std::vector<depot::Crate>);
  HAS_TYPE(motor.note(), std::string);
  HAS_TYPE(motor.surface(), std::optional<depot::Finish>);
  HAS_TYPE(crate.contents(), std::vector<Mutable<depot::Part>>);
  HAS_TYPE(crate.lid()->closes(), Mutable<depot::Crate>);
  CHECK(part.note() == "Tür" && part.weight() == 2.5 && part.gross() == 5 &&
        part.surface() == depot::Finish::oiled);
  CHECK(numbers(part.packed_in()) == Ids{10} && crate.lid()->closes() == crate);
  CHECK(motor.note() == "spare" && motor.surface() == depot::Finish::painted &&
        motor.watts() == 750);
  CHECK(depot::to_string(depot::Finish::oiled) == "OILED" &&
        to_string(depot::Finish::raw) == "RAW");

  crate.set_code(std::string_view("C-2"));
  crate.set_note("open");
  crate.unset_lid();
  crate.set_contents({motor, part});
  CHECK(to_string(crate.record()) == "#10=CRATE('C-2','open',(#4,#1),$);");
  const auto narrow = model.create<depot::MotorCrate>();
  narrow.set_motors(model.all<depot::Motor>());
  CHECK(narrow.motors().at(0).watts() == 750 && numbers(narrow.contents()) == Ids{4});
  CHECK_THROWS(InputError, "missing-value", narrow.code());
}

BOOST_AUTO_TEST_CASE(values_of_each_type) {
  const auto sample = transaction.create_model("new", depot::schema()).create<depot::Sample>();
  sample.set_count(-3);
  sample.set_ratio(1.5);
  sample.set_dry(true);
  sample.set_straight(Logical::unknown);
  sample.set_stamp(Binary::from_bits("1010"));
  sample.set_grid({{1.0, 2.0}, {3.0}});
  sample.set_gaps({1, std::nullopt, 3});
  sample.set_flags(std::vector{true, false});
  sample.set_words(std::set<std::string>{"b", "a"});
  sample.set_outcome(depot::Mass(2));
  sample.set_findings({});
  BOOST_CHECK_EQUAL(
      to_string(sample.record()),
      "#1=SAMPLE(-3,1.5,.T.,.U.,\"0A\",((1.,2.),(3.)),(1,$,3),(.T.,.F.),('a','b'),MASS(2.),());");

  HAS_TYPE(sample.count(), std::int64_t);
  HAS_TYPE(sample.ratio(), double);
  HAS_TYPE(sample.dry(), bool);
  HAS_TYPE(sample.stamp(), Binary);
  HAS_TYPE(sample.words(), std::optional<Texts>);
  HAS_TYPE(sample.outcome(), std::optional<Mutable<depot::Fact>>);
  CHECK(sample.count() == -3 && sample.ratio() == 1.5 && sample.dry() &&
        sample.straight() == Logical::unknown);
  CHECK(sample.stamp().bits() == "1010" &&
        sample.grid() == std::vector<std::vector<double>>{{1, 2}, {3}});
  CHECK(sample.gaps() == std::vector<std::optional<std::int64_t>>{1, std::nullopt, 3});
  CHECK(sample.flags() == std::vector{true, false} && sample.words() == Texts{"a", "b"});

  const Items<std::string_view> words{"x", "y"};
  sample.set_words(words);
  static_assert(!std::is_void_v<decltype(words.linked())>);
  CHECK(sample.words() == Texts{"x", "y"});
  sample.set_words(Items<std::string_view>());
  CHECK(sample.words() == Texts{});
}

BOOST_AUTO_TEST_CASE(selects_hold_their_alternatives) {
  static_assert(!std::convertible_to<depot::Label, depot::Measure> &&
                !std::convertible_to<depot::Crate, depot::Fact>);
  const MutableModel model = load("depot.stp", "depot.exp");
  const Mutable<depot::Sample> sample = model.all<depot::Sample>().front();
  const std::vector<depot::Fact> facts = depot::Sample(sample).findings();
  REQUIRE(facts.size() == 4);
  HAS_TYPE(facts[0].type_name(), std::string);
  HAS_TYPE(facts[0].value(), const Value&);
  HAS_TYPE(facts[0].instance(), std::optional<Instance>);
  HAS_TYPE(facts[0].as<depot::Label>(), std::optional<std::string>);
  HAS_TYPE(sample.outcome()->as<depot::Part>(), std::optional<Mutable<depot::Part>>);
  CHECK(facts[0].as<depot::Part>()->code() == "P-1" && facts[0].instance() == model.at(1));
  CHECK(facts[1].as<depot::Label>() == "x" && facts[1].type_name() == "label" &&
        !facts[1].instance());
  CHECK(facts[2].as<depot::Finish>() == depot::Finish::raw && !facts[2].is<depot::Label>());
  CHECK(facts[3].as<depot::Measure>()->as<depot::Triple>() == std::vector<double>{1, 2, 3});
  CHECK(facts[1] == depot::Fact(Value::typed("label", "x")) && facts[1] != facts[2]);

  sample.set_findings({depot::NetMass(1), depot::Triple({4, 5, 6}), depot::Finish::oiled,
                       model.all<depot::Motor>().front(), depot::Measure(depot::Mass(2)),
                       facts[1]});
  BOOST_CHECK_EQUAL(to_string(sample.get("findings")),
                    "(NET_MASS(1.),TRIPLE((4.,5.,6.)),FINISH(.OILED.),#4,MASS(2.),LABEL('x'))");
  CHECK(sample.findings().at(0).is<depot::Mass>() &&
        sample.findings().at(0).value().as_real() == 1);
}

BOOST_AUTO_TEST_CASE(class_names_keep_their_form) {
  const MutableModel model = transaction.create_model("new", awkward::schema());
  CHECK(model.create<awkward::Handle_>().type_name() == "handle");
  CHECK(model.create<awkward::NullPoint>().type_name() == "NULL_POINT");
  CHECK(model.create<awkward::NullPoint_>().type_name() == "NullPoint");
  static_assert(std::constructible_from<awkward::Handle_2, std::int64_t>);

  Texts items;
  using enum awkward::Mode;
  for (const awkward::Mode item : {class_, errno_, notdefined, a_b, a_b_, two_words}) {
    CHECK(static_cast<std::size_t>(item) == items.size());
    items.push_back(to_string(item));
  }
  CHECK(items == Texts{"CLASS", "ERRNO", "NOTDEFINED", "A_B", "A__B", "TWOWORDS"});

  const auto holder = model.create<awkward::ModeHolder>();
  holder.set_content(two_words);
  HAS_TYPE(awkward::Holder(holder).content(), Value);
  CHECK(holder.content() == two_words &&
        awkward::Holder(holder).content() == Value::enumeration("TwoWords"));

  const auto box =
      transaction.create_model("short", short_form::schema()).create<short_form::Box>();
  box.set_tint(short_form::Colour::green);
  CHECK(short_form::Article(box).tint() == short_form::Colour::green);
  CHECK(box.as<base::Box>()->tint() == base::Colour::green);
}

// Writes and reads the attribute through its accessors, and looks at it by its EXPRESS name.
#define NAMED(attribute, getter, setter)                                                           \
  handle.setter(7);                                                                                \
  CHECK(handle.getter() == 7 && handle.get(attribute) == 7);                                       \
  handle.set(attribute, {})

BOOST_AUTO_TEST_CASE(accessors_avoid_cpp_words) {
  const MutableModel model = transaction.create_model("new", awkward::schema());
  {
    const auto handle = model.create<awkward::IfcAxis2Placement3D>();
    NAMED("GlobalId", global_id, set_global_id);
    NAMED("UDegree", u_degree, set_u_degree);
  }
  const auto handle = model.create<awkward::Reserved>();
  NAMED("operator", operator_, set_operator);
  NAMED("class", class_, set_class);
  NAMED("major", major_, set_major);
  NAMED("linux", linux_, set_linux);
  NAMED("type_", type, set_type);
  NAMED("startDate", start_date, set_start_date);
  NAMED("start_date", start_date_, set_start_date_);
  NAMED("start__date", start_date_2, set_start_date_2);
}

BOOST_AUTO_TEST_CASE(accessors_avoid_members_of_handles) {
  const auto handle = transaction.create_model("new", awkward::schema()).create<awkward::Members>();
  NAMED("id", id_, set_id);
  NAMED("erase", erase_, set_erase);
  NAMED("find_attribute", find_attribute_, set_find_attribute);
  NAMED("follow", follow_, set_follow);
  NAMED("follow_all", follow_all_, set_follow_all);
  NAMED("get", get_, set_get);
  NAMED("is_a", is_a_, set_is_a);
  NAMED("link", link_, set_link);
  NAMED("model", model_, set_model);
  NAMED("record", record_, set_record);
  NAMED("referrers", referrers_, set_referrers);
  NAMED("shape", shape_, set_shape);
  NAMED("type_name", type_name_, set_type_name);
  NAMED("entity_id", entity_id_, set_entity_id);
  NAMED("is_kind_of", is_kind_of_, set_is_kind_of);
  NAMED("schema_function", schema_function_, set_schema_function);
  NAMED("text_id", text_id_, set_text_id_);
  NAMED("as_", as_, set_as);
  NAMED("set_", set_, set_set);
  NAMED("exists_", exists_, set_exists);
  NAMED("set_id", set_id_, set_set_id);
}

BOOST_AUTO_TEST_CASE(accessors_do_not_yield_to_later_members) {
  const auto handle = transaction.create_model("new", awkward::schema()).create<awkward::Twice>();
  handle.set_items({1, 2});
  CHECK(handle.items().size() == 2);
  NAMED("append", append, set_append);
  NAMED("is", is, set_is);
  NAMED("add_items", add_items, set_add_items);
  NAMED("remove_items", remove_items, set_remove_items);
  NAMED("first", first, set_first);
  NAMED("copy", copy, set_copy);
  NAMED("hash", hash, set_hash);
  NAMED("replace", replace, set_replace);
  NAMED("size", size, set_size);
  NAMED("remove_", remove, set_remove);
  NAMED("wanted.name", name, set_name);
  NAMED("named.name", name_, set_name_);
  handle.set_name_(8);
  CHECK(awkward::Named(handle).name() == 8);
  handle.unset_name_();
  CHECK(!handle.name_());
}

#undef NAMED

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
