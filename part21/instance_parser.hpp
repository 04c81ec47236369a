#pragma once

#include "part21/scanner.hpp"
#include "runtime/load/loader.hpp"

#include <unordered_map>

namespace expressdb::part21 {

/// Reads instances into a batch. Each thread has its own.
class InstanceParser {
public:
  explicit InstanceParser(const ParseSettings& settings)
      : settings_(settings), log_(settings, settings.allows_utf8) {}

  /// Reads on while instances come. Unless the chunk is the last, it stops before a statement that
  /// the chunk does not finish, and returns false. Throws `InputError` on bad syntax.
  bool parse(const Chunk& chunk, Scanner& scanner, std::uint32_t section);

  Batch batch;
  Diagnostics warnings;

private:
  struct KnownShape {
    std::string_view key;
    std::uint32_t value_count = 0;
    const Shape* shape = nullptr;
  };

  struct KnownName {
    std::string name;
    bool is_skipped = false;
  };

  bool is_skipped(std::string_view name);
  void skip_record(Scanner& scanner);
  void instance(Scanner& scanner, std::uint64_t line, std::uint32_t section);
  const Shape& simple_shape(std::string_view name, std::uint32_t value_count);
  const Shape& complex_record(Scanner& scanner);
  /// May give the record another shape.
  void settle_doubts(Scanner& scanner, const Shape*& shape, const char* start);

  const ParseSettings& settings_;
  DeviationLog log_;
  std::string name_;
  std::vector<KnownShape> recent_{1024};
  std::vector<KnownName> recent_names_{settings_.is_skipped.empty() ? std::size_t{0} : 1024};
  std::string complex_key_;
  std::vector<ShapePart> parts_;
  std::unordered_map<std::string, const Shape*> complex_shapes_;
  /// By shape, once known.
  std::vector<std::optional<bool>> may_show_decimal_commas_;
};

} // namespace expressdb::part21
