#include "compiler/declarations.hpp"
#include "core/system/atomic_file.hpp"
#include "core/text/text.hpp"

#include <expressdb/compiler/python.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace expressdb::compiler {
namespace {

bool is_listed(std::string_view words, std::string_view name) {
  return words.find(fmt::format(" {} ", name)) != std::string_view::npos;
}

bool is_python_keyword(std::string_view name) {
  return is_listed(
      " False None True and as assert async await break class continue def del elif else "
      "except finally for from global if import in is lambda nonlocal not or pass raise "
      "return try while with yield ",
      name);
}

/// The package drops the underscore again.
std::string python_attribute_name(const std::string& name) {
  const bool is_method =
      is_listed(" id is_a get_info attribute_name attribute_type append remove file ", name);
  return is_method || is_python_keyword(name) ? name + '_' : name;
}

// Names from EXPRESS start with a letter, so those with an underscore cannot be hidden by them.
// Redeclared attributes and some orders of supertypes are sound in EXPRESS, and not in Python.
constexpr std::string_view stub_prologue =
    R"(# mypy: disable-error-code="assignment, misc, override"
# pyright: reportIncompatibleVariableOverride=false, reportIncompatibleMethodOverride=false
import builtins as _b
import typing as _t

import expressdb as _x
)";

class StubWriter {
public:
  explicit StubWriter(const Schema& schema) : schema_(schema) {
    std::set<std::string> taken;
    for (const Entity& entity : schema.entities) {
      std::string name = is_python_keyword(entity.name) ? entity.name + '_' : entity.name;
      while (!taken.insert(name).second) {
        name += '_';
      }
      class_names_.push_back(std::move(name));
    }
    for (const Attribute& attribute : schema.attributes) {
      attribute_names_.insert(python_attribute_name(attribute.name));
    }
  }

  [[nodiscard]] std::string module() const {
    std::string text = "from expressdb import entity_class as _entity_class\n\n";
    for (EntityId id = 0; id < schema_.entities.size(); ++id) {
      text +=
          fmt::format("{} = _entity_class(\"{}\")\n", class_names_[id], schema_.entities[id].name);
    }
    return text;
  }

  [[nodiscard]] std::string stubs() const {
    std::string text(stub_prologue);
    std::vector<EntityId> order;
    for (EntityId id = 0; id < schema_.entities.size(); ++id) {
      order.push_back(id);
    }
    std::ranges::stable_sort(order, {},
                             [&](EntityId id) { return schema_.entities[id].lineage.size(); });
    for (const EntityId id : order) {
      text += class_of(id);
    }
    text += '\n';
    for (const std::string& name : class_names_) {
      text +=
          attribute_names_.contains(name) ? fmt::format("_e_{0}: _t.TypeAlias = {0}\n", name) : "";
    }
    for (DefinedTypeId id = 0; id < schema_.defined_types.size(); ++id) {
      text += alias_of(id);
    }
    return text;
  }

private:
  /// Within a class, an attribute hides a class of its name.
  [[nodiscard]] std::string class_in_annotation(EntityId id) const {
    return (attribute_names_.contains(class_names_[id]) ? "_e_" : "") + class_names_[id];
  }

  [[nodiscard]] std::string alias_name(DefinedTypeId id) const {
    return fmt::format("_{}_{}", schema_.defined_types[id].name, id);
  }

  [[nodiscard]] std::string alias_of(DefinedTypeId id) const {
    const DefinedType& type = schema_.defined_types[id];
    std::vector<std::string> choices;
    if (kind_of(schema_, type) == TypeKind::enumeration) {
      for (const std::string& item : type.items) {
        choices.push_back('"' + to_upper(item) + '"');
      }
      choices = {choices.empty() ? "_b.str" : "_t.Literal[" + join(choices, ", ") + ']'};
    } else if (kind_of(schema_, type) == TypeKind::select) {
      for (const EntityId entity : type.selectable_entities) {
        choices.push_back(class_names_[entity]);
      }
      if (!type.selectable_types.empty()) {
        choices.emplace_back("_x.TypedValue");
      }
    } else {
      return {};
    }
    return fmt::format("{}: _t.TypeAlias = {}\n", alias_name(id),
                       choices.empty() ? "_x.Entity" : "_t.Union[" + join(choices, ", ") + ']');
  }

