#include "core/text/text.hpp"
#include "exchange/review/forms.hpp"
#include "xml/writer.hpp"

#include <fmt/core.h>

namespace expressdb::reviewing {
namespace {

/// Without the two characters that a terminal takes and XML does not.
std::string xml_safe(std::string_view text) {
  std::string safe;
  const std::string shown = printable(text);
  for (std::string_view rest = shown; !rest.empty();) {
    const char32_t character = take_utf8(rest).value_or(replacement_character);
    append_utf8(safe,
                character == 0xFFFE || character == 0xFFFF ? replacement_character : character);
  }
  return safe;
}

std::string details_of(const Group& group) {
  std::string details =
      group.first().rule_text.empty() ? "" : "rule: " + xml_safe(group.first().rule_text) + "\n";
  for (const Finding* finding : group.listed) {
    details += xml_safe(line_of(*finding)) + "\n";
  }
  return group.count == group.listed.size()
             ? details
             : details + fmt::format("and {} more\n", group.count - group.listed.size());
}

/// Each broken rule is a test that fails, and each that is set aside one that is skipped.
struct Suite {
  explicit Suite(const Review& of) : review(of), groups(groups_of(of)) {
    for (const Group& group : groups) {
      ++(is_failure(group) ? failures : errors);
    }
  }

  [[nodiscard]] bool is_failure(const Group& group) const {
    return group.was_evaluated && !review.schema.empty();
  }
  [[nodiscard]] std::size_t tests() const {
    return std::max<std::size_t>(groups.size(), 1) + review.set_aside.size();
  }

  void write_to(xml::Writer& out) const {
    const std::string source = xml_safe(review.source);
    out.open("testsuite", {{"name", source},
                           {"tests", std::to_string(tests())},
                           {"failures", std::to_string(failures)},
                           {"errors", std::to_string(errors)},
                           {"skipped", std::to_string(review.set_aside.size())}});
    const auto open_case = [&](const std::string& name) -> xml::Writer& {
      return out.open("testcase",
                      {{"classname", source}, {"name", xml_safe(name)}, {"file", source}});
    };
    if (groups.empty()) {
      open_case(review.schema).close();
    }
    for (const Group& group : groups) {
      open_case(group.first().rule + (group.is_practice()   ? " (common practice)"
                                      : group.was_evaluated ? ""
                                                            : " (not evaluated)"))
          .element(is_failure(group) ? "failure" : "error", details_of(group),
                   {{"type", to_string(group.first().kind)},
                    {"message", counted(group.count, "finding") +
                                    ", first: " + xml_safe(line_of(group.first()))}})
          .close();
    }
    for (const SetAside& each : review.set_aside) {
      open_case(fmt::format("{} (--{})", each.rule, each.by))
          .empty("skipped", {{"message", counted(each.count, "finding") + " set aside"}})
          .close();
    }
    out.close();
  }

  const Review& review;
  std::vector<Group> groups;
  std::size_t failures = 0;
  std::size_t errors = 0;
};

} // namespace

void write_junit(std::span<const Review> reviews, const Write& write) {
  const std::vector<Suite> suites(reviews.begin(), reviews.end());
  const auto total = [&](auto count) {
    std::size_t sum = 0;
    for (const Suite& suite : suites) {
      sum += std::invoke(count, suite);
    }
    return std::to_string(sum);
  };
  xml::Writer out;
  out.open("testsuites", {{"name", "expressdb validate"},
                          {"tests", total(&Suite::tests)},
                          {"failures", total(&Suite::failures)},
                          {"errors", total(&Suite::errors)}});
  for (const Suite& suite : suites) {
    suite.write_to(out);
  }
  write(out.finish());
}

} // namespace expressdb::reviewing
