#include "runtime/model/id_list.hpp"

#include "runtime/model/model_state.hpp"

#include <algorithm>

namespace expressdb::detail {
namespace {

constexpr std::size_t ids_at_once = 2048;

class WholeList final : public IdList {
public:
  explicit WholeList(std::vector<InstanceId> ids) : ids_(std::move(ids)) {
    data_ = ids_.data();
    ready_ = size_ = ids_.size();
  }

private:
  void read_up_to(std::size_t count) const override { throw_out_of_range(count - 1, size_); }

  std::vector<InstanceId> ids_;
};

} // namespace

ExtentCursor::ExtentCursor(const ModelState& model, std::span<const Shape* const> shapes) {
  for (const Shape* shape : shapes) {
    streams_.push_back({shape->id, model.count(*shape)});
  }
  std::ranges::sort(streams_, {}, &Stream::unread);
}

bool ExtentCursor::next(ModelState& model, std::vector<InstanceId>& ids) {
  std::erase_if(streams_, [](const Stream& each) {
    return each.unread == 0 && each.used == each.ids.size();
  });
  InstanceId last = max_instance_id;
  for (Stream& stream : streams_) {
    if (stream.used == stream.ids.size()) {
      const Triple from{stream.shape, stream.ids.empty() ? 0 : stream.ids.back() + 1};
      const std::size_t wanted = std::min<std::uint64_t>(stream.unread, ids_at_once);
      stream.ids.clear();
      stream.used = 0;
      model.index(Table::extents).scan(from, stream.shape, [&](const Triple& entry) {
        stream.ids.push_back(entry.minor);
        return stream.ids.size() < wanted;
      });
      if (stream.ids.size() != wanted) {
        throw_damaged("the totals disagree with the index of entity types");
      }
      stream.unread -= wanted;
    }
    last = stream.unread != 0 ? std::min(last, stream.ids.back()) : last;
  }
  ids.clear();
  for (Stream& stream : streams_) {
    const auto from = stream.ids.begin() + static_cast<std::ptrdiff_t>(stream.used);
    if (*from <= last) {
      const auto merged = std::ssize(ids);
      ids.insert(ids.end(), from, std::upper_bound(from, stream.ids.end(), last));
      stream.used += static_cast<std::size_t>(std::ssize(ids) - merged);
      std::inplace_merge(ids.begin(), ids.begin() + merged, ids.end());
    }
  }
  return !ids.empty();
}

class PendingLists::List final : public IdList {
public:
  // Its pages take memory only once they are written.
  List(ModelLink link, ExtentCursor cursor, std::size_t size)
      : link_(link), ids_(std::make_unique_for_overwrite<InstanceId[]>(size)),
        cursor_(std::move(cursor)) {
    data_ = ids_.get();
    size_ = size;
  }

  void fill(ModelState& model, std::size_t count) const {
    const std::scoped_lock lock(mutex_);
    for (std::vector<InstanceId> more; ready_ < count && cursor_.next(model, more);) {
      std::ranges::copy(more, &ids_[ready_]);
      ready_ += more.size();
    }
  }

private:
  void read_up_to(std::size_t count) const override {
    if (count > size_) {
      throw_out_of_range(count - 1, size_);
    }
    try {
      fill(*ModelUse(link_), count);
    } catch (const UsageError&) {
      // Another thread may just have completed it and ended the transaction.
      if (ready_ < count) {
        throw;
      }
    }
  }

  ModelLink link_;
  std::unique_ptr<InstanceId[]> ids_;
  mutable std::mutex mutex_;
  mutable ExtentCursor cursor_;
};

IdListPtr IdList::of(std::vector<InstanceId> ids) {
  return std::make_shared<const WholeList>(std::move(ids));
}

IdListPtr list_ids(ModelLink link, std::span<const Shape* const> shapes) {
  const ModelUse model(link);
  std::size_t size = 0;
  for (const Shape* shape : shapes) {
    size += model->count(*shape);
  }
  if (size <= ids_at_once) {
    return IdList::of(Model(link).ids_of(shapes));
  }
  auto list = std::make_shared<PendingLists::List>(link, ExtentCursor(*model, shapes), size);
  model->pending_lists.add(list);
  return list;
}

std::optional<InstanceId> first_id(ModelLink link, std::span<const Shape* const> shapes) {
  const ModelUse model(link);
  std::optional<InstanceId> first;
  for (const Shape* shape : shapes) {
    model->index(Table::extents).scan({shape->id}, shape->id, [&](const Triple& entry) {
      first = std::min(first.value_or(entry.minor), entry.minor);
      return false;
    });
  }
  return first;
}

void PendingLists::add(const std::shared_ptr<List>& list) {
  const std::scoped_lock lock(mutex_);
  if (lists_.size() == lists_.capacity()) {
    std::erase_if(lists_, [](const std::weak_ptr<List>& each) { return each.expired(); });
  }
  lists_.push_back(list);
}

void PendingLists::complete_all(ModelState& model) {
  const std::scoped_lock lock(mutex_);
  for (; !lists_.empty(); lists_.pop_back()) {
    if (const std::shared_ptr<List> list = lists_.back().lock()) {
      list->fill(model, list->size());
    }
  }
}

} // namespace expressdb::detail
