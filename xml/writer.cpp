#include "xml/writer.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace expressdb::xml {
namespace {

/// The bytes that the writer must look at: markup, controls, and the first of U+FFFE and U+FFFF.
constexpr std::array<bool, 256> needs_care = [] {
  std::array<bool, 256> table{};
  for (unsigned byte = 0; byte < table.size(); ++byte) {
    table[byte] =
        byte < ' ' || byte == '<' || byte == '>' || byte == '&' || byte == '"' || byte == 0xEF;
  }
  return table;
}();

[[noreturn]] void throw_unwritable(std::string_view rest, std::string_view content) {
  throw InputError("xml-character",
                   fmt::format("XML cannot carry the character U+{:04X} in '{}'",
                               static_cast<std::uint32_t>(take_utf8(rest).value_or(0)),
                               printable(abbreviated(content, 40))));
}

} // namespace

Writer::Writer(std::size_t depth) : depth_(depth) {
  if (depth == 0) {
    out_.append(R"(<?xml version="1.0" encoding="UTF-8"?>)");
  }
}

Writer& Writer::open(std::string_view name, Attributes attributes) {
  end_start_tag();
  new_line();
  out_.append('<');
  out_.append(name);
  name_starts_.push_back(names_.size());
  names_ += name;
  in_start_tag_ = true;
  after_text_ = false;
  for (const auto& [attribute_name, value] : attributes) {
    attribute(attribute_name, value);
  }
  return *this;
}

Writer& Writer::attribute(std::string_view name, std::string_view value) {
  out_.append(' ');
  out_.append(name);
  out_.append("=\"");
  escape(value, true);
  out_.append('"');
  return *this;
}

Writer& Writer::text(std::string_view content) {
  if (!content.empty()) {
    end_start_tag();
    escape(content, false);
    after_text_ = true;
  }
  return *this;
}

Writer& Writer::close() {
  const std::size_t start = name_starts_.back();
  name_starts_.pop_back();
  if (in_start_tag_) {
    out_.append("/>");
  } else {
    new_line();
    out_.append("</");
    out_.append(std::string_view(names_).substr(start));
    out_.append('>');
  }
  names_.resize(start);
  in_start_tag_ = after_text_ = false;
  return *this;
}

Writer& Writer::element(std::string_view name, std::string_view content, Attributes attributes) {
  return open(name, attributes).text(content).close();
}

Writer& Writer::empty(std::string_view name, Attributes attributes) {
  return open(name, attributes).close();
}

Writer& Writer::tree(const Node& node) {
  if (node.is_text()) {
    return text(node.text);
  }
  if (node.kind == Kind::comment || node.kind == Kind::instruction) {
    end_start_tag();
    new_line();
    out_.append(node.kind == Kind::comment ? "<!--" + node.text + "-->"
                                           : "<?" + node.name + ' ' + node.text + "?>");
    after_text_ = false;
    return *this;
  }
  // Indentation would become part of mixed content, at any depth.
  const bool is_mixed = after_text_ || has_words(node);
  if (node.is_element()) {
    open(node.name);
    for (const Node& each : node.attributes) {
      attribute(each.name, each.text);
    }
    text(node.text);
  }
  after_text_ |= is_mixed;
  for (const Node& child : node.children) {
    tree(child);
    after_text_ |= is_mixed;
  }
  return node.is_element() ? close() : *this;
}

std::string Writer::finish() {
  while (!name_starts_.empty()) {
    close();
  }
  out_.append('\n');
  return std::string(out_.view());
}

void Writer::begin_children() {
  end_start_tag();
}

void Writer::escape(std::string_view content, bool in_attribute) {
  std::size_t written = 0;
  for (std::size_t index = 0; index < content.size(); ++index) {
    if (!needs_care[static_cast<unsigned char>(content[index])]) {
      continue;
    }
    const std::string_view rest = content.substr(index);
    std::string_view spelling = rest.substr(0, 1);
    switch (rest.front()) {
    case '<': spelling = "&lt;"; break;
    case '>': spelling = "&gt;"; break;
    case '&': spelling = "&amp;"; break;
    case '\r': spelling = "&#13;"; break;
    case '"': spelling = in_attribute ? "&quot;" : spelling; break;
    case '\n': spelling = in_attribute ? "&#10;" : spelling; break;
    case '\t': spelling = in_attribute ? "&#9;" : spelling; break;
    default:
      if (spelling != "\xEF" || rest.starts_with("\uFFFE") || rest.starts_with("\uFFFF")) {
        throw_unwritable(rest, content);
      }
    }
    out_.append(content.substr(written, index - written));
    out_.append(spelling);
    written = index + 1;
  }
  out_.append(content.substr(written));
}

void Writer::end_start_tag() {
  if (in_start_tag_) {
    out_.append('>');
    in_start_tag_ = false;
  }
}

void Writer::new_line() {
  if (!after_text_) {
    const std::size_t indent = 2 * (depth_ + name_starts_.size());
    char* out = out_.room(indent + 1);
    *out = '\n';
    out_.end_at(std::fill_n(out + 1, indent, ' '));
  }
}

} // namespace expressdb::xml
