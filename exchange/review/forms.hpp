#pragma once

#include <expressdb/exchange/review.hpp>

// The forms of a report, and what they share.
namespace expressdb::reviewing {

using Write = std::function<void(std::string_view)>;

/// The findings of one rule. Those that are common practice form a group of their own.
struct Group {
  bool was_evaluated = true;
  /// Never empty.
  std::vector<const Finding*> listed{};
  /// With those that a limit has left out.
  std::uint64_t count = 0;

  [[nodiscard]] const Finding& first() const { return *listed.front(); }
  [[nodiscard]] bool is_practice() const { return !first().practice.empty(); }
};

/// Broken rules, then those not evaluated, then common practice.
[[nodiscard]] std::vector<Group> groups_of(const Review& review);

struct Tally {
  explicit Tally(const Review& review);

  std::uint64_t broken = 0;
  /// Among the broken.
  std::uint64_t practice = 0;
  std::uint64_t not_evaluated = 0;
  std::uint64_t set_aside = 0;
  /// `valid`, `invalid`, `undecided` or `unreadable`.
  std::string_view verdict;
};

/// Its line, instance, message and what it is known as, safe for a terminal.
[[nodiscard]] std::string line_of(const Finding& finding);

void write_text(std::span<const Review> reviews, std::uint64_t limit, const Write& write);
void write_json(std::span<const Review> reviews, const Write& write);
void write_html(std::span<const Review> reviews, const Write& write);
void write_junit(std::span<const Review> reviews, const Write& write);

} // namespace expressdb::reviewing
