#include "standards/iec82045/registers/typed_dates.hpp"

#include "core/text/numbers.hpp"
#include "core/text/text.hpp"
#include "standards/iec82045/dates.hpp"
#include "standards/iec82045/navigation.hpp"
#include "standards/iec82045/sheets/sheet.hpp"

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

/// In English, German, Dutch and French. Any beginning of three letters or more will do.
constexpr std::array<std::string_view, 12> month_names{"january januar jänner januari janvier",
                                                       "february februar februari février fevrier",
                                                       "march märz maerz mrz maart mrt mars",
                                                       "april avril",
                                                       "may mai mei",
                                                       "june juni juin",
                                                       "july juli juillet",
                                                       "august augustus août aout",
                                                       "september septembre",
                                                       "october oktober octobre",
                                                       "november novembre",
                                                       "december dezember décembre decembre"};

std::optional<int> month_named(std::string_view word) {
  std::optional<int> found;
  for (std::size_t month = 0; word.size() >= 3 && month < month_names.size(); ++month) {
    if (std::ranges::any_of(split(month_names[month], " "),
                            [&](std::string_view name) { return name.starts_with(word); })) {
      if (found) {
        return std::nullopt;
      }
      found = month + 1;
    }
  }
  return found;
}

std::optional<int> digits_value(std::string_view word) {
  const std::optional<int> number = parse_number<int>(word);
  return word.size() <= 4 && number >= 0 ? number : std::nullopt;
}

/// `Thh:mm:ss` for `9:30`, `9:30:15 PM` and the like; empty for midnight, which a spreadsheet adds.
std::optional<std::string> time_from(std::string_view text) {
  const bool is_afternoon = text.ends_with("pm");
  const bool has_half = is_afternoon || text.ends_with("am");
  const std::vector<std::string_view> parts =
      split(text.substr(0, text.size() - (has_half ? 2 : 0)), ":");
  std::array<int, 3> numbers{};
  for (std::size_t index = 0; index < parts.size(); ++index) {
    const auto number =
        digits_value(index == 2 ? parts[2].substr(0, parts[2].find('.')) : parts[index]);
    if (index >= numbers.size() || !number || *number >= (index == 0 ? 24 : 60)) {
      return std::nullopt;
    }
    numbers[index] = *number;
  }
  numbers[0] = has_half ? (numbers[0] % 12) + (is_afternoon ? 12 : 0) : numbers[0];
  return numbers == std::array<int, 3>{}
             ? ""
             : fmt::format("T{:02}:{:02}:{:02}", numbers[0], numbers[1], numbers[2]);
}

/// All that a text could mean.
struct DateReadings {
  std::map<DateOrder, Date> dates{};
  std::string time{};
  char separator = ' ';
  /// Whether a month's name or a long year leaves no doubt about the order.
  bool is_plain = false;
};

DateReadings readings_of(std::string_view typed) {
  DateReadings readings;
  std::string text = folded(typed);
  if (const std::size_t colon = text.find(':'); colon != std::string::npos) {
    const std::size_t start = text.find_last_of(" t", colon);
    const auto time = time_from(std::string_view(text).substr(start + 1));
    if (!time || start == std::string::npos) {
      return {};
    }
    readings.time = *time;
    text.erase(start);
  }
  std::vector<std::string_view> words = split(text, " ./-,");
  if (words.size() == 4 && !is_digit(words.front().front()) && !month_named(words.front())) {
    words.erase(words.begin()); // the day of the week
  }
  if (words.size() != 3) {
    return {};
  }
  readings.separator = text[text.find_first_of(" ./-,")];
  const bool names_month = month_named(words[0]) || month_named(words[1]);
  const auto consider = [&](DateOrder order, std::string_view year, std::string_view month,
                            std::string_view day) {
    for (const std::string_view ending : {"st", "nd", "rd", "th", "er"}) {
      day.remove_suffix(day.ends_with(ending) ? ending.size() : 0);
    }
    const auto y = digits_value(year);
    const auto m = names_month ? month_named(month) : digits_value(month);
    const auto d = digits_value(day);
    if (!y || !m || !d || *m > 12 || day.size() > 2 || (year.size() != 2 && year.size() != 4)) {
      return;
    }
    const int century = year.size() == 4 ? 0 : *y < 69 ? 2000 : 1900;
    if (const Date date = std::chrono::year(century + *y) / *m / *d; date.ok()) {
      readings.dates[order] = date;
    }
  };
  consider(DateOrder::day_first, words[2], words[1], words[0]);
  consider(DateOrder::month_first, words[2], words[0], words[1]);
  consider(DateOrder::year_first, words[0], words[1], words[2]);
  readings.is_plain = names_month || words[0].size() == 4;
  return readings;
}

