#pragma once

#include <cstdint>
#include <functional>
#include <memory>

namespace expressdb {

/// The cores this process may use, at most 8; `EXPRESSDB_THREADS` overrides it.
[[nodiscard]] unsigned worker_count();

/// Takes pieces through an ordered pipeline, one at a time. It keeps its buffers from one piece to
/// the next.
class PipelineWorker {
public:
  PipelineWorker() = default;
  PipelineWorker(const PipelineWorker&) = delete;
  PipelineWorker& operator=(const PipelineWorker&) = delete;
  virtual ~PipelineWorker() = default;

  /// Takes the next piece of work, or returns false. One worker at a time.
  virtual bool take() = 0;
  /// Works on the piece, at the same time as the other workers.
  virtual void work() = 0;
  /// Hands over the result, perhaps on another thread. One worker at a time, in the order the
  /// pieces were taken.
  virtual void deliver() = 0;
};

/// A thread gets several light workers, and goes on to further pieces while one waits for its turn.
enum class WorkerWeight : std::uint8_t { heavy, light };

/// Runs workers until there is nothing left to take. Threads start only once there is a second
/// piece. An exception is rethrown as if the pieces had run one after another.
void run_pipeline(const std::function<std::unique_ptr<PipelineWorker>()>& make_worker,
                  WorkerWeight weight = WorkerWeight::heavy, unsigned most_threads = UINT32_MAX);

} // namespace expressdb
