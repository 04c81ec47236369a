#include "core/system/cancellation.hpp"

#include <utility>

namespace expressdb {
namespace {

constinit thread_local const std::atomic<bool>* cancellation_flag = nullptr;

} // namespace

CancellationScope::CancellationScope(const std::atomic<bool>* flag)
    : outer_(std::exchange(cancellation_flag, flag)) {}

CancellationScope::~CancellationScope() {
  cancellation_flag = outer_;
}

const std::atomic<bool>* CancellationScope::current() {
  return cancellation_flag;
}

void throw_if_cancelled() {
  if (cancellation_flag != nullptr && cancellation_flag->load(std::memory_order_relaxed)) {
    throw Cancelled();
  }
}

} // namespace expressdb
