#include "core/io/mishap.hpp"

#include "core/text/encoding.hpp"
#include "core/text/text.hpp"

#include <algorithm>
#include <array>

namespace expressdb {
namespace {

constexpr std::size_t telling_size = std::size_t{16} << 10;

bool starts_conflict_marker(std::string_view text) {
  constexpr std::size_t size = 7;
  return text.size() >= size && std::string_view("<|=>").find(text[0]) != std::string_view::npos &&
         std::min(text.find_first_not_of(text[0]), text.size()) == size &&
         (text.size() == size || is_space(text[size]));
}

bool starts_web_page(std::string_view text) {
  while (text.starts_with("<?") || text.starts_with("<!--")) {
    const std::string_view closer = text[1] == '?' ? "?>" : "-->";
    const std::size_t end = text.find(closer);
    text = end == std::string_view::npos ? "" : trim(text.substr(end + closer.size()));
  }
  // The last two are a browser's single-file archive and the data behind one of GitHub's pages.
  constexpr std::array<std::string_view, 6> openings{
      "<!doctype html", "<html", "<head", "<body", "from: <saved by", "{\"payload\""};
  return std::ranges::any_of(openings, [&](std::string_view opening) {
    return text.size() > opening.size() && !is_letter(text[opening.size()]) &&
           equal_ignoring_case(text.substr(0, opening.size()), opening);
  });
}

} // namespace

std::string_view describe_mishap(std::string_view text) {
  using namespace std::string_view_literals;
  if (text.starts_with(utf8_byte_order_mark)) {
    text.remove_prefix(utf8_byte_order_mark.size());
  }
  text = trim(text);
  if (text.starts_with('\0') && text.find_first_not_of("\0\r\n"sv) == std::string_view::npos) {
    return "the file is cut short here and padded with NUL bytes, as after a crash or a broken "
           "copy";
  }
  if (text.starts_with("\0\0\0\0"sv)) {
    return "NUL bytes stand in place of the text here, as after a crash or a broken copy";
  }
  if (text.starts_with("version https://git-lfs.") || text.starts_with("version https://hawser.")) {
    return "this is a Git LFS pointer, not the file itself; get that with `git lfs pull`";
  }
  if (starts_conflict_marker(text)) {
    return "this is a merge conflict marker; resolve the conflict first";
  }
  if (starts_web_page(text.substr(0, telling_size)) || text == "404: Not Found") {
    return "this is a saved web page, not the file itself; download the raw file";
  }
  return {};
}

void refuse_mishap(Input& input) {
  const std::string_view mishap = describe_mishap(input.peek(telling_size));
  if (!mishap.empty()) {
    throw InputError("not-data", std::string(mishap), {input.name(), 1});
  }
}

} // namespace expressdb