/// A short year comes first only where someone says so, or between dashes as in ISO 8601.
void drop_unusual(DateReadings& readings) {
  if (readings.dates.size() > 1 && (readings.separator != '-' || readings.is_plain)) {
    readings.dates.erase(DateOrder::year_first);
  }
}

} // namespace

void TypedDates::learn_from(std::string_view text) {
  if (parse_date(text)) {
    return;
  }
  DateReadings readings = readings_of(text);
  drop_unusual(readings);
  if (readings.dates.size() == 1 && !readings.is_plain) {
    witnesses_[readings.separator].try_emplace(readings.dates.begin()->first, text);
  }
}

std::string TypedDates::read(std::string_view text, std::string_view subject, const Place& place,
                             Diagnostics& warnings) const {
  const auto about = [&](std::string_view rest) {
    return printable(fmt::format("{} '{}' {}", subject, abbreviated(text, 40), rest));
  };
  DateReadings readings =
      text.size() == 10 && parse_date(text) ? DateReadings() : readings_of(text);
  if (readings.dates.empty() && parse_date(text)) {
    return normal_date(text);
  }
  std::string number(text);
  std::ranges::replace(number, ',', '.');
  // From 1954 to 2119, so that a year alone is no date.
  if (const double days = parse_number<double>(number).value_or(0);
      days >= 20'000 && days < 80'000) {
    return date_of_serial(days, counts_days_from_1904_);
  }
  if (order_ != DateOrder::unknown && readings.dates.contains(order_)) {
    return to_string(readings.dates.at(order_)) + readings.time;
  }
  drop_unusual(readings);
  if (readings.dates.empty() || (order_ != DateOrder::unknown && !readings.is_plain)) {
    throw InputError("date-format",
                     about(readings.dates.empty() ? "is no date; write it as YYYY-MM-DD"
                                                  : "is no date in the order that --dates gives"),
                     place);
  }
  const Date first = readings.dates.begin()->second;
  if (std::ranges::all_of(readings.dates, [&](const auto& one) { return one.second == first; })) {
    return to_string(first) + readings.time;
  }
  const auto known = witnesses_.find(readings.separator);
  const bool is_shown = known != witnesses_.end() && known->second.size() == 1;
  const DateOrder order = is_shown ? known->second.begin()->first : DateOrder::day_first;
  if (readings.dates.contains(order) &&
      (is_shown || (readings.separator == '.' && known == witnesses_.end()))) {
    const std::string date = to_string(readings.dates.at(order));
    warnings.add_summed(
        {is_shown ? Severity::note : Severity::warning, "date-order",
         about(fmt::format("is read as {}, {}; --dates dmy or --dates mdy settles the order", date,
                           is_shown ? "as '" + known->second.begin()->second + "' has that order"
                                    : "as is usual with full stops")),
         place});
    return date + readings.time;
  }
  throw InputError("ambiguous-date",
                   about(fmt::format("may be {} or {}; give the order with --dates dmy, mdy or ymd",
                                     to_string(first), to_string(readings.dates.rbegin()->second))),
                   place);
}

} // namespace expressdb::documents
