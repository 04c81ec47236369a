#include "core/system/interruption.hpp"
#include "core/system/output_guard.hpp"
#include "core/system/process.hpp"
#include "runtime/store/environment.hpp"

#include <lmdb.h>

namespace expressdb::detail {
namespace {

/// LMDB's locks break if a process has a file open twice, even while one of them is closing.
struct OpenFiles {
  std::mutex mutex;
  std::condition_variable closed;
  /// By process too, so that the child of a `fork` opens a file anew.
  std::map<std::pair<int, FileIdentity>, std::weak_ptr<Environment>> by_identity;
};

OpenFiles& open_files() {
  // Never destroyed: a database may be a static object that outlives it.
  static auto* const files = new OpenFiles;
  return *files;
}

} // namespace

Environment::Environment(std::filesystem::path path, OpenMode mode, bool durable)
    : path_(std::move(path)), file_(path_, mode == OpenMode::create_if_missing), durable_(durable),
      lmdb_(nullptr, mdb_env_close) {
  // One temporary file after another gets the same identity from the system.
  static std::atomic<std::uint64_t> temporaries = 0;
  identity_ = durable_ ? file_.descriptor().status().identity.hash() : ++temporaries;
}

Environment::~Environment() {
  if (file_.is_inherited()) {
    // Closing would clear the reader slots of this process's own opening.
    [[maybe_unused]] const MDB_env* const left_open = lmdb_.release();
  }
}

std::shared_ptr<Environment> Environment::open(const std::filesystem::path& path, OpenMode mode) {
  // Another process may be in the middle of removing or replacing the file.
  constexpr int most_tries = 20;
  for (int tries = 1;; ++tries) {
    std::unique_ptr<Environment> fresh(new Environment(path, mode, true));
    const std::pair key(process_id(), fresh->file_.descriptor().status().identity);
    OpenFiles& files = open_files();
    std::unique_lock lock(files.mutex);
    while (files.by_identity.contains(key)) {
      if (auto shared = files.by_identity[key].lock()) {
        return shared;
      }
      files.closed.wait(lock);
    }
    if (fresh->attach(mode, tries == most_tries)) {
      std::shared_ptr<Environment> opened(fresh.release(), [key](Environment* environment) {
        const std::shared_ptr<Environment> successor = std::move(environment->successor_);
        const std::scoped_lock closing(open_files().mutex);
        delete environment;
        open_files().by_identity.erase(key);
        open_files().closed.notify_all();
      });
      files.by_identity[key] = opened;
      return opened;
    }
    fresh.reset();
    lock.unlock();
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
}

std::shared_ptr<Environment> Environment::temporary() {
  // The open files outlast the folder.
  const InterruptionDelay until_unnamed;
  const TemporaryFolder folder;
  const OpenMode mode = OpenMode::create_if_missing;
  std::shared_ptr<Environment> made(new Environment(folder.path() / "temporary.xdb", mode, false));
  static_cast<void>(made->attach(mode, true));
  return made;
}

bool Environment::attach(OpenMode mode, bool is_last_try) {
  const Place place{path_.string()};
  const auto give_up = [&](const char* cause) {
    return is_last_try ? throw SystemError("database-in-use", cause, place) : false;
  };
  constexpr const char* moving = "the database was moved or deleted while it was being opened";
  const FileDescriptor& descriptor = file_.descriptor();
  const bool is_regular = descriptor.status().is_regular;
  if (is_regular && !file_.begin_opening()) {
    return give_up(moving);
  }
  const bool is_new =
      descriptor.status().size == 0 && file_.is_writable() && mode != OpenMode::read_only;
  if (!is_regular || (!is_new && !starts_as_database(descriptor))) {
    throw InputError("not-a-database", "this is not an ExpressDB database", place);
  }
  try {
    if (!file_.join_users()) {
      return give_up("another program has the database open under another name, or its lock file "
                     "was deleted; try again when that program has closed it");
    }
    map_file();
    if (is_new) {
      sync_if_durable();
    }
    abort(begin(false));
    int lmdb_descriptor = -1;
    mdb_env_get_fd(lmdb_.get(), &lmdb_descriptor);
    return file_.finish_opening(lmdb_descriptor) || give_up(moving);
  } catch (...) {
    if (is_new && file_.was_created()) {
      file_.remove();
    } else if (is_new) {
      static_cast<void>(file_.resize(0));
    }
    throw;
  }
}

void Environment::create_again() {
  std::error_code gone;
  const bool is_same = std::filesystem::weakly_canonical(path_, gone) == file_.real_path();
  std::shared_ptr<Environment> created =
      open(is_same ? path_ : file_.real_path(), OpenMode::create_if_missing);
  const std::scoped_lock lock(mutex_);
  successor_.swap(created);
}

std::shared_ptr<Environment> Environment::current(std::shared_ptr<Environment> first) {
  std::unique_lock lock(first->mutex_);
  std::shared_ptr<Environment> next = first->successor_;
  lock.unlock();
  return next ? current(std::move(next)) : std::move(first);
}

} // namespace expressdb::detail
