#include "core/system/atomic_file.hpp"

#include "core/system/process.hpp"
#include "core/text/text.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <random>

namespace expressdb {
namespace {

/// Takes from `text` what can be judged, and returns it without control characters.
std::string take_for_terminal(std::string& text, bool is_last) {
  std::string shown;
  std::string_view rest = text;
  while (!rest.empty()) {
    std::string_view after = rest;
    const bool is_whole = take_utf8(after).has_value();
    if (!is_last && (rest == "\r" || (!is_whole && rest.size() < 4))) {
      break;
    }
    const std::string_view character = rest.substr(0, rest.size() - after.size());
    const bool is_layout = character == "\t" || character == "\n" || rest.starts_with("\r\n");
    shown += is_layout ? std::string(character) : printable(character);
    rest = after;
  }
  text.erase(0, text.size() - rest.size());
  return shown;
}

} // namespace

AtomicFile::AtomicFile(const std::filesystem::path& target, OutputRules rules)
    : name_(target == "-" ? "<stdout>" : target),
      target_(target == "-" ? target : link_target(target)), rules_(std::move(rules)) {
  const std::optional<FileStatus> existing = status_at(target);
  is_direct_ = target == "-" || descriptor_named(target_) || (existing && !existing->is_regular);
  // Writing into a database is never the same as taking its place.
  require_replaceable(target == "-" ? "/dev/stdout" : target,
                      is_direct_ ? Replacing::plain_file : rules_.replacing);
  if (is_direct_) {
    open_directly();
  } else if (!existing || faccessat(AT_FDCWD, target_.c_str(), W_OK, AT_EACCESS) == 0) {
    rules_.permissions_from = existing ? target_ : rules_.permissions_from;
    open_draft();
  }
  if (!file_) {
    throw_system_error("write the file", name_);
  }
}

void AtomicFile::open_directly() {
  // A copy of the descriptor shares its position, so that what others write there stays.
  const std::optional<int> number = target_ == "-" ? standard_output : descriptor_named(target_);
  file_ = number ? FileDescriptor(fcntl(*number, F_DUPFD_CLOEXEC, standard_error + 1))
                 : open_file(name_, O_WRONLY);
  is_terminal_ = file_ && is_terminal(file_.get());
}

void AtomicFile::open_draft() {
  if (target_.native().find('\0') != std::string::npos) {
    refuse_content_as_name(target_.native());
  }
  const unsigned mode = rules_.permissions_from.empty() ? 0666 : 0600;
  if (access("/proc/self/fd", X_OK) == 0) {
    file_ = open_file(folder_of(target_), O_TMPFILE | O_RDWR, mode);
  }
  if (!file_) {
    file_ = open_file(draft_.emplace(free_name()).path(), O_CREAT | O_EXCL | O_RDWR, mode);
  }
}

std::filesystem::path AtomicFile::free_name() const {
  std::random_device random;
  return folder_of(target_) / fmt::format(".expressdb-{:08x}{:08x}", random(), random());
}

void AtomicFile::write(std::string_view bytes) {
  if (is_terminal_) {
    write_fully(file_.get(), take_for_terminal(held_ += bytes, false), name_);
    return;
  }
  write_fully(file_.get(), bytes, name_);
  written_ += bytes.size();
  // Lets the disk work while the rest is produced, so that `commit` has little to wait for.
  constexpr std::size_t flush_interval = std::size_t{4} << 20;
  if (!is_direct_ && written_ - flushed_ >= flush_interval) {
    sync_file_range(file_.get(), static_cast<off_t>(flushed_),
                    static_cast<off_t>(written_ - flushed_), SYNC_FILE_RANGE_WRITE);
    flushed_ = written_;
  }
}

void AtomicFile::fill(const std::function<void(int)>& produce) {
  if (!is_direct_) {
    produce(file_.get());
    return;
  }
  const FileDescriptor whole = open_temporary_file();
  produce(whole.get());
  read_in_pieces(whole.get(), [&](std::string_view piece) { write(piece); });
}

void AtomicFile::name_draft() {
  if (!draft_) {
    const std::string unnamed = fmt::format("/proc/self/fd/{}", file_.get());
    const auto link_as = [&](const std::filesystem::path& name) {
      return linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
    };
    if (link_as(target_)) {
      return;
    }
    if (errno != EEXIST || !link_as(draft_.emplace(free_name()).path())) {
      throw_system_error("write the file", name_);
    }
  }
  // A database may have got the name while this was written.
  require_replaceable(target_, rules_.replacing);
  if (rename(draft_->path().c_str(), target_.c_str()) != 0) {
    throw_system_error("write the file", name_);
  }
  draft_->keep();
}

void AtomicFile::commit() {
  if (is_direct_) {
    write_fully(file_.get(), take_for_terminal(held_, true), name_);
    return;
  }
  if (!rules_.permissions_from.empty()) {
    copy_permissions(rules_.permissions_from, file_);
  }
  if (rules_.is_durable && fsync(file_.get()) != 0) {
    throw_system_error("write the file", name_);
  }
  const InterruptionDelay until_named;
  name_draft();
  if (rules_.is_durable) {
    sync_name(target_);
  }
}

void write_file(const std::filesystem::path& path, std::string_view bytes, OutputRules rules) {
  AtomicFile file(path, std::move(rules));
  file.write(bytes);
  file.commit();
}

} // namespace expressdb
