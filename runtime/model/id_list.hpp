#pragma once

#include "runtime/store/tables.hpp"

#include <expressdb/runtime/handle.hpp>

namespace expressdb::detail {

/// Goes through the instances of some shapes by number, holding only a few of each at a time.
class ExtentCursor {
public:
  ExtentCursor(const ModelState& model, std::span<const Shape* const> shapes);

  /// Replaces `ids` by the next ones. False at the end.
  bool next(ModelState& model, std::vector<InstanceId>& ids);

private:
  struct Stream {
    std::uint32_t shape = 0;
    std::uint64_t unread = 0;
    std::vector<InstanceId> ids{};
    std::size_t used = 0;
  };

  /// The smallest first, which keeps merging cheap.
  std::vector<Stream> streams_;
};

/// The instances of the shapes. A long list is read only as far as it is used, and completed before
/// the model changes or ends.
[[nodiscard]] IdListPtr list_ids(ModelLink link, std::span<const Shape* const> shapes);

/// The instances of the shapes that refer to `target`, sorted.
[[nodiscard]] std::vector<InstanceId> referrers_among(const Instance& target,
                                                      std::span<const Shape* const> shapes);
/// The lowest number among the instances of the shapes.
[[nodiscard]] std::optional<InstanceId> first_id(ModelLink link,
                                                 std::span<const Shape* const> shapes);

/// The lists of one model that are not complete yet.
class PendingLists {
public:
  class List;

  void add(const std::shared_ptr<List>& list);
  /// The caller has the model to itself.
  void complete(ModelState& model) {
    if (!lists_.empty()) {
      complete_all(model);
    }
  }

private:
  void complete_all(ModelState& model);

  std::mutex mutex_;
  std::vector<std::weak_ptr<List>> lists_;
};

} // namespace expressdb::detail
