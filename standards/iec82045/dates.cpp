#include "standards/iec82045/dates.hpp"

#include "core/system/process.hpp"
#include "core/text/text.hpp"

#include <expressdb/iec82045/control.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace expressdb::documents {
namespace {

struct TimeUnit {
  std::string_view name;
  bool after_t;
  char letter;
  int months;
  double days;
};

constexpr std::array<TimeUnit, 7> time_units{{{"years", false, 'Y', 12, 0},
                                              {"months", false, 'M', 1, 0},
                                              {"weeks", false, 'W', 0, 7},
                                              {"days", false, 'D', 0, 1},
                                              {"hours", true, 'H', 0, 1.0 / 24},
                                              {"minutes", true, 'M', 0, 1.0 / 1440},
                                              {"seconds", true, 'S', 0, 1.0 / 86400}}};

/// Removes a number, whose decimal sign may be a comma, from the front.
std::optional<double> take_amount(std::string_view& text) {
  std::optional<double> amount;
  for (; !text.empty() && is_digit(text.front()); text.remove_prefix(1)) {
    amount = amount.value_or(0) * 10 + (text.front() - '0');
  }
  if (amount && (text.starts_with(',') || text.starts_with('.'))) {
    text.remove_prefix(1);
    for (double scale = 10; !text.empty() && is_digit(text.front()); text.remove_prefix(1)) {
      *amount += (text.front() - '0') / scale;
      scale *= 10;
    }
  }
  return amount;
}

} // namespace

std::optional<Date> parse_date(std::string_view text) {
  text = trim(text);
  std::string digits(text.substr(0, text.find_first_of("T ")));
  if (digits.size() == 10 && digits[4] == '-' && digits[7] == '-') {
    std::erase(digits, '-');
  }
  if (digits.size() != 8 || !std::ranges::all_of(digits, is_digit)) {
    return std::nullopt;
  }
  const int number = std::stoi(digits);
  const Date date = std::chrono::year(number / 10000) / (number / 100 % 100) / (number % 100);
  return date.ok() ? std::optional(date) : std::nullopt;
}

std::string to_string(Date date) {
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
}

Date today() {
  return local_date();
}

std::string normal_date(std::string_view text) {
  text = trim(text);
  const std::optional<Date> date = parse_date(text);
  if (!date) {
    return std::string(text);
  }
  const std::size_t time = text.find_first_of("T ");
  return to_string(*date) +
         (time != std::string_view::npos ? fmt::format("T{}", text.substr(time + 1)) : "");
}

std::optional<std::string> date_after(std::string_view start, std::string_view duration) {
  const std::optional<Date> first = parse_date(start);
  if (!first || !duration.starts_with('P') || duration.size() < 3) {
    return std::nullopt;
  }
  double months = 0;
  double days = 0;
  bool after_t = false;
  for (duration.remove_prefix(1); !duration.empty(); duration.remove_prefix(1)) {
    if (duration.front() == 'T') {
      after_t = true;
      continue;
    }
    const std::optional<double> amount = take_amount(duration);
    const auto unit = std::ranges::find_if(time_units, [&](const TimeUnit& candidate) {
      return candidate.after_t == after_t && duration.starts_with(candidate.letter);
    });
    if (!amount || unit == time_units.end()) {
      return std::nullopt;
    }
    months += *amount * unit->months;
    days += *amount * unit->days;
  }
  if (!(static_cast<int>(first->year()) + months / 12 + days / 365 < 9998)) {
    return "9999-12-31";
  }
  const Date moved = *first + std::chrono::months(static_cast<int>(months));
  const Date last_of_month = moved.year() / moved.month() / std::chrono::last;
  days += (months - std::floor(months)) * 30;
  return to_string(std::chrono::sys_days(std::min(moved, last_of_month)) +
                   std::chrono::days(static_cast<int>(std::ceil(days))));
}

std::string duration_of(std::string_view amount, std::string_view unit) {
  for (const TimeUnit& known : time_units) {
    if (!unit.empty() && known.name.starts_with(to_lower(unit))) {
      return fmt::format("P{}{}{}", known.after_t ? "T" : "", amount, known.letter);
    }
  }
  return std::string(amount);
}

std::pair<std::string, std::string> amount_and_unit(const std::string& duration) {
  std::string amount = duration;
  std::erase_if(amount, is_letter);
  for (const TimeUnit& unit : time_units) {
    if (duration_of(amount, unit.name) == duration) {
      return {amount, std::string(unit.name)};
    }
  }
  return {duration, ""};
}

} // namespace expressdb::documents
