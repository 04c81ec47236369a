#pragma once

#include "runtime/evaluator/evaluator.hpp"

#include <set>

namespace expressdb::validation {

/// The ways in which constraints can get from one instance to another, through any depth of
/// functions and derived attributes. Attributes are first declarations, and `no_id` means any.
struct Reach {
  /// From the instance that has the attribute to those in its value.
  std::set<AttributeId> forward{};
  /// The other way, by USEDIN, ROLESOF or an inverse attribute.
  std::set<AttributeId> backward{};
  std::set<EntityId> populations{};
};

class ReachFinder {
public:
  explicit ReachFinder(evaluator::Evaluator& evaluator);

  /// Of its own rules, and of the types and derivations of its own attributes.
  [[nodiscard]] Reach of_entity(EntityId entity);
  [[nodiscard]] Reach of_global_rule(AlgorithmId rule);
  /// Of the condition of the QUERY in a swept clause.
  [[nodiscard]] Reach of_clause(AlgorithmId rule, std::size_t index);

private:
  Reach gather(const std::function<void()>& start);
  void add(const evaluator::Term& term);
  void add(const Expression& expression, const evaluator::Declared& self = {});
  void add_routine(AlgorithmId id);
  void add_attribute(AttributeId original);
  void add_bounds(TypeId type);
  /// Whether it has rules.
  bool add_rules_of(TypeId type);
  [[nodiscard]] bool compares_entities(const evaluator::Term& term) const;

  evaluator::Evaluator& evaluator_;
  const Schema& schema_;
  /// By first declaration, with that itself.
  std::vector<std::vector<AttributeId>> declarations_;
  /// First declarations, by name in upper case.
  std::unordered_multimap<std::string, AttributeId> attributes_by_name_;
  // Of the reach being gathered.
  Reach reach_;
  std::set<const void*> seen_;
  std::map<DefinedTypeId, bool> types_with_rules_;
};

/// Finds the instances from which a reach leads to what a transaction has changed.
class ChangeTracer {
public:
  ChangeTracer(evaluator::ModelReader& reader, std::span<const InstanceId> changed,
               std::span<const InstanceId> retargeted);

  /// Sorted, and only such as exist. Those that changed themselves may be left out.
  [[nodiscard]] const std::vector<InstanceId>& origins(const Reach& reach);

private:
  using Steps = std::map<AttributeId, std::vector<InstanceId>>;

  template <class Visit>
  void visit_targets(InstanceId id, Visit visit);

  evaluator::ModelReader& reader_;
  std::span<const InstanceId> retargeted_;
  /// The first steps from the changed instances, which all reaches share.
  Steps referrers_;
  Steps targets_;
  std::map<std::pair<std::set<AttributeId>, std::set<AttributeId>>, std::vector<InstanceId>> known_;
};

} // namespace expressdb::validation
