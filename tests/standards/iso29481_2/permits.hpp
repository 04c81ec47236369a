#pragma once

#include "tests/standards/iso29481_2/workshop.hpp"

namespace expressdb::test {

using Words = std::vector<std::string>;

/// Runs commands on the small frameworks of VISI 1.6 in permits/, where a builder asks an owner.
class Permits : public Scratch {
public:
  /// With the built-in schemas, given as files.
  Permits();

  [[nodiscard]] static std::string input(const std::string& name);
  /// The outcome of `expressdb interaction`, which must have that status.
  static Outcome interaction(Words arguments, int status = 0);
  /// The same with `schemas`.
  Outcome with_schemas(Words arguments, int status = 0) const;

  /// Begins `database` anew.
  void begin(const std::string& framework, const std::string& project = input("visi-project.xml"));
  /// Gives the file of the draft, whose message has that id.
  std::string draft(const std::string& id, Words arguments) const;
  /// Drafts and accepts.
  Outcome send(const std::string& id, const Words& arguments) const;
  /// The rows of a command on `database` or another, as CSV.
  [[nodiscard]] std::string rows(Words arguments, const std::string& other = {}) const;

  /// A project-specific message in which `deputy` has the role of `owner`, and may succeed them.
  [[nodiscard]] std::string people_with_deputy(const std::string& target_namespace,
                                               bool succeeds) const;

  /// Tries each fault that release 0.1 had with these files and VISI 1.6.
  void try_known_faults();

  Words schemas;
  std::string database;

private:
  void try_framework_faults() const;

  int begun_ = 0;
};

} // namespace expressdb::test
