#pragma once

#include <expressdb/core/value.hpp>

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace expressdb::part28 {

/// 12 for `i12`, and nothing for any other spelling.
[[nodiscard]] std::optional<InstanceId> number_in_id(std::string_view id);

/// Gives instances their numbers. One whose id holds none gets a provisional number, above
/// `max_instance_id`, until the end of the document shows which numbers are free.
class Numbering {
public:
  explicit Numbering(std::string file) : file_(std::move(file)) {}

  /// `id` may be empty. Throws `InputError` if a text id was defined before.
  [[nodiscard]] InstanceId define(std::string_view id, std::uint64_t line);
  [[nodiscard]] InstanceId refer(std::string_view id, std::uint64_t line);

  /// Ends the document, and visits the text ids that were never defined, as they first occur.
  void close(const std::function<void(const std::string& id, std::uint64_t line)>& undefined);
  /// After `close`. Provisional numbers follow the document's highest, in its order.
  [[nodiscard]] InstanceId settled(InstanceId id) const;

private:
  struct Named {
    const std::string* id = nullptr;
    /// Of its definition, or before that of its first use.
    std::uint64_t line = 0;
    /// 0 until it is defined.
    InstanceId number = 0;
  };
  [[nodiscard]] std::size_t index_of(std::string_view id, std::uint64_t line);

  std::string file_;
  std::unordered_map<std::string, std::size_t> indexes_;
  std::vector<Named> named_;
  InstanceId highest_ = 0;
  std::uint64_t provisional_count_ = 0;
};

} // namespace expressdb::part28
