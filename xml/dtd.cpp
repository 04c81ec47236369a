#include "xml/dtd.hpp"

#include "xml/libxml.hpp"

#include <libxml/parser.h>
#include <libxml/valid.h>

namespace expressdb::xml {
namespace {

void add_children(ElementRule& rule, const xmlElementContent* content, bool repeated) {
  if (content == nullptr) {
    return;
  }
  repeated |=
      content->ocur == XML_ELEMENT_CONTENT_MULT || content->ocur == XML_ELEMENT_CONTENT_PLUS;
  if (content->type == XML_ELEMENT_CONTENT_ELEMENT) {
    rule.children.emplace_back(chars_of(content->name));
    if (!repeated) {
      rule.single_children.insert(rule.children.back());
    }
  }
  add_children(rule, content->c1, repeated);
  add_children(rule, content->c2, repeated);
}

AttributeRule rule_of(const xmlAttribute& declared) {
  AttributeRule rule{std::string(chars_of(declared.name)), declared.def == XML_ATTRIBUTE_REQUIRED,
                     declared.atype == XML_ATTRIBUTE_NMTOKEN};
  for (const xmlEnumeration* item = declared.tree; item != nullptr; item = item->next) {
    rule.choices.emplace_back(chars_of(item->name));
  }
  return rule;
}

} // namespace

Dtd::Dtd(std::string_view text) {
  prepare_libxml();
  xmlParserInputBuffer* input = xmlParserInputBufferCreateMem(
      text.data(), static_cast<int>(text.size()), XML_CHAR_ENCODING_NONE);
  Owned<xmlDtd> parsed(xmlIOParseDTD(nullptr, input, XML_CHAR_ENCODING_NONE), xmlFreeDtd);
  if (!parsed) {
    throw std::bad_alloc();
  }
  for (const xmlNode* node = parsed->children; node != nullptr; node = node->next) {
    if (node->type == XML_ELEMENT_DECL) {
      add_children(rules_[std::string(chars_of(node->name))],
                   reinterpret_cast<const xmlElement*>(node)->content, false);
    } else if (node->type == XML_ATTRIBUTE_DECL) {
      const auto& attribute = *reinterpret_cast<const xmlAttribute*>(node);
      rules_[std::string(chars_of(attribute.elem))].attributes.push_back(rule_of(attribute));
    }
  }
  declarations_ = std::move(parsed);
}

const ElementRule& Dtd::rule_for(const std::string& element) const {
  static const ElementRule none;
  const auto found = rules_.find(element);
  return found != rules_.end() ? found->second : none;
}

std::vector<Diagnostic> Dtd::validate(const Node& root) const {
  const Owned<xmlValidCtxt> context(xmlNewValidCtxt(), xmlFreeValidCtxt);
  ErrorTrap trap;
  xmlValidateDtd(context.get(), copy_for_libxml(root, false).get(),
                 static_cast<xmlDtd*>(declarations_.get()));
  return std::move(trap.errors);
}

} // namespace expressdb::xml
