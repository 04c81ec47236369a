#pragma once

#include "runtime/model/id_list.hpp"
#include "runtime/model/list_edits.hpp"
#include "runtime/model/model_use.hpp"
#include "runtime/model/record_format.hpp"
#include "runtime/model/shape_table.hpp"
#include "runtime/model/type_check.hpp"
#include "runtime/store/tables.hpp"

#include <deque>
#include <set>

namespace expressdb::detail {

/// A shape as it is stored.
struct ShapeTotal {
  std::vector<ShapePart> parts;
  bool is_complex = false;
  std::uint64_t count = 0;
};

/// The small facts of a model, read when it is opened.
struct Totals {
  bool has_schema = false;
  std::uint64_t schema_checksum = 0;
  InstanceId next_id = 1;
  std::vector<ShapeTotal> shapes;
  std::vector<AttributeId> indexed;
  std::map<std::string, std::string> properties;
};

/// Instances that expressions constructed.
struct Transients {
  std::map<std::vector<EntityId>, Shape> shapes;
  std::map<std::pair<const Shape*, std::string>, InstanceId> ids;
  std::deque<Record> records;
};

/// One model as a transaction sees it.
class ModelState {
public:
  /// A new, empty model.
  ModelState(SharedReader& reader, ModelNumber number, SchemaPtr schema,
             ModelNumber first_number = 0);
  /// One that is stored.
  static std::unique_ptr<ModelState> open(SharedReader& reader, ModelNumber number);
  ModelState(const ModelState&) = delete;
  ModelState& operator=(const ModelState&) = delete;
  ~ModelState();

  [[nodiscard]] ModelLink link() const { return {lifeline_, lifeline_->generation}; }
  [[nodiscard]] Lifeline& lifeline() const { return *lifeline_; }
  [[nodiscard]] const std::string& name() const { return *name_; }
  void set_name(const std::string& name) { name_ = &lasting_text(name); }
  [[nodiscard]] ModelNumber number() const { return number_; }
  [[nodiscard]] const SchemaPtr& schema() const { return shapes.schema(); }
  /// Throws `UsageError` if the model has none.
  [[nodiscard]] const Schema& required_schema() const;
  [[nodiscard]] const TypeCheck& type_check();
  [[nodiscard]] const FileHeader& header();
  void set_header(FileHeader header);

  [[nodiscard]] Record decode(InstanceId id, std::string_view bytes) const {
    const Record stored = decode_stored(id, bytes);
    return list_edits.has_removals() ? list_edits.applied(stored) : stored;
  }
  [[nodiscard]] std::optional<Record> record(InstanceId id);
  /// Throws `InputError` if there is none.
  [[nodiscard]] Record required_record(InstanceId id);
  /// Likewise, but its long lists may still have the references that `list_edits` has removed.
  [[nodiscard]] Record stored_record(InstanceId id);
  /// A value of such a record, as it should be.
  [[nodiscard]] ValueView value(const Record& stored, std::uint32_t position) const {
    return list_edits.has_removals() && list_edits.has_removals({stored.id, position})
               ? list_edits.applied(stored).values[position]
               : stored.values[position];
  }
  [[nodiscard]] IndexTable& index(Table table) { return *indexes_.of(table); }
  [[nodiscard]] std::uint64_t count(const Shape& shape) const {
    return shape.id < counts.size() ? counts[shape.id] : 0;
  }

  /// Throws `UsageError` in a snapshot.
  void require_writable() const;
  /// Likewise; otherwise notes that there is something to commit, and
  /// moves earlier changes to the disk if they have outgrown `change_budget`.
  void begin_change();
  /// Stores a record, whose shape is this model's, in place of any of its number.
  void put(const Record& record);
  void erase(InstanceId id);
  /// Enters a record in the indexes and totals, or takes it out.
  void account(const Record& record, bool present);
  /// Runs steps that belong together. If they throw, the transaction cannot be committed.
  template <class Steps>
  void whole_or_torn(const Steps& steps) {
    const bool was_torn = std::exchange(is_torn_, true);
    steps();
    is_torn_ = was_torn;
  }

