#include "xml/xsd.hpp"

#include "core/text/text.hpp"
#include "xml/libxml.hpp"

#include <libxml/xmlschemas.h>
#include <libxml/xmlschemastypes.h>

namespace expressdb::xml {
namespace {

constexpr std::size_t most_xsd_errors = 20;

void prepare_types() {
  [[maybe_unused]] static const bool prepared = (prepare_libxml(), xmlSchemaInitTypes(), true);
}

/// libxml2 writes each name as `{namespace}name`, which buries what it has to say.
std::string without_namespace(std::string message, std::string_view uri) {
  const std::string prefix = "{" + std::string(uri) + "}";
  for (std::size_t at = 0; (at = message.find(prefix, at)) != std::string::npos;) {
    message.erase(at, prefix.size());
  }
  return message;
}

bool read_value(std::string_view type, std::string_view text, xmlSchemaVal** value) {
  prepare_types();
  xmlSchemaType* known = xmlSchemaGetPredefinedType(xml_chars(std::string(type)),
                                                    xml_chars(std::string(schema_namespace)));
  return xmlSchemaValidatePredefinedType(known, xml_chars(std::string(text)), value) == 0;
}

Owned<xmlSchemaVal> value_of(std::string_view type, std::string_view text) {
  xmlSchemaVal* value = nullptr;
  read_value(type, trim(text), &value);
  return {value, xmlSchemaFreeValue};
}

} // namespace

bool is_value_of(std::string_view type, std::string_view text) {
  return read_value(type, text, nullptr);
}

bool same_value(std::string_view type, std::string_view left, std::string_view right) {
  if (left == right || type == "string") {
    return left == right;
  }
  return std::is_eq(compare_values(type, left, right));
}

std::partial_ordering compare_values(std::string_view type, std::string_view left,
                                     std::string_view right) {
  const Owned<xmlSchemaVal> first = value_of(type, left);
  const Owned<xmlSchemaVal> second = value_of(type, right);
  const int order = first && second ? xmlSchemaCompareValues(first.get(), second.get()) : 2;
  return order >= -1 && order <= 1 ? order <=> 0 : std::partial_ordering::unordered;
}

XsdValidator::XsdValidator(const std::string& xsd) {
  prepare_types();
  ErrorTrap trap(most_xsd_errors);
  const Owned<xmlSchemaParserCtxt> parser(
      xmlSchemaNewMemParserCtxt(xsd.data(), static_cast<int>(xsd.size())), xmlSchemaFreeParserCtxt);
  compiled_ = Owned<xmlSchema>(xmlSchemaParse(parser.get()), xmlSchemaFree);
  if (!compiled_) {
    throw InputError("invalid-xsd",
                     trap.errors.empty()
                         ? "the XML Schema cannot be compiled"
                         : without_namespace(trap.errors.back().message, schema_namespace));
  }
}

std::vector<Diagnostic> XsdValidator::validate(const Node& root, const std::string& code,
                                               const std::string& file) const {
  ErrorTrap trap(most_xsd_errors);
  const Owned<xmlDoc> document = copy_for_libxml(root, true);
  const Owned<xmlSchemaValidCtxt> context(
      xmlSchemaNewValidCtxt(static_cast<xmlSchema*>(compiled_.get())), xmlSchemaFreeValidCtxt);
  if (xmlSchemaValidateDoc(context.get(), document.get()) != 0 && trap.errors.empty()) {
    trap.errors.push_back({.message = "the document is not valid"});
  }
  for (Diagnostic& error : trap.errors) {
    error.code = code;
    error.message = without_namespace(std::move(error.message), root.namespace_uri);
    error.place.file = file;
  }
  return std::move(trap.errors);
}

} // namespace expressdb::xml
