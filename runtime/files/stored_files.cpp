#include "core/system/atomic_file.hpp"
#include "core/text/text.hpp"
#include "runtime/model/transaction_state.hpp"

#include <fmt/core.h>

namespace expressdb {
namespace {

/// The files of a model, for the time of one call.
class FilesUse {
public:
  explicit FilesUse(Model model) {
    {
      // Ended before the transaction is locked, as a commit takes the two in the other order.
      const detail::ModelUse state(model.link());
      transaction = std::static_pointer_cast<detail::TransactionState>(state->transaction.lock());
      number = state->number();
      is_writable_ = state->is_writable;
    }
    if (!transaction) {
      detail::throw_expired();
    }
    lock_ = transaction->lock();
  }

  detail::FileStore* operator->() const { return &transaction->files(); }
  void require_writable() const {
    if (!is_writable_) {
      throw UsageError("read-only", "stored files cannot be changed in a snapshot");
    }
  }

  std::shared_ptr<detail::TransactionState> transaction;
  detail::ModelNumber number = 0;

private:
  bool is_writable_ = false;
  std::unique_lock<std::recursive_mutex> lock_;
};

} // namespace

StoredFile store_file(MutableModel model, const ByteStream& content) {
  const FilesUse files(model);
  files.require_writable();
  const detail::TransactionState::Pin transaction(*files.transaction);
  const auto exclusive = transaction->exclusive("store a file");
  return files->add(files.number, content, [&] {
    transaction->prepare_staging();
    transaction->release_reader();
  });
}

bool remove_stored_file(MutableModel model, std::string_view sha256) {
  const FilesUse files(model);
  files.require_writable();
  return files->remove(files.number, to_lower(sha256));
}

std::vector<StoredFile> stored_files(Model model) {
  const FilesUse files(model);
  std::vector<StoredFile> all;
  for (detail::FileStore::Entry& entry : files->list(files.number)) {
    all.push_back(std::move(entry.file));
  }
  return all;
}

std::optional<StoredFile> find_stored_file(Model model, std::string_view sha256) {
  const FilesUse files(model);
  const auto entry = files->find(files.number, to_lower(sha256));
  return entry ? std::optional(entry->file) : std::nullopt;
}

ByteStream open_stored_file(Model model, std::string_view sha256) {
  const FilesUse files(model);
  const auto entry = files->find(files.number, to_lower(sha256));
  if (!entry) {
    throw InputError("no-such-file",
                     fmt::format("model '{}' has no stored file with the checksum {}", model.name(),
                                 printable(sha256)));
  }
  return [model, entry = *entry, done = std::uint64_t{0}](char* buffer, std::size_t size) mutable {
    const FilesUse reading(model);
    std::size_t filled = 0;
    while (filled < size && done < entry.file.size) {
      const std::size_t count = reading->read(entry, done, buffer + filled, size - filled);
      filled += count;
      done += count;
    }
    return filled;
  };
}

void save_stored_file(Model model, std::string_view sha256, const std::filesystem::path& target) {
  const ByteStream content = open_stored_file(model, sha256);
  AtomicFile file(target);
  drain(content, [&](std::string_view piece) { file.write(piece); });
  file.commit();
}

} // namespace expressdb
