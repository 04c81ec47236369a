#pragma once

#include "xml/parser.hpp"

#include <functional>
#include <optional>
#include <vector>

// A tree, for documents that fit in memory.
namespace expressdb::xml {

enum class Kind : std::uint8_t { document, element, attribute, characters, comment, instruction };

struct Node;
using Nodes = std::vector<std::reference_wrapper<const Node>>;

struct Node {
  /// As written, with any prefix.
  std::string name{};
  /// Of an element: all that stands directly within it, not trimmed, unless that is in `children`.
  std::string text{};
  /// Namespace declarations are among them.
  std::vector<Node> attributes{};
  std::vector<Node> children{};
  /// Where the start tag ends.
  std::uint64_t line = 0;
  Kind kind = Kind::element;
  std::string namespace_uri{};
  /// In a tree that serves as a form: what is to be filled in here. It is never read or written.
  std::string holds{};

  [[nodiscard]] std::string_view local_name() const { return xml::local_name(name); }
  [[nodiscard]] bool is_element() const { return kind == Kind::element; }
  [[nodiscard]] bool is_attribute() const { return kind == Kind::attribute; }
  [[nodiscard]] bool is_text() const { return kind == Kind::characters; }
  [[nodiscard]] bool is_declaration() const;
  [[nodiscard]] bool is_slot() const { return !holds.empty(); }

  // These find by local name, in any namespace.
  [[nodiscard]] std::optional<std::string> attribute(std::string_view local) const;
  /// The first, or null.
  [[nodiscard]] const Node* child(std::string_view local) const;
  [[nodiscard]] std::vector<const Node*> children_named(std::string_view local) const;

  // These read leniently: whole names in any letter case, values trimmed, empty for what is absent.
  [[nodiscard]] std::string_view operator[](std::string_view key) const;
  [[nodiscard]] std::string_view content() const;
  [[nodiscard]] const Node& first(std::string_view element) const;
  [[nodiscard]] Nodes all(std::string_view element) const;
  [[nodiscard]] bool is(std::string_view other_name) const;
  [[nodiscard]] bool absent() const { return name.empty(); }

  // These take an attribute's name exactly. `find` gives null if there is none.
  [[nodiscard]] const std::string* find(std::string_view key) const;
  void put(std::string_view key, std::string_view value);
  void remove(std::string_view key);
  /// `put`, unless the value is empty.
  Node& set(std::string_view key, std::string_view value);
  Node& add(Node node);
};

/// As they would be written, the order of attributes aside.
[[nodiscard]] bool operator==(const Node& left, const Node& right);

/// With `everything`, texts, comments and instructions are children; indentation is dropped.
enum class Keep : std::uint8_t { elements, everything };

class TreeBuilder final : public Handler {
public:
  explicit TreeBuilder(Keep keep = Keep::elements) : keep_(keep) { clear(); }

  void start(const StartTag& tag) override;
  void text(std::string_view piece) override;
  void end() override;
  void comment(std::string_view content) override;
  void instruction(std::string_view target, std::string_view data) override;

  [[nodiscard]] bool is_open() const { return open_.size() > 1; }
  /// The root element or, if everything is kept, the document.
  [[nodiscard]] Node take();
  void clear() { open_.assign(1, {.kind = Kind::document}); }

private:
  Keep keep_;
  std::vector<Node> open_;
};

/// It reads and throws as `parse` does, and gives what `TreeBuilder::take` does.
[[nodiscard]] Node read_tree(Input input, const ParseOptions& options = {},
                             Keep keep = Keep::elements);

/// Whether it has text of its own that is no white space, beside which nothing may be indented.
[[nodiscard]] bool has_words(const Node& element);

} // namespace expressdb::xml
