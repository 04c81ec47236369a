#include "runtime/store/block_table.hpp"

#include <algorithm>

namespace expressdb::detail {

std::string_view SharedReader::checked_payload(const SealedBlock& block) const try {
  return block.checked_payload();
} catch (const InputError&) {
  require_not_overtaken();
  throw;
}

[[gnu::noinline]] const std::vector<SealedBlock>& BlockTable::all() const {
  if (!listed_.load(std::memory_order_acquire)) {
    reader_.use([&](StoreReader& reader) {
      if (listed_) {
        return;
      }
      blocks_.clear();
      majors_.clear();
      for (auto block = reader.seek(table_); block; block = reader.next(table_)) {
        blocks_.push_back(*block);
        majors_.push_back(block->key.last.major);
      }
      checked_ = std::vector<std::atomic<bool>>(blocks_.size());
      listed_.store(true, std::memory_order_release);
    });
  }
  return blocks_;
}

Block BlockTable::seek(const Triple& position) const {
  if (!listed_.load(std::memory_order_acquire) && ++look_ups_ <= direct_look_ups) {
    const auto block = reader_.use([&](StoreReader& reader) { return reader.seek(key(position)); });
    return block ? Block{block->key.last, reader_.checked_payload(*block)} : Block{};
  }
  const std::vector<SealedBlock>& blocks =
      listed_.load(std::memory_order_acquire) ? blocks_ : all();
  reader_.require_not_overtaken();
  if (blocks.empty()) {
    return {};
  }
  // No branch on the comparison, which the processor could not predict.
  std::size_t index = 0;
  for (std::size_t count = majors_.size(); count > 1; count -= count / 2) {
    index += majors_[index + (count / 2) - 1] < position.major ? count / 2 : 0;
  }
  if (blocks[index].key.last < position) {
    const auto ends_before = [&](const SealedBlock& block) { return block.key.last < position; };
    const auto from = blocks.begin() + static_cast<std::ptrdiff_t>(index);
    index = static_cast<std::size_t>(std::partition_point(from, blocks.end(), ends_before) -
                                     blocks.begin());
    if (index == blocks.size()) {
      return {};
    }
  }
  const SealedBlock& block = blocks[index];
  if (checked_[index].load(std::memory_order_relaxed)) {
    return {block.key.last, block.payload()};
  }
  const std::string_view payload = reader_.checked_payload(block);
  checked_[index].store(true, std::memory_order_relaxed);
  return {block.key.last, payload};
}

void BlockTable::forget() {
  listed_ = false;
  look_ups_ = 0;
}

} // namespace expressdb::detail
