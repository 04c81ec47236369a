#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace expressdb::report {

enum class Format : std::uint8_t { table, csv, json, jsonl, xlsx };

/// By the extension, also before `.gz`. Any other stands for a table.
[[nodiscard]] Format format_of(const std::filesystem::path& path);

/// A number, which a table shows as `#12`.
struct InstanceNumber {
  std::uint64_t value = 0;
};

/// A value with parts: as JSON has it, and as the other formats do.
struct Nested {
  std::string text{};
  std::string json{};
};

/// Text is UTF-8.
using Cell =
    std::variant<std::monostate, bool, std::int64_t, double, std::string, InstanceNumber, Nested>;
using Row = std::vector<Cell>;

/// An array in JSON, and otherwise joined.
[[nodiscard]] Nested list_of(const std::vector<std::string>& texts, std::string_view separator);

struct Layout {
  std::vector<std::string> columns{};
  bool json_on_one_line = false;
  // These are for a table alone.
  bool shows_headings = true;
  std::string empty_cell{};
  /// If set, it is said in place of a table with no rows.
  std::string no_rows{};
};

class Form;

/// Writes rows as they come, in bounded memory.
class RowWriter {
public:
  using Sink = std::function<void(std::string_view)>;

  /// The file appears on `finish`, or not at all. `-` is standard output.
  RowWriter(const std::filesystem::path& path, Format format, Layout layout);
  RowWriter(Sink sink, Format format, Layout layout);
  ~RowWriter();

  /// Throws `UsageError` for more cells than columns, and `InputError` if xlsx cannot hold one.
  void add(const Row& row);
  /// Once, after the last row.
  void finish();

  [[nodiscard]] Format format() const { return format_; }

private:
  Format format_;
  std::function<void()> commit_;
  std::unique_ptr<Form> form_;
};

} // namespace expressdb::report
