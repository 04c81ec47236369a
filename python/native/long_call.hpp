#pragma once

#include <functional>
#include <optional>
#include <type_traits>

// Work that runs without the GIL. It never calls Python, so a `fork` and the end of the interpreter
// can wait for it, and no lock of the engine is held at either.
namespace expressdb::python {

/// Needs the GIL. If a signal handler raises, the job is cancelled and that exception is thrown.
void run_long(const std::function<void()>& job);

/// For a library that calls from any thread, with the GIL or without. After Ctrl-C it throws
/// `Cancelled`, and Python meets the signal again once that library returns.
void run_for_library(const std::function<void()>& job);

template <class Job>
auto long_call(const Job& job) {
  if constexpr (std::is_void_v<decltype(job())>) {
    run_long(job);
  } else {
    std::optional<decltype(job())> result;
    run_long([&] { result.emplace(job()); });
    return std::move(*result);
  }
}

} // namespace expressdb::python
