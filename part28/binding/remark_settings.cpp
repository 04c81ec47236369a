#include "part28/binding/remark_settings.hpp"

#include "core/text/text.hpp"
#include "xml/tree.hpp"

#include <fmt/core.h>

namespace expressdb::part28 {

std::vector<std::string> xml_hints(std::string_view remark, std::string_view key) {
  std::vector<std::string> values;
  const std::string lead = "xml:" + std::string(key) + "=";
  for (std::size_t at = remark.find(lead); at != std::string_view::npos;
       at = remark.find(lead, at)) {
    const bool starts_word = at == 0 || is_space(remark[at - 1]);
    std::string value;
    for (at += lead.size(); at < remark.size() && !is_space(remark[at]); ++at) {
      if (remark[at] == '%' && at + 2 < remark.size() && hex_value(remark[at + 1]) >= 0 &&
          hex_value(remark[at + 2]) >= 0) {
        value += static_cast<char>((hex_value(remark[at + 1]) * 16) + hex_value(remark[at + 2]));
        at += 2;
      } else {
        value += remark[at];
      }
    }
    if (starts_word) {
      values.push_back(std::move(value));
    }
  }
  return values;
}

std::string xml_hint(std::string_view remark, std::string_view key, std::string_view fallback) {
  const std::vector<std::string> values = xml_hints(remark, key);
  return values.empty() ? std::string(fallback) : values.front();
}

std::string plain_xml_name(std::string_view name, std::string_view remark) {
  std::string plain =
      xml_hint(remark, "name", name.substr(0, name.size() - (name.ends_with('_') ? 1 : 0)));
  if (!xml::is_name(plain)) {
    throw InputError("xml-name", fmt::format("'{}' cannot be the XML name of {}", plain, name));
  }
  return plain;
}

} // namespace expressdb::part28
