#include "runtime/store/environment.hpp"

#include "core/values/bytes.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <lmdb.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>

namespace expressdb::detail {
namespace {

constexpr std::uint64_t mebibyte = std::uint64_t{1} << 20;
constexpr unsigned max_readers = 1022;

/// Address space costs nothing until it is limited, and a map cannot grow while it is read.
std::uint64_t map_reserve() {
  constexpr std::uint64_t unlimited = mebibyte << 18;
  rlimit limit{};
  getrlimit(RLIMIT_AS, &limit);
  return std::min<std::uint64_t>(unlimited, limit.rlim_cur / 3) / mebibyte * mebibyte;
}

bool starts_as_lmdb(int file) {
  constexpr std::uint32_t magic = 0xBEEFC0DE;
  constexpr std::size_t page_header = 16;
  std::array<char, page_header + sizeof magic> start{};
  return pread(file, start.data(), start.size(), 0) == std::ssize(start) &&
         load<std::uint32_t>(&start[page_header]) == magic;
}

/// LMDB's locks break if a process has a file open twice, even while one of them is closing.
struct OpenFiles {
  std::mutex mutex;
  std::condition_variable closed;
  std::map<std::pair<dev_t, ino_t>, std::weak_ptr<Environment>> by_identity;
};

OpenFiles& open_files() {
  // Never destroyed: a database may be a static object that outlives it.
  static auto* const files = new OpenFiles;
  return *files;
}

} // namespace

bool Environment::has_signature(const std::filesystem::path& path) {
  std::error_code unreadable;
  if (!std::filesystem::is_regular_file(path, unreadable)) {
    return false;
  }
  const FileDescriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  return file && starts_as_lmdb(file.get());
}

std::shared_ptr<Environment> Environment::open(const std::filesystem::path& path, OpenMode mode) {
  const int creating = mode == OpenMode::create_if_missing ? O_CREAT : 0;
  FileDescriptor file(::open(path.c_str(), O_RDWR | O_CLOEXEC | creating, 0666));
  const bool writable = static_cast<bool>(file);
  if (!writable && (errno == EACCES || errno == EROFS || errno == EPERM)) {
    const int refusal = errno;
    file = FileDescriptor(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    errno = refusal;
  }
  struct stat status{};
  if (!file || fstat(file.get(), &status) != 0) {
    throw_system_error("open the database", path);
  }
  const bool is_new = status.st_size == 0 && writable && mode != OpenMode::read_only;
  if (!S_ISREG(status.st_mode) || (!is_new && !starts_as_lmdb(file.get()))) {
    throw InputError("not-a-database", "this is not an ExpressDB database", {path.string()});
  }

  OpenFiles& files = open_files();
  const std::pair identity(status.st_dev, status.st_ino);
  std::unique_lock lock(files.mutex);
  while (files.by_identity.contains(identity)) {
    if (auto shared = files.by_identity[identity].lock()) {
      return shared;
    }
    files.closed.wait(lock);
  }
  const auto close = [identity](Environment* environment) {
    const std::scoped_lock closing(open_files().mutex);
    delete environment;
    open_files().by_identity.erase(identity);
    open_files().closed.notify_all();
  };
  std::shared_ptr<Environment> opened(new Environment(path, std::move(file), writable, true),
                                      close);
  files.by_identity[identity] = opened;
  return opened;
}

std::shared_ptr<Environment> Environment::temporary() {
  // The open files outlast the folder.
  const TemporaryFolder folder;
  const std::filesystem::path path = folder.path() / "temporary.xdb";
  FileDescriptor file(::open(path.c_str(), O_RDWR | O_CLOEXEC | O_CREAT, 0600));
  if (!file) {
    throw_system_error("create a temporary database", path);
  }
  return std::make_shared<Environment>(path, std::move(file), true, false);
}

Environment::Environment(std::filesystem::path path, FileDescriptor file, bool writable,
                         bool durable)
    : path_(std::move(path)), file_(std::move(file)), writable_(writable), durable_(durable),
      lmdb_(nullptr, mdb_env_close) {
  unsigned flags =
      MDB_NOSUBDIR | MDB_NOTLS | (writable_ ? 0 : MDB_RDONLY) | (durable_ ? 0 : MDB_NOSYNC);
  const std::uint64_t present = (file_size() + mebibyte) / mebibyte * mebibyte;
  std::uint64_t reserve = map_reserve();
  int status = open_with(present + reserve, flags);
  if (status == EACCES || status == EROFS || status == EPERM) {
    // The lock file cannot be had, so only reading is safe.
    writable_ = false;
    flags |= MDB_RDONLY | MDB_NOLOCK;
    status = open_with(present + reserve, flags);
  }
  while ((status == ENOMEM || status == EINVAL) && reserve >= mebibyte) {
    reserve = reserve / 2 / mebibyte * mebibyte;
    status = open_with(present + reserve, flags);
  }
  check(status, "open the database");

  // Reading beyond the end of a mapped file would raise SIGBUS.
  MDB_stat statistics{};
  mdb_env_stat(lmdb_.get(), &statistics);
  if (file_size() < std::uint64_t{2} * statistics.ms_psize || used_size() > file_size()) {
    throw InputError("truncated-database", "the database is cut short: restore it from a backup",
                     {path_.string()});
  }
}

Environment::~Environment() = default;

int Environment::open_with(std::size_t map_size, unsigned flags) {
  lmdb_.reset();
  MDB_env* created = nullptr;
  check(mdb_env_create(&created), "open the database");
  lmdb_.reset(created);
  mdb_env_set_mapsize(created, map_size);
  mdb_env_set_maxreaders(created, max_readers);
  // By its real name, so that every link to the file shares one lock file.
  return mdb_env_open(created, std::filesystem::weakly_canonical(path_).c_str(), flags, 0666);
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

std::uint64_t Environment::file_size() const {
  struct stat status{};
  if (fstat(file_.get(), &status) != 0) {
    throw_system_error("examine the database", path_);
  }
  return static_cast<std::uint64_t>(status.st_size);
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
  const std::scoped_lock lock(mutex_);
  grow_map_if_idle();
  MDB_txn* transaction = nullptr;
  const unsigned flags = writing ? 0 : MDB_RDONLY;
  // The writer's lock is held, so this does not wait for another writer.
  int status = mdb_txn_begin(lmdb_.get(), nullptr, flags, &transaction);
  if (status == MDB_READERS_FULL) {
    mdb_reader_check(lmdb_.get(), nullptr);
    status = mdb_txn_begin(lmdb_.get(), nullptr, flags, &transaction);
  }
  check(status, writing ? "write to the database" : "read the database");
  ++live_transactions_;
  return transaction;
}

void Environment::resize_file(std::uint64_t size) const {
  // If this fails, the commit's own writes fail too and say why.
  [[maybe_unused]] const int status = ftruncate(file_.get(), static_cast<off_t>(size));
}

void Environment::commit(MDB_txn* transaction, std::size_t bytes_written) {
  // LMDB may count pages that it never writes. The file must cover them at every moment, or it
  // would look truncated.
  resize_file(std::max(file_size(), used_size() + (2 * bytes_written) + mebibyte));
  const int status = mdb_txn_commit(transaction);
  const std::scoped_lock lock(mutex_);
  --live_transactions_;
  resize_file(used_size());
  check(status, "write to the database");
}

void Environment::abort(MDB_txn* transaction) noexcept {
  mdb_txn_abort(transaction);
  const std::scoped_lock lock(mutex_);
  --live_transactions_;
}

void Environment::lock_writer(const std::function<void()>& on_waiting) {
  bool told = !on_waiting;
  const auto tell = [&] {
    if (!std::exchange(told, true)) {
      on_waiting();
    }
  };
  std::unique_lock lock(mutex_);
  if (writer_ == std::this_thread::get_id()) {
    throw UsageError("nested-transaction", "this thread is already writing to the database",
                     {path_.string()});
  }
  if (writer_) {
    lock.unlock();
    tell();
    lock.lock();
  }
  writer_left_.wait(lock, [&] { return !writer_; });
  writer_ = std::this_thread::get_id();
  lock.unlock();
  try {
    for (int waiting = LOCK_NB; flock(file_.get(), LOCK_EX | waiting) != 0; waiting = 0) {
      if (errno != EWOULDBLOCK && errno != EINTR) {
        throw_system_error("lock the database", path_);
      }
      tell();
    }
    if (struct stat status{};
        durable_ && fstat(file_.get(), &status) == 0 && status.st_nlink == 0) {
      throw SystemError("system", "the database was deleted, so what is written would be lost",
                        {path_.string()});
    }
    // Readers that were killed would keep freed pages from being reused.
    mdb_reader_check(lmdb_.get(), nullptr);
  } catch (...) {
    unlock_writer();
    throw;
  }
}

void Environment::unlock_writer() noexcept {
  flock(file_.get(), LOCK_UN);
  const std::scoped_lock lock(mutex_);
  writer_.reset();
  writer_left_.notify_one();
}

void Environment::copy_to(int descriptor) {
  // A live transaction keeps the map in its place.
  MDB_txn* const pin = begin(false);
  const int status = mdb_env_copyfd2(lmdb_.get(), descriptor, MDB_CP_COMPACT);
  abort(pin);
  check(status, "copy the database");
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