  /// Whether the next two can take that value of a stored record. `begin_change`, which may shorten
  /// a list, comes before all three.
  [[nodiscard]] bool is_long_list(const Record& stored, std::uint32_t position) const;
  void append_to_long_list(ListEdits::Place place, ValueView element);
  /// The list is flat, and refers to `target`.
  void remove_from_long_list(ListEdits::Place place, InstanceId target);
  [[nodiscard]] bool refers_to(const Record& source, std::uint32_t position, InstanceId target);

  [[nodiscard]] bool has_changes() const { return revision != 0; }
  /// The first step of a commit. Returns whether the changes are so many that `write_whole`
  /// should come next: LMDB holds all that one of its transactions writes in memory.
  [[nodiscard]] bool prepare_commit();
  /// Gives the blocks of all records and indexes under a new number, which the model then has.
  void write_whole(ModelNumber number, const BlockSink& sink);
  void write_changes(StoreWriter& writer);
  /// For when the reader is released.
  void forget_blocks();
  /// Its handles throw from now on.
  void expire() noexcept;
  /// Frees all but the small things to which a program may still have references.
  void shed();

  /// What keeps this alive.
  std::weak_ptr<void> transaction;
  ShapeTable shapes;
  /// By shape; it may be shorter than the table.
  std::vector<std::uint64_t> counts;
  InstanceId next_id = 1;
  std::vector<AttributeId> indexed;
  std::map<std::string, std::string> properties;
  RecordTable records;
  ListEdits list_edits;
  PendingLists pending_lists;
  /// Where a search for any referrer of an instance last found one, so that it need not pass all
  /// those that were erased.
  std::unordered_map<InstanceId, InstanceId> referrer_hints;
  /// The bytes of memory that changes may take.
  std::size_t change_budget = std::size_t{24} << 20;
  bool is_writable = false;
  /// Whether this transaction read it from a file.
  bool is_loaded = false;
  std::uint64_t revision = 0;
  /// Counts the times that its records moved in memory without changing.
  std::uint64_t cache_epoch = 0;

  /// Guards the header and the transients, which readers fill.
  std::mutex mutex;
  Transients transients;
  std::mutex attaching;
  std::atomic<void*> attachment_address = nullptr;
  std::shared_ptr<void> attachment;

private:
  [[nodiscard]] Record decode_stored(InstanceId id, std::string_view bytes) const {
    return record_format::decode(id, shapes.at(record_format::shape_id(bytes)), bytes);
  }
  [[nodiscard]] Record required_transient(InstanceId id);
  void note_entry(Table table, const Triple& entry, bool present);
  /// For records of one shape: only what differs, so that an edit rewrites few blocks.
  void account_difference(const Record& old, const Record& now);
  /// The stored record, once it has no line.
  [[nodiscard]] Record begin_list_edit(InstanceId id);
  void settle(InstanceId id);
  void settle_lists();
  void spill();

  SharedReader& reader_;
  ModelNumber number_;
  /// That which it had before any `write_whole`, and by which its values are known.
  ModelNumber first_number_;
  Lifeline* lifeline_;
  std::atomic<const std::string*> name_ = nullptr;
  /// Set by a change that threw halfway, after which the indexes may disagree with the records.
  bool is_torn_ = false;
  PerIndex<std::optional<IndexTable>> indexes_;
  /// Of the stored dictionary; nothing until it is stored.
  std::optional<std::uint64_t> schema_checksum_;
  std::optional<FileHeader> header_;
  bool header_changed_ = false;
  std::optional<TypeCheck> type_check_;
  bool is_written_whole_ = false;
  ByteBuffer encoded_;
};

} // namespace expressdb::detail
