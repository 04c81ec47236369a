#pragma once

#include <filesystem>

namespace expressdb {

/// Has Ctrl-C and its like remove the provisional files before they end the process. For a
/// program's `main`: a library leaves signals alone.
void clean_up_on_interruption();

/// A name that is removed when this goes or the process is interrupted, unless it is kept.
class ProvisionalFile {
public:
  explicit ProvisionalFile(std::filesystem::path path);
  ProvisionalFile(const ProvisionalFile&) = delete;
  ProvisionalFile& operator=(const ProvisionalFile&) = delete;
  ~ProvisionalFile();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  void keep();

private:
  std::filesystem::path path_;
  bool is_kept_ = false;
};

/// An interruption takes effect only once this has gone. For short steps that must not be split.
class InterruptionDelay {
public:
  InterruptionDelay();
  InterruptionDelay(const InterruptionDelay&) = delete;
  InterruptionDelay& operator=(const InterruptionDelay&) = delete;
  ~InterruptionDelay();
};

/// Whether one waits for the end of an `InterruptionDelay`, so that a long step should give up.
[[nodiscard]] bool is_interrupted();

} // namespace expressdb
