#pragma once

#include "python/native/binding.hpp"

#include <expressdb/exchange/document.hpp>
#include <expressdb/ifc/project.hpp>
#include <expressdb/runtime/merge.hpp>

#include <map>

namespace expressdb::python {

/// A model, and what keeps it in memory whatever Python does meanwhile. It needs no GIL.
struct HeldModel {
  std::shared_ptr<void> owner;
  MutableModel model;
};

/// Where the instances of one shape have an attribute.
struct Slot {
  AttributeId original = no_id;
  /// Among the values of a record; `no_id` if it is computed, or the record is too short.
  std::uint32_t position = no_id;
  bool is_stored = false;
  TypeId type = no_id;
};

/// What is looked up once for all instances of a shape.
struct ShapeFacts {
  nb::object name;
  /// From names, as programs have written them, to positions in `slots`.
  nb::dict known;
  std::vector<Slot> slots;
  /// From the names that `is_a` was given to its answers.
  nb::dict kinds;
};

/// A model in one snapshot or transaction.
struct OpenModel {
  HeldModel held;
  SchemaPtr schema;
  bool is_current = true;
  /// By `Shape::id`.
  std::vector<std::shared_ptr<ShapeFacts>> shapes{};
  /// From the names of defined types as they are stored to the schema's spelling, and their ids.
  std::map<std::string, std::pair<nb::object, DefinedTypeId>, std::less<>> type_names{};
  std::optional<ifc::Project> project{};
  /// What `add` has copied into it, by the model that it came from.
  std::map<detail::ModelLink, IdMap> copies{};
};

/// A document, or a database with its present snapshot or transaction. The GIL guards it.
class Store {
public:
  explicit Store(std::shared_ptr<Document> document);
  explicit Store(Database database);
  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;
  ~Store();

  [[nodiscard]] std::shared_ptr<OpenModel> open(const std::string& name);
  /// These throw `UsageError` if it has none.
  [[nodiscard]] Database database() const;
  [[nodiscard]] std::shared_ptr<Transaction> transaction() const;
  [[nodiscard]] std::shared_ptr<Snapshot> snapshot();
  /// Null for a database.
  [[nodiscard]] std::shared_ptr<Document> document() const { return document_; }
  [[nodiscard]] bool is_writing() const { return transaction_ != nullptr; }

  /// Null goes back to reading, from the latest commit.
  void use(std::shared_ptr<Transaction> transaction);
  /// For when models were replaced or dropped.
  void forget_models();
  void close();

  /// The child of a `fork` may go on reading a document, but has no part in a database's locks.
  static void prepare_for_fork();
  static void disown_databases();

private:
  void require_open() const;

  std::shared_ptr<Document> document_;
  /// Keeps the pages that a child may be reading from being reused.
  std::shared_ptr<void> pin_;
  std::optional<Database> database_;
  std::shared_ptr<Snapshot> snapshot_;
  std::shared_ptr<Transaction> transaction_;
  std::map<std::string, std::shared_ptr<OpenModel>> models_;
  bool is_inherited_ = false;
};

/// A model by its name, through all the transactions of its store.
class ModelHandle {
public:
  ModelHandle(std::shared_ptr<Store> store, std::string name)
      : store_(std::move(store)), name_(std::move(name)) {}

  [[nodiscard]] std::shared_ptr<OpenModel> open() {
    std::shared_ptr<OpenModel> model = open_.lock();
    if (!model || !model->is_current) [[unlikely]] {
      model = store_->open(name_);
      open_ = model;
    }
    return model;
  }
  /// Throws `UsageError` for a model of a database that is not being written.
  [[nodiscard]] std::shared_ptr<OpenModel> open_to_change();
  [[nodiscard]] HeldModel hold() { return open()->held; }

  [[nodiscard]] Store& store() const { return *store_; }
  [[nodiscard]] bool is(const ModelHandle& other) const {
    return store_ == other.store_ && name_ == other.name_;
  }

private:
  std::shared_ptr<Store> store_;
  std::string name_;
  std::weak_ptr<OpenModel> open_;
};

[[nodiscard]] ModelHandle handle_of(Document document);

} // namespace expressdb::python
