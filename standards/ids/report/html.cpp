#include "report/html.hpp"

#include "core/text/text.hpp"
#include "standards/ids/report/summary.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::ids {
namespace {

using html::fact;
using html::text_in;
using html::wrap;
using HtmlRows = std::vector<std::vector<std::string>>;

constexpr std::string_view own_style = R"css(
.pass { color: #2a8a4a; } .fail { color: var(--alarm); font-weight: 600; }
main { overflow-wrap: anywhere; } td:first-child, td code, .pass, .fail { white-space: nowrap; }
section { margin-top: 2rem; border-top: 1px solid var(--line); }
details { margin: .3rem 0; } details > div { padding-left: 1rem; } summary { color: var(--ink); }
dd { white-space: pre-line; }
@media (max-width: 40rem) { dl { display: block; } details table { min-width: 34rem; } }
)css";

std::string status_html(bool has_passed) {
  return has_passed ? text_in("span", "pass", "pass") : text_in("span", "FAIL", "fail");
}

class PageWriter {
public:
  explicit PageWriter(const Report& result) : result_(result) {
    // Beyond this many rows a browser is slow to open the page.
    constexpr std::size_t most_rows = 60'000;
    std::vector<std::size_t> sizes;
    for (const SpecificationResult& specification : result.specifications) {
      for (const RequirementResult& requirement : specification.requirements) {
        sizes.push_back(requirement.failures.size());
      }
    }
    std::ranges::sort(sizes);
    std::size_t left = most_rows;
    for (std::size_t at = 0; at < sizes.size(); ++at) {
      limit_ = std::max<std::size_t>(left / (sizes.size() - at), 5);
      left -= std::min({sizes[at], limit_, left});
    }
  }

  [[nodiscard]] std::string page() const {
    HtmlRows overview;
    std::string sections;
    for (const SpecificationResult& specification : result_.specifications) {
      const std::size_t number = overview.size() + 1;
      const std::string name =
          escape_markup(specification.name.empty() ? fmt::format("Specification {}", number)
                                                   : specification.name);
      overview.push_back({status_html(specification.passed()),
                          fmt::format(R"(<a href="#s{}">{}</a>)", number, name),
                          std::to_string(specification.applicable),
                          std::to_string(specification.failed)});
      sections += fmt::format("<section id=\"s{}\"><h2>{} {}</h2>\n{}</section>\n", number,
                              status_html(specification.passed()), name, body_of(specification));
    }
    std::string remarks;
    for (const Diagnostic& diagnostic : result_.diagnostics) {
      remarks += text_in("li", to_string(diagnostic));
    }
    if (!remarks.empty()) {
      remarks = wrap("details", text_in("summary", counted(result_.diagnostics.size(), "remark") +
                                                       " on the requirements themselves") +
                                    wrap("ul", remarks));
    }
    const std::string title = result_.title.empty() ? "Delivery check" : result_.title;
    return html::page(
        {.title_text = title,
         .links_html = wrap("style", std::string(html::style_sheet()).append(own_style)),
         .main_html =
             text_in("h1", title) +
             wrap("dl",
                  fact("Model", escape_markup(result_.model + " (" + result_.schema + ')')) +
                      fact("Result", status_html(result_.passed()) + ' ' + verdict_of(result_))) +
             remarks + html::table({"Result", "Specification", "Apply", "Fail"}, overview) + '\n' +
             sections});
  }

private:
  [[nodiscard]] std::string body_of(const SpecificationResult& specification) const {
    std::string out = wrap("dl", fact("Identifier", escape_markup(specification.identifier)) +
                                     fact("Description", escape_markup(specification.description)) +
                                     fact("Applies to", escape_markup(specification.applies_to)) +
                                     fact("Elements", counts_of(specification)) +
                                     fact("To mend", escape_markup(specification.instructions))) +
                      text_in("p", specification.problem, "defect");
    for (const RequirementResult& requirement : specification.requirements) {
      if (requirement.failures.empty()) {
        out += wrap("p", (specification.problem.empty() ? status_html(true) + ' ' : "") +
                             "Required: " + escape_markup(requirement.required));
      } else {
        out +=
            wrap("h3", status_html(false) + " Required: " + escape_markup(requirement.required)) +
            text_in("p", requirement.instructions) + failures_html(requirement.failures);
      }
    }
    return out;
  }

  /// A folded table for each common finding, and one for all the rare ones.
  [[nodiscard]] std::string failures_html(const std::vector<Failure>& failures) const {
    constexpr std::size_t most_groups = 8;
    constexpr std::size_t most_unfolded = 10;
    FailureGroups groups = grouped_by_finding(failures);
    const bool has_mixed = groups.size() > most_groups;
    if (has_mixed) {
      for (const auto& rare : std::span(groups).subspan(most_groups)) {
        std::ranges::copy(rare.second, std::back_inserter(groups[most_groups - 1].second));
      }
      groups.resize(most_groups);
    }
    const std::size_t share = failures.size() <= limit_ ? limit_ : limit_ / groups.size() + 1;
    std::string out;
    for (const auto& [found, members] : groups) {
      const bool is_mixed = has_mixed && &members == &groups.back().second;
      HtmlRows rows;
      for (const Failure* failure : std::span(members).first(std::min(share, members.size()))) {
        const Element& element = result_.elements[failure->element];
        rows.push_back({fmt::format("#{} {}", element.id, escape_markup(element.type)),
                        escape_markup(element.name), text_in("code", element.global_id),
                        escape_markup(element.storey),
                        is_mixed ? escape_markup(failure->found) : ""});
      }
      const std::size_t rest = members.size() - rows.size();
      out += fmt::format(
          "<details{}><summary>{}: found {}</summary>{}{}</details>\n",
          failures.size() <= most_unfolded ? " open" : "", counted(members.size(), "element"),
          is_mixed ? "other values" : escape_markup(found),
          html::table({"Element", "Name", "GlobalId", "Storey", "Found"}, rows),
          rest == 0 ? "" : fmt::format("<p>{} more are in the xlsx and JSON reports.</p>", rest));
    }
    return out;
  }

  const Report& result_;
  /// Of the rows for one requirement.
  std::size_t limit_ = 0;
};

} // namespace

std::string to_html(const Report& result) {
  return PageWriter(result).page();
}

} // namespace expressdb::ids
