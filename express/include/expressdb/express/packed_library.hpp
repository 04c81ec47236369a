#pragma once

#include <expressdb/express/library.hpp>

namespace expressdb::express {

/// Every schema of a library, compiled, as bytes that can be sent to another machine.
[[nodiscard]] std::string
pack_library(const LibraryFolders& folders = LibraryFolders::from_environment());

/// Chooses as that library's `resolver` does, and reads no file.
[[nodiscard]] SchemaResolver packed_resolver(std::string_view pack);

} // namespace expressdb::express
