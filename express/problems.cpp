#include "express/problems.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <tuple>

namespace expressdb::express {
namespace {

struct ProblemInfo {
  Problem problem;
  std::string_view code;
  Severity severity;
};

constexpr auto problem_table = std::to_array<ProblemInfo>({
    {Problem::invalid_character, "invalid-character", Severity::error},
    {Problem::unterminated_remark, "unterminated-remark", Severity::error},
    {Problem::unterminated_string, "unterminated-string", Severity::error},
    {Problem::invalid_literal, "invalid-literal", Severity::error},
    {Problem::syntax_error, "syntax-error", Severity::error},
    {Problem::too_deep, "too-deep", Severity::error},
    {Problem::no_schema, "no-schema", Severity::error},
    {Problem::duplicate_declaration, "duplicate-declaration", Severity::error},
    {Problem::unknown_schema, "unknown-schema", Severity::error},
    {Problem::unknown_interface_item, "unknown-interface-item", Severity::error},
    {Problem::unknown_type, "unknown-type", Severity::error},
    {Problem::unknown_supertype, "unknown-supertype", Severity::error},
    {Problem::wrong_kind, "wrong-kind", Severity::error},
    {Problem::circular_definition, "circular-definition", Severity::error},
    {Problem::invalid_type, "invalid-type", Severity::error},
    {Problem::invalid_bounds, "invalid-bounds", Severity::error},
    {Problem::invalid_extension, "invalid-extension", Severity::error},
    {Problem::invalid_redeclaration, "invalid-redeclaration", Severity::error},
    {Problem::invalid_inverse, "invalid-inverse", Severity::error},
    {Problem::legacy_encoding, "legacy-encoding", Severity::warning},
    {Problem::file_padding, "file-padding", Severity::warning},
    {Problem::duplicate_schema, "duplicate-schema", Severity::warning},
    {Problem::reserved_word, "reserved-word", Severity::warning},
    {Problem::assumed_type, "assumed-type", Severity::warning},
    {Problem::duplicate_attribute, "duplicate-attribute", Severity::warning},
    {Problem::duplicate_item, "duplicate-item", Severity::warning},
    {Problem::duplicate_label, "duplicate-label", Severity::warning},
    {Problem::duplicate_variable, "duplicate-variable", Severity::warning},
    {Problem::name_clash, "name-clash", Severity::warning},
    {Problem::irregular_interface, "irregular-interface", Severity::warning},
    {Problem::invalid_constraint, "invalid-constraint", Severity::warning},
    {Problem::widened_redeclaration, "widened-redeclaration", Severity::warning},
    {Problem::irregular_inverse, "irregular-inverse", Severity::warning},
    {Problem::inverse_mismatch, "inverse-mismatch", Severity::warning},
    {Problem::undefined_name, "undefined-name", Severity::warning},
    {Problem::undefined_attribute, "undefined-attribute", Severity::warning},
    {Problem::undefined_item, "undefined-item", Severity::warning},
    {Problem::irregular_item, "irregular-item", Severity::warning},
    {Problem::ambiguous_attribute, "ambiguous-attribute", Severity::warning},
    {Problem::argument_count, "argument-count", Severity::warning},
    {Problem::misused_name, "misused-name", Severity::warning},
    {Problem::misplaced_statement, "misplaced-statement", Severity::warning},
    {Problem::type_mismatch, "type-mismatch", Severity::warning},
    {Problem::unknown_type_name, "unknown-type-name", Severity::warning},
    {Problem::precedence, "precedence", Severity::warning},
});
static_assert(std::ranges::is_sorted(problem_table, {}, &ProblemInfo::problem) &&
              problem_table.size() == static_cast<std::size_t>(Problem::precedence) + 1);

constexpr std::size_t max_errors = 200;
constexpr std::size_t max_warnings = 1000;

} // namespace

void Reporter::report(Problem problem, Span span, std::string message, std::string note,
                      Span related) {
  if (muted_) {
    return;
  }
  const ProblemInfo& info = problem_table.at(static_cast<std::size_t>(problem));
  const bool is_error = info.severity == Severity::error;
  if (!reported_.emplace(span.source, span.offset, problem).second) {
    return;
  }
  if (problem == Problem::invalid_character) {
    const auto same = std::ranges::find_if(diagnostics_, [&](const Diagnostic& earlier) {
      return earlier.message == message && earlier.place.file == span.source->name();
    });
    if (same != diagnostics_.end()) {
      ++same->repeats;
      return;
    }
  }
  if (!is_error && ++warnings_ > max_warnings) {
    return;
  }
  Diagnostic diagnostic{info.severity, std::string(info.code), std::move(message),
                        span.source->place(span.offset),
                        span.source->excerpt(span.offset, span.length)};
  if (related.source != nullptr) {
    diagnostic.notes.push_back({std::move(note), related.source->place(related.offset),
                                related.source->excerpt(related.offset, related.length)});
  } else if (!note.empty()) {
    diagnostic.notes.push_back({std::move(note)});
  }
  diagnostics_.push_back(std::move(diagnostic));
  if (is_error && ++errors_ == max_errors) {
    std::vector<Diagnostic> all = sorted();
    all.push_back({Severity::note, "too-many", fmt::format("stopped after {} errors", max_errors)});
    throw InputError(std::move(all));
  }
}

bool Reporter::wants_hints() const {
  return !muted_ && warnings_ < max_warnings;
}

std::vector<Diagnostic> Reporter::sorted() const {
  std::vector<Diagnostic> all = diagnostics_;
  std::ranges::stable_sort(all, {}, [](const Diagnostic& each) {
    return std::make_tuple(each.place.file, each.place.line, each.place.column);
  });
  if (warnings_ > max_warnings) {
    all.push_back({Severity::note, "too-many",
                   fmt::format("{} more warnings are not shown", warnings_ - max_warnings)});
  }
  return all;
}

} // namespace expressdb::express
