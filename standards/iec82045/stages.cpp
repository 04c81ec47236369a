#include "standards/iec82045/stages.hpp"

#include "standards/iec82045/dates.hpp"
#include "standards/iec82045/navigation.hpp"
#include "standards/iec82045/xml/annex_b.hpp"

#include <array>
#include <set>

namespace expressdb::documents {
namespace {

/// A status of the user's own is a step towards release, unless nothing but its being named says
/// when it was set: then it is the present one.
std::ptrdiff_t rank_in_life_cycle(std::string_view value, bool is_dated) {
  constexpr std::array<std::string_view, 8> course{
      "initiated", "inpreparation", "inreview", "", "approved", "released", "withdrawn", "deleted"};
  const auto rank = [&](std::string_view word) {
    return std::ranges::find(course, word) - course.begin();
  };
  const std::string word = loosely(value);
  if (holds(course, word)) {
    return rank(word);
  }
  return rank(ends_release(value) || !is_dated ? "withdrawn" : "");
}

struct StagePlace {
  std::string day;
  std::string time;
  /// Its line in the logbook, from 1.
  std::size_t line = 0;
  std::ptrdiff_t rank = 0;
  std::size_t index = 0;

  friend auto operator<=>(const StagePlace&, const StagePlace&) = default;
};

} // namespace

std::vector<PlacedStage> order_stages(std::span<const DatedText> stages,
                                      std::span<const DatedText> logbook) {
  std::vector<StagePlace> places;
  std::set<std::size_t> used_lines;
  std::set<std::string> days_without_times;
  for (const auto& [date, value] : stages) {
    const std::optional<Date> day = parse_date(date);
    StagePlace place{day ? to_string(*day) : "", "", 0, rank_in_life_cycle(value, day.has_value()),
                     places.size()};
    place.time = day ? normal_date(date).substr(place.day.size()) : "";
    for (std::size_t line = 0; day && place.line == 0 && line < logbook.size(); ++line) {
      if (parse_date(logbook[line].date) == day &&
          loosely(logbook[line].text) == loosely(status_entry(value)) &&
          used_lines.insert(line).second) {
        place.line = line + 1;
      }
    }
    places.push_back(std::move(place));
  }
  for (StagePlace& place : places) {
    if (!parse_date(stages[place.index].date)) {
      for (const StagePlace& other : places) {
        if (other.line == 0 && other.rank <= place.rank) {
          place.day = std::max(place.day, other.day);
        }
      }
    }
    if (place.time.empty()) {
      days_without_times.insert(place.day);
    }
  }
  for (StagePlace& place : places) {
    place.time = days_without_times.contains(place.day) ? "" : place.time;
  }
  std::ranges::sort(places);
  std::vector<PlacedStage> order;
  for (StagePlace& place : places) {
    order.push_back({place.index, std::move(place.day)});
  }
  return order;
}

std::string status_entry(std::string_view value) {
  return "Status set to " + std::string(value);
}

bool ends_release(std::string_view value) {
  constexpr std::array<std::string_view, 7> words{
      "withdrawn", "deleted", "superseded", "obsolete", "void", "cancelled", "canceled"};
  return holds(words, loosely(value));
}

} // namespace expressdb::documents
