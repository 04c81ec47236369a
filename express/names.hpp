#pragma once

#include "core/text/text.hpp"

#include <unordered_map>

namespace expressdb::express {

struct NameHash {
  std::size_t operator()(std::string_view name) const {
    std::size_t hash = name.size();
    for (const char c : name) {
      hash = hash * 31 + static_cast<unsigned char>(c | 0x20);
    }
    return hash;
  }
};

struct SameName {
  bool operator()(std::string_view left, std::string_view right) const {
    return left.size() == right.size() && equal_ignoring_case(left, right);
  }
};
inline constexpr SameName same_name;

/// By name without regard to case. The names must outlive it.
template <class Mapped>
using NameMap = std::unordered_map<std::string_view, Mapped, NameHash, SameName>;

} // namespace expressdb::express
