#pragma once

#include "part21/instance_parser.hpp"

namespace expressdb::part21 {

/// Reads all of a file that is no instance: its sections and what they hold.
class StructureParser {
public:
  explicit StructureParser(const ParseSettings& settings) : settings_(settings) {}

  /// Reads on until instances may come or the chunk ends. Unless the chunk is the last, it stops
  /// before a statement that the chunk does not finish, and returns false.
  bool parse(const Chunk& chunk, Scanner& scanner, Diagnostics& warnings);
  /// At the end of the last chunk. Throws `InputError` if the file is cut short.
  [[nodiscard]] FileHeader finish(const Chunk& chunk, Diagnostics& warnings);

  /// The position of the DATA section that is open, if one is.
  [[nodiscard]] std::optional<std::uint32_t> section() const;
  [[nodiscard]] const FileHeader& header() const { return header_; }
  [[nodiscard]] bool is_edition_3() const;
  [[nodiscard]] bool is_at_start() const { return within_ == Within::nothing_yet; }

private:
  enum class Within : std::uint8_t {
    nothing_yet,
    file,
    header,
    anchors,
    references,
    data,
    trailer
  };

  void statement(Scanner& scanner, Diagnostics& warnings);
  void open_section(Scanner& scanner, Diagnostics& warnings);
  void enter(Within next, std::uint64_t line, Diagnostics& warnings);
  void header_entry(Scanner& scanner);
  /// Throws `InputError`, unless the reader is to recover.
  void get_past(const Chunk& chunk, Scanner& scanner, const Scanner::Mark& start,
                const SyntaxFault& fault, Diagnostics& warnings);
  void anchor(Scanner& scanner);
  void reference(Scanner& scanner);
  void trailer(const Chunk& chunk, Scanner& scanner, Diagnostics& warnings);
  void warn(Diagnostics& warnings, std::string code, std::string message, std::uint64_t line) const;
  void check_header(Diagnostics& warnings) const;

  const ParseSettings& settings_;
  Within within_ = Within::nothing_yet;
  bool had_header_ = false;
  FileHeader header_;
  /// The first that was got past. It stands if the file turns out to have no data.
  std::optional<Diagnostic> first_error_;
};

} // namespace expressdb::part21
