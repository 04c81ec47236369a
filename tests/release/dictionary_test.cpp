#include "harness.hpp"

#include <expressdb/core/code.hpp>
#include <expressdb/core/schema.hpp>
#include <expressdb/express/compile.hpp>
#include <expressdb/express/library.hpp>

namespace release {
BOOST_FIXTURE_TEST_SUITE(dictionary_test, Scratch)

using namespace expressdb;

BOOST_AUTO_TEST_CASE(code_is_a_flat_table) {
  Code code;
  const std::vector<NodeId> operands{code.add(Op::integer, 7),
                                     code.add(Op::real, std::bit_cast<std::int64_t>(1.5)),
                                     code.add(Op::self)};
  const NodeId list = code.add(Op::aggregate, 0, operands);
  HAS_TYPE(code.operands_of(code.nodes[list]), std::span<const NodeId>);
  CHECK(list == 3 && code.operands == operands);
  CHECK(std::ranges::equal(code.operands_of(code.nodes[list]), operands));
  CHECK(code.nodes[0].id() == 7 && code.nodes[1].real() == 1.5 && code.nodes[2].value == 0);
  CHECK(code.nodes[list].first_operand == 0 && code.nodes[list].operand_count == 3);
}

BOOST_AUTO_TEST_CASE(entities_and_attributes) {
  const SchemaPtr schema = express::compile_file("depot.exp");
  CHECK(schema->name == "depot" && schema->version == "1.0" &&
        schema->remark == "Parts and their crates.");
  CHECK(schema->sources.at(0).name == "depot.exp" &&
        schema->sources.at(0).text == text_of("depot.exp"));
  const EntityId item = schema->find_entity("ITEM");
  const EntityId part = schema->find_entity("Part");
  const EntityId powered = schema->find_entity("powered");
  const EntityId motor = schema->entity_index.at("MOTOR");
  CHECK(schema->find_entity("absent") == no_id);
  CHECK(schema->entities[item].is_abstract &&
        schema->entities[item].remark == "Anything with a code.");
  CHECK(schema->entities[motor].supertypes == std::vector{part, powered});
  CHECK(schema->entities[motor].lineage == std::vector{item, part, powered, motor});
  CHECK(schema->entities[powered].subtypes == std::vector{motor});
  CHECK(schema->is_kind_of(motor, item) && schema->is_kind_of(item, item) &&
        !schema->is_kind_of(item, motor));

  const AttributeId code = schema->entities[item].attributes.at(0);
  const AttributeId note = schema->entities[item].attributes.at(1);
  CHECK(schema->attributes[code].name == "code" && schema->attributes[code].owner == item);
  CHECK(schema->attributes[code].remark == "As printed on it." &&
        schema->attributes[note].optional);
  CHECK(schema->entities[item].unique_rules.at(0).label == "one_code");
  CHECK(schema->entities[item].unique_rules.at(0).attributes == std::vector{code});
  CHECK(schema->entities[part].where_rules.at(0).condition.text == "weight < heaviest");

  const AttributeId narrowed = schema->entities[motor].attributes.at(0);
  CHECK(schema->attributes[narrowed].redeclares == note && schema->original(narrowed) == note);
  const std::vector<Member> slots = schema->slots(motor);
  REQUIRE(slots.size() == 5);
  CHECK(slots[1].original == note && slots[1].effective == narrowed);
  CHECK(schema->attributes[slots[3].effective].kind == AttributeKind::derived);
  CHECK(schema->attributes[slots[3].effective].derivation.text == "painted");
  CHECK(schema->members(part).size() == 6 &&
        schema->members(std::vector{part, powered}).size() == 7);

  const Attribute& inverse = schema->attributes[attribute_of(*schema, "part", "packed_in")];
  CHECK(inverse.kind == AttributeKind::inverse &&
        inverse.inverts == attribute_of(*schema, "crate", "contents"));
}

BOOST_AUTO_TEST_CASE(types_and_bounds) {
  const SchemaPtr schema = express::compile_file("depot.exp");
  const auto type_of = [&](const char* entity, const char* name) {
    return schema->attributes[attribute_of(*schema, entity, name)].type;
  };
  HAS_TYPE(schema->resolve(0), const Type&);
  CHECK(schema->types[type_of("item", "code")].kind == TypeKind::defined);
  CHECK(schema->types[type_of("item", "code")].target == schema->find_defined_type("Label"));
  CHECK(schema->resolve(type_of("item", "code")).upper.value == 40);
  CHECK(schema->resolve(type_of("sample", "stamp")).fixed);
  CHECK(schema->resolve(type_of("crate", "contents")).unique);
  const Type& gaps = schema->resolve(type_of("sample", "gaps"));
  CHECK(gaps.is_aggregate() && gaps.optional_elements && gaps.lower.value == 0 &&
        gaps.upper.value == 2);
  CHECK(!schema->types[gaps.target].is_aggregate());
  CHECK(schema->describe(type_of("crate", "contents")) == "LIST [0:?] OF UNIQUE part");

  CHECK(schema->find_defined_type("absent") == no_id);
  const DefinedType& mass = schema->defined_types[schema->defined_type_index.at("MASS")];
  CHECK(schema->types[mass.underlying].kind == TypeKind::real &&
        mass.where_rules.at(0).label == "positive");
  CHECK(schema->defined_types[schema->find_defined_type("finish")].items ==
        Texts{"raw", "oiled", "painted"});
  const DefinedType& fact = schema->defined_types[schema->find_defined_type("fact")];
  CHECK(fact.alternatives.size() == 4 &&
        fact.selectable_entities == std::vector{schema->find_entity("part")});
  CHECK(std::ranges::binary_search(fact.selectable_types, schema->find_defined_type("triple")));
}

BOOST_AUTO_TEST_CASE(algorithms_and_constants) {
  const SchemaPtr schema = express::compile_file("depot.exp");
  const Constant& heaviest = schema->constants.at(0);
  CHECK(heaviest.name == "heaviest" && schema->describe(heaviest.type) == "REAL");
  CHECK(schema->code.nodes[heaviest.value.root].real() == 100 && heaviest.value.defect.empty());

  REQUIRE(schema->algorithms.size() == 2);
  const Algorithm& padded = schema->algorithms[0];
  CHECK(padded.kind == AlgorithmKind::function && padded.parent == no_id && padded.defect.empty());
  CHECK(padded.parameter_count == 2 && padded.frame_size > padded.variables.size());
  CHECK(padded.variables.at(2).name == "total" && padded.variables.at(2).initial_value != no_id);
  CHECK(schema->describe(padded.result) == "REAL" &&
        schema->code.nodes[padded.body].op == Op::block);
  const Algorithm& rule = schema->algorithms[1];
  CHECK(rule.kind == AlgorithmKind::rule &&
        rule.populations == std::vector{schema->find_entity("crate")});
  CHECK(rule.where_rules.at(0).label == "at_most_two");
}

BOOST_AUTO_TEST_CASE(interfaces_and_extensions) {
  const SchemaPtr schema = express::SchemaLibrary().load("modules");
  CHECK(schema->schema_names == Texts{"top", "base"});
  const EntityId article = schema->find_entity("article");
  CHECK(schema->entities.at(article).origin == 1);
  const auto renamed =
      std::ranges::find(schema->interfaced_names, article, &InterfacedName::entity);
  REQUIRE(renamed != schema->interfaced_names.end());
  CHECK(renamed->defined_type == no_id && renamed->schema < 2);

  const DefinedTypeId colour = schema->find_defined_type("colour");
  CHECK(schema->defined_types.at(colour).extensible &&
        schema->defined_types.at(colour).items.size() == 2);
  CHECK(schema->defined_types.at(schema->find_defined_type("more_colour")).based_on == colour);
  CHECK(schema->defined_types.at(schema->find_defined_type("anything")).generic_entity);

  const SubtypeConstraint& constraint = schema->subtype_constraints.at(0);
  CHECK(constraint.name == "one_form" && constraint.supertype == article &&
        constraint.total_over.size() == 2);
  CHECK(constraint.expression.kind == SupertypeExpression::Kind::one_of);
  CHECK(constraint.expression.operands.at(1).entity == schema->find_entity("tube"));

  const Algorithm& keep = schema->algorithms.at(0);
  CHECK(keep.kind == AlgorithmKind::procedure && keep.variables.at(0).by_reference);
  CHECK(schema->types[keep.variables.at(0).type].label == "many");
  CHECK(schema->algorithms.at(1).parent == 0);
}

BOOST_AUTO_TEST_CASE(linking_and_images) {
  const SchemaPtr books = express::compile_file("books.exp");
  const std::string image = serialize(*books);
  const SchemaPtr again = deserialize_schema(image);
  CHECK(again->fingerprint == books->fingerprint && serialize(*again) == image);
  CHECK(describe_difference(*again, *books).empty());

  Schema changed = *books;
  changed.entities[0].name = "rack";
  link(changed);
  CHECK(changed.find_entity("rack") == 0 && changed.fingerprint != books->fingerprint);
  CHECK(contains(describe_difference(changed, *books), "shelf"));
  changed.entities[0].supertypes = {99};
  CHECK_THROWS(InputError, "bad-dictionary", link(changed));
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
