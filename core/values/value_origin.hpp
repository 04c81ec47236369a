#pragma once

#include "core/values/value_format.hpp"

#include <expressdb/core/value.hpp>

namespace expressdb::detail {

/// An instance number means nothing outside its model, so a value remembers which model its
/// references came from.
struct ValueOrigin {
  static constexpr std::uint32_t unknown = 0;
  static constexpr std::uint32_t several = 1;

  static void set(Value& value, std::uint32_t origin) { value.origin_ = origin; }

  [[nodiscard]] static bool is_foreign(const Value& value, std::uint32_t origin) {
    bool refers = false;
    if (value.origin_ != unknown && value.origin_ != origin) {
      value_format::for_each_reference(value.view().encoded(), [&](InstanceId) { refers = true; });
    }
    return refers;
  }

  static void inherit(Value& whole, const Value& part) {
    if (is_foreign(part, whole.origin_)) {
      whole.origin_ = whole.origin_ == unknown ? part.origin_ : several;
    }
  }
};

} // namespace expressdb::detail
