#include "standards/iso29481_3/report/html.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::idm::html {
namespace {

constexpr std::string_view style_sheet = R"(
body { margin: 0; display: flex; font: 15px/1.5 system-ui, sans-serif; color: #1d2733; }
nav { flex: 0 0 16rem; position: sticky; top: 0; height: 100vh; overflow: auto; padding: 1.5rem 1rem;
      box-sizing: border-box; background: #f3f5f8; font-size: 14px; }
nav a { display: block; padding: .2rem 0; overflow-wrap: anywhere; }
main { flex: 1; min-width: 0; max-width: 66rem; padding: 1rem 2.5rem 4rem; overflow-wrap: break-word; }
a { color: #17569b; text-decoration: none; }
a:hover { text-decoration: underline; }
h1 { font-size: 1.8rem; line-height: 1.25; margin: .2rem 0 .8rem; }
h2 { font-size: 1.35rem; margin: 0 0 .5rem; }
h3 { font-size: 1.05rem; margin: 1.4rem 0 .3rem; }
section section { margin-top: 2.2rem; padding-top: 1rem; border-top: 1px solid #ccd4de; }
.er .er { padding: 0 0 0 1.2rem; border: 0; border-left: 3px solid #ccd4de; }
.kind { margin: 0; font-size: 12px; letter-spacing: .06em; text-transform: uppercase; color: #5a6878; }
p { margin: .3rem 0; white-space: pre-line; }
td p { margin: 0 0 .2rem; }
dl { display: grid; grid-template-columns: 10rem minmax(0, 1fr); gap: .1rem 1rem; margin: .5rem 0; }
dt, small, figcaption, summary { color: #5a6878; }
dd { margin: 0; }
small { display: block; }
summary { cursor: pointer; }
code { font-size: 13px; }
.table { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; font-size: 14px; }
th, td { padding: .4rem .6rem; border-bottom: 1px solid #dfe4ea; text-align: left; vertical-align: top; }
th { background: #f3f5f8; }
figure { margin: .5rem 0; }
figcaption { font-size: 13px; overflow-wrap: anywhere; }
img, svg { max-width: 100%; height: auto; }
img { max-height: 28rem; }
td img { max-width: 16rem; }
.bpmn :is(rect, circle, polygon) { fill: #fff; stroke: #1d2733; stroke-width: 1.3; }
.bpmn polyline, .bpmn .pool { fill: none; stroke: #1d2733; }
.bpmn .dashed { stroke-dasharray: 4 4; }
.bpmn .data { fill: #ffeeb8; }
.bpmn .end { stroke-width: 3.5; }
.bpmn text { font-size: 11px; text-anchor: middle; }
@media print, (max-width: 50rem) { nav { display: none; } main { padding: 1rem; } }
)";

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
  return wrap("div", wrap("table", all), "table");
}

std::string local_source(std::string_view path) {
  if (path.find(':') != std::string_view::npos || path.find_first_of("/\\") == 0) {
    return {};
  }
  std::string source;
  for (const char c : path) {
    if (c == '/' || c == '\\') {
      source += '/';
    } else if (is_letter_or_digit(c) || c == '.' || c == '-' || c == '_') {
      source += c;
    } else {
      source += fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
  }
  return source;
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

std::string page(std::string_view title_text, std::string_view contents_html,
                 std::string_view main_html) {
  return fmt::format(R"(<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{}</title>
<style>{}</style>
</head>
<body>
<nav>
{}</nav>
<main>
{}</main>
</body>
</html>
)",
                     escape_markup(title_text), style_sheet, contents_html, main_html);
}

} // namespace expressdb::idm::html
