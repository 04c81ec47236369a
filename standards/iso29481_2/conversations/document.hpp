#pragma once

#include "standards/iso29481_2/promotion/classes.hpp"

// A message with all that it carries, as the classes of its interaction schema see it. Values keep
// their spelling, which restrictions may depend on.
namespace expressdb::interaction {

/// Far more than a message has. References can make a small file stand for any number.
inline constexpr std::size_t most_rows = 500'000;

struct Item;

struct Link {
  std::string id;
  /// The class that its `Ref` element names. In real messages the target may be of another.
  const Class* named_as = nullptr;
};

/// What an item has in one slot of its class.
struct Cell {
  std::optional<std::string> text;
  std::vector<Link> links;
  std::vector<Item> rows;
  std::uint64_t line = 0;
};

/// An instance. It owns its rows: the instances of complex elements within it.
struct Item {
  Item(const Class& item_type, std::string item_id)
      : type(&item_type), id(std::move(item_id)), cells(item_type.slots.size()) {}

  /// Null if its class has no slot of that name, in any letter case.
  [[nodiscard]] const Cell* cell(std::string_view name) const;
  [[nodiscard]] Cell* cell(std::string_view name);
  /// These are empty if the slot is unset or the class has none.
  [[nodiscard]] std::string text(std::string_view name) const;
  [[nodiscard]] std::string link(std::string_view name) const;
  /// Its own line, if the slot is unset.
  [[nodiscard]] std::uint64_t line_of(std::string_view name) const;

  const Class* type;
  std::string id;
  std::vector<Cell> cells;
  std::uint64_t line = 0;
};

/// The ids of rows and the spelling of values aside.
[[nodiscard]] bool same_content(const Item& left, const Item& right);

struct Document {
  [[nodiscard]] const Item* find(const std::string& id) const;
  [[nodiscard]] Refs<Item> of_kind(std::string_view kind) const;
  /// The one item that a link leads to. Refuses the document if there are more or none.
  [[nodiscard]] const Item& follow(const Item& item, std::string_view name) const;
  Item& put(Item item);

  [[nodiscard]] Diagnostic problem(std::string code, std::string message, std::uint64_t line,
                                   Severity severity = Severity::error) const;
  [[noreturn]] void refuse(std::string code, std::string message, std::uint64_t line) const;

  std::string file;
  /// By id, without rows.
  std::map<std::string, Item> items;
};

/// From a tree that is valid against the XSD of the classes. Refuses links to a wrong class or
/// none.
[[nodiscard]] Document read_items(const xml::Node& root, const ClassTable& classes,
                                  std::string file);

/// The message comes first.
[[nodiscard]] std::string write_items(const Document& document, const ClassTable& classes,
                                      const std::string& target_namespace);

/// A text that is valid for the type, as a model stores it. Unset if it is out of range.
[[nodiscard]] Value stored_value(const BaseType& type, std::string_view text);

} // namespace expressdb::interaction
