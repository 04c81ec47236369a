#include "runtime/model/change_database.hpp"

#include "core/system/interruption.hpp"
#include "runtime/model/transaction_state.hpp"

namespace expressdb {
namespace {

/// The files of a database that this process created, if nobody has stored anything in it. Only
/// the writer may remove them; one that waits behind it then creates them again.
class UnusedFiles {
public:
  explicit UnusedFiles(const Transaction& writer) {
    const DatabaseFile& file = writer.state().environment().file();
    if (file.was_created() && writer.model_names().empty()) {
      lock_file_.emplace(file.lock_path());
      file_.emplace(file.real_path());
    }
  }

  [[nodiscard]] bool exist() const { return file_.has_value(); }
  void keep() {
    if (exist()) {
      file_->keep();
      lock_file_->keep();
    }
  }

private:
  std::optional<ProvisionalFile> file_;
  /// Removed first, so that it cannot be that of the next database.
  std::optional<ProvisionalFile> lock_file_;
};

} // namespace

void change_database(const std::filesystem::path& path, OpenMode mode,
                     const std::function<void()>& on_waiting,
                     const std::function<void(Transaction&)>& change) {
  if (path == "-") {
    throw UsageError("not-a-file", "a database must be a file, not a stream");
  }
  std::optional<InterruptionDelay> delay;
  if (!status_at(path)) {
    delay.emplace();
  }
  const Database database = Database::open(path, mode);
  Transaction transaction = database.write([&] {
    delay.reset();
    on_waiting();
  });
  UnusedFiles unused(transaction);
  delay.reset();
  change(transaction);
  if (unused.exist()) {
    delay.emplace();
  }
  // With the writer's lock held to the end, a failure can still remove the files.
  transaction.state().store();
  unused.keep();
}

} // namespace expressdb
