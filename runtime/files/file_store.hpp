#pragma once

#include "runtime/store/block_table.hpp"

#include <expressdb/runtime/stored_files.hpp>

namespace expressdb::detail {

/// The stored files of a database, as one transaction sees them. Its lock must be held.
///
/// All is kept under model 0, which releases that know no files leave alone. Content is cut into
/// pieces that are numbered through the database. Pieces may be written ahead of the commit: those
/// beyond the committed count belong to nobody, and the next writer frees them.
class FileStore {
public:
  static constexpr std::size_t piece_size = block_capacity;

  struct Entry {
    StoredFile file{};
    std::uint64_t first_piece = 0;

    [[nodiscard]] std::uint64_t end_piece() const {
      return first_piece + ((file.size + piece_size - 1) / piece_size);
    }
  };

  /// Knows its model by both, as a program that knows no files may rename or replace the model.
  struct Owner {
    ModelNumber model = 0;
    std::string name{};

    friend bool operator==(const Owner&, const Owner&) = default;
  };

  struct Ledger {
    std::uint64_t piece_count = 0;
    std::map<std::uint32_t, Owner> owners{};

    friend bool operator==(const Ledger&, const Ledger&) = default;
  };

  FileStore(SharedReader& reader, const std::map<std::string, ModelNumber>& catalogue)
      : reader_(reader), catalogue_(catalogue) {}

  [[nodiscard]] std::optional<Entry> find(ModelNumber model, const std::string& sha256);
  [[nodiscard]] std::vector<Entry> list(ModelNumber model);
  /// Up to the end of the piece that holds `offset`.
  std::size_t read(const Entry& entry, std::uint64_t offset, char* buffer, std::size_t size);

  /// Calls `prepare_staging` before each write ahead of the commit.
  StoredFile add(ModelNumber model, const ByteStream& content,
                 const std::function<void()>& prepare_staging);
  bool remove(ModelNumber model, const std::string& sha256);
  /// To call before the catalogue gives a model another number.
  void renumber(ModelNumber model, ModelNumber new_number);

  /// After a model was renamed, as its number may change next.
  void follow_models();
  /// Frees the pieces that killed and failed writers left.
  void free_leftovers(StoreWriter& writer);
  void write_changes(StoreWriter& writer);

private:
  [[nodiscard]] Ledger& ledger();
  void read_ledger(StoreReader& store);
  /// What the owner's model is now; nothing if it is gone.
  [[nodiscard]] std::optional<Owner> current(const Owner& owner) const;
  /// Several, if a model with files has taken the place of another.
  [[nodiscard]] std::vector<std::uint32_t> owners_of(ModelNumber model);
  [[nodiscard]] std::uint32_t owner_for(ModelNumber model);
  [[nodiscard]] Entry decode(const SealedBlock& block) const;
  [[nodiscard]] std::optional<Entry> entry_at(const Triple& position);
  [[nodiscard]] std::map<Triple, Entry> entries_of(StoreReader& store, std::uint32_t owner) const;

  [[nodiscard]] StoredFile take_in(const ByteStream& content,
                                   const std::function<void()>& prepare_staging);
  void take_back(std::uint64_t first_piece);
  [[nodiscard]] std::uint64_t first_pending() const {
    return ledger_.piece_count - pending_.size();
  }
  void write_pending(StoreWriter& writer) const;

  SharedReader& reader_;
  const std::map<std::string, ModelNumber>& catalogue_;
  std::optional<Ledger> committed_;
  Ledger ledger_;
  /// Entries that were added, and nothing for those that were removed.
  std::map<Triple, std::optional<Entry>> changes_;
  std::vector<Entry> removed_;
  /// The last pieces, which are not written yet.
  std::vector<std::string> pending_;
  std::size_t pending_bytes_ = 0;
  bool is_adding_ = false;
};

} // namespace expressdb::detail
