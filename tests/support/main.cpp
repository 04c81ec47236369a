#include "core/system/files.hpp"

#include <boost/test/unit_test.hpp>
#include <fmt/core.h>

#include <cstdlib>
#include <span>

int main(int argc, char* argv[]) {
  constexpr int skipped = 77;
  for (const std::string_view argument : std::span(argv, static_cast<std::size_t>(argc))) {
    if (argument.starts_with("--run_test=") && argument.find("corpus") != std::string_view::npos &&
        std::getenv("EXPRESSDB_CORPUS") == nullptr) {
      fmt::print("skipped: EXPRESSDB_CORPUS is not set\n");
      return skipped;
    }
  }
  // Tests neither see nor change the user's schema library and cache.
  const expressdb::TemporaryFolder home;
  setenv("XDG_CACHE_HOME", (home.path() / "cache").c_str(), 1);
  setenv("XDG_DATA_HOME", (home.path() / "data").c_str(), 1);
  unsetenv("EXPRESSDB_SCHEMA_PATH");
  // Nor do they reach any host but loopback.
  setenv("EXPRESSDB_SCHEMA_MIRROR", (home.path() / "mirror").c_str(), 1);
  setenv("no_proxy", "127.0.0.1", 1);
  return boost::unit_test::unit_test_main([] { return true; }, argc, argv);
}
