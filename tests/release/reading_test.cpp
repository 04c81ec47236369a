#include "harness.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/runtime/handle.hpp>
#include <expressdb/runtime/instance.hpp>
#include <expressdb/runtime/model.hpp>
#include <expressdb/runtime/shape.hpp>

#include <ranges>

namespace release {
BOOST_FIXTURE_TEST_SUITE(reading_test, Depot)

using namespace expressdb;

BOOST_AUTO_TEST_CASE(models_describe_themselves) {
  const Model reader = model;
  HAS_TYPE(reader.name(), const std::string&);
  HAS_TYPE(reader.schema(), const SchemaPtr&);
  HAS_TYPE(reader.schema_name(), std::string);
  HAS_TYPE(reader.header(), const FileHeader&);
  HAS_TYPE(reader.properties(), const std::map<std::string, std::string>&);
  HAS_TYPE(reader.indexed_attributes(), const std::vector<AttributeId>&);
  HAS_TYPE(reader.size(), std::uint64_t);
  HAS_TYPE(reader.count("item"), std::uint64_t);
  const std::string_view name = reader.name();
  CHECK(reader.schema()->name == "depot" && reader.schema_name() == "depot");
  CHECK(reader.properties().at("source") == "depot.stp");
  CHECK(reader.size() == 7 && reader.count("ITEM") == 5 && reader.count("motor") == 1);
  CHECK(name == "depot" && Model(reader.link()).size() == 7);
  reader.require_schema(*express::compile_file("depot.exp"));
  CHECK_THROWS(InputError, "wrong-schema",
               reader.require_schema(*express::compile_file("books.exp")));
}

BOOST_AUTO_TEST_CASE(instances_are_found) {
  model.at(2).set_text_id("second");
  const Model reader = model;
  HAS_TYPE(reader.find(1), std::optional<Instance>);
  HAS_TYPE(reader.at(1), Instance);
  HAS_TYPE(reader.find_by_text_id(""), std::optional<Instance>);
  HAS_TYPE(reader.all(), Extent<Instance>);
  HAS_TYPE(reader.all("part"), Extent<Instance>);
  CHECK(reader.find(1) == reader.at(1) && reader.at(1) != reader.at(2) && !reader.find(5));
  CHECK(reader.find_by_text_id("second") == reader.at(2) && !reader.find_by_text_id("third"));
  CHECK(numbers(reader.all()) == Ids{1, 2, 3, 4, 10, 11, 20} &&
        numbers(reader.all("Part")) == Ids{1, 2, 3, 4});
  CHECK_THROWS(InputError, "no-such-instance", reader.at(5));
  CHECK_THROWS(UsageError, "unknown-entity", reader.all("absent"));
}

BOOST_AUTO_TEST_CASE(instances_answer_by_name) {
  const Instance part = model.at(1);
  HAS_TYPE(part.id(), InstanceId);
  HAS_TYPE(part.model(), Model);
  HAS_TYPE(part.type_name(), const std::string&);
  HAS_TYPE(part.shape(), const Shape&);
  HAS_TYPE(part.text_id(), std::string);
  HAS_TYPE(part.get("code"), Value);
  HAS_TYPE(part.follow("code"), std::optional<Instance>);
  HAS_TYPE(part.follow_all("code"), Extent<Instance>);
  HAS_TYPE(part.referrers(), Extent<Instance>);
  const std::string_view type = model.at(3).type_name();
  CHECK(part.exists() && part.model().name() == "depot" && part.text_id().empty());
  CHECK(part.is_a("ITEM") && !part.is_a("crate") && Instance(part.link(), 1) == part);
  CHECK(part.get("Note") == "Tür" && part.get("item.code") == "P-1" && part.get("gross") == 5.0);
  CHECK(part.get("packed_in") == Value::list({Value::reference(10)}));
  CHECK(part.get(part.find_attribute("weight")) == 2.5 && part.find_attribute("absent") == no_id);
  CHECK(model.at(10).follow("lid") == model.at(11) && !model.at(2).follow("note"));
  CHECK(numbers(model.at(10).follow_all("contents")) == Ids{2, 1});
  CHECK(numbers(part.referrers()) == Ids{10, 20});
  const Value reference = part;
  CHECK(reference.as_reference() == 1);
  CHECK(type == "fragile_part+item+part+rented_part");
  CHECK_THROWS(UsageError, "unknown-attribute", part.get("absent"));
  CHECK_THROWS(UsageError, "unknown-entity", part.is_a("absent"));
}

BOOST_AUTO_TEST_CASE(extents_are_random_access) {
  using Parts = Extent<Instance>;
  using Traits = std::iterator_traits<Parts::Iterator>;
  static_assert(std::ranges::random_access_range<const Parts> && std::ranges::common_range<Parts> &&
                std::copyable<Parts>);
  static_assert(std::same_as<Traits::value_type, Instance> &&
                std::same_as<Traits::reference, Instance> &&
                std::same_as<Traits::difference_type, std::ptrdiff_t>);
  static_assert(
      std::derived_from<Parts::Iterator::iterator_concept, std::random_access_iterator_tag>);
  const Parts parts = Model(model).all("part");
  HAS_TYPE(parts.ids(), std::span<const InstanceId>);
  HAS_TYPE(parts.size(), std::size_t);
  const std::span<const InstanceId> ids = parts.ids();
  model.create("part");
  CHECK(std::ranges::equal(ids, Ids{1, 2, 3, 4}) && parts.size() == 4 && !parts.empty());
  CHECK(parts.front().id() == 1 && parts[2].id() == 3 && parts.back().id() == 4);
  CHECK(Parts().empty() && Parts(model.link(), {10}).front() == model.at(10));
  CHECK_THROWS(UsageError, "out-of-range", parts[4]);

  Parts::Iterator at = parts.begin();
  CHECK(at[1].id() == 2 && (*(at + 2)).id() == 3 && 2 + at == parts.end() - 2);
  CHECK((*at++).id() == 1);
  CHECK((*++at).id() == 3);
  CHECK((*at--).id() == 3);
  CHECK((*--at).id() == 1);
  at += 3;
  at -= 1;
  CHECK(parts.end() - at == 2 && at < parts.end() && at != parts.begin());
  CHECK(std::vector<Instance>(parts.begin(), parts.end()).size() == 4);
  CHECK((*std::views::reverse(parts).begin()).id() == 4);
}

BOOST_AUTO_TEST_CASE(shapes_describe_records) {
  const Schema& schema = *model.schema();
  HAS_TYPE(model.shapes(), std::vector<const Shape*>);
  const Shape& motor = model.at(4).shape();
  CHECK(model.shapes().at(motor.id) == &motor && model.shapes("powered") == std::vector{&motor});
  CHECK(motor.name == "motor" && motor.parts == std::vector<ShapePart>{{"MOTOR", 5}});
  CHECK(motor.fits && !motor.is_complex &&
        motor.part_entities == std::vector{schema.find_entity("motor")});
  CHECK(motor.entities.size() == 4 && motor.members.size() == 7 && motor.slots.size() == 5);
  CHECK(motor.is_a(schema.find_entity("item")) && !motor.is_a(schema.find_entity("crate")));
  CHECK(std::popcount(motor.entity_bits.at(0)) == 4);
  CHECK(motor.position_of(attribute_of(schema, "powered", "watts")) == 4);
  CHECK(motor.position_of(attribute_of(schema, "crate", "lid")) == no_id);
  CHECK(model.at(3).shape().is_complex && model.at(3).shape().parts.size() == 4);
  CHECK(model.count(model.at(1).shape()) == 2);
}

BOOST_AUTO_TEST_CASE(records_are_scanned) {
  HAS_TYPE(model.record(1), std::optional<Record>);
  const Record record = model.at(1).record();
  CHECK(record.id == 1 && record.shape->name == "part" && record.values[2].as_real() == 2.5);
  CHECK(record.line == 8 && record.section == 0 && record.text_id.empty());
  CHECK(to_string(*model.record(1)) == "#1=PART('P-1','Tür',2.5,.OILED.);" && !model.record(5));

  Ids seen;
  const auto note = [&](const Record& visited) { seen.push_back(visited.id); };
  model.scan(note);
  CHECK(std::exchange(seen, {}) == numbers(model.all()));
  model.scan(note, {3, 10});
  CHECK(std::exchange(seen, {}) == Ids{3, 4, 10});
  for (const IdRange range : model.partition(1)) {
    model.scan(note, range);
  }
  CHECK(seen == numbers(model.all()));
}

BOOST_AUTO_TEST_CASE(indexes_answer_directly) {
  const Schema& schema = *model.schema();
  HAS_TYPE(model.ids_of(EntityId{0}), Ids);
  CHECK(model.ids_of(schema.find_entity("part")) == Ids{1, 2, 3, 4});
  CHECK(model.ids_of(model.shapes("crate")) == Ids{10});
  CHECK(model.inverse(2, attribute_of(schema, "part", "packed_in")) == Ids{10});

  std::vector<Referrer> found;
  for (const bool go_on : {true, false}) {
    model.visit_referrers(1, [&](Referrer referrer) {
      found.push_back(referrer);
      return go_on;
    });
  }
  CHECK(found == std::vector<Referrer>{{10, 2}, {20, 10}, {10, 2}});

  const AttributeId code = attribute_of(schema, "item", "code");
  CHECK(model.indexed_attributes() == std::vector{code});
  CHECK(model.find_by_value(code, Value("P-3")) == Ids{3});
  CHECK(model.find_by_value(attribute_of(schema, "part", "weight"), Value(4.0)) == Ids{2});
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
