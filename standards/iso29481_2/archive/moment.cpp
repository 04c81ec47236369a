#include "standards/iso29481_2/archive/moment.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::interaction {
namespace {

namespace chrono = std::chrono;

/// Digits beyond the end count as 0.
int number_at(std::string_view digits, std::size_t start, std::size_t size) {
  int number = 0;
  for (std::size_t at = start; at < start + size; ++at) {
    number = (number * 10) + (at < digits.size() ? digits[at] - '0' : 0);
  }
  return number;
}

std::string only_digits(std::string_view text) {
  std::string digits(text);
  std::erase_if(digits, [](char c) { return !is_digit(c); });
  return digits;
}

/// From year, month and so on down to milliseconds, with nothing between them.
std::optional<Moment> moment_of_digits(const std::string& digits) {
  const chrono::year_month_day day{chrono::year(number_at(digits, 0, 4)),
                                   chrono::month(number_at(digits, 4, 2)),
                                   chrono::day(number_at(digits, 6, 2))};
  if (digits.size() < 8 || !day.ok()) {
    return std::nullopt;
  }
  return Moment(chrono::sys_days(day)) + chrono::hours(number_at(digits, 8, 2)) +
         chrono::minutes(number_at(digits, 10, 2)) + chrono::milliseconds(number_at(digits, 12, 5));
}

std::string formatted_moment(Moment moment, const char* pattern) {
  const chrono::sys_days midnight = chrono::floor<chrono::days>(moment);
  const chrono::year_month_day day(midnight);
  const chrono::hh_mm_ss time(chrono::floor<chrono::seconds>(moment - midnight));
  return fmt::format(fmt::runtime(pattern), static_cast<int>(day.year()),
                     static_cast<unsigned>(day.month()), static_cast<unsigned>(day.day()),
                     time.hours().count(), time.minutes().count(), time.seconds().count());
}

} // namespace

std::optional<Moment> parse_moment(std::string_view text) {
  constexpr std::size_t date_size = 10;
  text = trim(text);
  if (text.size() < date_size || text[4] != '-') {
    return std::nullopt;
  }
  const std::size_t zone = std::min(text.find_first_of("Z+-", date_size), text.size());
  const std::optional<Moment> local = moment_of_digits(only_digits(text.substr(0, zone)));
  const std::string offset = only_digits(text.substr(zone));
  const chrono::minutes ahead((number_at(offset, 0, 2) * 60) + number_at(offset, 2, 2));
  return local ? std::optional(*local + (text.substr(zone).starts_with('-') ? ahead : -ahead))
               : std::nullopt;
}

std::optional<Moment> moment_in_name(std::string_view name) {
  const std::string digits = only_digits(name);
  return digits.starts_with("19") || digits.starts_with("20") ? moment_of_digits(digits)
                                                              : std::nullopt;
}

std::string compact_text(Moment moment) {
  return formatted_moment(moment, "{:04}{:02}{:02}_{:02}{:02}{:02}");
}

std::string timestamp_of(Moment moment) {
  return formatted_moment(moment, "{:04}-{:02}-{:02}T{:02}:{:02}:{:02}Z");
}

} // namespace expressdb::interaction
