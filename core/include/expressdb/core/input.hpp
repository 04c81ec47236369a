#pragma once

#include <expressdb/core/diagnostics.hpp>

#include <cstddef>
#include <filesystem>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace expressdb {

/// The bytes of a data file, read once from front to back. gzip and zip are recognised by their
/// content and unpacked on the way.
class Input {
public:
  /// `-` is standard input. Throws `SystemError` if the file cannot be opened.
  Input(const std::filesystem::path& path);
  Input(const std::string& path) : Input(std::filesystem::path(path)) {}
  Input(const char* path) : Input(std::filesystem::path(path)) {}
  /// The stream must outlast this, and a file stream be opened as binary.
  Input(std::istream& stream, std::string name = "<stream>");
  /// Reads text that is already in memory; `name` stands for the file in messages.
  static Input from_text(std::string text, std::string name = "<text>");

  Input(Input&& other) noexcept;
  Input& operator=(Input&& other) noexcept;
  ~Input();

  [[nodiscard]] const std::string& name() const;
  /// Of unpacking it, for a reader to pass on.
  [[nodiscard]] const Diagnostics& warnings() const;

  /// The next `size` bytes, or all that are left, without consuming them.
  [[nodiscard]] std::string_view peek(std::size_t size);

  /// Fills the buffer unless the input ends first, and returns the count.
  std::size_t read(char* buffer, std::size_t size);

  /// Converts what follows from the named encoding to UTF-8.
  void transcode_from(const std::string& encoding);
  /// Likewise, but a byte that the encoding does not have becomes `stand_in`, and is no error.
  void transcode_from(const std::string& encoding, char stand_in);

  /// How much has been read, from 0 to 1, if the size is known.
  [[nodiscard]] std::optional<double> fraction_read() const;

private:
  struct State;
  explicit Input(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

} // namespace expressdb
