#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/runtime/model.hpp>

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace expressdb {

namespace detail {
class Environment;
class TransactionState;
} // namespace detail

/// The database as it was when this began, whatever is committed meanwhile. Its handles end with
/// it. Keep it short: while it lasts, the space that writers free is not reused.
class Snapshot {
public:
  Snapshot(Snapshot&& other) noexcept;
  Snapshot& operator=(Snapshot&& other) noexcept;
  ~Snapshot();

  /// Sorted.
  [[nodiscard]] std::vector<std::string> model_names() const;
  [[nodiscard]] bool has_model(std::string_view name) const;
  /// With no name, the only model; a companion `x/y` of a model `x` does not count.
  /// Throws `UsageError`, listing the models, if there is no such.
  [[nodiscard]] Model model(std::string_view name = {}) const;

  [[nodiscard]] detail::TransactionState& state() const;

protected:
  friend class Database;
  explicit Snapshot(std::shared_ptr<detail::TransactionState> state);
  void end();

private:
  std::shared_ptr<detail::TransactionState> state_;
};

/// The one writer of a database. It sees its own changes, and others see all or none of them.
/// Leaving its scope without `commit` rolls back.
class Transaction : public Snapshot {
public:
  [[nodiscard]] MutableModel model(std::string_view name = {}) const;
  /// Throws `UsageError` if the name is taken.
  MutableModel create_model(const std::string& name, SchemaPtr schema);
  void drop_model(std::string_view name);
  /// Handles to the model stay valid.
  void rename_model(std::string_view name, const std::string& new_name);

  /// Has `commit` call `check` with each model that changed. If that throws, nothing is stored.
  void before_commit(std::function<void(MutableModel)> check);

  /// Returns once the changes are on the disk. The transaction is over, even if this throws. Only
  /// within one of its callbacks do this and `rollback` throw `UsageError` and leave it open.
  void commit();
  void rollback() { end(); }

private:
  friend class Database;
  using Snapshot::Snapshot;
};

enum class OpenMode : std::uint8_t { create_if_missing, existing, read_only };

/// What a backup may take the place of. A database must not be in use.
enum class Overwrite : std::uint8_t { plain_file, database };

/// A file of named models. Copies share the open file, and any thread may use them.
class Database {
public:
  /// Throws `InputError` if the file is no database, is cut short or has a newer format.
  static Database open(const std::filesystem::path& path,
                       OpenMode mode = OpenMode::create_if_missing);
  /// A database under `$TMPDIR` that leaves nothing behind.
  static Database temporary();
  /// Whether the file begins as a database does.
  [[nodiscard]] static bool recognises(const std::filesystem::path& path);

  [[nodiscard]] Snapshot read() const;
  /// Waits for any other writer, after calling `on_waiting`. Throws `UsageError` if that writer is
  /// this thread, and has not been handed to another.
  [[nodiscard]] Transaction write(const std::function<void()>& on_waiting = {}) const;

  /// Checks every checksum, and the indexes and totals against the records. Empty if all is well.
  [[nodiscard]] std::vector<Diagnostic> verify() const;
  /// Writes a compact copy of the committed state, while others read and write. A new file has
  /// the database's owner and mode.
  void backup(const std::filesystem::path& target,
              Overwrite overwrite = Overwrite::plain_file) const;

private:
  Database(std::shared_ptr<detail::Environment> environment, OpenMode mode)
      : environment_(std::move(environment)), mode_(mode) {}

  std::shared_ptr<detail::Environment> environment_;
  OpenMode mode_;
};

} // namespace expressdb
