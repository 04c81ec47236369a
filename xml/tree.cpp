#include "xml/tree.hpp"

#include "core/text/text.hpp"

#include <algorithm>
#include <utility>

namespace expressdb::xml {

bool Node::is_declaration() const {
  return is_attribute() && (name == "xmlns" || name.starts_with("xmlns:"));
}

std::optional<std::string> Node::attribute(std::string_view local) const {
  const auto found = std::ranges::find_if(attributes, [&](const Node& node) {
    return node.local_name() == local && !node.is_declaration();
  });
  return found != attributes.end() ? std::optional(found->text) : std::nullopt;
}

const Node* Node::child(std::string_view local) const {
  const auto found = std::ranges::find(children, local, &Node::local_name);
  return found != children.end() ? &*found : nullptr;
}

std::vector<const Node*> Node::children_named(std::string_view local) const {
  std::vector<const Node*> found;
  for (const Node& node : children) {
    if (node.local_name() == local) {
      found.push_back(&node);
    }
  }
  return found;
}

std::string_view Node::operator[](std::string_view key) const {
  const auto found = std::ranges::find_if(attributes, [&](auto& node) { return node.is(key); });
  return found != attributes.end() ? found->content() : std::string_view();
}

std::string_view Node::content() const {
  return trim(text);
}

bool Node::is(std::string_view other_name) const {
  return equal_ignoring_case(name, other_name);
}

const Node& Node::first(std::string_view element) const {
  static const Node none;
  const auto found = std::ranges::find_if(children, [&](auto& node) { return node.is(element); });
  return found != children.end() ? *found : none;
}

Nodes Node::all(std::string_view element) const {
  Nodes found;
  std::ranges::copy_if(children, std::back_inserter(found),
                       [&](const Node& node) { return node.is(element); });
  return found;
}

const std::string* Node::find(std::string_view key) const {
  const auto found = std::ranges::find(attributes, key, &Node::name);
  return found != attributes.end() ? &found->text : nullptr;
}

void Node::put(std::string_view key, std::string_view value) {
  if (const auto found = std::ranges::find(attributes, key, &Node::name);
      found != attributes.end()) {
    found->text = value;
  } else {
    attributes.push_back(
        {.name = std::string(key), .text = std::string(value), .kind = Kind::attribute});
  }
}

void Node::remove(std::string_view key) {
  std::erase_if(attributes, [&](const Node& node) { return node.name == key; });
}

Node& Node::set(std::string_view key, std::string_view value) {
  if (!value.empty()) {
    put(key, value);
  }
  return *this;
}

Node& Node::add(Node node) {
  children.push_back(std::move(node));
  return *this;
}

bool operator==(const Node& left, const Node& right) {
  return left.name == right.name && left.text == right.text && left.kind == right.kind &&
         left.holds == right.holds &&
         std::is_permutation(left.attributes.begin(), left.attributes.end(),
                             right.attributes.begin(), right.attributes.end()) &&
         left.children == right.children;
}

void TreeBuilder::start(const StartTag& tag) {
  Node& element = open_.emplace_back(Node{.name = qualified_name(tag.prefix, tag.name),
                                          .line = tag.line,
                                          .namespace_uri = std::string(tag.namespace_uri)});
  element.attributes.reserve(tag.declarations.size() + tag.attributes.size());
  for (const std::span<const AttributeView> views : {tag.declarations, tag.attributes}) {
    for (const AttributeView& view : views) {
      element.attributes.push_back({.name = qualified_name(view.prefix, view.name),
                                    .text = std::string(view.value),
                                    .line = tag.line,
                                    .kind = Kind::attribute,
                                    .namespace_uri = std::string(view.namespace_uri)});
    }
  }
}

void TreeBuilder::text(std::string_view piece) {
  Node& parent = open_.back();
  if (keep_ == Keep::everything && (parent.children.empty() || !parent.children.back().is_text())) {
    parent.add({.line = parent.line, .kind = Kind::characters});
  }
  (keep_ == Keep::everything ? parent.children.back() : parent).text += piece;
}

void TreeBuilder::end() {
  Node& element = open_.back();
  if (keep_ == Keep::everything && element.children.size() > 1 && !has_words(element)) {
    std::erase_if(element.children, [](const Node& node) { return node.is_text(); });
  }
  open_[open_.size() - 2].add(std::move(element));
  open_.pop_back();
}

void TreeBuilder::comment(std::string_view content) {
  if (keep_ == Keep::everything) {
    open_.back().add({.text = std::string(content), .kind = Kind::comment});
  }
}

void TreeBuilder::instruction(std::string_view target, std::string_view data) {
  if (keep_ == Keep::everything) {
    open_.back().add(
        {.name = std::string(target), .text = std::string(data), .kind = Kind::instruction});
  }
}

Node TreeBuilder::take() {
  Node taken = std::move(keep_ == Keep::everything ? open_.front() : open_.front().children.at(0));
  clear();
  return taken;
}

Node read_tree(Input input, const ParseOptions& options, Keep keep) {
  TreeBuilder builder(keep);
  parse(input, builder, options);
  return builder.take();
}

bool has_words(const Node& element) {
  return !element.content().empty() || std::ranges::any_of(element.children, [](const Node& node) {
    return node.is_text() && !node.content().empty();
  });
}

} // namespace expressdb::xml
