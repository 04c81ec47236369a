#include "core/text/encoding.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>

namespace expressdb {
namespace {

/// iconv's Shift JIS has a yen sign and an overline in place of backslash and tilde. Windows' has
/// not, and that is what files mean by the name.
std::string as_files_mean(const std::string& encoding) {
  const std::string name = to_upper(encoding);
  const bool is_shift_jis = name == "SJIS" || name == "SHIFT_JIS" || name == "SHIFT-JIS" ||
                            name == "MS_KANJI" || name == "CSSHIFTJIS";
  return is_shift_jis ? "CP932" : encoding;
}

} // namespace

Transcoder::Transcoder(const std::string& encoding)
    : converter_(iconv_open("UTF-8", as_files_mean(encoding).c_str())) {
  if (reinterpret_cast<std::intptr_t>(converter_) == -1) {
    throw UsageError("unknown-encoding",
                     fmt::format("unknown encoding '{}'; `iconv -l` lists the names", encoding));
  }
}

Transcoder::~Transcoder() {
  iconv_close(converter_);
}

bool Transcoder::convert(std::string_view& bytes, std::string& out) {
  while (!bytes.empty()) {
    const std::size_t start = out.size();
    // In steps, since a caller may go on behind each of many bad bytes.
    std::size_t room = std::min<std::size_t>((bytes.size() * 2) + 16, 4096);
    out.resize(start + room);
    char* from = const_cast<char*>(bytes.data());
    char* to = out.data() + start;
    std::size_t left = bytes.size();
    const int failure = iconv(converter_, &from, &left, &to, &room) == SIZE_MAX ? errno : 0;
    out.resize(out.size() - room);
    bytes.remove_prefix(bytes.size() - left);
    if (failure != E2BIG) {
      return failure != EILSEQ;
    }
  }
  return true;
}

std::optional<std::string> detect_wide_encoding(std::string_view start) {
  using namespace std::string_view_literals;
  if (start.size() < 4) {
    return std::nullopt;
  }
  std::string zeros;
  for (const char byte : start.substr(0, 4)) {
    zeros += byte == '\0' ? '0' : 'x';
  }
  if (start.starts_with("\xFF\xFE\0\0"sv) || zeros == "x000") {
    return "UTF-32LE";
  }
  if (start.starts_with("\0\0\xFE\xFF"sv) || zeros == "000x") {
    return "UTF-32BE";
  }
  if (start.starts_with("\xFF\xFE") || zeros == "x0x0") {
    return "UTF-16LE";
  }
  if (start.starts_with("\xFE\xFF") || zeros == "0x0x") {
    return "UTF-16BE";
  }
  return std::nullopt;
}

void append_windows_1252(std::string& utf8, std::string_view bytes) {
  static constexpr std::array<char16_t, 32> from_0x80{
      0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
      0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
      0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
  for (const unsigned char byte : bytes) {
    append_utf8(utf8, byte >= 0x80 && byte < 0xA0 ? from_0x80.at(byte - 0x80U) : byte);
  }
}

DecodedText decode_text(std::string_view bytes, const std::string& file) {
  std::string text;
  if (const auto encoding = detect_wide_encoding(bytes)) {
    if (!Transcoder(*encoding).convert(bytes, text) || !bytes.empty()) {
      const auto line = static_cast<std::uint64_t>(std::ranges::count(text, '\n')) + 1;
      throw InputError("bad-encoding",
                       fmt::format("the file starts as {} but is not valid in it", *encoding),
                       {file, line});
    }
    bytes = text;
  }
  if (bytes.starts_with(utf8_byte_order_mark)) {
    bytes.remove_prefix(utf8_byte_order_mark.size());
  }
  if (is_utf8(bytes)) {
    return {std::string(bytes)};
  }
  std::string converted;
  append_windows_1252(converted, bytes);
  return {std::move(converted), true};
}

} // namespace expressdb
