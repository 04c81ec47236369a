#pragma once

#include "xml/parser.hpp"

namespace expressdb::xml {

/// The text of a document in UTF-8, from its first markup on. For a parse that recovers, it mends
/// the characters and the ampersands that XML does not allow.
class Source {
public:
  Source(Input& input, const ParseOptions& options);

  /// Gives 0 at the end.
  std::size_t read(char* buffer, std::size_t size);
  /// The next `read` starts with this text.
  void put_back(std::string_view text);
  /// Passes over all before the next start tag that has an `id`; false if there is none.
  [[nodiscard]] bool skip_to_id();

  /// The line at which the last skip ended. Set it before the next.
  std::uint64_t line = 1;

private:
  [[nodiscard]] std::string_view unread() const { return std::string_view(buffer_).substr(used_); }
  bool read_more();
  void append_mended();
  void skip(std::size_t count);

  Input& input_;
  const ParseOptions& options_;
  std::string buffer_;
  std::size_t used_ = 0;
  std::uint64_t mended_line_ = 1;
  bool in_cdata_ = false;
};

} // namespace expressdb::xml
