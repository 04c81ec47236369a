#include "runtime/load/staging.hpp"

namespace expressdb::detail {
namespace {

constexpr std::size_t staged_commit_size = std::size_t{8} << 20;
constexpr std::size_t max_unwritten_size = std::size_t{16} << 20;

} // namespace

Staging::Staging(Environment& environment)
    : environment_(environment), thread_([this] {
        try {
          write_all();
        } catch (...) {
          const std::scoped_lock lock(mutex_);
          failure_ = std::current_exception();
          changed_.notify_all();
        }
      }) {}

Staging::~Staging() {
  if (thread_.joinable()) {
    {
      const std::scoped_lock lock(mutex_);
      closed_ = abandoned_ = true;
    }
    changed_.notify_all();
    thread_.join();
  }
}

void Staging::push(BlockBatch& batch) {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return failure_ || waiting_bytes_ < max_unwritten_size; });
  if (failure_) {
    std::rethrow_exception(failure_);
  }
  waiting_bytes_ += batch.byte_count();
  waiting_.push_back(std::exchange(batch, {}));
  if (!spare_.empty()) {
    batch = std::move(spare_.back());
    spare_.pop_back();
  }
  changed_.notify_all();
}

bool Staging::exchange(BlockBatch& batch) {
  std::unique_lock lock(mutex_);
  batch.clear();
  spare_.push_back(std::move(batch));
  changed_.wait(lock, [&] { return closed_ || !waiting_.empty(); });
  if (abandoned_ || waiting_.empty()) {
    return false;
  }
  batch = std::move(waiting_.front());
  waiting_.pop_front();
  waiting_bytes_ -= batch.byte_count();
  changed_.notify_all();
  return true;
}

void Staging::write_all() {
  std::optional<StoreWriter> writer;
  for (BlockBatch batch; exchange(batch);) {
    if (!writer) {
      writer.emplace(environment_);
    }
    writer->put(batch);
    if (writer->bytes_written() >= staged_commit_size) {
      writer->commit();
      writer.reset();
    }
  }
  // `exchange` has seen the last write to `abandoned_`.
  if (writer && !abandoned_) {
    writer->commit();
  }
}

void Staging::finish() {
  {
    const std::scoped_lock lock(mutex_);
    closed_ = true;
  }
  changed_.notify_all();
  thread_.join();
  if (failure_) {
    std::rethrow_exception(failure_);
  }
}

} // namespace expressdb::detail
