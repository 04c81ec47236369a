#include "core/system/parallel.hpp"

#include "core/system/cancellation.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <optional>
#include <span>
#include <system_error>
#include <thread>
#include <vector>

namespace expressdb {
namespace {

class Pipeline {
public:
  Pipeline(const std::function<std::unique_ptr<PipelineWorker>()>& make_worker, WorkerWeight weight,
           unsigned most_threads)
      : make_worker_(make_worker) {
    const std::size_t cores = std::min(worker_count(), most_threads);
    if (cores > 1 && weight == WorkerWeight::light) {
      share_ = std::max<std::size_t>(2, 8 / cores);
    }
    // Otherwise one thread more than cores keeps them busy while another waits for its turn.
    seats_.resize(cores > 1 && share_ == 1 ? cores + 1 : cores * share_);
  }

  void run() {
    serve(std::span(seats_).first(share_));
    // This thread took the piece that added the helpers, so none is being added now.
    helpers_.clear();
    if (failure_) {
      std::rethrow_exception(failure_);
    }
  }

private:
  struct Seat {
    std::unique_ptr<PipelineWorker> worker;
    /// That of a piece which is finished, and not yet delivered.
    std::optional<std::size_t> ticket;
    std::exception_ptr failure;
  };

  void serve(std::span<Seat> own) {
    for (;;) {
      Seat& seat = free_seat(own);
      std::exception_ptr failure;
      std::size_t ticket = 0;
      {
        const std::scoped_lock lock(taking_);
        bool taken = false;
        if (!exhausted_) {
          failure = attempt([&] {
            throw_if_cancelled();
            if (!seat.worker) {
              seat.worker = make_worker_();
            }
            taken = seat.worker->take();
          });
        }
        if (!taken) {
          exhausted_ = true;
          if (!failure) {
            return;
          }
        }
        ticket = next_ticket_++;
        if (ticket == 1 && taken) {
          start_helpers();
        }
      }
      if (!failure) {
        failure = attempt([&] { seat.worker->work(); });
      }
      finish(seat, ticket, failure);
    }
  }

  Seat& free_seat(std::span<Seat> own) {
    std::unique_lock lock(mutex_);
    auto seat = own.end();
    delivered_.wait(lock, [&] {
      seat = std::ranges::find_if(own, [](const Seat& each) { return !each.ticket; });
      return seat != own.end();
    });
    return *seat;
  }

  /// Whoever finishes the piece whose turn it is also delivers those that waited for it.
  void finish(Seat& finished, std::size_t ticket, const std::exception_ptr& failure) {
    std::unique_lock lock(mutex_);
    finished.ticket = ticket;
    finished.failure = failure;
    for (Seat* seat = ticket == turn_ ? &finished : nullptr; seat != nullptr;) {
      lock.unlock();
      if (!failure_) {
        failure_ = seat->failure ? seat->failure : attempt([&] { seat->worker->deliver(); });
      }
      if (failure_) {
        exhausted_ = true;
      }
      lock.lock();
      seat->ticket.reset();
      const auto next = std::ranges::find(seats_, std::optional(++turn_), &Seat::ticket);
      seat = next != seats_.end() ? &*next : nullptr;
      delivered_.notify_all();
    }
  }

  void start_helpers() {
    for (std::size_t first = share_; first < seats_.size(); first += share_) {
      // A helper that cannot be had only costs time.
      if (attempt([&] {
            seats_[first].worker = make_worker_();
            helpers_.emplace_back([this, first, flag = CancellationScope::current()] {
              const CancellationScope cancellable(flag);
              serve(std::span(seats_).subspan(first, share_));
            });
          })) {
        return;
      }
    }
  }

  static std::exception_ptr attempt(const std::function<void()>& step) {
    try {
      step();
      return nullptr;
    } catch (...) {
      return std::current_exception();
    }
  }

  const std::function<std::unique_ptr<PipelineWorker>()>& make_worker_;
  /// How many seats each thread has.
  std::size_t share_ = 1;
  std::vector<Seat> seats_;
  std::mutex taking_;
  std::size_t next_ticket_ = 0;
  std::atomic<bool> exhausted_ = false;
  /// Guards `turn_` and the tickets.
  std::mutex mutex_;
  std::condition_variable delivered_;
  std::size_t turn_ = 0;
  std::exception_ptr failure_;
  std::vector<std::jthread> helpers_;
};

} // namespace

unsigned worker_count() {
  constexpr long most = 8;
  if (const char* setting = std::getenv("EXPRESSDB_THREADS")) {
    if (const long count = std::strtol(setting, nullptr, 10); count > 0) {
      return static_cast<unsigned>(std::min(count, most * most));
    }
  }
  cpu_set_t usable;
  const long count = sched_getaffinity(0, sizeof usable, &usable) == 0 ? CPU_COUNT(&usable) : most;
  return static_cast<unsigned>(std::clamp(count, 1L, most));
}

void run_pipeline(const std::function<std::unique_ptr<PipelineWorker>()>& make_worker,
                  WorkerWeight weight, unsigned most_threads) {
  Pipeline(make_worker, weight, most_threads).run();
}

} // namespace expressdb
