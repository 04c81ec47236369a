#pragma once

#include <expressdb/core/input.hpp>

#include <string_view>

// What a download, a version control system or a crash leaves in place of a file's content.
namespace expressdb {

/// Says what `text`, the rest of a file from some place on, starts with: a Git LFS pointer, a web
/// page, a merge conflict marker or NUL bytes. Empty if it is none of these.
[[nodiscard]] std::string_view describe_mishap(std::string_view text);

/// Throws `InputError` if the input starts with one of those. It consumes nothing.
void refuse_mishap(Input& input);

} // namespace expressdb
