#include "runtime/model/model_state.hpp"

#include "core/dictionary/archive.hpp"
#include "core/values/value_origin.hpp"
#include "runtime/model/header_format.hpp"
#include "runtime/model/indexing.hpp"

#include <fmt/core.h>

namespace expressdb {

void fields(auto& archive, Is<ShapePart> auto& part) {
  archive(part.name, part.value_count);
}

namespace detail {

void fields(auto& archive, Is<ShapeTotal> auto& shape) {
  archive(shape.parts, shape.is_complex, shape.count);
}
void fields(auto& archive, Is<Totals> auto& totals) {
  archive(totals.has_schema, totals.schema_checksum, totals.next_id, totals.shapes, totals.indexed,
          totals.properties);
}

namespace {

std::uint32_t model_origin(const Environment& environment, ModelNumber number) {
  const std::uint64_t hash = FileIdentity{environment.identity(), number}.hash();
  return std::max(static_cast<std::uint32_t>(hash), ValueOrigin::several + 1);
}

std::string_view stored_part(SharedReader& reader, ModelNumber model, Table table) {
  const auto block = reader.use([&](StoreReader& store) { return store.seek({model, table}); });
  if (!block) {
    throw_damaged("a part of a model is missing");
  }
  return reader.checked_payload(*block);
}

} // namespace

void throw_out_of_range(std::size_t index, std::size_t size) {
  throw UsageError("out-of-range", fmt::format("there is no element {} among {}", index, size));
}

ModelState::ModelState(SharedReader& reader, ModelNumber number, SchemaPtr schema,
                       ModelNumber first_number)
    : shapes(std::move(schema)), indexed(unique_attributes(shapes.schema().get())),
      records(reader, number), reader_(reader), number_(number),
      first_number_(first_number != 0 ? first_number : number),
      lifeline_(Lifeline::acquire(this, model_origin(reader.environment(), first_number_))) {
  for (const Table table : index_tables) {
    indexes_.of(table).emplace(reader, number, table);
  }
}

std::unique_ptr<ModelState> ModelState::open(SharedReader& reader, ModelNumber number) {
  Totals totals;
  ArchiveReader archive(stored_part(reader, number, Table::totals));
  archive(totals);
  ModelNumber first_number = number;
  if (!archive.at_end()) {
    archive(first_number);
  }
  SchemaPtr schema;
  if (totals.has_schema) {
    schema = reader.environment().schema(totals.schema_checksum, [&] {
      return deserialize_schema(stored_part(reader, number, Table::schema));
    });
  }
  auto state = std::make_unique<ModelState>(reader, number, std::move(schema), first_number);
  state->schema_checksum_ = totals.schema_checksum;
  state->next_id = totals.next_id;
  state->indexed = std::move(totals.indexed);
  state->properties = std::move(totals.properties);
  for (const ShapeTotal& shape : totals.shapes) {
    state->shapes.intern(shape.parts, shape.is_complex);
    state->counts.push_back(shape.count);
  }
  return state;
}

ModelState::~ModelState() {
  attachment.reset();
  lifeline_->release();
}

void ModelState::expire() noexcept {
  try {
    pending_lists.complete(*this);
  } catch (...) { // NOLINT(bugprone-empty-catch): such a list throws when it is used
  }
  lifeline_->expire();
}

void ModelState::shed() {
  attachment.reset();
  type_check_.reset();
  list_edits.clear();
  encoded_ = {};
  records.discard_changes();
  for (const Table table : index_tables) {
    index(table).discard_changes();
  }
}

const Schema& ModelState::required_schema() const {
  if (!schema()) {
    throw UsageError("no-schema", fmt::format("model '{}' was read without its schema, which this "
                                              "needs",
                                              name()));
  }
  return *schema();
}

const TypeCheck& ModelState::type_check() {
  if (!type_check_) {
    type_check_.emplace(required_schema());
  }
  return *type_check_;
}

const FileHeader& ModelState::header() {
  const std::scoped_lock lock(mutex);
  if (!header_) {
    header_ = decode_header(stored_part(reader_, number_, Table::header));
  }
  return *header_;
}

void ModelState::set_header(FileHeader header) {
  begin_change();
  header_ = std::move(header);
  header_changed_ = true;
}

std::optional<Record> ModelState::record(InstanceId id) {
  if (id > max_instance_id) {
    const std::scoped_lock lock(mutex);
    const std::uint64_t position = id - max_instance_id - 1;
    return position < transients.records.size() ? std::optional(transients.records[position])
                                                : std::nullopt;
  }
  const std::string_view bytes = records.find(id);
  return bytes.empty() ? std::nullopt : std::optional(decode(id, bytes));
}

[[gnu::flatten]] Record ModelState::required_record(InstanceId id) {
  const std::string_view bytes = id <= max_instance_id ? records.find(id) : std::string_view();
  return bytes.empty() ? required_transient(id) : decode(id, bytes);
}

[[gnu::flatten]] Record ModelState::stored_record(InstanceId id) {
  const std::string_view bytes = id <= max_instance_id ? records.find(id) : std::string_view();
  return bytes.empty() ? required_transient(id) : decode_stored(id, bytes);
}

[[gnu::noinline]] Record ModelState::required_transient(InstanceId id) {
  const std::optional<Record> found = record(id);
  if (!found) {
    throw InputError("no-such-instance", fmt::format("model '{}' has no instance #{}", name(), id));
  }
  return *found;
}

bool ModelState::prepare_commit() {
  if (is_torn_) {
    throw SystemError("unfinished-change",
                      fmt::format("a change to model '{}' failed halfway, so the transaction "
                                  "cannot be committed",
                                  name()));
  }
  settle_lists();
  std::uint64_t spilled = records.changes().spilled_bytes();
  for (const Table table : index_tables) {
    spilled += index(table).changes().spilled_bytes();
  }
  // A far larger model would take longer to copy than the changes took to make.
  return spilled != 0 && 16 * spilled >= records.stored_bytes();
}

void ModelState::write_whole(ModelNumber number, const BlockSink& sink) {
  static_cast<void>(header());
  records.write_whole(number, sink);
  for (const Table table : index_tables) {
    index(table).write_whole(number, sink);
  }
  number_ = number;
  schema_checksum_.reset();
  header_changed_ = is_written_whole_ = true;
}

void ModelState::write_changes(StoreWriter& writer) {
  if (!schema_checksum_ && schema()) {
    const std::string image = serialize(*schema());
    schema_checksum_ = hash_bytes(image);
    writer.put({number_, Table::schema}, image);
  }
  if (header_changed_) {
    writer.put({number_, Table::header}, encode_header(*header_));
  }
  Totals totals{schema() != nullptr, schema_checksum_.value_or(0), next_id, {}, indexed,
                properties};
  for (const Shape* shape : shapes.all()) {
    totals.shapes.push_back({shape->parts, shape->is_complex, count(*shape)});
  }
  ArchiveWriter archive;
  archive(totals);
  if (first_number_ != number_) {
    archive(first_number_);
  }
  writer.put({number_, Table::totals}, archive.bytes());
  if (is_written_whole_) {
    return;
  }
  records.write_changes(writer);
  for (const Table table : index_tables) {
    index(table).write_changes(writer);
  }
}

void ModelState::forget_blocks() {
  records.forget();
  for (const Table table : index_tables) {
    index(table).forget();
  }
  // What the evaluator keeps may point into the blocks.
  cache_epoch += 1;
}

} // namespace detail
} // namespace expressdb
