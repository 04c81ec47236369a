#include "core/dictionary/schema_layout.hpp"

#include "core/text/text.hpp"
#include "core/values/bytes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>

namespace expressdb {
namespace {

/// One thing that generated classes rely on: a declaration and what it is.
struct LayoutFact {
  std::string subject;
  std::string definition;
};

LayoutFact fact_of(const Schema& schema, const DefinedType& type) {
  std::vector<std::string> choices = type.items;
  for (const TypeId alternative : type.alternatives) {
    choices.push_back(schema.describe(alternative));
  }
  return {"type " + type.name,
          schema.describe(type.underlying) +
              (choices.empty() ? std::string() : " (" + join(choices, ", ") + ")")};
}

LayoutFact fact_of(const Schema& schema, const Entity& entity) {
  std::vector<std::string> supertypes;
  supertypes.reserve(entity.supertypes.size());
  for (const EntityId supertype : entity.supertypes) {
    supertypes.push_back(schema.entities[supertype].name);
  }
  return {"entity " + entity.name, supertypes.empty()
                                       ? "without supertypes"
                                       : "SUBTYPE OF (" + join(supertypes, ", ") + ")"};
}

LayoutFact fact_of(const Schema& schema, const Attribute& attribute) {
  const char* kind = attribute.kind == AttributeKind::derived   ? "DERIVE "
                     : attribute.kind == AttributeKind::inverse ? "INVERSE "
                     : attribute.optional                       ? "OPTIONAL "
                                                                : "";
  return {"attribute " + schema.entities[attribute.owner].name + "." + attribute.name,
          kind + schema.describe(attribute.type)};
}

void for_each_fact(const Schema& schema, const std::function<void(LayoutFact)>& visit) {
  const auto add = [&](const auto& declarations) {
    for (const auto& declaration : declarations) {
      visit(fact_of(schema, declaration));
    }
  };
  add(schema.entities);
  add(schema.attributes);
  add(schema.defined_types);
}

std::vector<LayoutFact> layout_facts(const Schema& schema) {
  std::vector<LayoutFact> facts;
  for_each_fact(schema, [&](LayoutFact fact) { facts.push_back(std::move(fact)); });
  return facts;
}

std::map<std::string, std::string> by_subject(const std::vector<LayoutFact>& facts) {
  std::map<std::string, std::string> definitions;
  for (const LayoutFact& fact : facts) {
    definitions.emplace(to_upper(fact.subject), fact.definition);
  }
  return definitions;
}

} // namespace

std::uint64_t layout_fingerprint(const Schema& schema) {
  std::uint64_t hash = hash_bytes(to_upper(schema.name));
  for_each_fact(schema, [&](LayoutFact fact) {
    for (std::string* text : {&fact.subject, &fact.definition}) {
      std::ranges::transform(*text, text->begin(), [](char c) { return to_upper(c); });
      hash = hash_bytes(*text, hash);
    }
  });
  return hash;
}

std::string describe_difference(const Schema& found, const Schema& expected) {
  if (found.fingerprint == expected.fingerprint) {
    return {};
  }
  if (!equal_ignoring_case(found.name, expected.name)) {
    return fmt::format("it is {}, not {}", found.name, expected.name);
  }
  const std::vector<LayoutFact> found_facts = layout_facts(found);
  const std::vector<LayoutFact> expected_facts = layout_facts(expected);
  const auto found_definitions = by_subject(found_facts);
  for (const LayoutFact& fact : expected_facts) {
    const auto other = found_definitions.find(to_upper(fact.subject));
    if (other == found_definitions.end()) {
      return "it lacks " + fact.subject;
    }
    if (!equal_ignoring_case(other->second, fact.definition)) {
      return fmt::format("its {} is {}, not {}", fact.subject, other->second, fact.definition);
    }
  }
  const auto expected_definitions = by_subject(expected_facts);
  for (const LayoutFact& fact : found_facts) {
    if (!expected_definitions.contains(to_upper(fact.subject))) {
      return "it has the additional " + fact.subject;
    }
  }
  const auto moved = std::ranges::mismatch(found_facts, expected_facts, equal_ignoring_case,
                                           &LayoutFact::subject, &LayoutFact::subject);
  return moved.in1 == found_facts.end()
             ? "it declares a name more often"
             : fmt::format("it declares {} in another position", moved.in1->subject);
}

} // namespace expressdb
