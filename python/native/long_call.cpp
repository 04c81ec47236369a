#include "python/native/long_call.hpp"

#include "core/system/cancellation.hpp"
#include "python/native/binding.hpp"

#include <condition_variable>
#include <future>
#include <mutex>
#include <thread>

namespace expressdb::python {
namespace {

using namespace std::chrono_literals;

/// Counts the jobs that run without the GIL.
struct Gate {
  std::mutex mutex;
  std::condition_variable changed;
  /// Those in the engine.
  unsigned working = 0;
  /// Those, and the ones that wait to have the GIL back.
  unsigned away = 0;
  unsigned forks = 0;
  /// Also cancels the jobs of every thread but the main one.
  std::atomic<bool> is_ending = false;
  std::atomic<unsigned long> main_thread = 0;

  template <class Change>
  void change(const Change& step) {
    const std::scoped_lock lock(mutex);
    step();
    changed.notify_all();
  }
  template <class Condition>
  void await(const Condition& condition) {
    const nb::gil_scoped_release released;
    std::unique_lock lock(mutex);
    changed.wait(lock, condition);
  }
};

/// Never destroyed, and replaced in the child of a `fork`.
Gate* gate = nullptr;
/// Whether this thread runs a signal handler while it waits for a job.
constinit thread_local bool is_handling_signal = false;

bool is_main_thread() {
  return PyThread_get_thread_ident() == gate->main_thread;
}

std::exception_ptr attempt(const std::function<void()>& job, const std::atomic<bool>& cancelled) {
  try {
    const CancellationScope scope(&cancelled);
    job();
    return nullptr;
  } catch (...) {
    return std::current_exception();
  }
}

std::exception_ptr run_on_other_thread(const std::function<void()>& job) {
  const nb::gil_scoped_release released;
  std::exception_ptr failure = attempt(job, gate->is_ending);
  gate->change([] { --gate->working; });
  return failure;
}

/// Only the main thread runs signal handlers, so it has another do the job.
std::exception_ptr run_heeding_signals(const std::function<void()>& job) {
  std::atomic<bool> cancelled = false;
  const auto work = [&, own = gate] {
    std::exception_ptr failure = attempt(job, cancelled);
    own->change([&] { --own->working; });
    return failure;
  };
  std::future<std::exception_ptr> outcome;
  try {
    outcome = std::async(std::launch::async, work);
  } catch (const std::system_error&) {
    const nb::gil_scoped_release released;
    return work();
  }
  std::exception_ptr interruption;
  for (;;) {
    {
      const nb::gil_scoped_release released;
      if (interruption || outcome.wait_for(20ms) == std::future_status::ready) {
        const std::exception_ptr failure = outcome.get();
        return interruption ? interruption : failure;
      }
    }
    const bool was_handling = std::exchange(is_handling_signal, true);
    const Gate* const before = gate;
    if (PyErr_CheckSignals() != 0) {
      interruption = std::make_exception_ptr(nb::python_error());
      cancelled = true;
    }
    is_handling_signal = was_handling;
    if (gate != before) {
      // The handler forked, and this is the child: the job is done, and its thread is not here.
      [[maybe_unused]] const auto* const never_joined = new auto(std::move(outcome));
      return interruption ? interruption : std::make_exception_ptr(Cancelled());
    }
  }
}

void open_gate() {
  gate = new Gate;
  gate->main_thread = PyThread_get_thread_ident();
}

} // namespace

void run_long(const std::function<void()>& job) {
  Gate& own = *gate;
  bool is_open = false;
  own.change([&] {
    is_open = own.forks == 0 && !own.is_ending;
    own.working += is_open ? 1 : 0;
    own.away += is_open ? 1 : 0;
  });
  if (!is_open) {
    // With the GIL held, neither can happen meanwhile.
    return job();
  }
  const std::exception_ptr failure =
      is_main_thread() ? run_heeding_signals(job) : run_on_other_thread(job);
  if (&own == gate) {
    own.change([&] { --own.away; });
  }
  if (failure) {
    std::rethrow_exception(failure);
  }
}

void run_for_library(const std::function<void()>& job) {
  if (gate->is_ending && Py_IsInitialized() == 0) {
    throw Cancelled();
  }
  if (is_main_thread() || PyGILState_Check() != 0) {
    const nb::gil_scoped_acquire acquired;
    try {
      return run_long(job);
    } catch (const nb::python_error& error) {
      if (error.matches(PyExc_KeyboardInterrupt)) {
        PyErr_SetInterrupt();
      }
      throw Cancelled();
    }
  }
  {
    std::unique_lock lock(gate->mutex);
    gate->changed.wait(lock, [] { return gate->forks == 0; });
    if (gate->is_ending) {
      throw Cancelled();
    }
    ++gate->working;
  }
  const std::exception_ptr failure = attempt(job, gate->is_ending);
  gate->change([] { --gate->working; });
  if (failure) {
    std::rethrow_exception(failure);
  }
}

void bind_long_calls(nb::module_& module) {
  open_gate();
  gate->main_thread = nb::cast<unsigned long>(
      nb::module_::import_("threading").attr("main_thread")().attr("ident"));
  const auto before_fork = [] {
    gate->change([] { ++gate->forks; });
    gate->await([] { return gate->working == 0; });
  };
  const auto after_fork = [] { gate->change([] { gate->forks -= gate->forks != 0 ? 1 : 0; }); };
  // A thread that asks for the GIL after the end is unwound by force, which C++ does not survive.
  const auto before_end = [] {
    gate->change([] { gate->is_ending = true; });
    gate->await([] { return is_handling_signal || gate->working + gate->away == 0; });
  };
  module.def("before_fork", before_fork);
  module.def("after_fork_in_parent", after_fork);
  module.def("after_fork_in_child", open_gate);
  module.def("before_end", before_end);
}

} // namespace expressdb::python
