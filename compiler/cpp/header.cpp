#include "compiler/cpp/header.hpp"

#include "compiler/cpp/layout.hpp"
#include "compiler/cpp/types.hpp"
#include "compiler/declarations.hpp"
#include "core/text/text.hpp"

#include <fmt/core.h>

namespace expressdb::compiler {
namespace {

/// Must equal `detail::typed_interface_version` of the runtime.
constexpr int generated_interface_version = 1;

constexpr std::string_view header_template = R"(#pragma once

#include <expressdb/runtime/typed.hpp>

static_assert(expressdb::detail::typed_interface_version == {version},
              "this header does not fit this release of ExpressDB: generate it again");

{remark}namespace {space} {{

/// The dictionary, for `Transaction::create_model` and for readers.
const expressdb::SchemaPtr& schema();

using expressdb::detail::enumerations::to_string;

// Each class is a template on its base, so that it serves as both `X` and `expressdb::Mutable<X>`.
// The numbers in it are positions in the dictionary.
namespace classes {{
{declarations}}} // namespace classes

{aliases}{enumerations}{defined_types}
namespace classes {{

namespace detail = expressdb::detail;
{selects}{entities}
}} // namespace classes
}} // namespace {space}
)";

constexpr std::string_view enumeration_template = R"(
{remark}enum class {name} : std::uint32_t {{{items}
}};
constexpr expressdb::detail::DeclaredType declared_type({name}) {{ return {{schema, {id}}}; }}
)";

constexpr std::string_view select_template = R"(
{remark}template <class Handle>
class {name} : public detail::SelectClass<{name}<Handle>, Handle, schema, {id}, detail::OneOf<{alternatives}>> {{
public:
  using {name}::SelectClass::SelectClass;
}};
)";

constexpr std::string_view entity_template = R"(
{remark}template <class Handle>
class {name}
    : public detail::EntityClass<{name}<Handle>, {id}, {bases}> {{
public:
  using {name}::EntityClass::EntityClass;
{accessors}}};
)";

constexpr std::string_view getter_template = R"(
{remark}  {type} {name}() const {{
    return detail::get<{type}>(*this, {id});
  }}
)";

constexpr std::string_view setter_template =
    R"(  void {name}({type} value) const requires detail::Writable<Handle> {{
    detail::set(*this, {id}, value);
  }}
)";

constexpr std::string_view unsetter_template =
    "  void {name}() const requires detail::Writable<Handle> {{ detail::unset(*this, {id}); }}\n";

constexpr std::string_view adder_template =
    R"(  bool {name}({type} element) const requires detail::Writable<Handle> {{
    return detail::{action}(*this, {id}, element);
  }}
)";

using fmt::arg;

class HeaderWriter {
public:
  HeaderWriter(const Schema& schema, const CppNames& names)
      : schema_(schema), names_(names), types_(schema, names) {}

  std::string write() {
    for (const EntityId id : names_.entity_order()) {
      add_entity(id);
    }
    for (DefinedTypeId id = 0; id < schema_.defined_types.size(); ++id) {
      switch (kind_of(schema_, schema_.defined_types[id])) {
      case TypeKind::enumeration: add_enumeration(id); break;
      case TypeKind::select: add_select(id); break;
      default: add_defined_type(id);
      }
    }
    return fmt::format(header_template, arg("version", generated_interface_version),
                       arg("remark", doc_comment(schema_.remark)),
                       arg("space", names_.name_space()), arg("declarations", declarations_),
                       arg("aliases", aliases_), arg("enumerations", enumerations_),
                       arg("defined_types", defined_types_), arg("selects", selects_),
                       arg("entities", entities_));
  }

private:
  /// The remark goes on the alias too, which is the name that an editor is asked about.
  void declare_class(const std::string& name, const std::string& remark) {
    declarations_ += fmt::format("template <class> class {};\n", name);
    aliases_ += fmt::format("{0}using {1} = classes::{1}<expressdb::Instance>;\n",
                            doc_comment(remark), name);
  }

  void add_enumeration(DefinedTypeId id) {
    const DefinedType& type = schema_.defined_types[id];
    NameScope scope;
    std::vector<std::string> items;
    for (const std::string& item : type.items) {
      items.push_back(scope.claim(snake_case(item)));
    }
    enumerations_ += fmt::format(enumeration_template, arg("remark", doc_comment(type.remark)),
                                 arg("name", names_.type(id)),
                                 arg("items", wrapped_list(items, "  ")), arg("id", id));
  }

  void add_select(DefinedTypeId id) {
    const DefinedType& type = schema_.defined_types[id];
    std::vector<std::string> alternatives;
    for (const EntityId entity : type.selectable_entities) {
      alternatives.push_back(names_.qualifier() + "::" + names_.entity(entity));
    }
    for (const DefinedTypeId defined : type.selectable_types) {
      alternatives.push_back(names_.qualifier() + "::" + names_.type(defined));
    }
    declare_class(names_.type(id), type.remark);
    selects_ +=
        fmt::format(select_template, arg("remark", doc_comment("TYPE " + type.name + " = SELECT")),
                    arg("name", names_.type(id)), arg("id", id),
                    arg("alternatives", wrapped_list(alternatives, "    ")));
  }

