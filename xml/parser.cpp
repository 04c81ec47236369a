#include "xml/parser.hpp"

#include "core/io/mishap.hpp"
#include "core/text/text.hpp"
#include "xml/libxml.hpp"
#include "xml/source.hpp"

#include <fmt/core.h>
#include <libxml/entities.h>
#include <libxml/parser.h>

#include <algorithm>
#include <exception>
#include <map>
#include <utility>

namespace expressdb::xml {
namespace {

std::string_view chars_in(const xmlChar* text, std::ptrdiff_t size) {
  return {reinterpret_cast<const char*>(text), static_cast<std::size_t>(size)};
}

const char* prefix_of(const xmlChar* text) {
  return reinterpret_cast<const char*>(text);
}

/// All that a new parser must know of an element that is open.
std::string bare_start_tag(const StartTag& tag) {
  std::string text = '<' + qualified_name(tag.prefix, tag.name);
  for (const AttributeView& declaration : tag.declarations) {
    text += fmt::format(" {}='{}'", qualified_name(declaration.prefix, declaration.name),
                        escape_markup(printable(declaration.value)));
  }
  return text + '>';
}

/// Runs libxml2's SAX parser, through whose C frames no exception may pass.
class SaxParser {
public:
  SaxParser(Input& input, Handler& handler, const ParseOptions& options)
      : input_(input), source_(input, options), handler_(handler), options_(options) {}

  void run() {
    for (bool goes_on = true; goes_on;) {
      try {
        run_to_first_fault();
        return;
      } catch (const InputError& error) {
        goes_on = get_over(error);
      }
    }
  }

private:
  struct Release {
    void operator()(xmlParserCtxt* context) const {
      xmlFreeDoc(context->myDoc);
      xmlFreeParserCtxt(context);
    }
    void operator()(xmlEntity* entity) const {
      xmlFree(const_cast<xmlChar*>(entity->name));
      xmlFree(entity->content);
      xmlFree(entity->orig);
      xmlFree(entity);
    }
  };

  void run_to_first_fault() {
    xmlSAXHandler callbacks{};
    callbacks.initialized = XML_SAX2_MAGIC;
    callbacks.startElementNs = on_start;
    callbacks.endElementNs = on_end;
    callbacks.characters = callbacks.ignorableWhitespace = callbacks.cdataBlock = on_text;
    callbacks.comment = on_comment;
    callbacks.processingInstruction = on_instruction;
    callbacks.entityDecl = on_entity_declaration;
    callbacks.getEntity = on_entity_use;
    callbacks.getParameterEntity = on_parameter_entity_use;
    callbacks.serror = [](void* self, auto* error) { on_error(self, *error); };
    const auto earlier = std::move(context_);
    context_.reset(
        xmlCreateIOParserCtxt(&callbacks, this, on_read, nullptr, this, XML_CHAR_ENCODING_NONE));
    if (!context_) {
      throw std::bad_alloc();
    }
    if (earlier) {
      // So that names keep their addresses.
      std::swap(context_->dict, earlier->dict);
    }
    // NOENT expands only what `on_entity_use` hands out. HUGE lifts the 10 MB limit on one value.
    xmlCtxtUseOptions(context_.get(),
                      XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_IGNORE_ENC);
    const int status = xmlParseDocument(context_.get());
    if (failure_) {
      std::rethrow_exception(std::exchange(failure_, {}));
    }
    if (status != 0) {
      fail("xml-syntax", "the document is not well-formed XML");
    }
  }

  /// Readies the source for a new parser. False if nothing is left to read.
  bool get_over(const InputError& error) {
    Diagnostic fault = error.diagnostics().front();
    const bool is_local = fault.code == "xml-syntax" || fault.code == "xml-entity" ||
                          fault.code == "xml-value" || fault.code == "duplicate-id";
    const auto staying = options_.recover && is_local ? handler_.abandon(fault) : std::nullopt;
    if (!staying) {
      throw error;
    }
    source_.line = fault_line_;
    source_.put_back(std::exchange(beyond_fault_, {}));
    const bool goes_on = *staying > 0 && source_.skip_to_id();
    fault.severity = Severity::warning;
    fault.message +=
        goes_on ? fmt::format("; reading goes on at line {}", source_.line) : "; reading ends here";
    options_.recover(std::move(fault));
    open_tags_.resize(depth_ = replayed_ = *staying);
    source_.put_back(join(open_tags_, ""));
    return goes_on;
  }

