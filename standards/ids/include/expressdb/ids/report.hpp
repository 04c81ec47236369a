#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/core/value.hpp>
#include <expressdb/report/rows.hpp>

namespace expressdb::ids {

/// An instance that fails. What it lacks is empty.
struct Element {
  InstanceId id = 0;
  std::string type{};
  std::string global_id{};
  std::string name{};
  std::string storey{};
};

struct Failure {
  /// A position in `Report::elements`.
  std::size_t element = 0;
  /// What the element has, in words.
  std::string found{};
};

struct RequirementResult {
  /// In words.
  std::string required{};
  std::string instructions{};
  /// By instance number.
  std::vector<Failure> failures{};
};

struct SpecificationResult {
  std::string name{};
  std::string identifier{};
  std::string description{};
  std::string instructions{};
  /// In words.
  std::string applies_to{};
  /// How many elements it applies to, and how many of them fail any requirement.
  std::size_t applicable = 0;
  std::size_t failed = 0;
  /// Why it fails with no element to blame: none applies, or it cannot be checked as it is written.
  std::string problem{};
  /// A prohibited specification has one: that there be no such element.
  std::vector<RequirementResult> requirements{};

  [[nodiscard]] bool passed() const { return failed == 0 && problem.empty(); }
};

/// Plain data, which outlasts the model.
struct Report {
  std::string title{};
  std::string model{};
  std::string schema{};
  std::vector<SpecificationResult> specifications{};
  std::vector<Element> elements{};
  /// About the requirements themselves.
  std::vector<Diagnostic> diagnostics{};

  /// Whether every specification has passed, and no diagnostic is an error.
  [[nodiscard]] bool passed() const;
};

/// With at most `limit` failures of each requirement, and without the diagnostics.
[[nodiscard]] std::string to_text(const Report& result, std::size_t limit = SIZE_MAX);
[[nodiscard]] std::string to_json(const Report& result);
/// The same in pieces, for a report of any size.
void write_json(const Report& result, const report::RowWriter::Sink& sink);
/// One page with no scripts, which needs no other file.
[[nodiscard]] std::string to_html(const Report& result);

[[nodiscard]] std::vector<std::string> row_columns();
/// A row for each failure, and one for each specification that has none.
void add_rows(const Report& result, report::RowWriter& writer);

/// BCF 2.1, with a topic for each requirement that fails. The file appears whole or not at all.
void write_bcf(const Report& result, const std::filesystem::path& path);

} // namespace expressdb::ids