  void add_defined_type(DefinedTypeId id) {
    const DefinedType& type = schema_.defined_types[id];
    const TypeKind kind = schema_.resolve(type.underlying).kind;
    std::string meaning = types_.spell(type.underlying, TypeUse::result);
    if (kind != TypeKind::select && kind != TypeKind::entity) {
      const std::string argument = types_.spell(type.underlying, TypeUse::argument);
      meaning = fmt::format("expressdb::detail::Defined<schema, {}, {}{}>", id, meaning,
                            argument == meaning ? "" : ", " + argument);
    }
    const std::string remark = fmt::format("{}\n\nTYPE {} = {}", type.remark, type.name,
                                           schema_.describe(type.underlying));
    defined_types_ +=
        fmt::format("\n{}using {} = {};\n", doc_comment(remark), names_.type(id), meaning);
  }

  void add_entity(EntityId id) {
    const Entity& entity = schema_.entities[id];
    std::vector<std::string> bases;
    for (const EntityId supertype : entity.supertypes) {
      bases.push_back(names_.entity(supertype) + "<Handle>");
    }
    if (bases.empty()) {
      bases.emplace_back("detail::Root<Handle, schema>");
    }
    std::string accessors;
    for (const Accessors& of_member : names_.accessors(id)) {
      if (!of_member.inherited) {
        accessors += getter(id, of_member) + setters(of_member);
      }
      if (!of_member.adder.empty() && !of_member.inherits_adder) {
        accessors += adder(of_member, of_member.adder, "append") +
                     adder(of_member, of_member.remover, "remove");
      }
    }
    const std::string remark = fmt::format("{}\n\nENTITY {}{}", entity.remark, entity.name,
                                           entity.is_abstract ? " ABSTRACT" : "");
    declare_class(names_.entity(id), entity.remark);
    entities_ += fmt::format(entity_template, arg("remark", doc_comment(remark)),
                             arg("name", names_.entity(id)), arg("id", id),
                             arg("bases", join(bases, ", ")), arg("accessors", accessors));
  }

  [[nodiscard]] std::string getter(EntityId entity, const Accessors& accessors) const {
    const Attribute& attribute = schema_.attributes[accessors.member.effective];
    const Attribute& first = schema_.attributes[accessors.member.original];
    std::string type = types_.spell(attribute.type, TypeUse::getter);
    // A derivation cannot say OPTIONAL, but may give `?` where the attribute it replaces could.
    if (attribute.optional || (attribute.kind == AttributeKind::derived && first.optional)) {
      type = fmt::format("std::optional<{}>", type);
    }
    const std::string remark = fmt::format(
        "{}\n\n{}{}", attribute.remark.empty() ? first.remark : attribute.remark,
        declaration_text(schema_, attribute),
        attribute.owner == entity ? "" : ", from " + schema_.entities[attribute.owner].name);
    return fmt::format(getter_template, arg("remark", doc_comment(remark, "  ")), arg("type", type),
                       arg("name", accessors.getter), arg("id", accessors.member.original));
  }

  /// What a redeclaration takes away is deleted, or the base class would still offer it.
  [[nodiscard]] std::string setters(const Accessors& accessors) const {
    const AttributeId id = accessors.member.effective;
    const Attribute& attribute = schema_.attributes[id];
    const bool is_stored = attribute.kind == AttributeKind::stored;
    std::string text;
    if (!accessors.setter.empty()) {
      text += is_stored ? fmt::format(setter_template, arg("name", accessors.setter),
                                      arg("type", types_.parameter(attribute.type)), arg("id", id))
                        : fmt::format("  void {}(auto) const = delete;\n", accessors.setter);
    }
    if (!accessors.unsetter.empty()) {
      text += is_stored && attribute.optional
                  ? fmt::format(unsetter_template, arg("name", accessors.unsetter), arg("id", id))
                  : fmt::format("  void {}() const = delete;\n", accessors.unsetter);
    }
    return text;
  }

  [[nodiscard]] std::string adder(const Accessors& accessors, const std::string& name,
                                  std::string_view action) const {
    const AttributeId id = accessors.member.effective;
    const Attribute& attribute = schema_.attributes[id];
    return attribute.kind != AttributeKind::stored
               ? fmt::format("  void {}(auto) const = delete;\n", name)
               : fmt::format(adder_template, arg("name", name), arg("action", action),
                             arg("type", types_.parameter(schema_.resolve(attribute.type).target)),
                             arg("id", id));
  }

  const Schema& schema_;
  const CppNames& names_;
  CppTypes types_;
  std::string declarations_;
  std::string aliases_;
  std::string enumerations_;
  std::string defined_types_;
  std::string selects_;
  std::string entities_;
};

} // namespace

std::string cpp_header(const Schema& schema, const CppNames& names) {
  return HeaderWriter(schema, names).write();
}

} // namespace expressdb::compiler