  [[nodiscard]] std::uint64_t line() const {
    return source_.line - 1 + static_cast<unsigned>(context_->input->line);
  }

  [[noreturn]] void fail(std::string_view code, std::string message) const {
    throw InputError(code, std::move(message), {input_.name(), line()});
  }

  /// A merge conflict marker or NUL bytes, if that is where the parser has stopped.
  [[nodiscard]] std::string_view mishap_here() const {
    const xmlParserInput& input = *context_->input;
    const std::string_view held(reinterpret_cast<const char*>(input.base), input.end - input.base);
    const auto at = static_cast<std::size_t>(input.cur - input.base);
    const std::string_view line = held.substr(held.substr(0, at).rfind('\n') + 1);
    return line.starts_with("<<<")             ? describe_mishap(line)
           : held.substr(at).starts_with('\0') ? describe_mishap(held.substr(at))
                                               : "";
  }

  /// After a failure the input ends and no entity is known, which ends the parse.
  template <class Action>
  static void guarded(void* self, Action action) {
    SaxParser& parser = *static_cast<SaxParser*>(self);
    try {
      if (!parser.failure_) {
        action(parser);
      }
    } catch (...) {
      parser.note_failure();
    }
  }

  void note_failure() {
    failure_ = std::current_exception();
    if (options_.recover && context_->input != nullptr) {
      fault_line_ = line();
      beyond_fault_ = chars_in(context_->input->cur, context_->input->end - context_->input->cur);
    }
  }

  static int on_read(void* self, char* buffer, int size) {
    std::size_t count = 0;
    guarded(self, [&](SaxParser& parser) {
      count = parser.source_.read(buffer, static_cast<std::size_t>(size));
    });
    return static_cast<int>(count);
  }

  static void on_start(void* self, const xmlChar* name, const xmlChar* prefix, const xmlChar* uri,
                       int declaration_count, const xmlChar** declarations, int attribute_count,
                       int /*defaulted*/, const xmlChar** attributes) {
    guarded(self, [&](SaxParser& parser) {
      if (parser.replayed_ > 0) {
        --parser.replayed_;
        return;
      }
      if (++parser.depth_ > max_depth) {
        parser.fail("xml-limit", fmt::format("elements are nested more than {} deep", max_depth));
      }
      std::vector<AttributeView>& views = parser.attributes_;
      views.clear();
      for (int index = 0; index < attribute_count; ++index, attributes += 5) {
        views.push_back({chars_of(attributes[0]), chars_of(attributes[2]),
                         chars_in(attributes[3], attributes[4] - attributes[3]),
                         prefix_of(attributes[1])});
      }
      for (int index = 0; index < declaration_count; ++index, declarations += 2) {
        const bool has_prefix = declarations[0] != nullptr;
        views.push_back({has_prefix ? chars_of(declarations[0]) : "xmlns",
                         {},
                         chars_of(declarations[1]),
                         has_prefix ? "xmlns" : nullptr});
      }
      const auto count = static_cast<std::size_t>(attribute_count);
      const StartTag tag{chars_of(name),
                         prefix_of(prefix),
                         chars_of(uri),
                         std::span(views).first(count),
                         std::span(views).subspan(count),
                         parser.line()};
      if (parser.options_.recover) {
        parser.open_tags_.resize(parser.depth_);
        parser.open_tags_.back() = bare_start_tag(tag);
      }
      parser.handler_.start(tag);
    });
  }

  static void on_end(void* self, const xmlChar* /*name*/, const xmlChar* /*prefix*/,
                     const xmlChar* /*uri*/) {
    guarded(self, [](SaxParser& parser) {
      --parser.depth_;
      parser.handler_.end();
    });
  }

  static void on_text(void* self, const xmlChar* text, int size) {
    guarded(self, [&](SaxParser& parser) { parser.handler_.text(chars_in(text, size)); });
  }

