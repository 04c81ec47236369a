#include "core/system/interruption.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>

namespace expressdb {
namespace {

// A signal handler may use nothing but atomics. No command has more such files at once.
std::array<std::atomic<const char*>, 16> provisional_names;
std::atomic<int> interruption_delays;
std::atomic<int> pending_signal;

void end_if_interrupted() {
  const int signal = pending_signal;
  if (signal == 0 || interruption_delays != 0) {
    return;
  }
  for (std::atomic<const char*>& slot : provisional_names) {
    if (const char* name = slot) {
      unlink(name);
    }
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void replace_provisional_name(const char* old_name, const char* new_name) {
  for (std::atomic<const char*>& slot : provisional_names) {
    if (const char* expected = old_name; slot.compare_exchange_strong(expected, new_name)) {
      return;
    }
  }
}

} // namespace

void clean_up_on_interruption() {
  struct sigaction action{};
  action.sa_flags = SA_RESTART;
  action.sa_handler = [](int signal) {
    pending_signal = signal;
    end_if_interrupted();
  };
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE}) {
    // One that is ignored, as under nohup, stays so.
    if (struct sigaction before{};
        sigaction(signal, nullptr, &before) == 0 && before.sa_handler == SIG_DFL) {
      sigaction(signal, &action, nullptr);
    }
  }
}

bool is_interrupted() {
  return pending_signal != 0;
}

ProvisionalFile::ProvisionalFile(std::filesystem::path path) : path_(std::move(path)) {
  replace_provisional_name(nullptr, path_.c_str());
}

ProvisionalFile::~ProvisionalFile() {
  if (!is_kept_) {
    const InterruptionDelay until_removed;
    unlink(path_.c_str());
    keep();
  }
}

void ProvisionalFile::keep() {
  const InterruptionDelay while_unlisted;
  is_kept_ = true;
  replace_provisional_name(path_.c_str(), nullptr);
}

InterruptionDelay::InterruptionDelay() {
  // Another thread may already be removing files.
  if (interruption_delays++ == 0 && pending_signal != 0) {
    --interruption_delays;
    end_if_interrupted();
    ++interruption_delays;
  }
}

InterruptionDelay::~InterruptionDelay() {
  --interruption_delays;
  end_if_interrupted();
}

} // namespace expressdb
