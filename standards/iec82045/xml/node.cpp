#include "standards/iec82045/xml/node.hpp"

#include "core/text/text.hpp"
#include "part28/xml_document.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::documents {
namespace {

class NodeBuilder final : public xml::Handler {
public:
  NodeBuilder(std::string file, std::size_t max_depth)
      : file_(std::move(file)), max_depth_(max_depth) {}

  void start(const xml::StartTag& tag) override {
    if (open_.size() > max_depth_) {
      throw InputError("xml-limit",
                       fmt::format("elements are nested more than {} deep", max_depth_),
                       {file_, tag.line});
    }
    Node& node = open_.emplace_back(Node{.line = tag.line});
    for (const xml::AttributeView& declaration : tag.declarations) {
      node.put(declaration.name.empty() ? "xmlns" : fmt::format("xmlns:{}", declaration.name),
               declaration.value);
    }
    node.name = qualified(tag.name, tag.namespace_uri, true);
    for (const xml::AttributeView& attribute : tag.attributes) {
      // The DTD declares the xlink prefix, so a valid file need not.
      const bool link = tag.name == "DigitalFile" && attribute.namespace_uri.empty() &&
                        (attribute.name == "href" || attribute.name == "type");
      node.put(link ? fmt::format("xlink:{}", attribute.name)
                    : qualified(attribute.name, attribute.namespace_uri, false),
               attribute.value);
    }
  }

  void text(std::string_view piece) override { open_.back().text += piece; }

  void end() override {
    Node node = std::move(open_.back());
    open_.pop_back();
    if (!node.children.empty() || node.content().empty()) {
      node.text = std::string(node.content());
    }
    open_.back().add(std::move(node));
  }

  Node take_root() { return std::move(open_.front().children.at(0)); }

private:
  [[nodiscard]] std::string qualified(std::string_view name, std::string_view uri,
                                      bool element) const {
    if (uri.empty()) {
      return std::string(name);
    }
    for (std::size_t depth = open_.size(); depth-- > 0;) {
      for (const auto& [attribute, value] : open_[depth].attributes) {
        if (value == uri && attribute.starts_with("xmlns:")) {
          return fmt::format("{}:{}", xml::local_name(attribute), name);
        }
        if (value == uri && attribute == "xmlns" && element) {
          return std::string(name);
        }
      }
    }
    return fmt::format("xml:{}", name);
  }

  std::string file_;
  std::size_t max_depth_;
  /// The first stands for the file.
  std::vector<Node> open_{1};
};

} // namespace

std::string_view Node::operator[](std::string_view attribute) const {
  for (const auto& [key, value] : attributes) {
    if (equal_ignoring_case(key, attribute)) {
      return trim(value);
    }
  }
  return {};
}

std::string_view Node::content() const {
  return trim(text);
}

bool Node::is(std::string_view element) const {
  return equal_ignoring_case(name, element);
}

const Node& Node::first(std::string_view child) const {
  static const Node none;
  const auto found = std::ranges::find_if(children, [&](auto& node) { return node.is(child); });
  return found != children.end() ? *found : none;
}

Nodes Node::all(std::string_view child) const {
  Nodes found;
  for (const Node& node : children) {
    if (node.is(child)) {
      found.emplace_back(node);
    }
  }
  return found;
}

const std::string* Node::find(std::string_view attribute) const {
  for (const auto& [key, value] : attributes) {
    if (key == attribute) {
      return &value;
    }
  }
  return nullptr;
}

void Node::put(std::string_view attribute, std::string_view value) {
  for (auto& [key, old_value] : attributes) {
    if (key == attribute) {
      old_value = value;
      return;
    }
  }
  attributes.emplace_back(attribute, value);
}

void Node::remove(std::string_view attribute) {
  std::erase_if(attributes, [&](const auto& entry) { return entry.first == attribute; });
}

Node& Node::set(std::string_view attribute, std::string_view value) {
  if (!value.empty()) {
    put(attribute, value);
  }
  return *this;
}

Node& Node::add(Node child) {
  children.push_back(std::move(child));
  return *this;
}

bool operator==(const Node& left, const Node& right) {
  return left.name == right.name && left.text == right.text &&
         std::is_permutation(left.attributes.begin(), left.attributes.end(),
                             right.attributes.begin(), right.attributes.end()) &&
         left.children == right.children;
}

Node read_tree(Input input, const std::string& encoding, std::size_t max_depth) {
  NodeBuilder builder(input.name(), max_depth);
  xml::parse(input, builder, encoding);
  return builder.take_root();
}

void write_tree(xml::Writer& writer, const Node& node) {
  writer.open(node.name);
  for (const auto& [name, value] : node.attributes) {
    writer.attribute(name, value);
  }
  if (!node.text.empty() && !node.children.empty()) {
    // Indentation would become part of the text.
    writer.text(node.text);
    for (const Node& child : node.children) {
      writer.markup(compact_text(child));
    }
  } else {
    writer.text(node.text);
    for (const Node& child : node.children) {
      write_tree(writer, child);
    }
  }
  writer.close();
}

std::string compact_text(const Node& node) {
  const auto escaped = [](std::string_view text) {
    std::string out;
    for (const char c : text) {
      const bool special = std::string_view("<>&\"\t\n\r").find(c) != std::string_view::npos;
      out += special ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
    }
    return out;
  };
  std::string out = '<' + node.name;
  for (const auto& [name, value] : node.attributes) {
    out += fmt::format(" {}=\"{}\"", name, escaped(value));
  }
  std::string content = escaped(node.text);
  for (const Node& child : node.children) {
    content += compact_text(child);
  }
  return out + (content.empty() ? "/>" : fmt::format(">{}</{}>", content, node.name));
}

std::string as_token(std::string_view text) {
  std::string token;
  while (!text.empty()) {
    const std::string_view before = text;
    take_utf8(text);
    const std::string_view character = before.substr(0, before.size() - text.size());
    const char c = character.front();
    const bool fits = is_letter(c) || is_digit(c) || c == '-' || c == '.' || c == ':' ||
                      (character.size() > 1 && xml::is_name('a' + std::string(character)));
    token += fits ? character : "_";
  }
  return token;
}

std::string loosely(std::string_view text) {
  std::string plain;
  for (const char c : text) {
    if (is_letter(c) || is_digit(c) || static_cast<unsigned char>(c) >= 0x80) {
      plain += to_lower(c);
    }
  }
  return plain;
}

} // namespace expressdb::documents
