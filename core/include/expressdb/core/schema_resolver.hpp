#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/core/schema.hpp>

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace expressdb {

/// How a data file writes one entity: evidence for choosing among editions of a schema.
struct EntityUse {
  std::string name{};
  /// The length of its Part 21 record, where the file shows it.
  std::optional<std::size_t> attribute_count{};
  /// The names of its attributes, where the file shows them.
  std::vector<std::string> attributes{};
};

/// What a data file says about its schema.
struct SchemaRequest {
  /// As written, perhaps with an object identifier: `AUTOMOTIVE_DESIGN { 1 0 10303 214 3 1 1 }`.
  std::vector<std::string> names{};
  /// The distinct entities at the start of the file, read only if called. May be empty.
  std::function<std::vector<EntityUse>()> sample{};
  Place place{};
};

/// Finds the schema for a data file, or gives null if it has none.
using SchemaResolver = std::function<SchemaPtr(const SchemaRequest&, Diagnostics&)>;

/// A name from a file header without its object identifier and spaces, in upper case.
[[nodiscard]] std::string plain_schema_name(std::string_view written);

namespace detail {

/// Generated code has one, by which `load` finds the schemas of the program's own classes.
class LinkedSchema {
public:
  LinkedSchema(const char* name, const SchemaPtr& (*schema)()) noexcept;
  LinkedSchema(const LinkedSchema&) = delete;
  LinkedSchema& operator=(const LinkedSchema&) = delete;
  ~LinkedSchema();

  /// Null unless the upper-case name of just one schema fits.
  [[nodiscard]] static SchemaPtr only(const std::function<bool(const std::string&)>& fits);

private:
  const char* name_;
  const SchemaPtr& (*schema_)();
  LinkedSchema* next_ = nullptr;
};

} // namespace detail
} // namespace expressdb
