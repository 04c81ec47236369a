#pragma once

#include "express/resolve/body_compiler.hpp"

namespace expressdb::express {

/// The names of a finished dictionary.
class DictionaryNames final : public Names {
public:
  explicit DictionaryNames(const Schema& schema) : schema_(schema) {}

  Meaning find(std::string_view name) override {
    if (const EntityId entity = schema_.find_entity(name); entity != no_id) {
      return {Kind::entity, entity};
    }
    if (const DefinedTypeId type = schema_.find_defined_type(name); type != no_id) {
      return {Kind::type, type};
    }
    for (ConstantId id = 0; id < schema_.constants.size(); ++id) {
      if (same_name(schema_.constants[id].name, name)) {
        return {Kind::constant, id};
      }
    }
    for (AlgorithmId id = 0; id < schema_.algorithms.size(); ++id) {
      const Algorithm& algorithm = schema_.algorithms[id];
      if (algorithm.parent == no_id && same_name(algorithm.name, name)) {
        return {algorithm.kind == AlgorithmKind::function    ? Kind::function
                : algorithm.kind == AlgorithmKind::procedure ? Kind::procedure
                                                             : Kind::rule,
                id};
      }
    }
    return {};
  }

  std::optional<DefinedTypeId> find_item(std::string_view name) override {
    std::optional<DefinedTypeId> found;
    for (DefinedTypeId id = 0; id < schema_.defined_types.size(); ++id) {
      for (const std::string& item : schema_.defined_types[id].items) {
        if (same_name(item, name)) {
          found = found ? no_id : id;
        }
      }
    }
    return found;
  }

  void suggest(Suggester& suggester) override {
    const auto consider_all = [&](const auto& declarations) {
      for (const Declaration& declaration : declarations) {
        suggester.consider(declaration.name);
      }
    };
    consider_all(schema_.entities);
    consider_all(schema_.algorithms);
    consider_all(schema_.constants);
    for (const DefinedType& type : schema_.defined_types) {
      suggester.consider(type.name);
      for (const std::string& item : type.items) {
        suggester.consider(item);
      }
    }
  }

private:
  const Schema& schema_;
};

} // namespace expressdb::express
