#include "core/system/output_guard.hpp"

#include <unistd.h>

#include <atomic>
#include <mutex>
#include <set>

namespace expressdb {
namespace {

bool has_lmdb_magic(const FileDescriptor& file, off_t offset) {
  std::uint32_t found = 0;
  return pread(file.get(), &found, sizeof found, offset) == sizeof found && found == 0xBEEFC0DE;
}

/// A database that is not open may have no lock file yet.
bool names_lock_file(std::string_view name) {
  constexpr std::string_view suffix = "-lock";
  return name.ends_with(suffix) &&
         starts_as_database(open_if_regular(name.substr(0, name.size() - suffix.size())));
}

struct Inputs {
  std::atomic<bool> are_protected = false;
  std::mutex mutex;
  std::set<FileIdentity> identities;
};

Inputs& inputs() {
  // Never destroyed: a static object may write a file as it ends.
  static auto* const all = new Inputs;
  return *all;
}

} // namespace

bool starts_as_database(const FileDescriptor& file) {
  constexpr off_t page_header = 16;
  return has_lmdb_magic(file, page_header);
}

bool starts_as_lock_file(const FileDescriptor& file) {
  return has_lmdb_magic(file, 0);
}

void protect_inputs() {
  inputs().are_protected = true;
}

void note_input(const FileDescriptor& file) {
  // A deleted file's identity may go to a new one.
  if (inputs().are_protected && file.status().name_count != 0) {
    const std::scoped_lock lock(inputs().mutex);
    inputs().identities.insert(file.status().identity);
  }
}

void require_replaceable(const std::filesystem::path& path, Replacing allowed) {
  const FileDescriptor file = open_if_regular(path);
  if (names_lock_file(link_target(path).native()) || starts_as_lock_file(file)) {
    throw UsageError("output-is-database",
                     "this is the lock file of a database, which no output will replace",
                     {path.string()});
  }
  if (!file) {
    return;
  }
  if (starts_as_database(file) && allowed != Replacing::database) {
    throw UsageError("output-is-database", "this is a database, which no output will replace",
                     {path.string()});
  }
  const std::scoped_lock lock(inputs().mutex);
  if (allowed != Replacing::input && inputs().identities.contains(file.status().identity)) {
    throw UsageError("output-is-input",
                     "this file is an input of the command; give the output another name",
                     {path.string()});
  }
}

} // namespace expressdb
