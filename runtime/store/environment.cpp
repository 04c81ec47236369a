#include "runtime/store/environment.hpp"

#include "core/system/memory.hpp"

#include <fmt/core.h>
#include <lmdb.h>

#include <future>

namespace expressdb::detail {
namespace {

constexpr std::uint64_t mebibyte = std::uint64_t{1} << 20;
constexpr unsigned max_readers = 1022;

/// Address space costs nothing until it is limited, and a map cannot grow while it is read.
std::uint64_t map_reserve() {
  constexpr std::uint64_t unlimited = mebibyte << 18;
  return std::min(unlimited, address_space_limit() / 3) / mebibyte * mebibyte;
}

} // namespace

void Environment::map_file() {
  const unsigned flags = MDB_NOSUBDIR | MDB_NOTLS | (is_writable() ? 0 : MDB_RDONLY) |
                         (file_.has_lock_file() ? 0 : MDB_NOLOCK) | (durable_ ? 0 : MDB_NOSYNC);
  const std::uint64_t present = (file_.descriptor().status().size + mebibyte) / mebibyte * mebibyte;
  std::uint64_t reserve = map_reserve();
  int status = open_with(present + reserve, flags);
  while ((status == ENOMEM || status == EINVAL) && reserve >= mebibyte) {
    reserve = reserve / 2 / mebibyte * mebibyte;
    status = open_with(present + reserve, flags);
  }
  check(status, "open the database");
  require_whole();
}

void Environment::require_whole() const {
  // Reading beyond the end of a mapped file would raise SIGBUS. A writer enlarges the file before
  // it counts the new pages, so the count is read first.
  constexpr std::uint64_t meta_pages = 2 * 4096;
  const auto size = [&] { return file_.descriptor().status().size; };
  if (const std::uint64_t used = size() < meta_pages ? meta_pages : used_size(); used > size()) {
    throw InputError("truncated-database", "the database is cut short: restore it from a backup",
                     {path_.string()});
  }
}

void Environment::sync_if_durable() const {
  if (durable_) {
    file_.sync();
  }
}

bool Environment::is_deleted() const {
  return durable_ && file_.descriptor().status().name_count == 0;
}

void Environment::require_named() const {
  if (is_deleted()) {
    throw SystemError("system",
                      "the database was deleted or replaced, so what is written would be lost",
                      {path_.string()});
  }
}

void Environment::require_own_process() const {
  if (file_.is_inherited()) {
    throw UsageError("inherited-database", "the database was opened before a fork; open it again",
                     {path_.string()});
  }
}

int Environment::open_with(std::size_t map_size, unsigned flags) {
  lmdb_.reset();
  MDB_env* created = nullptr;
  check(mdb_env_create(&created), "open the database");
  lmdb_.reset(created);
  mdb_env_set_mapsize(created, map_size);
  mdb_env_set_maxreaders(created, max_readers);
  return mdb_env_open(created, file_.real_path().c_str(), flags, 0600);
}

void Environment::check(int status, std::string_view action) const {
  const Place place{path_.string()};
  switch (status) {
  case MDB_SUCCESS: return;
  case MDB_INVALID:
  case MDB_VERSION_MISMATCH:
  case MDB_CORRUPTED:
  case MDB_PAGE_NOTFOUND:
  case MDB_INCOMPATIBLE:
    throw InputError("damaged",
                     fmt::format("the database is damaged or cut short ({})", mdb_strerror(status)),
                     place);
  case MDB_MAP_FULL:
  case MDB_MAP_RESIZED:
    throw SystemError("address-space",
                      fmt::format("cannot {}: the database has outgrown the address space reserved "
                                  "for it; end other transactions, or raise `ulimit -v`",
                                  action),
                      place);
  default:
    // LMDB reports any short write as EIO.
    throw SystemError(
        "system",
        fmt::format("cannot {}: {}{}", action, mdb_strerror(status),
                    status == EIO ? " (is the disk full, or file size limited?)" : ""),
        place);
  }
}

std::uint64_t Environment::last_commit() const {
  MDB_envinfo information{};
  mdb_env_info(lmdb_.get(), &information);
  return information.me_last_txnid;
}

std::uint64_t Environment::used_size() const {
  MDB_envinfo information{};
  MDB_stat statistics{};
  mdb_env_info(lmdb_.get(), &information);
  mdb_env_stat(lmdb_.get(), &statistics);
  return (information.me_last_pgno + 1) * statistics.ms_psize;
}

void Environment::grow_map_if_idle() {
  MDB_envinfo information{};
  mdb_env_info(lmdb_.get(), &information);
  const std::uint64_t used = used_size();
  if (live_transactions_ == 0 && used + (information.me_mapsize / 4) > information.me_mapsize) {
    const std::uint64_t wanted = (used + (used / 2) + mebibyte) / mebibyte * mebibyte;
    // LMDB loses its map if the new one cannot be had, so stay well within the limit.
    if (wanted <= used + map_reserve() && used < 2 * map_reserve()) {
      check(mdb_env_set_mapsize(lmdb_.get(), wanted), "enlarge the database");
    }
  }
}

MDB_txn* Environment::begin(bool writing) {
  require_own_process();
  const std::scoped_lock lock(mutex_);
  require_whole();
  grow_map_if_idle();
  const std::uint64_t earliest = last_commit();
  MDB_txn* transaction = nullptr;
  const unsigned flags = writing ? 0 : MDB_RDONLY;
  // The writer's lock is held, so this does not wait for another writer.
  int status = mdb_txn_begin(lmdb_.get(), nullptr, flags, &transaction);
  if (status == MDB_READERS_FULL) {
    mdb_reader_check(lmdb_.get(), nullptr);
    status = mdb_txn_begin(lmdb_.get(), nullptr, flags, &transaction);
  }
  check(status, writing ? "write to the database" : "read the database");
  // The lock file says which commit is the last, at most one late. If the file disagrees, it was
  // overwritten, and a writer would build on the wrong state.
  const std::uint64_t number = mdb_txn_id(transaction);
  if (writing ? number != last_commit() + 1 : number + 1 < earliest || number > last_commit()) {
    mdb_txn_abort(transaction);
    throw SystemError("database-in-use",
                      "the database was overwritten while it was open; try again when every "
                      "program has closed it",
                      {path_.string()});
  }
  ++live_transactions_;
  return transaction;
}

void Environment::commit(MDB_txn* transaction, std::size_t bytes_written) {
  // LMDB may count pages that it never writes. The file must cover them at every moment, or it
  // would look truncated.
  const std::uint64_t wanted = used_size() + (2 * bytes_written) + mebibyte;
  if (wanted > file_.descriptor().status().size && !file_.resize(wanted)) {
    const int failure = errno;
    abort(transaction);
    check(failure, "write to the database");
  }
  const int status = mdb_txn_commit(transaction);
  const std::scoped_lock lock(mutex_);
  --live_transactions_;
  // If LMDB gave up over the commit record, that may yet be on the disk, and its pages must stay.
  MDB_txn* probe = nullptr;
  if (status == MDB_SUCCESS ||
      mdb_txn_begin(lmdb_.get(), nullptr, MDB_RDONLY, &probe) != MDB_PANIC) {
    mdb_txn_abort(probe);
    static_cast<void>(file_.resize(used_size()));
  }
  check(status, "write to the database");
}

void Environment::abort(MDB_txn* transaction) noexcept {
  // The reader's slot in the lock file is still the parent's.
  if (!file_.is_inherited()) {
    mdb_txn_abort(transaction);
    const std::scoped_lock lock(mutex_);
    --live_transactions_;
  }
}

void Environment::require_not_overtaken(MDB_txn* reader) const {
  // A page that one commit frees is reused after the next, at the earliest.
  if (!file_.has_lock_file() && last_commit() > mdb_txn_id(reader) + 1) {
    throw SystemError("being-written",
                      "the database is being written, and you may not write its lock file, which "
                      "would keep a snapshot steady; try again, or ask for that right",
                      {path_.string()});
  }
}

void Environment::lock_writer(const std::function<void()>& on_waiting) {
  require_own_process();
  bool told = !on_waiting;
  const auto tell = [&] {
    if (!std::exchange(told, true)) {
      on_waiting();
    }
  };
  writer_.lock(tell, {path_.string()});
  try {
    file_.lock_writer(tell);
    // Readers that were killed would keep freed pages from being reused.
    mdb_reader_check(lmdb_.get(), nullptr);
  } catch (...) {
    unlock_writer();
    throw;
  }
}

void Environment::unlock_writer() noexcept {
  file_.unlock_writer();
  writer_.unlock();
}

void Environment::copy_to(int descriptor) {
  // A live transaction keeps the map in its place.
  const auto end = [this](MDB_txn* transaction) { abort(transaction); };
  const std::unique_ptr<MDB_txn, decltype(end)> pin(begin(false), end);
  std::future<int> copying = std::async(
      std::launch::async, [&] { return mdb_env_copyfd2(lmdb_.get(), descriptor, MDB_CP_COMPACT); });
  while (copying.wait_for(std::chrono::milliseconds(25)) == std::future_status::timeout) {
    release_mapped_pages(file_.descriptor());
  }
  const int status = copying.get();
  require_not_overtaken(pin.get());
  check(status, "copy the database");
}

void Environment::note_passed(std::size_t byte_count) {
  // The system maps the neighbours of a page too, so that a small read costs as much as a block.
  constexpr std::size_t least_mapped = 16 * 1024;
  passed_bytes_ += std::max(byte_count, least_mapped);
  if (passed_bytes_ >= 32 * mebibyte) {
    passed_bytes_ = 0;
    release_mapped_pages(file_.descriptor());
  }
}

SchemaPtr Environment::schema(std::uint64_t checksum, const std::function<SchemaPtr()>& decode) {
  {
    const std::scoped_lock lock(mutex_);
    if (const auto known = schemas_.find(checksum); known != schemas_.end()) {
      return known->second;
    }
  }
  SchemaPtr decoded = decode();
  const std::scoped_lock lock(mutex_);
  return schemas_.try_emplace(checksum, std::move(decoded)).first->second;
}

} // namespace expressdb::detail
