#include "part28/xml_parser.hpp"

#include "core/text/encoding.hpp"
#include "core/text/text.hpp"

#include <fmt/core.h>
#include <libxml/entities.h>
#include <libxml/parser.h>

#include <algorithm>
#include <exception>
#include <map>
#include <memory>
#include <vector>

namespace expressdb::xml {
namespace {

constexpr std::size_t prolog_size = 4096;

std::string_view chars_of(const xmlChar* text) {
  return text != nullptr ? reinterpret_cast<const char*>(text) : std::string_view();
}

std::string_view chars_of(const xmlChar* text, std::ptrdiff_t size) {
  return {reinterpret_cast<const char*>(text), static_cast<std::size_t>(size)};
}

std::string declared_encoding(std::string_view start) {
  start = trim(start);
  start = start.starts_with("<?xml") ? start.substr(0, start.find("?>")) : "";
  const std::size_t opening = start.find_first_of("\"'", start.find("encoding"));
  if (opening == std::string_view::npos) {
    return {};
  }
  start.remove_prefix(opening + 1);
  return std::string(start.substr(0, start.find_first_of("\"'")));
}

void convert_to_utf8(Input& input, const std::string& given) {
  const std::string_view start = input.peek(prolog_size);
  if (const auto wide = detect_wide_encoding(start)) {
    input.transcode_from(*wide);
    return;
  }
  if (start.starts_with(utf8_byte_order_mark)) {
    return;
  }
  if (!given.empty()) {
    input.transcode_from(given);
    return;
  }
  // A narrow file that declares UTF-16 was saved again as UTF-8.
  const std::string declared = declared_encoding(start);
  const std::string upper = to_upper(declared);
  if (upper.empty() || upper == "UTF-8" || upper == "UTF8" || upper.starts_with("UTF-16")) {
    return;
  }
  const Place place{input.name(), 1};
  try {
    input.transcode_from(declared);
  } catch (const UsageError&) {
    throw InputError("bad-encoding",
                     fmt::format("the document declares the unknown encoding '{}'", declared),
                     place);
  }
}

/// Runs libxml2's SAX parser, through whose C frames no exception may pass.
class SaxParser {
public:
  SaxParser(Input& input, Handler& handler) : input_(input), handler_(handler) {}

  void run() {
    skip_to_markup();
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
    context_.reset(
        xmlCreateIOParserCtxt(&callbacks, this, on_read, nullptr, this, XML_CHAR_ENCODING_NONE));
    if (!context_) {
      throw std::bad_alloc();
    }
    // NOENT expands only what `on_entity_use` hands out. HUGE lifts the 10 MB limit on one value.
    xmlCtxtUseOptions(context_.get(),
                      XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_IGNORE_ENC);
    const int status = xmlParseDocument(context_.get());
    if (failure_) {
      std::rethrow_exception(failure_);
    }
    if (status != 0) {
      fail("xml-syntax", "the document is not well-formed XML");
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

  void refill() {
    buffer_.resize(std::size_t{1} << 16);
    unread_ = {buffer_.data(), input_.read(buffer_.data(), buffer_.size())};
  }

  void skip_to_markup() {
    refill();
    if (unread_.starts_with(utf8_byte_order_mark)) {
      unread_.remove_prefix(utf8_byte_order_mark.size());
    }
    for (; !unread_.empty() && is_space(unread_.front()); unread_.remove_prefix(1)) {
      skipped_lines_ += unread_.front() == '\n' ? 1 : 0;
    }
  }

  [[nodiscard]] std::uint64_t line() const {
    return skipped_lines_ + static_cast<unsigned>(context_->input->line);
  }

  [[noreturn]] void fail(std::string_view code, std::string message) const {
    throw InputError(code, std::move(message), {input_.name(), line()});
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
      parser.failure_ = std::current_exception();
    }
  }

  static int on_read(void* self, char* buffer, int size) {
    std::size_t count = 0;
    guarded(self, [&](SaxParser& parser) {
      if (parser.unread_.empty()) {
        parser.refill();
      }
      count = parser.unread_.copy(buffer, static_cast<std::size_t>(size));
      parser.unread_.remove_prefix(count);
    });
    return static_cast<int>(count);
  }

  static void on_start(void* self, const xmlChar* name, const xmlChar* /*prefix*/,
                       const xmlChar* uri, int declaration_count, const xmlChar** declarations,
                       int attribute_count, int /*defaulted*/, const xmlChar** attributes) {
    guarded(self, [&](SaxParser& parser) {
      if (++parser.depth_ > max_depth) {
        parser.fail("xml-limit", fmt::format("elements are nested more than {} deep", max_depth));
      }
      std::vector<AttributeView>& views = parser.attributes_;
      views.clear();
      for (int index = 0; index < attribute_count; ++index, attributes += 5) {
        views.push_back({chars_of(attributes[0]), chars_of(attributes[2]),
                         chars_of(attributes[3], attributes[4] - attributes[3])});
      }
      for (int index = 0; index < declaration_count; ++index, declarations += 2) {
        views.push_back({chars_of(declarations[0]), {}, chars_of(declarations[1])});
      }
      const auto count = static_cast<std::size_t>(attribute_count);
      parser.handler_.start({chars_of(name), chars_of(uri), std::span(views).first(count),
                             std::span(views).subspan(count), parser.line()});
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
    guarded(self, [&](SaxParser& parser) { parser.handler_.text(chars_of(text, size)); });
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
      if (message.find("UTF-8") != std::string_view::npos) {
        parser.fail("bad-encoding", "the text is not valid UTF-8; name its encoding in the XML "
                                    "declaration or with --encoding");
      }
      parser.fail("xml-syntax",
                  fmt::format("not well-formed XML: {}", message.substr(0, message.find('\n'))));
    });
  }

  Input& input_;
  Handler& handler_;
  std::map<std::string, std::unique_ptr<xmlEntity, Release>, std::less<>> entities_;
  std::unique_ptr<xmlParserCtxt, Release> context_;
  std::exception_ptr failure_;
  std::string buffer_;
  std::string_view unread_;
  std::vector<AttributeView> attributes_;
  std::uint64_t skipped_lines_ = 0;
  std::size_t depth_ = 0;
  std::size_t expanded_ = 0;
};

} // namespace

bool looks_like_xml(Input& input) {
  using namespace std::string_view_literals;
  const std::string_view start = input.peek(prolog_size);
  // White space, the zero bytes of wide encodings, and the bytes of every byte-order mark.
  const std::size_t first = start.find_first_not_of(" \t\r\n\0\xEF\xBB\xBF\xFE\xFF"sv);
  return first != std::string_view::npos && start[first] == '<';
}

void parse(Input& input, Handler& handler, const std::string& encoding) {
  [[maybe_unused]] static const bool initialised = (xmlInitParser(), true);
  convert_to_utf8(input, encoding);
  SaxParser(input, handler).run();
}

} // namespace expressdb::xml