  [[nodiscard]] std::string annotation(TypeId id, unsigned depth = 0) const {
    // A type may be a list of itself.
    constexpr unsigned most_depth = 8;
    const Type& type = schema_.resolve(id);
    switch (type.kind) {
    case TypeKind::integer: return "_b.int";
    case TypeKind::real:
    case TypeKind::number: return "_b.float";
    case TypeKind::boolean: return "_b.bool";
    case TypeKind::logical: return "_b.bool | _t.Literal[\"UNKNOWN\"]";
    case TypeKind::string:
    case TypeKind::binary: return "_b.str";
    case TypeKind::entity: return class_in_annotation(type.target);
    case TypeKind::enumeration:
    case TypeKind::select: return alias_name(type.target);
    case TypeKind::generic_entity: return "_x.Entity";
    default:
      return type.is_aggregate() && depth < most_depth
                 ? fmt::format("_b.tuple[{}{}, ...]", annotation(type.target, depth + 1),
                               type.optional_elements ? " | None" : "")
                 : "_t.Any";
    }
  }

  /// Without those that another implies, and in one order throughout, as Python wants them.
  [[nodiscard]] std::string bases_of(const Entity& entity) const {
    std::vector<EntityId> bases = entity.supertypes;
    std::erase_if(bases, [&](EntityId base) {
      return std::ranges::any_of(entity.supertypes, [&](EntityId other) {
        return other != base && schema_.is_kind_of(other, base);
      });
    });
    std::ranges::sort(bases, std::greater(), [&](EntityId id) {
      return std::pair(schema_.entities[id].lineage.size(), id);
    });
    std::vector<std::string> names;
    for (const EntityId base : bases) {
      names.push_back(class_names_[base]);
    }
    return names.empty() ? "_x.Entity" : join(names, ", ");
  }

  [[nodiscard]] std::string class_of(EntityId id) const {
    const Entity& entity = schema_.entities[id];
    std::string body;
    std::set<std::string> written;
    for (const AttributeId each : entity.attributes) {
      const Attribute& attribute = schema_.attributes[each];
      const std::string name = python_attribute_name(attribute.name);
      const std::string type = annotation(attribute.type) + (attribute.optional ? " | None" : "");
      if (written.insert(name).second) {
        body += attribute.kind == AttributeKind::stored
                    ? fmt::format("    {}: {}\n", name, type)
                    : fmt::format("    @_b.property\n    def {}(self) -> {}: ...\n", name, type);
      }
    }
    return fmt::format("\nclass {}({}):{}", class_names_[id], bases_of(entity),
                       body.empty() ? " ...\n" : '\n' + body);
  }

  const Schema& schema_;
  std::vector<std::string> class_names_;
  std::set<std::string> attribute_names_;
};

} // namespace

PythonFiles generate_python(const Schema& schema, const std::string& module_name) {
  const std::string own = to_lower(schema.name);
  const std::string stem = !module_name.empty()                           ? module_name
                           : is_python_keyword(own) || own == "expressdb" ? own + '_'
                                                                          : own;
  const auto is_plain = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
  if (stem.empty() || is_digit(stem.front()) || is_python_keyword(stem) || stem == "expressdb" ||
      !std::ranges::all_of(stem, is_plain)) {
    throw UsageError("bad-namespace",
                     fmt::format("'{}' cannot be the name of a Python module", printable(stem)));
  }
  const std::string notice =
      fmt::format("# Generated by ExpressDB from the EXPRESS schema {}. Do not edit.\n",
                  printable(schema.name));
  const StubWriter writer(schema);
  return {stem, notice + writer.module(), notice + writer.stubs()};
}

void write_python(const PythonFiles& files, const std::filesystem::path& folder) {
  make_folder(folder);
  write_file(folder / (files.stem + ".py"), files.module);
  write_file(folder / (files.stem + ".pyi"), files.stubs);
}

} // namespace expressdb::compiler
