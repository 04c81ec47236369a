#include "python/native/store.hpp"

#include "runtime/model/transaction_state.hpp"

#include <set>

namespace expressdb::python {
namespace {

std::set<Store*>& live_stores() {
  static auto* const stores = new std::set<Store*>;
  return *stores;
}

} // namespace

Store::Store(std::shared_ptr<Document> document) : document_(std::move(document)) {
  live_stores().insert(this);
}

Store::Store(Database database) : database_(std::move(database)) {
  live_stores().insert(this);
}

Store::~Store() {
  live_stores().erase(this);
  close();
}

void Store::require_open() const {
  if (database_ && is_inherited_) {
    throw UsageError("inherited-database", "the database was opened before a fork; open it again");
  }
  if (!document_ && !database_) {
    throw UsageError("closed", "the model or its database was closed");
  }
}

std::shared_ptr<OpenModel> Store::open(const std::string& name) {
  require_open();
  if (const auto known = models_.find(name); known != models_.end()) {
    return known->second;
  }
  const HeldModel held = document_
                             ? HeldModel{document_, document_->model()}
                             : HeldModel{snapshot(), MutableModel(snapshot()->model(name).link())};
  return models_[name] = std::make_shared<OpenModel>(OpenModel{held, held.model.schema()});
}

Database Store::database() const {
  require_open();
  if (!database_) {
    throw UsageError("not-a-database",
                     "this model is in no database, and can be changed at any time; "
                     "write(path) saves it");
  }
  return *database_;
}

std::shared_ptr<Transaction> Store::transaction() const {
  require_open();
  if (!transaction_) {
    throw UsageError("read-only", "a database can be changed only within `with db.write():`");
  }
  return transaction_;
}

std::shared_ptr<Snapshot> Store::snapshot() {
  const Database own = database();
  if (!transaction_ && !snapshot_) {
    snapshot_ = std::make_shared<Snapshot>(own.read());
  }
  return transaction_ ? transaction_ : snapshot_;
}

void Store::use(std::shared_ptr<Transaction> transaction) {
  transaction_ = std::move(transaction);
  snapshot_.reset();
  forget_models();
}

void Store::forget_models() {
  for (const auto& [name, model] : std::exchange(models_, {})) {
    model->is_current = false;
  }
}

void Store::close() {
  // Streams of rows may still hold it.
  if (transaction_) {
    transaction_->state().end();
  }
  use(nullptr);
  pin_.reset();
  document_.reset();
  database_.reset();
}

void Store::prepare_for_fork() {
  for (Store* store : live_stores()) {
    if (!store->document_ || store->is_inherited_) {
      continue;
    }
    const Model model = store->document_->model();
    // A child cannot begin to read, so the document's own reader must have begun.
    static_cast<void>(model.partition(SIZE_MAX));
    if (!store->pin_) {
      const auto transaction = std::static_pointer_cast<detail::TransactionState>(
          model.link().state().transaction.lock());
      const auto reader = std::make_shared<detail::SharedReader>(transaction->environment());
      reader->use([](const auto&) {});
      store->pin_ = reader;
    }
  }
}

void Store::disown_databases() {
  for (Store* store : live_stores()) {
    store->is_inherited_ = true;
    if (store->database_) {
      store->use(nullptr);
    }
  }
}

std::shared_ptr<OpenModel> ModelHandle::open_to_change() {
  if (!store_->document()) {
    static_cast<void>(store_->transaction());
  }
  return open();
}

ModelHandle handle_of(Document document) {
  return {std::make_shared<Store>(std::make_shared<Document>(std::move(document))), {}};
}

} // namespace expressdb::python
