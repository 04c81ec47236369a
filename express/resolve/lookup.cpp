#include "express/resolve/builder.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::express {

Meaning DictionaryBuilder::peek(std::string_view name) {
  const DeclaredId declared = scopes_.find(name, current_);
  if (declared != no_id) {
    return {scopes_.declarations[declared].kind, ids_[declared]};
  }
  // The name may also be an attribute of a supertype that was not found.
  const bool is_orphan =
      scopes_.declarations[current_].kind == Kind::entity && has_unknown_supertype(ids_[current_]);
  return {is_orphan || scopes_.may_be_unparsed(name, current_) ? Kind::unparsed : Kind::none};
}

Meaning DictionaryBuilder::find(std::string_view name) {
  const DeclaredId declared = scopes_.find(name, current_);
  if (declared == no_id) {
    return peek(name);
  }
  std::vector<DeclaredId>& needs = dependencies_[current_].needs;
  if (needs.empty() || needs.back() != declared) {
    needs.push_back(declared);
  }
  return {ids_[declared] == no_id ? Kind::none : scopes_.declarations[declared].kind,
          ids_[declared]};
}

Names::Standing DictionaryBuilder::standing_of_schema(std::string_view name) {
  if (std::ranges::any_of(scopes_.schemas, [&](const SchemaScope& scope) {
        return same_name(scope.module->name(), name);
      })) {
    return Standing::at_hand;
  }
  // The rules of a short form may name schemas that only a larger one brings together with it.
  const SchemaScope& own = scopes_.schemas[scopes_.declarations[current_].schema];
  return scopes_.schemas.size() == 1 && own.module->interfaces.empty() ? Standing::absent
                                                                       : Standing::unknown;
}

Meaning DictionaryBuilder::find_in_schema(std::string_view schema, std::string_view name) {
  for (const SchemaScope& scope : scopes_.schemas) {
    if (!same_name(scope.module->name(), schema)) {
      continue;
    }
    const Binding* binding = scope.find(name);
    if (binding != nullptr && binding->declared != no_id) {
      return {scopes_.declarations[binding->declared].kind, ids_[binding->declared]};
    }
    if (binding != nullptr || scope.is_open) {
      return {Kind::unparsed};
    }
  }
  // It may be interfaced implicitly.
  if (const EntityId entity = schema_.find_entity(name); entity != no_id) {
    return {Kind::entity, entity};
  }
  const DefinedTypeId type = schema_.find_defined_type(name);
  return {type != no_id ? Kind::type : Kind::none, type};
}

std::optional<DefinedTypeId> DictionaryBuilder::find_item(std::string_view name) {
  const auto found = scopes_.items.find(name);
  if (found == scopes_.items.end()) {
    return std::nullopt;
  }
  return found->second.size() == 1 ? ids_[found->second.front()] : no_id;
}

void DictionaryBuilder::suggest(Suggester& suggester) {
  for (const Binding& binding : scopes_.schemas[scopes_.declarations[current_].schema].bindings) {
    suggester.consider(binding.name);
  }
  for (const DefinedType& type : schema_.defined_types) {
    for (const std::string& item : type.items) {
      suggester.consider(item);
    }
  }
}

std::string DictionaryBuilder::interface_hint(std::string_view name) {
  for (const SchemaScope& scope : scopes_.schemas) {
    if (const Binding* binding = scope.find(name);
        binding != nullptr && binding->declared != no_id) {
      const Declared& declared = scopes_.declarations[binding->declared];
      return fmt::format("; add 'REFERENCE FROM {} ({});'",
                         scopes_.schemas[declared.schema].module->name(), declared.name().text());
    }
  }
  return {};
}

DeclaredId DictionaryBuilder::find_declared(Syntax name, Kind kind, Problem if_unknown) {
  if (peek(name.text()).kind != kind) {
    report_unusable(name, {kind}, if_unknown);
    return no_id;
  }
  return scopes_.find(name.text(), current_);
}

EntityId DictionaryBuilder::need_entity(Syntax name, Problem if_unknown) {
  return find_declared(name, Kind::entity, if_unknown) == no_id ? no_id : find(name.text()).id;
}

void DictionaryBuilder::report_unusable(Syntax name, std::initializer_list<Kind> kinds,
                                        Problem if_unknown) {
  const std::string_view wanted = described(*kinds.begin());
  if (const DeclaredId declared = scopes_.find(name.text(), current_); declared != no_id) {
    const Declared& other = scopes_.declarations[declared];
    report(Problem::wrong_kind, name,
           fmt::format("'{}' is {}, not {}", name.text(), described(other.kind), wanted),
           "it is declared here", other.name());
    return;
  }
  if (scopes_.may_be_unparsed(name.text(), current_)) {
    return;
  }
  const auto fits = [&](const Binding& binding) {
    return binding.declared != no_id &&
           std::ranges::count(kinds, scopes_.declarations[binding.declared].kind) != 0;
  };
  const std::string message = fmt::format(
      "unknown {} '{}'",
      if_unknown == Problem::unknown_supertype ? "supertype" : wanted.substr(wanted.find(' ') + 1),
      name.text());
  if (const std::string hint = interface_hint(name.text()); !hint.empty()) {
    report(if_unknown, name, message + hint);
    return;
  }
  Suggester suggester(name.text());
  for (const Binding& binding : scopes_.schemas[scopes_.declarations[current_].schema].bindings) {
    if (reporter_.wants_hints() && fits(binding)) {
      suggester.consider(binding.name);
    }
  }
  if (*kinds.begin() == Kind::type) {
    for (const char* simple :
         {"STRING", "INTEGER", "REAL", "NUMBER", "BOOLEAN", "LOGICAL", "BINARY"}) {
      suggester.consider(simple);
    }
  }
  report(if_unknown, name, message + suggester.hint());
}

} // namespace expressdb::express
