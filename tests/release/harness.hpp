#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/runtime/database.hpp>

#include <boost/test/unit_test.hpp>

#include <algorithm>
#include <concepts>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

// Variadic, so that conditions may hold braces. BOOST_TEST would take much longer to compile.
#define CHECK(...) BOOST_CHECK((__VA_ARGS__))
#define REQUIRE(...) BOOST_REQUIRE((__VA_ARGS__))

#define CHECK_THROWS(Kind, expected_code, ...)                                                     \
  try {                                                                                            \
    static_cast<void>(__VA_ARGS__);                                                                \
    BOOST_ERROR("nothing was thrown by " #__VA_ARGS__);                                            \
  } catch (const Kind& thrown) {                                                                   \
    BOOST_CHECK_EQUAL(thrown.code(), expected_code);                                               \
  }

/// The exact type of an expression, where a program may keep a view of it or deduce from it.
#define HAS_TYPE(expression, ...) static_assert(std::same_as<decltype(expression), __VA_ARGS__>)

// The suites are in this namespace too, so that its names hide any that the library gains.
namespace release {

using Ids = std::vector<expressdb::InstanceId>;
using Texts = std::vector<std::string>;

/// Moves to an empty folder, unpacks data/ and databases/ there, and keeps the schema library in
/// it.
class Scratch {
public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

private:
  std::filesystem::path origin_ = std::filesystem::current_path();
  std::filesystem::path folder_;
};

/// An open transaction on a temporary database.
struct Writing : Scratch {
  expressdb::Database database = expressdb::Database::temporary();
  expressdb::Transaction transaction = database.write();

  /// A Part 21 file as a model of the file's name.
  expressdb::MutableModel load(const std::string& file, const std::string& schema_file);
};

/// With depot.stp in it.
struct Depot : Writing {
  expressdb::MutableModel model = load("depot.stp", "depot.exp");
};

[[nodiscard]] std::string text_of(const std::filesystem::path& file);
void save(const std::filesystem::path& file, std::string_view text);
[[nodiscard]] bool contains(std::string_view text, std::string_view part);
/// Throws if `text` lacks `from`.
[[nodiscard]] std::string replaced(std::string text, std::string_view from, std::string_view to);
[[nodiscard]] bool has_code(const std::vector<expressdb::Diagnostic>& all, std::string_view code);
/// The first declaration.
[[nodiscard]] expressdb::AttributeId attribute_of(const expressdb::Schema& schema,
                                                  std::string_view entity, std::string_view name);

template <class Handles>
[[nodiscard]] Ids numbers(const Handles& handles) {
  Ids ids;
  for (const auto& handle : handles) {
    ids.push_back(handle.id());
  }
  return ids;
}

} // namespace release
