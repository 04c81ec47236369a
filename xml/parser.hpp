#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/core/input.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace expressdb::xml {

inline constexpr std::string_view instance_namespace = "http://www.w3.org/2001/XMLSchema-instance";
inline constexpr std::string_view schema_namespace = "http://www.w3.org/2001/XMLSchema";

inline constexpr std::size_t max_depth = 1000;
/// Of all that a document's own entities expand to. Each use counts for at least 16 bytes.
inline constexpr std::size_t max_entity_bytes = std::size_t{16} << 20;

/// Names are local names. Equal names have equal addresses until the parse ends.
struct AttributeView {
  std::string_view name{};
  std::string_view namespace_uri{};
  std::string_view value{};
  /// Null if there is none.
  const char* prefix = nullptr;
};

struct StartTag {
  std::string_view name{};
  const char* prefix = nullptr;
  std::string_view namespace_uri{};
  std::span<const AttributeView> attributes{};
  /// The `xmlns` attributes.
  std::span<const AttributeView> declarations{};
  /// Where the tag ends.
  std::uint64_t line = 0;

  /// The attribute of that name in any namespace, or null.
  [[nodiscard]] const AttributeView* find(std::string_view attribute) const {
    for (const AttributeView& candidate : attributes) {
      if (candidate.name == attribute) {
        return &candidate;
      }
    }
    return nullptr;
  }
};

/// Takes a document in UTF-8. It may throw.
class Handler {
public:
  Handler() = default;
  Handler(const Handler&) = delete;
  Handler& operator=(const Handler&) = delete;
  virtual ~Handler() = default;

  virtual void start(const StartTag& tag) = 0;
  /// In any number of pieces.
  virtual void text(std::string_view piece) = 0;
  virtual void end() = 0;
  /// These two are also called outside the root element, but not within a DTD.
  virtual void comment(std::string_view /*content*/) {}
  virtual void instruction(std::string_view /*target*/, std::string_view /*data*/) {}

  /// For a parse that recovers: forgets the elements that a fault has spoilt, says so in its
  /// message and returns how many stay open. With no answer, the fault ends the parse.
  virtual std::optional<std::size_t> abandon(Diagnostic& /*fault*/) { return std::nullopt; }
};

struct ParseOptions {
  /// A byte-order mark wins over it, and it over the document's declaration.
  std::string encoding{};
  /// If set, it takes each fault that the parse gets over, as a warning. Bad characters are mended.
  /// After any other fault the parse goes on at the next element that has an `id`.
  std::function<void(Diagnostic)> recover{};
};

/// Whether the first character after any white space is `<`. It consumes nothing.
[[nodiscard]] bool looks_like_xml(Input& input);

/// Reads the whole input and nothing else: no external entity, DTD or schema. Throws `InputError`.
void parse(Input& input, Handler& handler, const ParseOptions& options = {});

/// Whether the text can be an `xs:ID`, or the name of an element without a prefix.
[[nodiscard]] bool is_name(std::string_view text);

[[nodiscard]] inline std::string qualified_name(const char* prefix, std::string_view name) {
  return prefix != nullptr ? std::string(prefix) + ':' + std::string(name) : std::string(name);
}

/// `b` for `a:b`.
[[nodiscard]] inline std::string_view local_name(std::string_view qualified) {
  return qualified.substr(qualified.find(':') + 1);
}

} // namespace expressdb::xml
