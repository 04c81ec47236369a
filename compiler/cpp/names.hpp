#pragma once

#include <expressdb/core/schema.hpp>

#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace expressdb::compiler {

[[nodiscard]] std::string pascal_case(std::string_view express_name);
[[nodiscard]] std::string snake_case(std::string_view express_name);

/// The names of one C++ scope. Keywords and common macros are taken from the start.
class NameScope {
public:
  /// False if it was already reserved.
  bool reserve(std::string name) { return taken_.insert(std::move(name)).second; }
  /// The first free one of `name`, `name_`, `name_2`, ...
  std::string claim(const std::string& name);

private:
  std::set<std::string> taken_;
};

/// The member functions for one attribute. Those it does not have are empty.
struct Accessors {
  Member member{};
  std::string getter{};
  std::string setter{};
  std::string unsetter{};
  /// Whether the C++ base class already has them as they are.
  bool inherited = false;
  /// Of a LIST, SET or BAG.
  std::string adder{};
  std::string remover{};
  bool inherits_adder = false;
};

/// The C++ name of everything in a schema.
class CppNames {
public:
  /// Throws `UsageError` if the namespace cannot be one.
  CppNames(const Schema& schema, const std::string& cpp_namespace);

  [[nodiscard]] const std::string& name_space() const { return namespace_; }
  /// The last part of the namespace, which is enough to name it from within.
  [[nodiscard]] const std::string& qualifier() const { return qualifier_; }
  [[nodiscard]] const std::string& entity(EntityId id) const { return entities_[id]; }
  [[nodiscard]] const std::string& type(DefinedTypeId id) const { return types_[id]; }
  [[nodiscard]] const std::vector<Accessors>& accessors(EntityId id) const {
    return accessors_[id];
  }
  /// Supertypes before their subtypes, otherwise as declared.
  [[nodiscard]] const std::vector<EntityId>& entity_order() const { return order_; }

private:
  void name_accessors(const Schema& schema, EntityId id, NameScope& scope);
  void name_adders(const Schema& schema, EntityId id, NameScope& scope);

  std::string namespace_;
  std::string qualifier_;
  std::vector<std::string> entities_;
  std::vector<std::string> types_;
  std::vector<std::vector<Accessors>> accessors_;
  std::vector<EntityId> order_;
};

} // namespace expressdb::compiler
