#include "standards/iec82045/xml/dtd.hpp"

#include "core/text/text.hpp"

#include <expressdb/iec82045/exchange.hpp>

#include <fmt/core.h>
#include <libxml/parser.h>
#include <libxml/valid.h>

#include <algorithm>
#include <map>
#include <memory>
#include <set>

namespace expressdb::documents {
namespace {

template <class Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

const xmlChar* xml_chars(const std::string& text) {
  return reinterpret_cast<const xmlChar*>(text.c_str());
}

std::string plain_chars(const xmlChar* text) {
  return reinterpret_cast<const char*>(text);
}

Owned<xmlDtd> parse_dtd() {
  xmlInitParser();
  const std::string_view text = dtd();
  xmlParserInputBuffer* input = xmlParserInputBufferCreateMem(
      text.data(), static_cast<int>(text.size()), XML_CHAR_ENCODING_NONE);
  Owned<xmlDtd> parsed(xmlIOParseDTD(nullptr, input, XML_CHAR_ENCODING_NONE), xmlFreeDtd);
  if (!parsed) {
    throw std::bad_alloc();
  }
  return parsed;
}

struct AttributeRule {
  std::string name{};
  bool required = false;
  bool token = false;
  std::vector<std::string> choices{};
};

struct ElementRule {
  std::vector<std::string> children{};
  std::set<std::string> single_children{};
  std::vector<AttributeRule> attributes{};

  void add_children(const xmlElementContent* content, bool repeated) {
    if (content == nullptr) {
      return;
    }
    repeated |=
        content->ocur == XML_ELEMENT_CONTENT_MULT || content->ocur == XML_ELEMENT_CONTENT_PLUS;
    if (content->type == XML_ELEMENT_CONTENT_ELEMENT) {
      children.push_back(plain_chars(content->name));
      if (!repeated) {
        single_children.insert(children.back());
      }
    }
    add_children(content->c1, repeated);
    add_children(content->c2, repeated);
  }

  void add_attribute(const xmlAttribute& declared) {
    AttributeRule rule{plain_chars(declared.name), declared.def == XML_ATTRIBUTE_REQUIRED,
                       declared.atype == XML_ATTRIBUTE_NMTOKEN};
    for (const xmlEnumeration* item = declared.tree; item != nullptr; item = item->next) {
      rule.choices.push_back(plain_chars(item->name));
    }
    attributes.push_back(std::move(rule));
  }
};

const ElementRule& rule_for(const std::string& element) {
  static const std::map<std::string, ElementRule> rules = [] {
    std::map<std::string, ElementRule> found;
    const Owned<xmlDtd> parsed = parse_dtd();
    for (const xmlNode* node = parsed->children; node != nullptr; node = node->next) {
      if (node->type == XML_ELEMENT_DECL) {
        found[plain_chars(node->name)].add_children(
            reinterpret_cast<const xmlElement*>(node)->content, false);
      } else if (node->type == XML_ATTRIBUTE_DECL) {
        const auto& attribute = *reinterpret_cast<const xmlAttribute*>(node);
        found[plain_chars(attribute.elem)].add_attribute(attribute);
      }
    }
    return found;
  }();
  static const ElementRule none;
  const auto found = rules.find(element);
  return found != rules.end() ? found->second : none;
}

/// The DTD's word for a value, which may be one of Table 4 or Annex A; empty if it has none.
std::string choice_for(std::string_view value, const std::vector<std::string>& choices) {
  static const std::map<std::string, std::string> synonyms = {
      {"accepted", "reviewed"},
      {"acceptedwithcomments", "reviewedwithcomments"},
      {"notapproved", "rejectedwithcomments"},
      {"notrestricted", "public"},
      {"companyinternaluseonly", "internalpublic"}};
  const auto synonym = synonyms.find(loosely(value));
  const auto found = std::ranges::find(
      choices, synonym != synonyms.end() ? synonym->second : loosely(value), loosely);
  return found != choices.end() ? *found : "";
}

/// The value for which the DTD has no word, if there is one.
std::optional<std::string> fit_attributes(Node& node) {
  for (const AttributeRule& rule : rule_for(node.name).attributes) {
    std::string value(node[rule.name]);
    if (value.empty() && !rule.required) {
      node.remove(rule.name);
    } else if (!rule.choices.empty()) {
      node.put(rule.name, choice_for(value, rule.choices));
      if (node[rule.name].empty()) {
        return value;
      }
    } else if (rule.token) {
      node.put(rule.name, value.empty() ? std::string(unknown_value) : as_token(value));
    }
  }
  return std::nullopt;
}

xmlNode* to_libxml(const Node& node, xmlDoc* document) {
  xmlNode* element = xmlNewDocNode(document, nullptr, xml_chars(node.name), nullptr);
  element->_private = const_cast<Node*>(&node);
  for (const auto& [name, value] : node.attributes) {
    xmlNewProp(element, xml_chars(name), xml_chars(value));
  }
  if (!node.text.empty()) {
    xmlAddChild(element, xmlNewDocText(document, xml_chars(node.text)));
  }
  for (const Node& child : node.children) {
    xmlAddChild(element, to_libxml(child, document));
  }
  return element;
}

/// Takes libxml2's errors on this thread while it lives.
class DtdErrors {
public:
  DtdErrors() {
    xmlSetStructuredErrorFunc(this, [](void* self, auto* error) {
      const auto* element = static_cast<const xmlNode*>(error->node);
      const auto* node = static_cast<const Node*>(element != nullptr ? element->_private : nullptr);
      static_cast<DtdErrors*>(self)->found.emplace_back(trim(error->message),
                                                        node != nullptr ? node->line : 0);
    });
  }
  DtdErrors(const DtdErrors&) = delete;
  DtdErrors& operator=(const DtdErrors&) = delete;
  ~DtdErrors() { xmlSetStructuredErrorFunc(outer_context_, outer_handler_); }

