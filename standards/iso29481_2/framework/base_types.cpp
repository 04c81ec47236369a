#include "standards/iso29481_2/framework/base_types.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>
#include <libxml/xmlschemas.h>
#include <libxml/xmlschemastypes.h>

#include <algorithm>
#include <array>

namespace expressdb::interaction {
namespace {

constexpr std::string_view xsd_namespace = "http://www.w3.org/2001/XMLSchema";

constexpr std::array<BaseType, 8> base_types{{{"STRING", "string", "STRING"},
                                              {"BOOLEAN", "boolean", "BOOLEAN"},
                                              {"INTEGER", "integer", "INTEGER"},
                                              {"DECIMAL", "decimal", "REAL"},
                                              {"DATE", "date", "STRING"},
                                              {"TIME", "time", "STRING"},
                                              {"DATETIME", "dateTime", "STRING"},
                                              {"ANYURI", "anyURI", "STRING"}}};

constexpr std::array<std::string_view, 12> facet_names{
    "enumeration",  "pattern",      "length",       "minLength",   "maxLength",      "minInclusive",
    "maxInclusive", "minExclusive", "maxExclusive", "totalDigits", "fractionDigits", "whiteSpace"};

template <class Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

const xmlChar* xml_chars(const std::string& text) {
  return reinterpret_cast<const xmlChar*>(text.c_str());
}

void prepare_libxml() {
  [[maybe_unused]] static const bool prepared = (xmlInitParser(), xmlSchemaInitTypes(), true);
}

/// libxml2 writes each name as `{namespace}name`, which buries what it has to say.
std::string without_namespace(std::string message, const std::string& uri) {
  const std::string prefix = "{" + uri + "}";
  for (std::size_t at = 0; (at = message.find(prefix, at)) != std::string::npos;) {
    message.erase(at, prefix.size());
  }
  return message;
}

/// Collects what libxml2 would otherwise print.
class ErrorTrap {
public:
  ErrorTrap() : handler_(xmlStructuredError), context_(xmlStructuredErrorContext) {
    xmlSetStructuredErrorFunc(this, collect);
  }
  ErrorTrap(const ErrorTrap&) = delete;
  ErrorTrap& operator=(const ErrorTrap&) = delete;
  ~ErrorTrap() { xmlSetStructuredErrorFunc(context_, handler_); }

  std::vector<Diagnostic> errors;

