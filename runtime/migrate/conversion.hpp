#pragma once

#include "runtime/migrate/mapping.hpp"

#include <functional>
#include <string>
#include <vector>

namespace expressdb::migration {

/// What a reference to an old instance becomes.
struct Destination {
  InstanceId id = 0;
  /// None if it is lost, and null if it never was there.
  const std::vector<EntityId>* entities = nullptr;
  /// A value of the old schema in its place; unset if it is left out on purpose.
  std::optional<Value> stand_in{};
  TypeId stand_in_type = no_id;
};

/// Carries values over to the types of another schema.
class Conversion {
public:
  using Resolve = std::function<Destination(InstanceId)>;

  /// `from` may be null.
  Conversion(const Schema* from, const Schema& to, const Mapping& mapping, Resolve resolve)
      : from_(from), to_(to), mapping_(mapping), resolve_(std::move(resolve)) {}

  /// As much of the value as fits. If that is not all, `loss` says why. `old_type` may be `no_id`.
  [[nodiscard]] Value convert(ValueView value, TypeId old_type, TypeId new_type, std::string& loss,
                              unsigned depth = 0) const;
  /// For what a mapping assigns: a text may also become an enumeration item, and the reverse.
  [[nodiscard]] Value assigned(ValueView value, TypeId old_type, TypeId new_type,
                               std::string& loss) const;

private:
  Value to_aggregate(ValueView value, TypeId old_type, const Type& type, std::string& loss,
                     unsigned depth) const;
  Value to_select(ValueView value, TypeId old_type, const DefinedType& select, std::string& loss,
                  unsigned depth) const;
  Value to_reference(const Destination& destination, TypeId new_type, std::string& loss) const;
  Value to_item(std::string_view item, const TypeRule* rule, const DefinedType& enumeration,
                std::string& loss) const;
  [[nodiscard]] const TypeRule* rule_for(ValueView value, TypeId old_type) const;
  [[nodiscard]] TypeId old_element_type(TypeId old_type) const;

  const Schema* from_;
  const Schema& to_;
  const Mapping& mapping_;
  Resolve resolve_;
};

} // namespace expressdb::migration
