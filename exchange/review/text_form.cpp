#include "core/text/text.hpp"
#include "exchange/review/forms.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::reviewing {
namespace {

constexpr std::size_t slowest_rules_shown = 20;
constexpr std::size_t longest_rule_text = 500;

void write_group_text(const Group& group, std::uint64_t limit, const Write& write) {
  const Finding& first = group.first();
  write(fmt::format("{} ({}{}): {}{}\n", printable(first.rule), to_string(first.kind),
                    group.is_practice() ? ", common practice" : "",
                    group.was_evaluated ? "" : "not evaluated, ",
                    counted(group.count, group.was_evaluated ? "finding" : "time")));
  if (!first.rule_text.empty()) {
    write("  rule: " + printable(abbreviated(first.rule_text, longest_rule_text)) + "\n");
  }
  if (group.is_practice()) {
    write("  practice: " + first.practice + "\n");
  }
  const std::size_t shown =
      limit == 0 ? group.listed.size() : std::min<std::size_t>(limit, group.listed.size());
  for (const Finding* finding : std::span(group.listed).first(shown)) {
    write("  " + line_of(*finding) + "\n");
  }
  write(shown == group.count ? "\n" : fmt::format("  and {} more\n\n", group.count - shown));
}

void write_review_text(const Review& review, std::uint64_t limit, const Write& write) {
  for (const Group& group : groups_of(review)) {
    write_group_text(group, limit, write);
  }
  if (const std::vector<RuleTime>& profile = review.report.profile; !profile.empty()) {
    write(" seconds  evaluations  rule\n");
    for (const RuleTime& time :
         std::span(profile).first(std::min(profile.size(), slowest_rules_shown))) {
      write(fmt::format("{:8.3f} {:12}  {}\n", time.seconds, time.evaluations, time.rule));
    }
    write("\n");
  }
  for (const SetAside& each : review.set_aside) {
    write(fmt::format("set aside by --{}: {} of {}\n", each.by, each.count, printable(each.rule)));
  }
  const Tally tally(review);
  if (tally.practice != 0) {
    write(fmt::format("--practice would set aside {}\n", counted(tally.practice, "finding")));
  }
  if (review.schema.empty()) {
    write(fmt::format("{}: {}\n", tally.verdict, counted(tally.broken, "error")));
    return;
  }
  write(fmt::format(
      "{}: {}{} in {} of {}{}\n", tally.verdict, counted(tally.broken, "finding"),
      tally.not_evaluated == 0 ? "" : fmt::format(" and {} not evaluated", tally.not_evaluated),
      counted(review.instances, "instance"), review.schema,
      tally.set_aside == 0 ? "" : fmt::format("; {} set aside", tally.set_aside)));
}

} // namespace

void write_text(std::span<const Review> reviews, std::uint64_t limit, const Write& write) {
  if (reviews.size() == 1) {
    write_review_text(reviews.front(), limit, write);
    return;
  }
  for (const Review& review : reviews) {
    write("== " + printable(review.source) + "\n");
    write_review_text(review, limit, write);
    write("\n");
  }
  for (const Review& review : reviews) {
    const Tally tally(review);
    write(fmt::format("{:10} {:>8}  {}\n", tally.verdict, tally.broken + tally.not_evaluated,
                      printable(review.source)));
  }
  write(fmt::format("{} of {} valid\n", std::ranges::count_if(reviews, &Review::valid),
                    counted(reviews.size(), "file")));
}

} // namespace expressdb::reviewing
