#include "core/text/text.hpp"
#include "tests/rules/population.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/part21/part21.hpp>

#include <fmt/core.h>

#include <random>
#include <set>

// Real files use a small part of a published schema. This fills every entity with random values of
// the right types, so that every rule and derivation runs.
namespace expressdb::test {
namespace {

class RandomPopulation {
public:
  explicit RandomPopulation(const Schema& schema)
      : schema_(schema), ids_by_entity_(schema.entities.size()) {
    for (EntityId entity = 0; entity < schema.entities.size() * 3; ++entity) {
      entities_.push_back(entity / 3);
      for (const EntityId supertype : schema.entities[entity / 3].lineage) {
        ids_by_entity_[supertype].push_back(entities_.size());
      }
    }
  }

  std::string instances() {
    std::string text;
    for (std::size_t at = 0; at < entities_.size(); ++at) {
      std::vector<std::string> values;
      for (const Member slot : schema_.slots(entities_[at])) {
        const Attribute& attribute = schema_.attributes[slot.effective];
        values.push_back(attribute.kind == AttributeKind::derived ? "*"
                         : attribute.optional && below(3) == 0    ? "$"
                                                                  : value_of(attribute.type));
      }
      text += fmt::format("#{}={}({});\n", at + 1, to_upper(schema_.entities[entities_[at]].name),
                          join(values, ","));
    }
    return text;
  }

private:
  std::size_t below(std::size_t limit) { return random_() % limit; }
  template <class Element>
  Element one_of(const std::vector<Element>& elements) {
    return elements[below(elements.size())];
  }

  std::string choice_of(const DefinedType& select) {
    if (below(select.selectable_entities.size() + select.selectable_types.size()) <
        select.selectable_entities.size()) {
      return fmt::format("#{}", one_of(ids_by_entity_[one_of(select.selectable_entities)]));
    }
    const DefinedType& named = schema_.defined_types[one_of(select.selectable_types)];
    return fmt::format("{}({})", to_upper(named.name), value_of(named.underlying));
  }

  std::string value_of(TypeId id) {
    const Type& type = schema_.resolve(id);
    if (type.is_aggregate()) {
      const std::int64_t most = type.upper.value.value_or(INT32_MAX);
      const std::int64_t least = type.lower.value.value_or(0);
      std::vector<std::string> elements(type.kind == TypeKind::array && type.upper.value
                                            ? most - least + 1
                                            : std::min<std::int64_t>(most, least + below(3)));
      std::ranges::generate(elements, [&] { return value_of(type.target); });
      return "(" + join(elements, ",") + ")";
    }
    switch (type.kind) {
    case TypeKind::entity: return fmt::format("#{}", one_of(ids_by_entity_[type.target]));
    case TypeKind::select: return choice_of(schema_.defined_types[type.target]);
    case TypeKind::enumeration:
      return "." + to_upper(one_of(schema_.defined_types[type.target].items)) + ".";
    case TypeKind::boolean:
    case TypeKind::logical: return below(2) == 0 ? ".T." : ".F.";
    case TypeKind::string: return fmt::format("'{}'", below(3));
    case TypeKind::binary: return "\"0FF\"";
    case TypeKind::integer: return std::to_string(1 + below(3));
    default: return fmt::format("{}.5", below(9));
    }
  }

  const Schema& schema_;
  std::vector<EntityId> entities_;
  std::vector<std::vector<InstanceId>> ids_by_entity_;
  std::mt19937 random_{11};
};

} // namespace

BOOST_AUTO_TEST_SUITE(generated_corpus_test)

BOOST_AUTO_TEST_CASE(every_rule_of_the_main_schemas_comes_to_a_verdict) {
  for (const std::string name :
       {"IFC2X3_TC1", "IFC4_ADD2_TC1", "IFC4X3_ADD2", "AP203", "AP214e3"}) {
    BOOST_TEST_INFO_SCOPE(name);
    const SchemaPtr schema = express::compile_file(corpus_path("corpus/schemas/" + name + ".exp"));
    Transaction transaction = Database::temporary().write();
    const Model model = part21::read(
        transaction, "model",
        Input::from_text(part21_file(RandomPopulation(*schema).instances(), schema->name)), schema);
    const ValidationReport report = validate(model, {.step_budget = 1'000'000, .profile = true});
    // Random references form cycles, which functions that expect none follow without end.
    for (const Finding& finding : report.not_evaluated) {
      BOOST_TEST(contains(to_string(finding), "budget"));
    }
    std::set<std::string> evaluated;
    for (const RuleTime& time : report.profile) {
      evaluated.insert(time.rule);
    }
    const auto check_all_ran = [&](const auto& owners) {
      for (const auto& owner : owners) {
        for (const WhereRule& rule : owner.where_rules) {
          BOOST_TEST(evaluated.contains(owner.name + "." + rule.label),
                     owner.name << "." << rule.label);
        }
      }
    };
    check_all_ran(schema->entities);
    check_all_ran(schema->algorithms);
    for (const Instance instance : model.all()) {
      for (const Member member : instance.shape().members) {
        try {
          static_cast<void>(instance.get(member.original));
        } catch (const InputError& error) {
          BOOST_TEST(contains(error.what(), "budget"));
        }
      }
    }
    BOOST_TEST_MESSAGE(name << ": " << evaluated.size() << " rules, " << report.not_evaluated.size()
                            << " out of budget");
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
