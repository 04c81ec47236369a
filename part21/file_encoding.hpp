#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/core/input.hpp>

#include <atomic>

namespace expressdb::part21 {

class Chunk;

/// What the bytes beyond ASCII mean, which is decided once for a file.
class FileEncoding {
public:
  enum class Kind : std::uint8_t {
    undecided,
    utf8,
    windows_1252,
    /// To UTF-8, with `stand_in` for each byte that the encoding does not have.
    converted
  };
  static constexpr char stand_in = '\xFF';

  /// Goes by a byte-order mark, or else by `named`, and makes the input UTF-8 without a mark.
  void settle(Input& input, const std::string& named, Diagnostics& warnings);
  /// Decides, if it is still open and the chunk just read is not ASCII. One thread at a time.
  void guess(const Chunk& chunk, Input& input);

  [[nodiscard]] Kind kind() const { return kind_; }
  /// The one converted from or, for `windows_1252`, one that looks more likely. May be empty.
  [[nodiscard]] const std::string& name() const { return name_; }
  /// Bytes 128 to 255 of a named single-byte encoding in UTF-8, with gaps empty; otherwise none.
  [[nodiscard]] const std::vector<std::string>& upper_half() const { return upper_half_; }

private:
  std::atomic<Kind> kind_ = Kind::undecided;
  std::string name_;
  std::vector<std::string> upper_half_;
};

struct Utf8Counts {
  std::size_t characters = 0;
  std::size_t cut_characters = 0;
  std::size_t stray_bytes = 0;
};

/// Appends a stretch of bytes beyond ASCII that should be UTF-8. A character cut short at its end
/// becomes U+FFFD, and a stray byte is read as Windows-1252.
Utf8Counts append_mended_utf8(std::string& out, std::string_view stretch);

} // namespace expressdb::part21
