#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

// The order of a version's life-cycle statuses, which is not that of the file they came in.
namespace expressdb::documents {

/// A life-cycle status with its value, or a line of the logbook.
struct DatedText {
  std::string date;
  std::string text;
};

struct PlacedStage {
  std::size_t index;
  /// Its day. For one with no readable date, that of the status which it must have followed.
  std::string day;
};

/// Oldest first. Within a day the times decide if all have one, then the logbook, then the course
/// of the life cycle.
[[nodiscard]] std::vector<PlacedStage> order_stages(std::span<const DatedText> stages,
                                                    std::span<const DatedText> logbook);

/// What the logbook says when a status is set.
[[nodiscard]] std::string status_entry(std::string_view value);
/// Withdrawn and Deleted, and the words that registers have for them.
[[nodiscard]] bool ends_release(std::string_view value);

} // namespace expressdb::documents
