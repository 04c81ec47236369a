#pragma once

#include "core/system/files.hpp"

#include <expressdb/core/schema.hpp>
#include <expressdb/runtime/database.hpp>

#include <condition_variable>
#include <map>
#include <mutex>
#include <thread>

struct MDB_env;
struct MDB_txn;

namespace expressdb::detail {

/// An open LMDB file. A process has one for each file, however often it is opened.
class Environment {
public:
  static std::shared_ptr<Environment> open(const std::filesystem::path& path, OpenMode mode);
  static std::shared_ptr<Environment> temporary();
  [[nodiscard]] static bool has_signature(const std::filesystem::path& path);

  Environment(std::filesystem::path path, FileDescriptor file, bool writable, bool durable);
  Environment(const Environment&) = delete;
  Environment& operator=(const Environment&) = delete;
  ~Environment();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] bool is_writable() const { return writable_; }

  /// Throws the `Error` that an LMDB status stands for, unless it is success.
  void check(int status, std::string_view action) const;

  /// Every transaction that `begin` gives goes to `commit` or `abort`.
  [[nodiscard]] MDB_txn* begin(bool writing);
  void commit(MDB_txn* transaction, std::size_t bytes_written);
  void abort(MDB_txn* transaction) noexcept;

  /// The right to write, which outlasts the LMDB transactions of one import.
  void lock_writer(const std::function<void()>& on_waiting);
  void unlock_writer() noexcept;

  void copy_to(int descriptor);

  /// The dictionary with this checksum, decoded once for all transactions.
  [[nodiscard]] SchemaPtr schema(std::uint64_t checksum, const std::function<SchemaPtr()>& decode);

private:
  int open_with(std::size_t map_size, unsigned flags);
  [[nodiscard]] std::uint64_t file_size() const;
  [[nodiscard]] std::uint64_t used_size() const;
  void resize_file(std::uint64_t size) const;
  void grow_map_if_idle();

  std::filesystem::path path_;
  FileDescriptor file_;
  bool writable_;
  bool durable_;
  std::unique_ptr<MDB_env, void (*)(MDB_env*)> lmdb_;

  std::mutex mutex_;
  std::size_t live_transactions_ = 0;
  std::optional<std::thread::id> writer_;
  std::condition_variable writer_left_;
  std::map<std::uint64_t, SchemaPtr> schemas_;
};

} // namespace expressdb::detail
