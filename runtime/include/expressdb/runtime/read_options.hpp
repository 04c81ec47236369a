#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/core/schema_resolver.hpp>

#include <functional>
#include <string>

namespace expressdb {

/// How a data file of any format becomes a model.
struct ReadOptions {
  /// Wins over the file's header, with a warning if the names differ.
  SchemaPtr schema{};
  /// Asked when there is no `schema`.
  SchemaResolver resolver{};
  /// Takes the place of a model of the same name.
  bool replace = false;
  /// Makes every warning an error.
  bool strict = false;
  /// Leaves out the instances that cannot be read, with a warning for each.
  bool recover = false;
  /// Of text that is neither UTF-8 nor UTF-16, by its iconv name.
  std::string encoding{};
  /// Gets the warnings and notes.
  Diagnostics* diagnostics = nullptr;
  /// Called now and then with a fraction from 0 to 1, from one thread at a time.
  std::function<void(double)> progress{};
  /// Picks entities that the program will not look at. The Part 21 reader leaves their instances
  /// out unchecked, which is quicker, and references to them then lead nowhere.
  std::function<bool(const Schema&, EntityId)> skips{};
};

} // namespace expressdb
