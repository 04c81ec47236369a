#include "part28/binding/numbering.hpp"

#include "core/text/numbers.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::part28 {
namespace {

/// Plus the count of provisional numbers before it.
constexpr InstanceId defined_mark = max_instance_id + 1;
/// Plus the index of a text id that is not yet defined.
constexpr InstanceId forward_mark = defined_mark | (defined_mark >> 1);

} // namespace

std::optional<InstanceId> number_in_id(std::string_view id) {
  if (id.size() < 2 || id[0] != 'i' || (id[1] == '0' && id.size() > 2)) {
    return std::nullopt;
  }
  const std::optional<InstanceId> number = expressdb::parse_number<InstanceId>(id.substr(1));
  return number <= max_instance_id ? number : std::nullopt;
}

std::size_t Numbering::index_of(std::string_view id, std::uint64_t line) {
  const auto [entry, is_new] = indexes_.try_emplace(std::string(id), named_.size());
  if (is_new) {
    named_.push_back({.id = &entry->first, .line = line});
  }
  return entry->second;
}

InstanceId Numbering::define(std::string_view id, std::uint64_t line) {
  if (number_in_id(id)) {
    return refer(id, line);
  }
  const InstanceId number = defined_mark + provisional_count_++;
  if (!id.empty()) {
    Named& named = named_[index_of(id, line)];
    if (named.number != 0) {
      throw InputError(Diagnostic{.code = "duplicate-id",
                                  .message = fmt::format("the id '{}' is used twice", id),
                                  .place = {file_, line},
                                  .notes = {{"it is first used here", {file_, named.line}}}});
    }
    named.number = number;
    named.line = line;
  }
  return number;
}

InstanceId Numbering::refer(std::string_view id, std::uint64_t line) {
  if (const auto number = number_in_id(id)) {
    highest_ = std::max(highest_, *number);
    return *number;
  }
  const std::size_t index = index_of(id, line);
  return named_[index].number != 0 ? named_[index].number : forward_mark + index;
}

void Numbering::close(const std::function<void(const std::string&, std::uint64_t)>& undefined) {
  for (Named& named : named_) {
    if (named.number == 0) {
      named.number = defined_mark + provisional_count_++;
      undefined(*named.id, named.line);
    }
  }
  if (provisional_count_ > max_instance_id - highest_) {
    throw InputError("xml-limit",
                     fmt::format("the id i{} leaves no numbers for other instances", highest_),
                     {file_});
  }
}

InstanceId Numbering::settled(InstanceId id) const {
  if (id >= forward_mark) {
    id = named_[id - forward_mark].number;
  }
  return id >= defined_mark ? highest_ + 1 + (id - defined_mark) : id;
}

} // namespace expressdb::part28
