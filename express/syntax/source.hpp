#pragma once

#include <expressdb/core/diagnostics.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace expressdb::express {

/// The text of one file, as UTF-8.
class SourceText {
public:
  /// Throws `InputError` if the bytes are no text, or too many.
  SourceText(std::string name, std::string_view bytes);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::string_view text() const { return text_; }
  /// Its offset, if the file is not Unicode and was taken for Windows-1252.
  [[nodiscard]] std::optional<std::uint32_t> first_guessed_character() const;
  /// Whether NUL bytes were cut off its end.
  [[nodiscard]] bool was_padded() const { return was_padded_; }
  [[nodiscard]] Place place(std::size_t offset) const;
  [[nodiscard]] Excerpt excerpt(std::size_t offset, std::size_t length) const;

private:
  /// Counts from 0.
  [[nodiscard]] std::size_t line_of(std::size_t offset) const;

  std::string name_;
  std::string text_;
  bool is_guessed_ = false;
  bool was_padded_ = false;
  /// Filled when the first message needs it.
  mutable std::vector<std::uint32_t> line_starts_;
};

struct Span {
  const SourceText* source = nullptr;
  std::uint32_t offset = 0;
  std::uint32_t length = 0;
};

} // namespace expressdb::express
