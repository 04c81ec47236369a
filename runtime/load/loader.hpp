#pragma once

#include "core/values/value_writer.hpp"

#include <expressdb/runtime/database.hpp>
#include <expressdb/runtime/read_options.hpp>

#include <memory>

namespace expressdb {

/// Each thread takes memory, and with more than these an import only waits for its file and its
/// disk.
inline constexpr unsigned most_loading_threads = 6;

/// The schema to read a file with: the one given, or the resolver's, or null.
[[nodiscard]] SchemaPtr choose_schema(const ReadOptions& options, const SchemaRequest& request,
                                      Diagnostics& diagnostics);

/// Instances on their way into a `Loader`, in any order. One thread fills it at a time.
class Batch {
public:
  struct Entry {
    InstanceId id = 0;
    const Shape* shape = nullptr;
    std::uint64_t line = 0;
    std::size_t start = 0;
    std::uint32_t size = 0;
    /// Of the text id, which follows the values.
    std::uint32_t text_id_size = 0;
    std::uint32_t section = 0;
  };

  Batch();
  Batch(const Batch&) = delete;
  Batch& operator=(const Batch&) = delete;
  ~Batch();

  /// Write an instance's values here, as many as its shape has, then call `add`.
  [[nodiscard]] ValueWriter& values() { return values_; }
  /// `shape` is the loader's, and `id` at most `max_instance_id`.
  void add(InstanceId id, const Shape& shape, std::uint64_t line, std::string_view text_id = {},
           std::uint32_t section = 0);
  /// What was written since the last `add`.
  [[nodiscard]] ValueSequence unadded() const {
    return ValueSequence(values_.values().encoded().substr(added_size_));
  }
  /// Drops what was written since the last `add`.
  void discard() { values_.buffer().truncate(added_size_); }
  void clear();
  /// Whether it is time to store it.
  [[nodiscard]] bool is_full() const { return added_size_ >= full_size; }
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }

private:
  friend class Loader;
  struct Prepared;
  static constexpr std::size_t full_size = std::size_t{512} << 10;

  ValueWriter values_;
  std::size_t added_size_ = 0;
  std::vector<Entry> entries_;
  std::unique_ptr<Prepared> prepared_;
};

/// Builds a new model with all its indexes, in bounded memory. It warns of what does not fit the
/// schema, and keeps it. Until `finish` returns, the transaction is as it was.
class Loader {
public:
  /// `file` is for messages. Of `options` it uses `replace`, `strict`, `recover` and `diagnostics`.
  /// `earlier` holds what was said before the schema was known. Throws `UsageError` if the name is
  /// taken.
  Loader(Transaction& transaction, const std::string& model_name, SchemaPtr schema,
         std::string file, const ReadOptions& options, Diagnostics earlier = {});
  Loader(const Loader&) = delete;
  Loader& operator=(const Loader&) = delete;
  ~Loader();

  /// These take a lock: keep what they return.
  [[nodiscard]] const Shape& shape(std::span<const ShapePart> parts, bool is_complex);
  /// As Part 21 writes an instance of these entities: simple if one is a subtype of the rest.
  [[nodiscard]] const Shape& shape_of(std::span<const EntityId> entities);

  /// Checks, sorts and encodes a batch. Several threads may do so at once; `store` does it if need
  /// be.
  void prepare(Batch& batch);
  /// Takes the batch's instances and clears it. One thread at a time.
  void store(Batch& batch);

  /// For the reader's own warnings, so that `strict` covers them. One thread at a time.
  [[nodiscard]] Diagnostics& diagnostics();

  /// Throws `InputError` if a number or text id is used twice or, with `strict`, on any warning.
  MutableModel finish(FileHeader header);

private:
  struct State;
  std::unique_ptr<State> state_;
};

} // namespace expressdb
