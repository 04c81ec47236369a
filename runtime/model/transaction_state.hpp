#pragma once

#include "runtime/files/file_store.hpp"
#include "runtime/model/model_state.hpp"

namespace expressdb::detail {

/// The models of a database as one snapshot or write transaction sees them.
///
/// A write transaction is no LMDB transaction. It holds the writer's lock, reads through a
/// snapshot and keeps its changes in memory and temporary files until `commit`. What is written
/// earlier is under a model number that the catalogue does not list yet, or in the `FileStore`.
///
/// Any thread may call it. Once it has ended, only what programs may still refer to is left of it.
class TransactionState : public std::enable_shared_from_this<TransactionState> {
public:
  /// Keeps the transaction from ending, and from being freed, while a call works on it.
  class Pin {
  public:
    explicit Pin(TransactionState& state);
    Pin(const Pin&) = delete;
    Pin& operator=(const Pin&) = delete;
    ~Pin() { --state_->pins_; }

    TransactionState* operator->() const { return state_.get(); }

  private:
    std::shared_ptr<TransactionState> state_;
  };

  /// The transaction and all its models, for this thread alone.
  struct Exclusive {
    std::unique_lock<std::recursive_mutex> lock;
    std::deque<Takeover> models{};
  };

  TransactionState(std::shared_ptr<Environment> environment, bool writing,
                   const std::function<void()>& on_waiting = {});
  TransactionState(const TransactionState&) = delete;
  TransactionState& operator=(const TransactionState&) = delete;
  ~TransactionState();

  [[nodiscard]] Environment& environment() const { return *environment_; }
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] bool has(std::string_view name) const;
  /// With no name, the only one.
  [[nodiscard]] ModelLink model(std::string_view name);

  /// Throws `UsageError` unless a new model may have the name.
  void require_free(const std::string& name, bool replacing = false) const;
  /// A model that belongs to the transaction once it is given to `adopt`.
  [[nodiscard]] std::unique_ptr<ModelState> draft(const std::string& name, SchemaPtr schema);
  /// In place of any model of its name.
  ModelLink adopt(std::unique_ptr<ModelState> model);
  ModelLink create(const std::string& name, SchemaPtr schema);
  void drop(std::string_view name);
  void rename(std::string_view name, const std::string& new_name);

  /// Throws `UsageError` during a visit, naming `action`. The next two need it.
  [[nodiscard]] Exclusive exclusive(std::string_view action);
  /// Frees what killed and failed writers left, so that a loader can reuse the space.
  void prepare_staging();
  /// Lets go of the snapshot, so that the next read sees what was staged.
  void release_reader();

  void before_commit(std::function<void(MutableModel)> check);
  /// Runs the checks and stores the changes. Nothing but the end may follow, and the result keeps
  /// other threads out until then.
  Exclusive store();
  /// These throw `UsageError`, and do nothing, within a callback of the transaction.
  void commit();
  void rollback();
  /// Ends it whatever goes on.
  void end() noexcept;
  /// Where the program keeps the transaction.
  void note_address(const void* address) noexcept;

  /// Throws `UsageError` after the end.
  [[nodiscard]] std::unique_lock<std::recursive_mutex> lock() const;
  /// Needs the lock.
  [[nodiscard]] FileStore& files() { return files_; }

private:
  void require_idle(std::string_view action);
  void run_checks();
  void stage_whole(ModelState& model);
  void write_changes();
  [[nodiscard]] std::map<std::string, ModelNumber>::const_iterator
  find(std::string_view name) const;
  void read_catalogue();
  void write_catalogue(StoreWriter& writer, const std::map<std::string, ModelNumber>& models) const;

  std::shared_ptr<Environment> environment_;
  bool writing_;
  SharedReader reader_;
  std::map<std::string, ModelNumber> committed_;
  std::map<std::string, ModelNumber> catalogue_;
  FileStore files_{reader_, catalogue_};
  ModelNumber next_draft_ = 0;
  bool staging_prepared_ = false;
  std::map<ModelNumber, std::unique_ptr<ModelState>> open_;
  std::vector<std::unique_ptr<ModelState>> dropped_;
  std::vector<std::function<void(MutableModel)>> checks_;
  mutable std::recursive_mutex mutex_;
  std::atomic<unsigned> pins_ = 0;
  bool has_ended_ = false;
};

} // namespace expressdb::detail