  std::vector<std::pair<std::string, std::uint64_t>> found;

private:
  xmlStructuredErrorFunc outer_handler_ = xmlStructuredError;
  void* outer_context_ = xmlStructuredErrorContext;
};

} // namespace

std::string_view dtd() {
  return
#include "iec82045_dtd.inc"
      ;
}

void check_against_dtd(const Node& root, const std::string& file, Diagnostics& warnings) {
  // Validation stores its automata in the DTD, so threads cannot share one.
  thread_local const Owned<xmlDtd> declarations = parse_dtd();
  const Owned<xmlDoc> document(xmlNewDoc(nullptr), xmlFreeDoc);
  const Owned<xmlValidCtxt> context(xmlNewValidCtxt(), xmlFreeValidCtxt);
  xmlDocSetRootElement(document.get(), to_libxml(root, document.get()));
  DtdErrors errors;
  xmlValidateDtd(context.get(), document.get(), declarations.get());
  for (const auto& [message, line] : errors.found) {
    warnings.add_summed({.severity = Severity::warning,
                         .code = "documents-dtd",
                         .message = printable(abbreviated(message, 600)),
                         .place = {file, line}},
                        message);
  }
}

void fit_to_dtd(Node& node, std::vector<std::string>& left_out) {
  const ElementRule& rule = rule_for(node.name);
  std::set<std::string> taken;
  for (Node& child : std::exchange(node.children, {})) {
    if (const auto value = fit_attributes(child)) {
      left_out.push_back(fmt::format("the {} '{}'", child.name, printable(*value)));
    } else if (rule.single_children.contains(child.name) && !taken.insert(child.name).second) {
      left_out.push_back(fmt::format("a second {}", child.name));
    } else {
      fit_to_dtd(child, left_out);
      node.add(std::move(child));
    }
  }
}

void insert_child(Node& parent, Node child) {
  const ElementRule& rule = rule_for(parent.name);
  if (rule.single_children.contains(child.name)) {
    std::erase_if(parent.children, [&](const Node& other) { return other.name == child.name; });
  }
  const auto rank = [&](const Node& node) { return std::ranges::find(rule.children, node.name); };
  const auto before = std::find_if(parent.children.rbegin(), parent.children.rend(),
                                   [&](const Node& other) { return rank(other) <= rank(child); });
  parent.children.insert(before.base(), std::move(child));
}

} // namespace expressdb::documents
