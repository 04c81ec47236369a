#include "xml/libxml.hpp"

#include "core/text/text.hpp"

#include <libxml/parser.h>

namespace expressdb::xml {
namespace {

xmlNs* namespace_at(xmlNode* node, const std::string& uri, const std::string& prefix) {
  if (uri.empty()) {
    return nullptr;
  }
  xmlNs* known = xmlSearchNsByHref(node->doc, node, xml_chars(uri));
  return known != nullptr ? known : xmlNewNs(node, xml_chars(uri), xml_chars(prefix));
}

void copy_element(const Node& element, xmlNode* parent, bool with_namespaces) {
  const auto name_of = [&](const Node& node) {
    return xml_chars(node.name) + (with_namespaces ? node.name.find(':') + 1 : 0);
  };
  xmlNode* copy =
      xmlAddChild(parent, xmlNewDocNode(parent->doc, nullptr, name_of(element), nullptr));
  copy->_private = const_cast<Node*>(&element);
  for (const Node& attribute : element.attributes) {
    if (!with_namespaces) {
      xmlNewProp(copy, name_of(attribute), xml_chars(attribute.text));
    } else if (attribute.is_declaration()) {
      xmlNewNs(copy, xml_chars(attribute.text),
               attribute.name == "xmlns" ? nullptr : name_of(attribute));
    } else {
      xmlNewNsProp(copy, namespace_at(copy, attribute.namespace_uri, "_" + attribute.name),
                   name_of(attribute), xml_chars(attribute.text));
    }
  }
  if (with_namespaces) {
    xmlSetNs(copy, namespace_at(copy, element.namespace_uri, "_"));
  }
  if (!element.text.empty()) {
    xmlAddChild(copy, xmlNewDocText(copy->doc, xml_chars(element.text)));
  }
  for (const Node& child : element.children) {
    copy_element(child, copy, with_namespaces);
  }
}

} // namespace

void prepare_libxml() {
  [[maybe_unused]] static const bool prepared = (xmlInitParser(), true);
}

Owned<xmlDoc> copy_for_libxml(const Node& root, bool with_namespaces) {
  Owned<xmlDoc> document(xmlNewDoc(nullptr), xmlFreeDoc);
  copy_element(root, reinterpret_cast<xmlNode*>(document.get()), with_namespaces);
  return document;
}

ErrorTrap::ErrorTrap(std::size_t limit)
    : limit_(limit), outer_handler_(xmlStructuredError), outer_context_(xmlStructuredErrorContext) {
  // Generic, since the type of `error` differs between releases of libxml2.
  xmlSetStructuredErrorFunc(this, [](void* self, auto* error) {
    auto& trap = *static_cast<ErrorTrap*>(self);
    if (error->level < XML_ERR_ERROR || error->message == nullptr ||
        trap.errors.size() >= trap.limit_) {
      return;
    }
    const auto* copy = static_cast<const xmlNode*>(error->node);
    const auto* node = static_cast<const Node*>(copy != nullptr ? copy->_private : nullptr);
    trap.errors.push_back({.message = abbreviated(trim(error->message), 2000),
                           .place = {.line = node != nullptr ? node->line : 0}});
  });
}

ErrorTrap::~ErrorTrap() {
  xmlSetStructuredErrorFunc(outer_context_, outer_handler_);
}

} // namespace expressdb::xml
