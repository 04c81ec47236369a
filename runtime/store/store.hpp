#pragma once

#include "runtime/store/block.hpp"
#include "runtime/store/environment.hpp"

#include <optional>

struct MDB_cursor;

namespace expressdb::detail {

/// The blocks of a database through one LMDB transaction. One thread at a time.
class StoreReader {
public:
  explicit StoreReader(Environment& environment) : StoreReader(environment, false) {}
  StoreReader(const StoreReader&) = delete;
  StoreReader& operator=(const StoreReader&) = delete;
  ~StoreReader();

  /// The first block at or after `from`, in any table. Valid until the next write.
  [[nodiscard]] std::optional<SealedBlock> seek_anywhere(const Key& from);
  /// Likewise, within the table of `from`.
  [[nodiscard]] std::optional<SealedBlock> seek(const Key& from);
  /// The one after that last found, within its table.
  [[nodiscard]] std::optional<SealedBlock> next(const Key& in_table);
  [[nodiscard]] std::optional<SealedBlock> last(ModelNumber model, Table table);
  [[nodiscard]] ModelNumber greatest_model();
  /// The bytes of the very first key, which in a foreign file may be anything.
  [[nodiscard]] std::optional<std::string_view> first_key();
  void require_not_overtaken() const { environment_.require_not_overtaken(transaction_); }

protected:
  StoreReader(Environment& environment, bool writing);
  [[nodiscard]] std::optional<SealedBlock> move(int operation, const Key& key = {});

  Environment& environment_;
  MDB_txn* transaction_;
  MDB_cursor* cursor_ = nullptr;
};

/// Belongs to the thread that made it, which must hold the writer's lock or act for its holder.
class StoreWriter : public StoreReader {
public:
  explicit StoreWriter(Environment& environment) : StoreReader(environment, true) {}

  void put(const BlockBatch& batch);
  void put(const Key& key, std::string_view payload);
  void erase(const Key& key);
  /// Erases the blocks of every model that `keep` does not want.
  void erase_models(const std::function<bool(ModelNumber)>& keep);
  [[nodiscard]] std::size_t bytes_written() const { return bytes_written_; }
  void commit();

private:
  std::size_t bytes_written_ = 0;
};

} // namespace expressdb::detail
