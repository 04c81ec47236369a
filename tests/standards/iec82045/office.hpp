#pragma once

#include "tests/standards/iec82045/archive.hpp"

namespace expressdb::test {

/// A fixture: the program, and a folder for its databases.
struct Office : Scratch {
  std::string db = path("office.xdb");

  /// Runs `expressdb documents`.
  static Outcome attempt(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), "documents");
    return run_expressdb(std::move(arguments));
  }
  /// Likewise, and it must work. Gives what it printed.
  static std::string does(const std::vector<std::string>& arguments) {
    const Outcome outcome = attempt(arguments);
    BOOST_TEST_REQUIRE(outcome.status == 0, arguments.front() << ": " << outcome.err);
    return outcome.out;
  }
  /// It must find the input wrong. Gives its message.
  static std::string refusal(const std::vector<std::string>& arguments) {
    const Outcome outcome = attempt(arguments);
    BOOST_TEST(outcome.status == 1, arguments.front() << ": " << outcome.err);
    return outcome.err;
  }
  /// As CSV, without the headings.
  static std::string rows(std::vector<std::string> arguments) {
    arguments.insert(arguments.end(), {"--format", "csv"});
    const std::string text = does(arguments);
    return text.substr(text.find('\n') + 1);
  }
  [[nodiscard]] std::string listed(const std::string& identifiers) const {
    return rows({"list", db, "--select", identifiers});
  }
  std::string import(const std::string& content, std::vector<std::string> options = {}) const {
    options.insert(options.begin(), {"import", write("register", content), db});
    return does(options);
  }
  static void check_valid(const std::string& database) {
    const Outcome outcome = run_expressdb({"validate", database});
    BOOST_TEST(outcome.status == 0, outcome.out);
    BOOST_TEST(dtd_errors(does({"export", database, "-o", "-"})) == "");
    BOOST_TEST(run_expressdb({"db", "verify", database}).status == 0);
  }
};

} // namespace expressdb::test
