#pragma once

#include "core/system/parallel.hpp"

#include <algorithm>
#include <optional>
#include <span>

namespace expressdb::documents {

/// Has the cores call `work` for batches of the items, and gives its results to `deliver`, one at a
/// time and in order.
template <class Item, class Work, class Deliver>
void in_batches(std::span<Item> items, const Work& work, const Deliver& deliver) {
  class Worker final : public PipelineWorker {
  public:
    Worker(std::span<Item>& waiting, const Work& working, const Deliver& delivering)
        : waiting_(waiting), work_(working), deliver_(delivering) {}

    bool take() override {
      constexpr std::size_t batch_size = 128;
      taken_ = waiting_.first(std::min(waiting_.size(), batch_size));
      waiting_ = waiting_.subspan(taken_.size());
      return !taken_.empty();
    }
    void work() override { result_ = work_(taken_); }
    void deliver() override { deliver_(*result_); }

  private:
    std::span<Item>& waiting_;
    const Work& work_;
    const Deliver& deliver_;
    std::span<Item> taken_;
    std::optional<std::invoke_result_t<Work, std::span<Item>>> result_;
  };
  run_pipeline([&] { return std::make_unique<Worker>(items, work, deliver); });
}

} // namespace expressdb::documents
