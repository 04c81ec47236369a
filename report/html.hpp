#pragma once

#include <string>
#include <string_view>
#include <vector>

// The frame, style and parts of every page. A parameter named `text` is escaped; one named `html`
// is not.
namespace expressdb::html {

/// These give nothing for no content, so that what a specification lacks leaves no gap.
[[nodiscard]] std::string wrap(std::string_view tag, std::string_view html,
                               std::string_view style = {});
[[nodiscard]] std::string text_in(std::string_view tag, std::string_view text,
                                  std::string_view style = {});
[[nodiscard]] std::string headed(std::string_view heading_text, std::string_view html);
[[nodiscard]] std::string fact(std::string_view label_text, std::string_view html);

/// Leaves out the columns that are empty in every row.
[[nodiscard]] std::string table(const std::vector<std::string_view>& heading_texts,
                                const std::vector<std::vector<std::string>>& html_rows);

/// A `src` for a picture beside the page, or for one that is embedded. Empty for a path that could
/// lead a browser to the network, and for anything but a bitmap.
[[nodiscard]] std::string local_source(std::string_view path);
[[nodiscard]] std::string embedded_source(std::string_view mime_type, std::string_view base64);

/// An SVG document as a part of a page; nothing for none.
[[nodiscard]] std::string drawing(std::string_view svg);

/// The CSS that all pages share.
[[nodiscard]] std::string_view style_sheet();

struct Page {
  std::string_view title_text{};
  /// Links to a `style_sheet` and to scripts. If there are none, the page holds the style itself.
  std::string_view links_html{};
  /// A `header` or a `nav`.
  std::string_view guide_html{};
  std::string_view main_html{};
};

[[nodiscard]] std::string page(const Page& parts);

} // namespace expressdb::html
