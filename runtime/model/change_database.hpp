#pragma once

#include <expressdb/runtime/database.hpp>

namespace expressdb {

/// Runs `change` in a write transaction and commits. A database that it had to create is removed
/// again if that fails or the process is interrupted.
void change_database(const std::filesystem::path& path, OpenMode mode,
                     const std::function<void()>& on_waiting,
                     const std::function<void(Transaction&)>& change);

} // namespace expressdb
