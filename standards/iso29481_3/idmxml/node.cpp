#include "standards/iso29481_3/idmxml/node.hpp"

#include "core/text/text.hpp"
#include "part28/xml_document.hpp"

#include <algorithm>

namespace expressdb::idm {
namespace {

bool has_words(const Node& node) {
  return node.is_text() && !trim(*node.text).empty();
}

class TreeBuilder : public xml::Handler {
public:
  TreeBuilder() { open_.push_back({.kind = NodeKind::document}); }

  void start(const xml::StartTag& tag) override {
    if (open_.size() == 1) {
      root_namespace_ = tag.namespace_uri;
    }
    scope_sizes_.push_back(scope_.size());
    Node element{.line = tag.line};
    const auto add = [&](std::string name, std::string_view value) {
      element.nodes.push_back({.kind = NodeKind::attribute,
                               .name = std::move(name),
                               .text = std::string(value),
                               .line = tag.line});
    };
    for (const xml::AttributeView& declaration : tag.declarations) {
      scope_.emplace_back(declaration.name, declaration.value);
      add(declaration.name.empty() ? "xmlns" : "xmlns:" + scope_.back().first, declaration.value);
    }
    for (const xml::AttributeView& attribute : tag.attributes) {
      add(qualified(attribute.name, attribute.namespace_uri, true), attribute.value);
    }
    element.name = qualified(tag.name, tag.namespace_uri, false);
    element.is_foreign = !tag.namespace_uri.empty() && tag.namespace_uri != root_namespace_;
    open_.push_back(std::move(element));
  }

  void text(std::string_view piece) override {
    std::vector<Node>& siblings = open_.back().nodes;
    if (siblings.empty() || !siblings.back().is_text()) {
      siblings.push_back({.kind = NodeKind::characters, .text = "", .line = open_.back().line});
    }
    *siblings.back().text += piece;
  }

  void comment(std::string_view content) override {
    open_.back().nodes.push_back({.kind = NodeKind::comment, .text = std::string(content)});
  }

  void instruction(std::string_view target, std::string_view data) override {
    open_.back().nodes.push_back(
        {.kind = NodeKind::instruction, .name = std::string(target), .text = std::string(data)});
  }

  void end() override {
    Node element = std::move(open_.back());
    open_.pop_back();
    scope_.resize(scope_sizes_.back());
    scope_sizes_.pop_back();
    const auto is_markup = [](const Node& node) { return !node.is_text() && !node.is_attribute(); };
    if (std::ranges::any_of(element.nodes, is_markup) &&
        std::ranges::none_of(element.nodes, has_words)) {
      std::erase_if(element.nodes, [](const Node& node) { return node.is_text(); });
    }
    open_.back().nodes.push_back(std::move(element));
  }

  Node take() { return std::move(open_.front()); }

private:
  [[nodiscard]] std::string qualified(std::string_view name, std::string_view uri,
                                      bool needs_prefix) const {
    for (auto at = scope_.rbegin(); !uri.empty() && at != scope_.rend(); ++at) {
      const auto hides = [&](const auto& inner) { return inner.first == at->first; };
      if (at->second == uri && !(needs_prefix && at->first.empty()) &&
          std::none_of(scope_.rbegin(), at, hides)) {
        return (at->first.empty() ? "" : at->first + ':') + std::string(name);
      }
    }
    return std::string(name);
  }

  std::vector<Node> open_;
  /// Prefixes and their namespaces, the innermost last.
  std::vector<std::pair<std::string, std::string>> scope_{
      {"xml", "http://www.w3.org/XML/1998/namespace"}};
  std::vector<std::size_t> scope_sizes_;
  std::string root_namespace_;
};

[[noreturn]] void throw_unwritable_node(std::string_view text) {
  throw InputError("idm-layout", "an XmlNode of the model cannot be written as XML: '" +
                                     abbreviated(printable(text), 60) + "'");
}

/// A layout can come from any Part 21 file, so its names are not trusted.
const std::string& checked_name(const Node& node) {
  const std::string_view name = node.name;
  if (!xml::is_name(name.substr(0, name.find(':'))) || !xml::is_name(xml::local_name(name))) {
    throw_unwritable_node(name);
  }
  return node.name;
}

std::string remark_markup(const Node& node) {
  const std::string text = node.text.value_or("");
  const bool is_comment = node.kind == NodeKind::comment;
  if (is_comment ? (text + '-').find("--") != std::string::npos
                 : node.kind != NodeKind::instruction || text.find("?>") != std::string::npos) {
    throw_unwritable_node(text);
  }
  return is_comment ? "<!--" + text + "-->" : "<?" + checked_name(node) + ' ' + text + "?>";
}

void write_element(xml::Writer& out, const Node& element, std::size_t depth) {
  out.open(checked_name(element));
  for (const Node& node : element.nodes) {
    if (node.is_attribute()) {
      out.attribute(checked_name(node), node.text.value_or(""));
    }
  }
  // Indentation would become part of mixed content. Raw markup, even none, suspends the writer's.
  const bool is_mixed = std::ranges::any_of(element.nodes, has_words);
  const auto indent = [&](std::size_t level) {
    out.markup(is_mixed ? "" : '\n' + std::string(2 * level, ' '));
  };
  bool suspended = is_mixed;
  for (const Node& node : element.nodes) {
    if (node.is_text()) {
      out.text(node.text.value_or(""));
    } else if (node.is_element()) {
      if (std::exchange(suspended, is_mixed)) {
        indent(depth + 1);
      }
      write_element(out, node, depth + 1);
    } else if (!node.is_attribute()) {
      indent(depth + 1);
      out.markup(remark_markup(node));
      suspended = true;
    }
  }
  if (suspended) {
    indent(depth);
  }
  out.close();
}

} // namespace

bool same_content(const Node& left, const Node& right) {
  if (left.kind != right.kind || left.name != right.name || left.text != right.text ||
      left.holds != right.holds || left.nodes.size() != right.nodes.size()) {
    return false;
  }
  const auto count = std::ranges::count_if(left.nodes, &Node::is_attribute);
  const auto content = left.nodes.begin() + count;
  return std::is_permutation(left.nodes.begin(), content, right.nodes.begin(), same_content) &&
         std::equal(content, left.nodes.end(), right.nodes.begin() + count, same_content);
}

Node parse_document(Input& input, const std::string& encoding) {
  TreeBuilder builder;
  xml::parse(input, builder, encoding);
  return builder.take();
}

std::string document_text(const Node& document) {
  xml::Writer out;
  std::string remarks;
  for (const Node& node : document.nodes) {
    if (node.is_element()) {
      out.markup('\n' + std::exchange(remarks, {}));
      write_element(out, node, 0);
    } else {
      remarks += remark_markup(node) + '\n';
    }
  }
  return out.finish() + remarks;
}

Node& root_element(Node& document) {
  if (std::ranges::count_if(document.nodes, &Node::is_element) != 1) {
    throw_unwritable_node("a document without exactly one element");
  }
  return *std::ranges::find_if(document.nodes, &Node::is_element);
}

} // namespace expressdb::idm
