#pragma once

#include "core/system/database_file.hpp"
#include "runtime/store/writer_lock.hpp"

#include <expressdb/core/schema.hpp>
#include <expressdb/runtime/database.hpp>

#include <atomic>
#include <map>

struct MDB_env;
struct MDB_txn;

namespace expressdb::detail {

/// An open LMDB file. A process has one for each file, however often it is opened.
class Environment {
public:
  static std::shared_ptr<Environment> open(const std::filesystem::path& path, OpenMode mode);
  static std::shared_ptr<Environment> temporary();
  /// `first`, or what has taken its place through `create_again`.
  static std::shared_ptr<Environment> current(std::shared_ptr<Environment> first);

  Environment(const Environment&) = delete;
  Environment& operator=(const Environment&) = delete;
  ~Environment();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] const DatabaseFile& file() const { return file_; }
  [[nodiscard]] bool is_writable() const { return file_.is_writable() && file_.has_lock_file(); }
  [[nodiscard]] bool is_deleted() const;
  /// Throws `SystemError` if it `is_deleted`.
  void require_named() const;
  /// Throws `UsageError` in the child of a `fork`.
  void require_own_process() const;
  void sync_if_durable() const;
  /// After it was deleted.
  void create_again();
  /// Tells the file from others, also when it is opened again.
  [[nodiscard]] std::uint64_t identity() const { return identity_; }

  /// Throws the `Error` that an LMDB status stands for, unless it is success.
  void check(int status, std::string_view action) const;

  /// Every transaction that `begin` gives goes to `commit` or `abort`.
  [[nodiscard]] MDB_txn* begin(bool writing);
  void commit(MDB_txn* transaction, std::size_t bytes_written);
  void abort(MDB_txn* transaction) noexcept;
  /// Writers do not know of a reader with no lock file. This throws `SystemError` once they may be
  /// reusing its pages.
  void require_not_overtaken(MDB_txn* reader) const;

  /// The right to write, which outlasts the LMDB transactions of one import.
  void lock_writer(const std::function<void()>& on_waiting);
  void unlock_writer() noexcept;
  [[nodiscard]] WriterLock& writer() { return writer_; }

  void copy_to(int descriptor);
  /// For bytes that a transaction has read once and will not need again. Now and then this gives
  /// back the mapped pages, which would otherwise count as the memory of the process.
  void note_passed(std::size_t byte_count);

  /// The dictionary with this checksum, decoded once for all transactions.
  [[nodiscard]] SchemaPtr schema(std::uint64_t checksum, const std::function<SchemaPtr()>& decode);

private:
  Environment(std::filesystem::path path, OpenMode mode, bool durable);
  /// False if it is worth another try.
  [[nodiscard]] bool attach(OpenMode mode, bool is_last_try);
  void map_file();
  int open_with(std::size_t map_size, unsigned flags);
  [[nodiscard]] std::uint64_t used_size() const;
  [[nodiscard]] std::uint64_t last_commit() const;
  void require_whole() const;
  void grow_map_if_idle();

  std::filesystem::path path_;
  DatabaseFile file_;
  bool durable_;
  std::uint64_t identity_;
  std::unique_ptr<MDB_env, void (*)(MDB_env*)> lmdb_;

  std::mutex mutex_;
  std::size_t live_transactions_ = 0;
  std::atomic<std::size_t> passed_bytes_ = 0;
  WriterLock writer_;
  std::map<std::uint64_t, SchemaPtr> schemas_;
  std::shared_ptr<Environment> successor_;
};

} // namespace expressdb::detail
