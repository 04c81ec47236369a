#include "tests/faults/system_calls.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdarg>
#include <cstdio>
#include <mutex>
#include <span>
#include <utility>

namespace expressdb::test {
namespace {

std::atomic<Injection*> active_injection = nullptr;
std::atomic<bool> is_recording = false;
std::mutex recording_mutex;
std::vector<DiskEvent> recorded_events;

enum class Fate : std::uint8_t { succeeds, fails, half_done };

Fate fate_of(Call call) {
  Injection* const injection = active_injection;
  if (injection == nullptr) {
    return Fate::succeeds;
  }
  if (injection->calls_to_go-- != 0) {
    return injection->has_hit && injection->mishap == Mishap::lasting ? Fate::fails
                                                                      : Fate::succeeds;
  }
  injection->hit = call;
  injection->has_hit = true;
  if (injection->mishap == Mishap::interrupted || injection->mishap == Mishap::killed) {
    std::raise(injection->mishap == Mishap::killed ? SIGKILL : SIGINT);
    return Fate::succeeds;
  }
  return injection->mishap == Mishap::half_done ? Fate::half_done : Fate::fails;
}

long failure(Call call) {
  errno = call == Call::map ? ENOMEM : call == Call::sync ? EIO : ENOSPC;
  return -1;
}

void record(int file, DiskEvent event) {
  if (struct stat status{}; is_recording && (file < 0 || fstat(file, &status) == 0)) {
    event.file = status.st_ino;
    const std::scoped_lock lock(recording_mutex);
    recorded_events.push_back(std::move(event));
  }
}

/// For a call that changes the disk, but writes no bytes.
int change(Call call, int file, std::uint64_t size, const auto& run) {
  const Fate fate = fate_of(call);
  const long result = fate == Fate::fails ? failure(call) : run();
  if (result == 0) {
    record(file, {.call = call, .offset = size});
  }
  return static_cast<int>(fate == Fate::half_done && call != Call::name ? failure(call) : result);
}

/// A negative offset stands for the file's position.
ssize_t write_bytes(int file, std::string_view bytes, off_t offset) {
  const Fate fate = fate_of(Call::write);
  if (fate == Fate::fails) {
    return failure(Call::write);
  }
  const std::size_t size = fate == Fate::half_done ? (bytes.size() + 1) / 2 : bytes.size();
  if (is_recording) {
    record(file, {Call::write, 0,
                  static_cast<std::uint64_t>(offset < 0 ? lseek(file, 0, SEEK_CUR) : offset),
                  std::string(bytes), (fcntl(file, F_GETFL) & O_DSYNC) != 0});
  }
  return offset < 0 ? syscall(SYS_write, file, bytes.data(), size)
                    : syscall(SYS_pwrite64, file, bytes.data(), size, offset);
}

} // namespace

void inject(Injection* injection) {
  active_injection = injection;
}

void start_recording() {
  is_recording = true;
}

std::vector<DiskEvent> stop_recording() {
  is_recording = false;
  return std::exchange(recorded_events, {});
}

// With C linkage, these are the very functions that the system's headers declare.
extern "C" {

int open(const char* path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  const bool creates = (flags & O_CREAT) != 0 || (flags & O_TMPFILE) == O_TMPFILE;
  const unsigned mode = creates ? va_arg(rest, unsigned) : 0;
  va_end(rest);
  return static_cast<int>(fate_of(Call::open) == Fate::succeeds
                              ? syscall(SYS_openat, AT_FDCWD, path, flags, mode)
                              : failure(Call::open));
}

ssize_t write(int file, const void* bytes, size_t size) {
  return write_bytes(file, {static_cast<const char*>(bytes), size}, -1);
}

ssize_t pwrite(int file, const void* bytes, size_t size, off_t offset) {
  return write_bytes(file, {static_cast<const char*>(bytes), size}, offset);
}

ssize_t writev(int file, const iovec* pieces, int count) {
  std::string bytes;
  for (const iovec& piece : std::span(pieces, static_cast<std::size_t>(count))) {
    bytes.append(static_cast<const char*>(piece.iov_base), piece.iov_len);
  }
  return write_bytes(file, bytes, -1);
}

int fsync(int file) {
  return change(Call::sync, file, 0, [&] { return syscall(SYS_fsync, file); });
}

int fdatasync(int file) {
  return change(Call::sync, file, 0, [&] { return syscall(SYS_fdatasync, file); });
}

int ftruncate(int file, off_t size) noexcept {
  return change(Call::resize, file, size, [&] { return syscall(SYS_ftruncate, file, size); });
}

int rename(const char* from, const char* to) noexcept {
  return change(Call::name, -1, 0,
                [&] { return syscall(SYS_renameat2, AT_FDCWD, from, AT_FDCWD, to, 0); });
}

int linkat(int from_folder, const char* from, int to_folder, const char* to, int flags) noexcept {
  return change(Call::name, -1, 0,
                [&] { return syscall(SYS_linkat, from_folder, from, to_folder, to, flags); });
}

void* mmap(void* address, size_t size, int protection, int flags, int file, off_t offset) noexcept {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the system call returns the address as a number
  return reinterpret_cast<void*>(
      fate_of(Call::map) == Fate::succeeds
          ? syscall(SYS_mmap, address, size, protection, flags, file, offset)
          : failure(Call::map));
}

} // extern "C"
} // namespace expressdb::test
