#include "harness.hpp"

#include <expressdb/core/value.hpp>

#include <limits>

namespace release {
BOOST_AUTO_TEST_SUITE(value_test)

using namespace expressdb;

BOOST_AUTO_TEST_CASE(binary_has_bits_and_bytes) {
  const Binary five = Binary::from_bits("101");
  HAS_TYPE(five.bits(), const std::string&);
  HAS_TYPE(five.bytes(), std::string);
  CHECK(five.bits() == "101" && five.size() == 3 && five.bytes() == "\x05");
  CHECK(Binary::from_bytes("A") == Binary::from_bits("01000001"));
  CHECK(Binary().bits().empty() && Binary() != five);
}

BOOST_AUTO_TEST_CASE(values_convert_from_plain_types) {
  const std::vector<std::pair<Value, ValueKind>> kinds{
      {{}, ValueKind::unset},
      {Value::derived(), ValueKind::derived},
      {7, ValueKind::integer},
      {std::uint64_t{7}, ValueKind::integer},
      {1.5, ValueKind::real},
      {true, ValueKind::logical},
      {Logical::unknown, ValueKind::logical},
      {"text", ValueKind::string},
      {std::string("text"), ValueKind::string},
      {std::string_view("text"), ValueKind::string},
      {Binary::from_bits("1"), ValueKind::binary},
      {Value::enumeration("red"), ValueKind::enumeration},
      {Value::reference(12), ValueKind::reference},
      {Value::list({1, 2}), ValueKind::list},
      {Value::typed("label", "x"), ValueKind::typed}};
  for (const auto& [value, kind] : kinds) {
    CHECK(value.kind() == kind && value.view().kind() == kind);
    CHECK(value.is_unset() == (kind == ValueKind::unset));
    const ValueView view = value;
    const Value copy = view;
    CHECK(copy == value && view == copy.view() && view.is_unset() == value.is_unset());
  }
  HAS_TYPE(to_string(ValueKind::real), std::string_view);
  CHECK(contains(to_string(ValueKind::real), "real"));
  CHECK(ValueView().is_unset());
  CHECK(Value(2) == Value(2.0) && Value(2) != Value("2"));
  CHECK_THROWS(InputError, "number-out-of-range", Value(std::numeric_limits<double>::infinity()));
  CHECK_THROWS(InputError, "bad-encoding", Value("\xff"));
  CHECK_THROWS(InputError, "number-out-of-range", Value(std::numeric_limits<std::uint64_t>::max()));
}

BOOST_AUTO_TEST_CASE(owned_values_give_copies) {
  HAS_TYPE(Value().as_integer(), std::int64_t);
  HAS_TYPE(Value().as_real(), double);
  HAS_TYPE(Value().as_string(), std::string);
  HAS_TYPE(Value().as_enumeration(), std::string);
  HAS_TYPE(Value().as_reference(), std::uint64_t);
  CHECK(Value(-7).as_integer() == -7 && Value(7).as_real() == 7 && Value(1.5).as_real() == 1.5);
  CHECK(Value(true).as_boolean() && Value(false).as_logical() == Logical::false_);
  CHECK(Value("Tür").as_string() == "Tür");
  CHECK(Value(Binary::from_bits("10")).as_binary().bits() == "10");
  CHECK(Value::enumeration("red").as_enumeration() == "RED" && Value(true).as_enumeration() == "T");
  CHECK(Value::reference(max_instance_id).as_reference() == 9'223'372'036'854'775'807U);
  CHECK(Value::typed("mass", 2.5).as_real() == 2.5);
  CHECK_THROWS(InputError, "wrong-type", Value("text").as_integer());
}

BOOST_AUTO_TEST_CASE(views_read_in_place) {
  const std::vector<Value> elements{7,
                                    1.5,
                                    true,
                                    "Tür",
                                    Binary::from_bits("10"),
                                    Value::enumeration("red"),
                                    Value::reference(12),
                                    Value::list({1, {}}),
                                    Value::typed("outer", Value::typed("inner", 3))};
  const Value list = Value::list(elements);
  const ValueSequence all = list.as_list();
  HAS_TYPE(all[0], ValueView);
  HAS_TYPE(all[0].as_string(), std::string_view);
  HAS_TYPE(all[0].as_enumeration(), std::string_view);
  HAS_TYPE(all[0].as_verbatim(), std::string_view);
  HAS_TYPE(all[0].type_name(), std::string_view);
  HAS_TYPE(all[0].encoded(), std::string_view);
  CHECK(all[0].as_integer() == 7 && all[1].as_real() == 1.5);
  CHECK(all[2].as_boolean() && all[2].as_logical() == Logical::true_);
  CHECK(all[3].as_string() == "Tür" && all[4].as_binary().size() == 2);
  CHECK(all[5].as_enumeration() == "RED" && all[6].as_reference() == 12);
  CHECK(all[7].as_list().size() == 2 && all[7].as_list()[1].is_unset());
  CHECK(all[8].type_name() == "OUTER" && all[8].typed_value().type_name() == "INNER");
  CHECK(all[8].untyped().kind() == ValueKind::integer);
  CHECK(all[9].is_unset());
  BOOST_CHECK_EQUAL(to_string(list), "(7,1.5,.T.,'Tür',\"22\",.RED.,#12,(1,$),OUTER(INNER(3)))");
}

BOOST_AUTO_TEST_CASE(sequences_are_forward_ranges) {
  static_assert(std::ranges::forward_range<ValueSequence>);
  using Traits = std::iterator_traits<ValueSequence::Iterator>;
  static_assert(
      std::same_as<Traits::value_type, ValueView> && std::same_as<Traits::reference, ValueView> &&
      std::same_as<Traits::difference_type, std::ptrdiff_t> && std::is_void_v<Traits::pointer> &&
      std::derived_from<Traits::iterator_category, std::forward_iterator_tag>);

  const Value one = 1;
  const Value two = "two";
  const std::string bytes = std::string(one.view().encoded()) + std::string(two.view().encoded());
  const ValueSequence values(bytes);
  CHECK(values.size() == 2 && !values.empty() && values.encoded() == bytes);
  CHECK(ValueSequence(bytes, 2)[1] == two.view());
  CHECK(ValueSequence().empty());
  ValueSequence::Iterator at = values.begin();
  CHECK(at == ValueSequence::Iterator(bytes));
  CHECK(*at++ == one.view());
  CHECK(*at == two.view());
  CHECK(++at == values.end());
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
