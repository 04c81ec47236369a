#include "exchange/review/rule_names.hpp"

#include "core/text/text.hpp"
#include "runtime/validation/finding_log.hpp"

namespace expressdb::reviewing {
namespace {

bool fits_wildcards(std::string_view pattern, std::string_view text) {
  std::optional<std::pair<std::size_t, std::size_t>> retry;
  std::size_t wanted = 0;
  for (std::size_t at = 0; at < text.size();) {
    if (wanted < pattern.size() && pattern[wanted] == '*') {
      retry = {++wanted, at};
    } else if (wanted < pattern.size() && to_upper(pattern[wanted]) == to_upper(text[at])) {
      ++wanted;
      ++at;
    } else if (retry) {
      wanted = retry->first;
      at = ++retry->second;
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('*', wanted) == std::string_view::npos;
}

} // namespace

bool names_rule(std::string_view pattern, std::string_view rule) {
  return fits_wildcards(pattern, rule) || fits_wildcards(pattern, rule.substr(0, rule.find('.')));
}

std::vector<std::string> rule_names_of(const Schema& schema) {
  std::vector<std::string> names;
  const auto add = [&](const Declaration& owner, const auto& rules) {
    for (std::size_t at = 0; at < rules.size(); ++at) {
      names.push_back(validation::rule_name(owner.name, rules[at].label, at));
    }
  };
  for (const Entity& entity : schema.entities) {
    names.push_back(entity.name);
    if (entity.is_abstract) {
      names.push_back(entity.name + ".ABSTRACT");
    }
    add(entity, entity.where_rules);
    add(entity, entity.unique_rules);
  }
  for (const Attribute& attribute : schema.attributes) {
    names.push_back(schema.entities[attribute.owner].name + "." + attribute.name);
  }
  for (const DefinedType& type : schema.defined_types) {
    add(type, type.where_rules);
  }
  for (const Algorithm& algorithm : schema.algorithms) {
    add(algorithm, algorithm.where_rules);
  }
  for (const SubtypeConstraint& constraint : schema.subtype_constraints) {
    if (constraint.supertype != no_id) {
      names.push_back(constraint.name.empty()
                          ? schema.entities[constraint.supertype].name + ".SUPERTYPE"
                          : constraint.name);
    }
  }
  return names;
}

} // namespace expressdb::reviewing
