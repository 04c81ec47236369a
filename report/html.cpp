#include "report/html.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::html {
namespace {

constexpr std::string_view shared_style = R"css(:root {
  color-scheme: light dark;
  --paper: #fff; --ink: #1c2128; --faint: #59636e; --line: #d8dee4; --band: #f5f7fa;
  --link: #0b57b8; --mark: #fff3c4; --alarm: #b3261e;
}
@media (prefers-color-scheme: dark) {
  :root {
    --paper: #14181d; --ink: #e3e8ee; --faint: #9aa5b1; --line: #333b45; --band: #1d232a;
    --link: #7db4ff; --mark: #453c14; --alarm: #ff8a80;
  }
}
html { scroll-padding-top: 5rem; }
body { margin: 0; background: var(--paper); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; }
header {
  position: sticky; top: 0; display: flex; flex-wrap: wrap; gap: .5rem 1rem; align-items: center;
  justify-content: space-between; padding: .6rem max(1rem, 50% - 35rem); background: var(--band);
  border-bottom: 1px solid var(--line);
}
header a { font-weight: 600; }
input { width: 18rem; padding: .35rem .6rem; font: inherit; }
main, #results { max-width: 70rem; margin: 0 auto; padding: 0 1rem 3rem; }
#results { padding-top: 1rem; list-style: none; }
main, header a, nav a, li { overflow-wrap: break-word; min-width: 0; }
h1 { font-size: 1.7rem; }
h2 { margin: 1.8rem 0 .5rem; font-size: 1.25rem; }
h3 { margin: 1.4rem 0 .3rem; font-size: 1.05rem; }
small, th, dt, figcaption, summary, pre i, .key, .kind { color: var(--faint); font-weight: 400; }
h1 small { font-size: 1rem; }
a { color: var(--link); text-decoration: none; }
a:hover, a:focus { text-decoration: underline; }
code, pre { font: 13px/1.5 ui-monospace, monospace; }
pre { padding: 1rem; overflow-x: auto; background: var(--band); tab-size: 4; }
.wide { margin: 0; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: .3rem .8rem .3rem 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: baseline; }
th { white-space: nowrap; }
td p { margin: .1rem 0 0; color: var(--faint); }
tr:target { background: var(--mark); }
.names { margin: 0; padding: 0; columns: 21rem; list-style: none; }
.names li { break-inside: avoid; }
p.defect { color: var(--alarm); }
nav {
  position: fixed; top: 0; bottom: 0; width: 14rem; padding: 1.5rem 1rem; overflow: auto;
  background: var(--band); font-size: 14px;
}
nav a { display: block; padding: .2rem 0; }
nav + main { margin-left: 17.5rem; padding-top: 1rem; }
nav + main p { margin: .3rem 0; white-space: pre-line; }
nav + main small { display: block; }
nav + main td p { color: inherit; }
section section { margin-top: 2.2rem; padding-top: 1rem; border-top: 1px solid var(--line); }
.er .er { padding: 0 0 0 1.2rem; border: 0; border-left: 3px solid var(--line); }
.kind { font-size: 12px; letter-spacing: .06em; text-transform: uppercase; }
.kind + h1, .kind + h2 { margin-top: 0; }
dl { display: grid; grid-template-columns: 10rem minmax(0, 1fr); gap: .1rem 1rem; margin: .5rem 0; }
dd { margin: 0; }
summary { cursor: pointer; }
figure { margin: .5rem 0; }
img, svg { max-width: 100%; height: auto; background: #fff; }
img { max-height: 28rem; }
td img { max-width: 16rem; }
.bpmn :is(rect, circle, polygon) { fill: #fff; stroke: #1d2733; stroke-width: 1.3; }
.bpmn polyline, .bpmn .pool { fill: none; stroke: #1d2733; }
.bpmn .dashed { stroke-dasharray: 4 4; }
.bpmn .data { fill: #ffeeb8; }
.bpmn .end { stroke-width: 3.5; }
.bpmn text { font-size: 11px; text-anchor: middle; }
@media print, (max-width: 50rem) { nav { display: none; } nav + main { margin-left: 0; } }
)css";

bool is_letter_or_digit(char c) {
  return is_letter(c) || is_digit(c);
}

} // namespace

std::string wrap(std::string_view tag, std::string_view html, std::string_view style) {
  if (trim(html).empty()) {
    return {};
  }
  return style.empty() ? fmt::format("<{0}>{1}</{0}>", tag, html)
                       : fmt::format(R"(<{0} class="{2}">{1}</{0}>)", tag, html, style);
}

std::string text_in(std::string_view tag, std::string_view text, std::string_view style) {
  return wrap(tag, escape_markup(text), style);
}

std::string headed(std::string_view heading_text, std::string_view html) {
  return html.empty() ? "" : fmt::format("{}\n{}\n", text_in("h3", heading_text), html);
}

std::string fact(std::string_view label_text, std::string_view html) {
  return trim(html).empty() ? "" : text_in("dt", label_text) + wrap("dd", html) + '\n';
}

std::string table(const std::vector<std::string_view>& heading_texts,
                  const std::vector<std::vector<std::string>>& html_rows) {
  std::string headings;
  std::vector<std::string> rows(html_rows.size());
  for (std::size_t column = 0; column < heading_texts.size(); ++column) {
    if (std::ranges::all_of(html_rows, [&](const auto& row) { return row[column].empty(); })) {
      continue;
    }
    headings += text_in("th", heading_texts[column]);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      rows[row] += "<td>" + html_rows[row][column] + "</td>";
    }
  }
  std::string all = wrap("tr", headings);
  for (const std::string& row : rows) {
    all += '\n' + wrap("tr", row);
  }
  return wrap("div", wrap("table", all), "wide");
}

std::string local_source(std::string_view path) {
  if (path.find(':') != std::string_view::npos || path.find_first_of("/\\") == 0) {
    return {};
  }
  std::string source(path);
  std::ranges::replace(source, '\\', '/');
  return percent_encoded(source, [](char c) {
    return is_letter_or_digit(c) || c == '/' || c == '.' || c == '-' || c == '_';
  });
}

std::string embedded_source(std::string_view mime_type, std::string_view base64) {
  const std::string type = mime_type.empty() ? "image/png" : to_lower(mime_type);
  std::string digits(base64);
  std::erase_if(digits, is_space);
  const auto is_base64 = [](char c) {
    return is_letter_or_digit(c) || c == '+' || c == '/' || c == '=';
  };
  const bool is_bitmap = type == "image/png" || type == "image/jpeg" || type == "image/jpg" ||
                         type == "image/gif" || type == "image/webp" || type == "image/bmp";
  return is_bitmap && !digits.empty() && std::ranges::all_of(digits, is_base64)
             ? fmt::format("data:{};base64,{}", type, digits)
             : "";
}

std::string drawing(std::string_view svg) {
  return wrap("figure", svg.substr(std::min(svg.find("<svg"), svg.size())), "wide");
}

std::string_view style_sheet() {
  return shared_style;
}

std::string page(const Page& parts) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{}</title>
{}
</head>
<body>
{}<main>
{}</main>
</body>
</html>
)",
                     escape_markup(parts.title_text),
                     parts.links_html.empty() ? wrap("style", shared_style)
                                              : std::string(parts.links_html),
                     parts.guide_html, parts.main_html);
}

} // namespace expressdb::html