  /// Generic, since the type of `error` differs between releases of libxml2.
  template <class Report>
  static void collect(void* trap, Report* error) {
    std::vector<Diagnostic>& errors = static_cast<ErrorTrap*>(trap)->errors;
    if (error->level < XML_ERR_ERROR || error->message == nullptr || errors.size() >= 20) {
      return;
    }
    const auto* node = static_cast<const xmlNode*>(error->node);
    const auto* element = static_cast<const xml::Element*>(node ? node->_private : nullptr);
    errors.push_back({.code = "invalid-message",
                      .message = abbreviated(trim(error->message), 2000),
                      .place = {.line = element != nullptr ? element->line : 0}});
  }

private:
  xmlStructuredErrorFunc handler_;
  void* context_;
};

xmlNs* namespace_at(xmlNode* node, const std::string& uri, const std::string& prefix) {
  if (uri.empty()) {
    return nullptr;
  }
  xmlNs* known = xmlSearchNsByHref(node->doc, node, xml_chars(uri));
  return known != nullptr ? known : xmlNewNs(node, xml_chars(uri), xml_chars(prefix));
}

/// The tree is validated as it was read, so that the file is decoded and parsed only once.
void copy_tree(const xml::Element& element, xmlNode* node) {
  node->_private = const_cast<xml::Element*>(&element);
  for (const xml::Attribute& declared : element.declarations) {
    xmlNewNs(node, xml_chars(declared.value),
             declared.name.empty() ? nullptr : xml_chars(declared.name));
  }
  xmlSetNs(node, namespace_at(node, element.namespace_uri, "_"));
  for (const xml::Attribute& attribute : element.attributes) {
    xmlNewNsProp(node, namespace_at(node, attribute.namespace_uri, "_" + attribute.name),
                 xml_chars(attribute.name), xml_chars(attribute.value));
  }
  if (!element.text.empty()) {
    xmlAddChild(node, xmlNewDocText(node->doc, xml_chars(element.text)));
  }
  for (const xml::Element& child : element.children) {
    copy_tree(child,
              xmlAddChild(node, xmlNewDocNode(node->doc, nullptr, xml_chars(child.name), nullptr)));
  }
}

Owned<xmlSchemaVal> parse_value(const BaseType& type, const std::string& text) {
  prepare_libxml();
  xmlSchemaVal* value = nullptr;
  xmlSchemaValidatePredefinedType(xmlSchemaGetPredefinedType(xml_chars(std::string(type.xsd)),
                                                             xml_chars(std::string(xsd_namespace))),
                                  xml_chars(std::string(trim(text))), &value);
  return {value, xmlSchemaFreeValue};
}

std::string schema_of_facets(const BaseType& type, const std::vector<Facet>& facets) {
  xml::Writer out;
  out.open("schema", {{"xmlns", xsd_namespace}}).open("simpleType", {{"name", "restricted"}});
  out.open("restriction", {{"base", type.xsd}});
  for (const Facet& facet : facets) {
    out.empty(facet.name, {{"value", facet.value}});
  }
  return out.finish();
}

} // namespace

const BaseType* find_base_type(std::string_view name) {
  const auto* found = std::ranges::find_if(
      base_types, [&](const BaseType& type) { return equal_ignoring_case(type.name, name); });
  return found == base_types.end() ? nullptr : found;
}

bool is_value_of(const BaseType& type, const std::string& text) {
  return parse_value(type, text) != nullptr;
}

bool same_value(const BaseType& type, const std::string& left, const std::string& right) {
  if (left == right || type.xsd == "string") {
    return left == right;
  }
  const Owned<xmlSchemaVal> first = parse_value(type, left);
  const Owned<xmlSchemaVal> second = parse_value(type, right);
  return first && second && xmlSchemaCompareValues(first.get(), second.get()) == 0;
}

std::vector<Facet> read_facets(const BaseType& type, const std::string& restriction) {
  if (restriction.empty()) {
    return {};
  }
  const xml::Element root = xml::read_document(Input::from_text(
      fmt::format(R"(<restriction xmlns:xs="{0}" xmlns:xsd="{0}">{1}</restriction>)", xsd_namespace,
                  restriction)));
  if (!trim(root.text).empty()) {
    throw InputError("invalid-restriction",
                     fmt::format("'{}' is text and no facet", abbreviated(trim(root.text), 40)));
  }
  std::vector<Facet> facets;
  for (const xml::Element& facet : root.children) {
    if (facet.name == "annotation") {
      continue;
    }
    const std::optional<std::string> value = facet.attribute("value");
    if (std::ranges::find(facet_names, facet.name) == facet_names.end()) {
      throw InputError("invalid-restriction", fmt::format("'{}' is no facet", facet.name));
    }
    if (!value) {
      throw InputError("invalid-restriction", fmt::format("'{}' has no value", facet.name));
    }
    facets.push_back({facet.name, *value});
  }
  [[maybe_unused]] const XsdValidator compiled(schema_of_facets(type, facets));
  return facets;
}

struct XsdValidator::Compiled {
  Owned<xmlSchema> schema;
};

XsdValidator::XsdValidator(const std::string& xsd) {
  prepare_libxml();
  ErrorTrap trap;
  const Owned<xmlSchemaParserCtxt> parser(
      xmlSchemaNewMemParserCtxt(xsd.data(), static_cast<int>(xsd.size())), xmlSchemaFreeParserCtxt);
  xmlSchemaSetParserStructuredErrors(parser.get(), ErrorTrap::collect, &trap);
  compiled_ = std::make_shared<Compiled>(Compiled{{xmlSchemaParse(parser.get()), xmlSchemaFree}});
  if (!compiled_->schema) {
    throw InputError("invalid-xsd", trap.errors.empty()
                                        ? "the XML Schema cannot be compiled"
                                        : without_namespace(trap.errors.back().message,
                                                            std::string(xsd_namespace)));
  }
}

std::vector<Diagnostic> XsdValidator::validate(const xml::Element& root,
                                               const std::string& file) const {
  ErrorTrap trap;
  const Owned<xmlDoc> document(xmlNewDoc(nullptr), xmlFreeDoc);
  xmlDocSetRootElement(document.get(),
                       xmlNewDocNode(document.get(), nullptr, xml_chars(root.name), nullptr));
  copy_tree(root, xmlDocGetRootElement(document.get()));
  const Owned<xmlSchemaValidCtxt> context(xmlSchemaNewValidCtxt(compiled_->schema.get()),
                                          xmlSchemaFreeValidCtxt);
  xmlSchemaSetValidStructuredErrors(context.get(), ErrorTrap::collect, &trap);
  if (xmlSchemaValidateDoc(context.get(), document.get()) != 0 && trap.errors.empty()) {
    trap.errors.push_back({.code = "invalid-message", .message = "the message is not valid"});
  }
  for (Diagnostic& error : trap.errors) {
    error.message = without_namespace(std::move(error.message), root.namespace_uri);
    error.place.file = file;
  }
  return std::move(trap.errors);
}

} // namespace expressdb::interaction
