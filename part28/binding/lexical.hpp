#pragma once

#include "core/values/value_writer.hpp"

#include <expressdb/core/schema.hpp>

#include <string>
#include <string_view>

// Simple values as XML Schema spells them.
namespace expressdb::part28 {

/// A word is an item of a tagless list, which white space would end.
enum class Spelling : std::uint8_t { whole, word };

/// Appends text with what XML cannot carry as `_xHHHH_`.
void append_escaped(ByteBuffer& out, std::string_view text, Spelling spelling = Spelling::whole);
[[nodiscard]] std::string escaped(std::string_view text);
[[nodiscard]] std::string unescaped(std::string_view text, Spelling spelling = Spelling::whole);

/// Appends a value that is no aggregate, reference or typed value. A binary is filled with
/// `extra_bits_of` zero bits at its end.
void append_simple(ByteBuffer& out, ValueView value, TypeKind declared, Spelling spelling);
[[nodiscard]] std::size_t extra_bits_of(ValueView binary);

enum class Parsed : std::uint8_t {
  value,
  blank, ///< it is written as unset
  decimal_comma,
  not_finite, ///< it is written as the token that Part 21 files have for it
  other       ///< it is written as a string
};

/// Writes exactly one value, whatever the text.
Parsed parse_simple(ValueWriter& out, std::string_view text, TypeKind declared, Spelling spelling,
                    std::size_t extra_bits = 0);

/// Removes the first word and returns it; empty if there is none.
[[nodiscard]] std::string_view take_word(std::string_view& text);

/// Whether Part 21 can have it as the name of an entity, a type or an enumeration item.
[[nodiscard]] bool is_keyword(std::string_view name);
/// Likewise, with or without the `!` of a user-defined name.
[[nodiscard]] inline bool is_user_keyword(std::string_view name) {
  return is_keyword(name.substr(name.starts_with('!') ? 1 : 0));
}

} // namespace expressdb::part28
