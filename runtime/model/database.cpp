#include "core/system/atomic_file.hpp"
#include "runtime/model/transaction_state.hpp"

namespace expressdb {

Snapshot::Snapshot(std::shared_ptr<detail::TransactionState> state) : state_(std::move(state)) {
  if (state_) {
    state_->note_address(this);
  }
}

Snapshot::Snapshot(Snapshot&& other) noexcept : Snapshot(std::move(other.state_)) {}

Snapshot& Snapshot::operator=(Snapshot&& other) noexcept {
  std::shared_ptr<detail::TransactionState> taken = std::move(other.state_);
  const Snapshot ended(std::exchange(state_, std::move(taken)));
  if (state_) {
    state_->note_address(this);
  }
  return *this;
}

Snapshot::~Snapshot() {
  if (state_) {
    state_->end();
  }
}

detail::TransactionState& Snapshot::state() const {
  if (!state_) {
    throw UsageError("expired-handle", "the transaction is over");
  }
  return *state_;
}

void Snapshot::end() {
  if (state_) {
    state_->rollback();
  }
}

std::vector<std::string> Snapshot::model_names() const {
  return state().names();
}

bool Snapshot::has_model(std::string_view name) const {
  return state().has(name);
}

Model Snapshot::model(std::string_view name) const {
  return Model(state().model(name));
}

MutableModel Transaction::model(std::string_view name) const {
  return MutableModel(state().model(name));
}

MutableModel Transaction::create_model(const std::string& name, SchemaPtr schema) {
  return MutableModel(state().create(name, std::move(schema)));
}

void Transaction::drop_model(std::string_view name) {
  state().drop(name);
}

void Transaction::rename_model(std::string_view name, const std::string& new_name) {
  state().rename(name, new_name);
}

void Transaction::before_commit(std::function<void(MutableModel)> check) {
  state().before_commit(std::move(check));
}

void Transaction::commit() {
  state().commit();
}

Database Database::open(const std::filesystem::path& path, OpenMode mode) {
  Database database(detail::Environment::open(path, mode), mode);
  // Reading the catalogue shows at once whether the file is ours.
  static_cast<void>(database.read());
  return database;
}

Database Database::temporary() {
  return {detail::Environment::temporary(), OpenMode::existing};
}

bool Database::recognises(const std::filesystem::path& path) {
  const FileDescriptor file = open_if_regular(path);
  return file && starts_as_database(file);
}

Snapshot Database::read() const {
  return Snapshot(std::make_shared<detail::TransactionState>(
      detail::Environment::current(environment_), false));
}

Transaction Database::write(const std::function<void()>& on_waiting) const {
  const Place place{environment_->path().string()};
  if (mode_ == OpenMode::read_only) {
    throw UsageError("read-only", "the database was opened for reading only", place);
  }
  for (;;) {
    const auto environment = detail::Environment::current(environment_);
    if (!environment->is_writable()) {
      throw SystemError("read-only", "cannot write to the database or to the lock file beside it",
                        place);
    }
    Transaction transaction(
        std::make_shared<detail::TransactionState>(environment, true, on_waiting));
    // A first import that fails removes the file, for which this may have been waiting.
    if (mode_ != OpenMode::create_if_missing || !environment->is_deleted() ||
        !transaction.model_names().empty()) {
      environment->require_named();
      return transaction;
    }
    environment->create_again();
  }
}

void Database::backup(const std::filesystem::path& target, Overwrite overwrite) const {
  const auto environment = detail::Environment::current(environment_);
  const Place place{target.string()};
  const std::optional<FileStatus> existing = status_at(target);
  if (existing && existing->identity == environment->file().descriptor().status().identity) {
    throw UsageError("same-file", "a backup cannot take the place of its database", place);
  }
  const bool is_restore = recognises(target);
  if (is_restore && overwrite != Overwrite::database) {
    throw UsageError("output-is-database",
                     "this is a database; to replace it, use --replace (Overwrite::database)",
                     place);
  }
  AtomicFile copy(target, {.replacing = is_restore ? Replacing::database : Replacing::plain_file,
                           .permissions_from = environment->file().real_path()});
  copy.fill([&](int descriptor) { environment->copy_to(descriptor); });
  // Nobody can open the old file until it has lost its name.
  std::optional<DatabaseFile> replaced;
  if (is_restore &&
      (!replaced.emplace(target, false).begin_opening() || replaced->has_other_users())) {
    throw SystemError(
        "database-in-use",
        "this database is in use; it can be replaced when every program has closed it", place);
  }
  copy.commit();
}

} // namespace expressdb
