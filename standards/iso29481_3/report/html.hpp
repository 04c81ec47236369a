#pragma once

#include <string>
#include <string_view>
#include <vector>

// The parts of the report page. A parameter named `text` is escaped; one named `html` is not.
namespace expressdb::idm::html {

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

[[nodiscard]] std::string page(std::string_view title_text, std::string_view contents_html,
                               std::string_view main_html);

} // namespace expressdb::idm::html
