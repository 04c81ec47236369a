#pragma once

#include "part21/file_encoding.hpp"

#include <expressdb/runtime/shape.hpp>

#include <functional>

namespace expressdb::part21 {

/// What holds for a whole file.
struct ParseSettings {
  std::string file;
  bool recover = false;
  /// For edition 3, and for text whose encoding is known.
  bool allows_utf8 = false;
  FileEncoding encoding{};
  /// Null in the header, and if none is at hand.
  const Schema* schema = nullptr;
  /// By entity; empty if none is.
  std::vector<bool> is_skipped{};
  std::function<const Shape&(std::span<const ShapePart>, bool is_complex)> find_shape{};
};

} // namespace expressdb::part21
