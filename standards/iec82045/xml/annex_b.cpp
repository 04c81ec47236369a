#include "standards/iec82045/xml/annex_b.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

namespace expressdb::documents {
namespace {

bool counts_loosely(char c) {
  return is_letter(c) || is_digit(c) || static_cast<unsigned char>(c) >= 0x80;
}

void tidy_element(Node& node, std::size_t depth, std::size_t max_depth, const std::string& file) {
  if (depth > max_depth) {
    throw InputError("xml-limit", fmt::format("elements are nested more than {} deep", max_depth),
                     {file, node.line});
  }
  if (!node.children.empty() || node.content().empty()) {
    node.text = std::string(node.content());
  }
  for (const std::string name : {"type", "href"}) {
    if (node.name == "DigitalFile" && node.find(name) != nullptr) {
      node.remove("xlink:" + name);
      std::ranges::find(node.attributes, name, &Node::name)->name = "xlink:" + name;
    }
  }
  for (Node& child : node.children) {
    tidy_element(child, depth + 1, max_depth, file);
  }
}

} // namespace

Node read_tree(Input input, const std::string& encoding, std::size_t max_depth) {
  const std::string file = input.name();
  return tidied(xml::read_tree(std::move(input), {encoding}), max_depth, file);
}

Node tidied(Node root, std::size_t max_depth, const std::string& file) {
  tidy_element(root, 1, max_depth, file);
  return root;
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
  for (const Node& attribute : node.attributes) {
    out += fmt::format(" {}=\"{}\"", attribute.name, escaped(attribute.text));
  }
  std::string content = escaped(node.text);
  for (const Node& child : node.children) {
    content += compact_text(child);
  }
  return out + (content.empty() ? "/>" : fmt::format(">{}</{}>", content, node.name));
}

std::string as_token(std::string_view text) {
  if (std::ranges::all_of(text, [](char c) { return is_letter(c) || is_digit(c) || c == '-'; })) {
    return std::string(text);
  }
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
    if (counts_loosely(c)) {
      plain += to_lower(c);
    }
  }
  return plain;
}

bool are_loosely_equal(std::string_view left, std::string_view right) {
  return std::ranges::equal(left | std::views::filter(counts_loosely),
                            right | std::views::filter(counts_loosely),
                            [](char one, char other) { return to_lower(one) == to_lower(other); });
}

} // namespace expressdb::documents