  static void on_comment(void* self, const xmlChar* content) {
    guarded(self, [&](SaxParser& parser) {
      if (parser.context_->inSubset == 0) {
        parser.handler_.comment(chars_of(content));
      }
    });
  }

  static void on_instruction(void* self, const xmlChar* target, const xmlChar* data) {
    guarded(self, [&](SaxParser& parser) {
      if (parser.context_->inSubset == 0) {
        parser.handler_.instruction(chars_of(target), chars_of(data));
      }
    });
  }

  static void on_entity_declaration(void* self, const xmlChar* name, int type,
                                    const xmlChar* /*public_id*/, const xmlChar* /*system_id*/,
                                    xmlChar* content) {
    guarded(self, [&](SaxParser& parser) {
      if (type == XML_INTERNAL_GENERAL_ENTITY && !parser.entities_.contains(chars_of(name))) {
        parser.entities_[std::string(chars_of(name))].reset(
            xmlNewEntity(nullptr, name, type, nullptr, nullptr, content));
      }
    });
  }

  static xmlEntity* on_entity_use(void* self, const xmlChar* name) {
    xmlEntity* entity = nullptr;
    guarded(self, [&](SaxParser& parser) {
      const auto found = parser.entities_.find(chars_of(name));
      if (found == parser.entities_.end() || !found->second) {
        parser.fail("xml-entity", fmt::format("the entity &{}; is not defined in the document, "
                                              "and external entities are never loaded",
                                              chars_of(name)));
      }
      parser.expanded_ += static_cast<std::size_t>(std::max(found->second->length, 16));
      if (parser.expanded_ > max_entity_bytes) {
        parser.fail("xml-limit",
                    fmt::format("entities expand to more than {} MiB", max_entity_bytes >> 20));
      }
      entity = found->second.get();
    });
    return entity;
  }

  // libxml2 also asks for one as it is declared, which does no harm.
  static xmlEntity* on_parameter_entity_use(void* /*self*/, const xmlChar* /*name*/) {
    return nullptr;
  }

  static void on_error(void* self, const xmlError& error) {
    // A DTD, which is never loaded, often declares this prefix for its documents.
    const bool lacks_xlink = error.code == XML_NS_ERR_UNDEFINED_NAMESPACE &&
                             error.str1 != nullptr && std::string_view(error.str1) == "xlink";
    if (error.level == XML_ERR_WARNING || error.code == XML_WAR_NS_URI || lacks_xlink) {
      return;
    }
    guarded(self, [&](SaxParser& parser) {
      const std::string_view message = trim(error.message != nullptr ? error.message : "");
      if (const std::string_view mishap = parser.mishap_here(); !mishap.empty()) {
        parser.fail("xml-syntax", std::string(mishap));
      }
      if (message.find("UTF-8") != std::string_view::npos) {
        parser.fail("bad-encoding", "the text is not valid UTF-8; name its encoding in the XML "
                                    "declaration or with --encoding");
      }
      parser.fail("xml-syntax",
                  fmt::format("not well-formed XML: {}", message.substr(0, message.find('\n'))));
    });
  }

  Input& input_;
  Source source_;
  Handler& handler_;
  const ParseOptions& options_;
  std::map<std::string, std::unique_ptr<xmlEntity, Release>, std::less<>> entities_;
  std::unique_ptr<xmlParserCtxt, Release> context_;
  std::exception_ptr failure_;
  std::vector<AttributeView> attributes_;
  std::size_t depth_ = 0;
  std::size_t expanded_ = 0;

  // For recovery. A new parser first reads the start tags of the elements that stay open.
  std::vector<std::string> open_tags_;
  std::size_t replayed_ = 0;
  std::string beyond_fault_;
  std::uint64_t fault_line_ = 0;
};

} // namespace

void parse(Input& input, Handler& handler, const ParseOptions& options) {
  prepare_libxml();
  SaxParser(input, handler, options).run();
}

bool is_name(std::string_view text) {
  return text.find('\0') == std::string_view::npos && is_utf8(text) &&
         xmlValidateNCName(xml_chars(std::string(text)), 0) == 0;
}

} // namespace expressdb::xml
