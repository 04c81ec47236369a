#pragma once

#include "xml/tree.hpp"

#include <libxml/tree.h>

#include <memory>

// What this folder's uses of libxml2 share. No other folder may include it.
namespace expressdb::xml {

template <class Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

inline const xmlChar* xml_chars(const std::string& text) {
  return reinterpret_cast<const xmlChar*>(text.c_str());
}

inline std::string_view chars_of(const xmlChar* text) {
  return text != nullptr ? reinterpret_cast<const char*>(text) : std::string_view();
}

void prepare_libxml();

/// A tree is validated as it was read, so that a file is decoded and parsed only once. A DTD knows
/// no namespaces: it sees prefixes as parts of names, and declarations as attributes.
[[nodiscard]] Owned<xmlDoc> copy_for_libxml(const Node& root, bool with_namespaces);

/// While it lives, it collects the errors that libxml2 would print on this thread.
class ErrorTrap {
public:
  explicit ErrorTrap(std::size_t limit = SIZE_MAX);
  ErrorTrap(const ErrorTrap&) = delete;
  ErrorTrap& operator=(const ErrorTrap&) = delete;
  ~ErrorTrap();

  /// With a message and, for a node of a copied tree, its line.
  std::vector<Diagnostic> errors;

private:
  std::size_t limit_;
  xmlStructuredErrorFunc outer_handler_;
  void* outer_context_;
};

} // namespace expressdb::xml
