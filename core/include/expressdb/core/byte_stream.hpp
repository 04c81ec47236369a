#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace expressdb {

/// Gives its next bytes on each call, at most `size`, and returns their count: 0 at the end.
using ByteStream = std::function<std::size_t(char* buffer, std::size_t size)>;

/// The bytes as they are: unlike `Input`, this unpacks nothing. Throws `SystemError` if the file
/// cannot be opened.
[[nodiscard]] ByteStream stream_file(const std::filesystem::path& path);
[[nodiscard]] ByteStream stream_text(std::string text);

/// Passes all that is left of a stream to `take`, in pieces.
void drain(const ByteStream& stream, const std::function<void(std::string_view)>& take);

} // namespace expressdb
