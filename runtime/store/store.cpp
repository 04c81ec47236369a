#include "runtime/store/store.hpp"

#include <lmdb.h>

namespace expressdb::detail {
namespace {

std::string_view view_of(const MDB_val& value) {
  return {static_cast<const char*>(value.mv_data), value.mv_size};
}

std::optional<SealedBlock> within(std::optional<SealedBlock> block, const Key& table) {
  return block && block->key.model == table.model && block->key.table == table.table ? block
                                                                                     : std::nullopt;
}

} // namespace

StoreReader::StoreReader(Environment& environment, bool writing)
    : environment_(environment), transaction_(environment.begin(writing)) {
  MDB_dbi main_table = 0;
  int status = mdb_dbi_open(transaction_, nullptr, 0, &main_table);
  if (status == MDB_SUCCESS) {
    status = mdb_cursor_open(transaction_, main_table, &cursor_);
  }
  if (status != MDB_SUCCESS) {
    environment_.abort(transaction_);
    environment_.check(status, "read the database");
  }
}

StoreReader::~StoreReader() {
  if (transaction_ != nullptr) {
    mdb_cursor_close(cursor_);
    environment_.abort(transaction_);
  }
}

std::optional<SealedBlock> StoreReader::move(int operation, const Key& key) {
  Key::Bytes bytes = key.bytes();
  MDB_val found{bytes.size(), bytes.data()};
  MDB_val value{};
  require_not_overtaken();
  const int status = mdb_cursor_get(cursor_, &found, &value, static_cast<MDB_cursor_op>(operation));
  require_not_overtaken();
  if (status == MDB_NOTFOUND) {
    return std::nullopt;
  }
  environment_.check(status, "read the database");
  return SealedBlock{Key::from(view_of(found)), view_of(value)};
}

std::optional<SealedBlock> StoreReader::seek_anywhere(const Key& from) {
  return move(MDB_SET_RANGE, from);
}

std::optional<SealedBlock> StoreReader::seek(const Key& from) {
  return within(seek_anywhere(from), from);
}

std::optional<SealedBlock> StoreReader::next(const Key& in_table) {
  return within(move(MDB_NEXT), in_table);
}

std::optional<SealedBlock> StoreReader::last(ModelNumber model, Table table) {
  const Key beyond{model, static_cast<Table>(static_cast<int>(table) + 1)};
  return within(move(seek_anywhere(beyond) ? MDB_PREV : MDB_LAST), {model, table});
}

ModelNumber StoreReader::greatest_model() {
  const std::optional<SealedBlock> block = move(MDB_LAST);
  return block ? block->key.model : 0;
}

std::optional<std::string_view> StoreReader::first_key() {
  MDB_val key{};
  MDB_val value{};
  const int status = mdb_cursor_get(cursor_, &key, &value, MDB_FIRST);
  if (status == MDB_NOTFOUND) {
    return std::nullopt;
  }
  environment_.check(status, "read the database");
  return view_of(key);
}

void StoreWriter::put(const BlockBatch& batch) {
  for (const SealedBlock& block : batch.blocks()) {
    Key::Bytes bytes = block.key.bytes();
    MDB_val key{bytes.size(), bytes.data()};
    MDB_val value{block.bytes.size(), const_cast<char*>(block.bytes.data())};
    environment_.check(mdb_cursor_put(cursor_, &key, &value, 0), "write to the database");
  }
  bytes_written_ += batch.byte_count();
}

void StoreWriter::put(const Key& key, std::string_view payload) {
  BlockBatch batch;
  batch.add(key, payload);
  put(batch);
}

void StoreWriter::erase(const Key& key) {
  Key::Bytes bytes = key.bytes();
  MDB_val erased{bytes.size(), bytes.data()};
  environment_.check(mdb_del(transaction_, mdb_cursor_dbi(cursor_), &erased, nullptr),
                     "write to the database");
  // Its share of a leaf page, which is copied, and of the list of free pages.
  bytes_written_ += 256;
}

void StoreWriter::erase_models(const std::function<bool(ModelNumber)>& keep) {
  Key from{1};
  while (const std::optional<SealedBlock> block = seek_anywhere(from)) {
    if (!keep(block->key.model)) {
      from = block->key;
      erase(from);
    } else if (from = {block->key.model + 1}; from.model == 0) {
      return;
    }
  }
}

void StoreWriter::commit() {
  mdb_cursor_close(cursor_);
  environment_.commit(std::exchange(transaction_, nullptr), bytes_written_);
}

} // namespace expressdb::detail
