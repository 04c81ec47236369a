#include "core/text/text.hpp"
#include "exchange/review/forms.hpp"
#include "report/html.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace expressdb::reviewing {
namespace {

constexpr std::string_view review_style = R"css(
header { justify-content: start; z-index: 1; }
header input[type=checkbox] { width: auto; }
select { padding: .35rem; font: inherit; }
#shown { margin-left: auto; color: var(--faint); }
.verdict { font-weight: 600; color: var(--alarm); }
.verdict.valid { color: #2a9147; }
.source > h2, td a { overflow-wrap: anywhere; }
.rule { margin: .4rem 0; padding: .4rem .8rem; border: 1px solid var(--line); border-left: 4px solid var(--alarm); }
.rule.practice { border-left-color: var(--faint); }
.rule summary b { color: var(--ink); overflow-wrap: anywhere; }
.rule pre { margin: .5rem 0; padding: .6rem; white-space: pre-wrap; overflow-wrap: anywhere; }
.rule table { table-layout: fixed; }
.rule th:first-child { width: 4.5rem; }
.rule th:nth-child(2) { width: 20%; }
.rule th:last-child { width: 44%; }
.rule td { overflow-wrap: anywhere; }
)css";

constexpr std::string_view review_script = R"js(
const [words, kind, practice, shown] =
    ['words', 'kind', 'practice', 'shown'].map(id => document.getElementById(id));
const rules = [...document.querySelectorAll('.rule')].map(node => {
  const name = node.dataset.source + ' ' + node.querySelector('b').textContent + ' ';
  const rows = [...node.querySelectorAll('tbody tr')].map(row =>
      [row, (name + [...row.cells].map(cell => cell.textContent).join(' ')).toLowerCase()]);
  return {node, rows, wasOpen: node.open};
});
function filter() {
  const wanted = words.value.toLowerCase().split(/\s+/).filter(word => word);
  let all = 0, count = 0;
  for (const {node, rows, wasOpen} of rules) {
    const isWanted = (!kind.value || kind.value === node.dataset.kind) &&
        (practice.checked || !node.classList.contains('practice'));
    let matches = 0;
    for (const [row, text] of rows) {
      row.hidden = !isWanted || !wanted.every(word => text.includes(word));
      matches += row.hidden ? 0 : 1;
    }
    node.hidden = matches === 0;
    node.open = wanted.length > 0 || wasOpen;
    all += rows.length;
    count += matches;
  }
  const isFiltered = count < all;
  for (const source of document.querySelectorAll('.source')) {
    source.hidden = isFiltered && !source.querySelector('.rule:not([hidden])');
  }
  shown.textContent = isFiltered ? `${count} of ${all} listed findings` : '';
}
document.querySelector('header').addEventListener('input', filter);
filter();
)js";

/// With more findings that are no common practice, rules start folded, so that all are in view.
constexpr std::size_t most_unfolded = 10;

std::string shown_text(std::string_view text) {
  return escape_markup(printable(text));
}

std::string verdict_html(const Tally& tally) {
  return fmt::format(R"(<span class="verdict {0}">{0}</span>)", tally.verdict);
}

