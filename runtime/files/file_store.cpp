#include "runtime/files/file_store.hpp"

#include "core/dictionary/archive.hpp"
#include "core/io/sha256.hpp"
#include "core/text/text.hpp"

#include <algorithm>

namespace expressdb::detail {

void fields(auto& archive, Is<FileStore::Entry> auto& entry) {
  archive(entry.file.sha256, entry.file.size, entry.first_piece);
}
void fields(auto& archive, Is<FileStore::Owner> auto& owner) {
  archive(owner.model, owner.name);
}
void fields(auto& archive, Is<FileStore::Ledger> auto& ledger) {
  archive(ledger.piece_count, ledger.owners);
}

namespace {

constexpr Key ledger_key{0, Table::file_ledger};

Key piece_key(std::uint64_t number) {
  return {0, Table::file_pieces, {number}};
}

Key entry_key(const Triple& position) {
  return {0, Table::file_entries, position};
}

/// The owner, then the first half of the checksum.
Triple entry_position(std::uint32_t owner, std::string_view sha256) {
  const auto number = [&](std::size_t start, std::size_t digits) {
    std::uint64_t value = 0;
    for (const char digit : sha256.substr(std::min(start, sha256.size()), digits)) {
      value = (value << 4) | (static_cast<std::uint64_t>(hex_value(digit)) & 15);
    }
    return value;
  };
  return {(std::uint64_t{owner} << 32) | number(0, 8), number(8, 16),
          static_cast<std::uint32_t>(number(24, 8))};
}

void put_fields(StoreWriter& writer, const Key& key, const auto& stored) {
  ArchiveWriter archive;
  archive(stored);
  writer.put(key, archive.bytes());
}

void erase_pieces(Environment& environment, StoreWriter& writer, std::uint64_t first,
                  std::uint64_t end) {
  for (auto block = writer.seek(piece_key(first)); block && block->key.last.major < end;
       block = writer.seek(block->key)) {
    environment.note_passed(block->bytes.size());
    writer.erase(block->key);
  }
}

} // namespace

void FileStore::read_ledger(StoreReader& store) {
  if (!committed_) {
    Ledger stored;
    if (const std::optional<SealedBlock> block = store.seek(ledger_key)) {
      ArchiveReader(reader_.checked_payload(*block))(stored);
    }
    committed_ = ledger_ = std::move(stored);
  }
}

FileStore::Ledger& FileStore::ledger() {
  reader_.use([&](StoreReader& store) { read_ledger(store); });
  return ledger_;
}

std::optional<FileStore::Owner> FileStore::current(const Owner& owner) const {
  const auto named = catalogue_.find(owner.name);
  if (named != catalogue_.end() && named->second == owner.model) {
    return owner;
  }
  const auto numbered = std::ranges::find_if(
      catalogue_, [&](const auto& model) { return model.second == owner.model; });
  const auto found = numbered != catalogue_.end() ? numbered : named;
  return found != catalogue_.end() ? std::optional(Owner{found->second, found->first})
                                   : std::nullopt;
}

std::vector<std::uint32_t> FileStore::owners_of(ModelNumber model) {
  std::vector<std::uint32_t> owners;
  for (const auto& [number, owner] : ledger().owners) {
    if (const std::optional<Owner> now = current(owner); now && now->model == model) {
      owners.push_back(number);
    }
  }
  return owners;
}

std::uint32_t FileStore::owner_for(ModelNumber model) {
  if (const std::vector<std::uint32_t> owners = owners_of(model); !owners.empty()) {
    return owners.front();
  }
  const std::uint32_t number = ledger_.owners.empty() ? 1 : ledger_.owners.rbegin()->first + 1;
  ledger_.owners[number] = current({model}).value_or(Owner{model});
  return number;
}

void FileStore::renumber(ModelNumber model, ModelNumber new_number) {
  for (const std::uint32_t owner : owners_of(model)) {
    ledger_.owners[owner] = {new_number, current({model}).value_or(Owner{}).name};
  }
}

FileStore::Entry FileStore::decode(const SealedBlock& block) const {
  Entry entry;
  ArchiveReader(reader_.checked_payload(block))(entry);
  return entry;
}

std::optional<FileStore::Entry> FileStore::entry_at(const Triple& position) {
  if (const auto changed = changes_.find(position); changed != changes_.end()) {
    return changed->second;
  }
  const auto block =
      reader_.use([&](StoreReader& store) { return store.seek(entry_key(position)); });
  return block && block->key.last == position ? std::optional(decode(*block)) : std::nullopt;
}

std::map<Triple, FileStore::Entry> FileStore::entries_of(StoreReader& store,
                                                         std::uint32_t owner) const {
  const Key first = entry_key(entry_position(owner, {}));
  const auto is_owned = [&](const Triple& position) { return position.major >> 32 == owner; };
  std::map<Triple, Entry> entries;
  for (auto block = store.seek(first); block && is_owned(block->key.last);
       block = store.next(first)) {
    entries[block->key.last] = decode(*block);
  }
  for (const auto& [position, entry] : changes_) {
    if (entry && is_owned(position)) {
      entries[position] = *entry;
    } else {
      entries.erase(position);
    }
  }
  return entries;
}

std::optional<FileStore::Entry> FileStore::find(ModelNumber model, const std::string& sha256) {
  for (const std::uint32_t owner : owners_of(model)) {
    std::optional<Entry> entry = entry_at(entry_position(owner, sha256));
    if (entry && entry->file.sha256 == sha256) {
      return entry;
    }
  }
  return std::nullopt;
}

std::vector<FileStore::Entry> FileStore::list(ModelNumber model) {
  std::vector<Entry> all;
  for (const std::uint32_t owner : owners_of(model)) {
    for (auto& [position, entry] :
         reader_.use([&](StoreReader& store) { return entries_of(store, owner); })) {
      all.push_back(std::move(entry));
    }
  }
  const auto checksum = [](const Entry& entry) -> const std::string& { return entry.file.sha256; };
  std::ranges::sort(all, {}, checksum);
  all.erase(std::ranges::unique(all, {}, checksum).begin(), all.end());
  return all;
}

std::size_t FileStore::read(const Entry& entry, std::uint64_t offset, char* buffer,
                            std::size_t size) {
  if (offset >= entry.file.size) {
    return 0;
  }
  const std::uint64_t number = entry.first_piece + (offset / piece_size);
  const std::size_t skipped = offset % piece_size;
  if (number >= first_pending() && number < ledger_.piece_count) {
    return pending_[number - first_pending()].copy(buffer, size, skipped);
  }
  const auto block = reader_.use([&](StoreReader& store) { return store.seek(piece_key(number)); });
  const std::uint64_t expected =
      std::min<std::uint64_t>(piece_size, entry.file.size - (offset - skipped));
  if (!block || block->key.last.major != number ||
      reader_.checked_payload(*block).size() != expected) {
    throw_damaged("a piece of a stored file is missing");
  }
  const std::size_t count = block->payload().copy(buffer, size, skipped);
  reader_.require_not_overtaken();
  reader_.environment().note_passed(count);
  return count;
}

StoredFile FileStore::take_in(const ByteStream& content,
                              const std::function<void()>& prepare_staging) {
  constexpr std::size_t staging_size = std::size_t{8} << 20;
  Sha256 sum;
  std::uint64_t size = 0;
  drain(content, [&](std::string_view bytes) {
    sum.add(bytes);
    while (!bytes.empty()) {
      if (size % piece_size == 0) {
        if (pending_bytes_ >= staging_size) {
          prepare_staging();
          StoreWriter writer(reader_.environment());
          write_pending(writer);
          writer.commit();
          pending_.clear();
          pending_bytes_ = 0;
        }
        pending_.emplace_back();
        ++ledger_.piece_count;
      }
      const std::string_view part = bytes.substr(0, piece_size - pending_.back().size());
      pending_.back() += part;
      pending_bytes_ += part.size();
      size += part.size();
      bytes.remove_prefix(part.size());
    }
  });
  return {sum.finish(), size};
}

void FileStore::take_back(std::uint64_t first_piece) {
  for (; ledger_.piece_count > first_piece && !pending_.empty(); --ledger_.piece_count) {
    pending_bytes_ -= pending_.back().size();
    pending_.pop_back();
  }
  ledger_.piece_count = first_piece;
}

StoredFile FileStore::add(ModelNumber model, const ByteStream& content,
                          const std::function<void()>& prepare_staging) {
  Entry entry{.first_piece = ledger().piece_count};
  if (std::exchange(is_adding_, true)) {
    throw UsageError("transaction-in-use", "cannot store a file while another is being stored");
  }
  try {
    entry.file = take_in(content, prepare_staging);
    if (find(model, entry.file.sha256)) {
      take_back(entry.first_piece);
    } else {
      const Triple position = entry_position(owner_for(model), entry.file.sha256);
      if (entry_at(position)) {
        throw InputError("checksum-clash", "the file's checksum begins as that of another does");
      }
      changes_[position] = entry;
    }
  } catch (...) {
    take_back(entry.first_piece);
    is_adding_ = false;
    throw;
  }
  is_adding_ = false;
  return entry.file;
}

bool FileStore::remove(ModelNumber model, const std::string& sha256) {
  const std::size_t before = removed_.size();
  for (const std::uint32_t owner : owners_of(model)) {
    const Triple position = entry_position(owner, sha256);
    if (const std::optional<Entry> entry = entry_at(position);
        entry && entry->file.sha256 == sha256) {
      removed_.push_back(*entry);
      changes_[position].reset();
    }
  }
  return removed_.size() != before;
}

void FileStore::write_pending(StoreWriter& writer) const {
  std::uint64_t number = first_pending();
  for (const std::string& piece : pending_) {
    writer.put(piece_key(number++), piece);
  }
}

void FileStore::follow_models() {
  for (auto& [number, owner] : ledger().owners) {
    owner = current(owner).value_or(owner);
  }
}

void FileStore::free_leftovers(StoreWriter& writer) {
  read_ledger(writer);
  erase_pieces(reader_.environment(), writer, first_pending(), UINT64_MAX);
}

void FileStore::write_changes(StoreWriter& writer) {
  free_leftovers(writer);
  write_pending(writer);
  for (auto owner = ledger_.owners.begin(); owner != ledger_.owners.end();) {
    if (std::optional<Owner> now = current(owner->second)) {
      (owner++)->second = std::move(*now);
      continue;
    }
    for (const auto& [position, entry] : entries_of(writer, owner->first)) {
      removed_.push_back(entry);
      changes_[position].reset();
    }
    owner = ledger_.owners.erase(owner);
  }
  for (const auto& [position, entry] : changes_) {
    if (entry) {
      put_fields(writer, entry_key(position), *entry);
    } else if (const auto block = writer.seek(entry_key(position));
               block && block->key.last == position) {
      writer.erase(block->key);
    }
  }
  for (const Entry& entry : removed_) {
    erase_pieces(reader_.environment(), writer, entry.first_piece, entry.end_piece());
  }
  if (ledger_ != committed_) {
    put_fields(writer, ledger_key, ledger_);
  }
}

} // namespace expressdb::detail
