#include "exchange/review/forms.hpp"

#include "core/io/output.hpp"
#include "core/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb {
namespace reviewing {

std::vector<Group> groups_of(const Review& review) {
  const auto count_of = [](const std::map<std::string, std::uint64_t>& counts,
                           const std::string& rule) {
    const auto found = counts.find(rule);
    return found == counts.end() ? 0 : found->second;
  };
  const ValidationReport& report = review.report;
  std::vector<Group> groups;
  for (const bool was_evaluated : {true, false}) {
    std::map<std::pair<std::string_view, bool>, std::size_t> places;
    for (const Finding& finding : was_evaluated ? report.findings : report.not_evaluated) {
      const auto [place, is_new] =
          places.try_emplace({finding.rule, finding.practice.empty()}, groups.size());
      if (is_new) {
        const std::uint64_t practice = count_of(review.omitted_practice, finding.rule);
        groups.push_back({.was_evaluated = was_evaluated,
                          .count = !was_evaluated
                                       ? count_of(report.omitted_not_evaluated, finding.rule)
                                   : finding.practice.empty()
                                       ? count_of(report.omitted_findings, finding.rule) - practice
                                       : practice});
      }
      groups[place->second].listed.push_back(&finding);
      ++groups[place->second].count;
    }
  }
  std::ranges::stable_partition(groups, [](const Group& group) { return !group.is_practice(); });
  return groups;
}

Tally::Tally(const Review& review) {
  for (const Group& group : groups_of(review)) {
    (group.was_evaluated ? broken : not_evaluated) += group.count;
    practice += group.is_practice() ? group.count : 0;
  }
  for (const SetAside& each : review.set_aside) {
    set_aside += each.count;
  }
  verdict = review.schema.empty() ? "unreadable"
            : review.valid()      ? "valid"
            : broken != 0         ? "invalid"
                                  : "undecided";
}

std::string line_of(const Finding& finding) {
  std::vector<std::string> parts;
  if (finding.line != 0) {
    parts.push_back(fmt::format("line {}", finding.line));
  }
  if (finding.instance) {
    parts.push_back(fmt::format("#{} {}", *finding.instance, finding.type));
  }
  parts.push_back(finding.known_as.empty()
                      ? finding.message
                      : fmt::format("{} [{}]", finding.message, finding.known_as));
  return printable(join(parts, ": "));
}

} // namespace reviewing

void write_reviews(std::span<const Review> reviews, ReviewFormat format,
                   const std::function<void(std::string_view)>& write, std::uint64_t text_limit) {
  switch (format) {
  case ReviewFormat::text: reviewing::write_text(reviews, text_limit, write); break;
  case ReviewFormat::json: reviewing::write_json(reviews, write); break;
  case ReviewFormat::html: reviewing::write_html(reviews, write); break;
  case ReviewFormat::junit: reviewing::write_junit(reviews, write); break;
  }
}

void save_reviews(std::span<const Review> reviews, ReviewFormat format,
                  const std::filesystem::path& path) {
  constexpr std::size_t piece = std::size_t{1} << 20;
  const std::unique_ptr<Output> output = open_output(path);
  std::string pending;
  write_reviews(reviews, format, [&](std::string_view text) {
    if (pending.append(text).size() >= piece) {
      output->write(std::exchange(pending, {}));
    }
  });
  output->write(pending);
  output->commit();
}

} // namespace expressdb
