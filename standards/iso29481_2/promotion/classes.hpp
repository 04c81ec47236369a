#pragma once

#include "standards/iso29481_2/framework/base_types.hpp"
#include "standards/iso29481_2/framework/definitions.hpp"

#include <deque>
#include <map>

// The classes that promotion makes of a framework and its templates, with their names in XML and
// in EXPRESS.
namespace expressdb::interaction {

struct Class;

enum class SlotKind : std::uint8_t { text, link, rows };

/// A child element of a class.
struct Slot {
  std::string name;
  std::string express_name;
  SlotKind kind = SlotKind::text;
  bool optional = false;
  /// Of a link: whether it may have several targets.
  bool aggregate = false;
  /// Of a text. `element` is null for an attribute of a template.
  const BaseType* type = nullptr;
  const SimpleElement* element = nullptr;
  /// The template that a link leads to, or the class of the rows.
  const Class* target = nullptr;
};

/// A template, or a class that messages have instances of. PersonInRole and AppendixGroup are both.
struct Class {
  std::string name;
  std::string express_name;
  /// The name of its template without the ending: `Message`, `Project`, `PersonInRole`.
  std::string kind;
  /// Null for a template.
  const Definition* definition = nullptr;
  const Class* base = nullptr;
  /// Of a template: those that can stand for it.
  Refs<Class> candidates;
  /// Those of the template first.
  std::vector<Slot> slots;

  [[nodiscard]] bool is_abstract() const { return !lists(candidates, this) && base == nullptr; }
  [[nodiscard]] bool is_row() const { return kind == "ComplexElement"; }
  template <class Kind>
  [[nodiscard]] const Kind& defined_by() const {
    return static_cast<const Kind&>(*definition);
  }
};

/// A UserDefinedType, or a base type that templates use.
struct ValueType {
  std::string express_name;
  const BaseType* base = nullptr;
  std::vector<Facet> facets{};
  const UserType* definition = nullptr;
};

struct ClassTable {
  /// The framework must be complete, and outlive the table.
  ClassTable(const Framework& framework, const Schema& templates);
  ClassTable(const ClassTable&) = delete;
  ClassTable& operator=(const ClassTable&) = delete;

  /// Throws `InputError` with the errors among the `findings`, if there are any.
  void require_sound() const;
  /// By XML name; null if no message can have such an element.
  [[nodiscard]] const Class* find(const std::string& name) const;
  [[nodiscard]] const Class& of(const Definition& definition) const;

  std::string root;
  std::deque<Class> classes;
  std::map<std::string, const Class*> by_name;
  std::map<const Definition*, const Class*> by_definition;
  std::map<const UserType*, ValueType> value_types;
  std::vector<Diagnostic> findings;
};

} // namespace expressdb::interaction
