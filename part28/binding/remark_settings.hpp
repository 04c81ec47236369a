#pragma once

#include <string>
#include <string_view>
#include <vector>

// What EXPRESS cannot say about XML travels in remarks, as words of the form `xml:KEY=VALUE` with
// the value percent-encoded. docs/part28.md lists the keys.
namespace expressdb::part28 {

/// The decoded values of one key, in their order.
[[nodiscard]] std::vector<std::string> xml_hints(std::string_view remark, std::string_view key);
/// The first of them, or else `fallback`.
[[nodiscard]] std::string xml_hint(std::string_view remark, std::string_view key,
                                   std::string_view fallback = {});

/// The `xml:name` of a declaration, or else its name without the underscore that follows a
/// reserved word. Throws `InputError` if that is no XML name.
[[nodiscard]] std::string plain_xml_name(std::string_view name, std::string_view remark);

} // namespace expressdb::part28