std::string summary_html(std::span<const Review> reviews) {
  std::vector<std::vector<std::string>> rows;
  const auto unless_none = [](std::uint64_t count) {
    return count == 0 ? "" : std::to_string(count);
  };
  for (const Review& review : reviews) {
    const Tally tally(review);
    rows.push_back(
        {fmt::format(R"(<a href="#source-{}">{}</a>)", rows.size(), shown_text(review.source)),
         verdict_html(tally), shown_text(abbreviated(review.schema, 24)),
         unless_none(review.instances), std::to_string(tally.broken), unless_none(tally.practice),
         unless_none(tally.not_evaluated), unless_none(tally.set_aside)});
  }
  return html::table({"File", "Verdict", "Schema", "Instances", "Findings", "Practice",
                      "Not evaluated", "Set aside"},
                     rows);
}

std::string group_html(const Group& group, const Review& review, bool is_folded) {
  const Finding& first = group.first();
  std::string out = fmt::format(
      R"(<details class="rule{}" data-kind="{}" data-source="{}"{}><summary><b>{}</b> &middot; {} &middot; {}{}</summary>)",
      group.is_practice() ? " practice" : "", to_string(first.kind), shown_text(review.source),
      group.is_practice() || is_folded ? "" : " open", shown_text(first.rule),
      to_string(first.kind),
      group.was_evaluated ? counted(group.count, "finding")
                          : "not evaluated, " + counted(group.count, "time"),
      group.is_practice() ? " &middot; common practice" : "");
  out += html::text_in("p", first.practice) + html::wrap("pre", shown_text(first.rule_text));
  out += "<table><thead><tr><th>Line</th><th>Instance</th><th>Known as</th><th>What is "
         "wrong</th></tr></thead><tbody>";
  for (const Finding* finding : group.listed) {
    out += fmt::format("\n<tr><td>{}</td><td>{}</td><td>{}</td><td>{}</td></tr>",
                       finding->line == 0 ? "" : std::to_string(finding->line),
                       finding->instance
                           ? fmt::format("#{} {}", *finding->instance, shown_text(finding->type))
                           : "",
                       shown_text(finding->known_as), shown_text(finding->message));
  }
  out += "</tbody></table>";
  if (group.count != group.listed.size()) {
    out += fmt::format("<p>{} more are not listed; <code>--limit 0</code> lists all.</p>",
                       group.count - group.listed.size());
  }
  return out + "</details>\n";
}

std::string set_aside_html(const Review& review) {
  std::vector<std::vector<std::string>> rows;
  for (const SetAside& each : review.set_aside) {
    rows.push_back({shown_text(each.rule), std::to_string(each.count),
                    "<code>&#8209;&#8209;" + each.by + "</code>", shown_text(each.reason)});
  }
  return html::headed("Set aside", html::table({"Rule", "Findings", "By", "Why"}, rows));
}

std::string filters_html(const std::set<FindingKind>& kinds, bool has_practice) {
  std::string options;
  for (const FindingKind kind : kinds) {
    options += html::text_in("option", to_string(kind));
  }
  return fmt::format(
      R"(<header><input id="words" type="search" aria-label="Filter" placeholder="Rule, name, number or text">
<select id="kind" aria-label="Kind"><option value="">All kinds</option>{}</select>
<label{}><input id="practice" type="checkbox" checked> Common practice</label><span id="shown" role="status"></span></header>
)",
      options, has_practice ? "" : " hidden");
}

} // namespace

void write_html(std::span<const Review> reviews, const Write& write) {
  const std::string title =
      reviews.size() == 1
          ? "Validation of " +
                printable(std::filesystem::path(reviews.front().source).filename().string())
          : fmt::format("Validation: {} of {} valid",
                        std::ranges::count_if(reviews, &Review::valid),
                        counted(reviews.size(), "file"));
  std::string main = html::text_in("h1", title) + summary_html(reviews);
  std::set<FindingKind> kinds;
  bool has_practice = false;
  for (const Review& review : reviews) {
    const Tally tally(review);
    main += fmt::format(R"(<section class="source" id="source-{}"><h2>{} {}</h2>)",
                        &review - reviews.data(), shown_text(review.source), verdict_html(tally));
    for (const Group& group : groups_of(review)) {
      kinds.insert(group.first().kind);
      has_practice = has_practice || group.is_practice();
      main += group_html(group, review,
                         tally.broken - tally.practice + tally.not_evaluated > most_unfolded);
    }
    main += (review.valid() ? "<p>No findings.</p>" : "") + set_aside_html(review) + "</section>\n";
  }
  main += html::wrap("script", review_script);
  write(html::page(
      {.title_text = title,
       .links_html = html::wrap("style", std::string(html::style_sheet()).append(review_style)),
       .guide_html = filters_html(kinds, has_practice),
       .main_html = main}));
}

} // namespace expressdb::reviewing
