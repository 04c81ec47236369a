#pragma once

#include "core/system/files.hpp"

// What no output may replace. `AtomicFile` asks, so no writer has to.
namespace expressdb {

/// Whether the file begins as a database does.
[[nodiscard]] bool starts_as_database(const FileDescriptor& file);
/// Whether it begins as the lock file of a database does.
[[nodiscard]] bool starts_as_lock_file(const FileDescriptor& file);

/// From now on, no output may replace a file that this process has read. That suits a command; a
/// program may well load a file and save it again.
void protect_inputs();
void note_input(const FileDescriptor& file);

/// What an output may replace, beside any plain file that is no input.
enum class Replacing : std::uint8_t { plain_file, input, database };

/// Throws `UsageError` if the path leads to a database, a lock file or a protected input.
void require_replaceable(const std::filesystem::path& path,
                         Replacing allowed = Replacing::plain_file);

} // namespace expressdb
