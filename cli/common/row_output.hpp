#pragma once

#include "cli/common/command.hpp"

#include <expressdb/report/rows.hpp>

namespace expressdb::cli {

/// An answer that is short enough to be gathered first.
struct Rows {
  explicit Rows(std::vector<std::string> columns) : layout{std::move(columns), true} {}
  /// An empty text becomes an unset cell.
  void add(report::Row row);

  report::Layout layout;
  std::vector<report::Row> rows;
};

/// The options of every command that prints rows.
class RowOutput {
public:
  void declare(Arguments& arguments);
  /// Throws `UsageError` if the options do not go together.
  [[nodiscard]] report::Format format() const;
  /// Whether any of the options was given.
  [[nodiscard]] bool is_chosen() const { return json_ || !format_.empty() || !path_.empty(); }

  [[nodiscard]] report::RowWriter open(Console& console, report::Layout layout) const;
  void print(Console& console, const Rows& answer) const;
  /// For an answer that is no rows.
  void print_text(Console& console, std::string_view text) const;
  void print_pieces(Console& console,
                    const std::function<void(const report::RowWriter::Sink&)>& produce) const;

private:
  std::string format_;
  std::string path_;
  bool json_ = false;
};

} // namespace expressdb::cli
