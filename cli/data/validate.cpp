#include "cli/common/source.hpp"
#include "core/text/text.hpp"

#include <expressdb/exchange/review.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::cli {
namespace {

constexpr std::uint64_t findings_in_text = 5;
constexpr std::uint64_t findings_in_files = 1000;

/// Each may be a list with commas.
std::vector<std::string> listed_in(const std::vector<std::string>& arguments,
                                   std::string_view option) {
  std::vector<std::string> words;
  for (const std::string& argument : arguments) {
    for (std::size_t start = 0; start <= argument.size();) {
      const std::size_t end = std::min(argument.find(',', start), argument.size());
      if (words.emplace_back(trim(std::string_view(argument).substr(start, end - start))).empty()) {
        throw UsageError("usage", fmt::format("{} has an empty name", option));
      }
      start = end + 1;
    }
  }
  return words;
}

FindingKind kind_named(std::string_view name) {
  std::vector<std::string> names;
  for (unsigned number = 0; number <= static_cast<unsigned>(FindingKind::global); ++number) {
    if (equal_ignoring_case(names.emplace_back(to_string(FindingKind(number))), name)) {
      return FindingKind(number);
    }
  }
  throw UsageError("usage", fmt::format("there is no kind '{}'; the kinds are {}", printable(name),
                                        join(names, ", ")));
}

bool is_about_file(const Error& error, const std::string& path) {
  return !Database::recognises(path) &&
         std::ranges::any_of(error.diagnostics(), [&](const Diagnostic& each) {
           return each.severity == Severity::error &&
                  each.place.file.starts_with(path == "-" ? "<stdin>" : path);
         });
}

class ValidateCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SOURCE", paths_, "Databases or data files");
    arguments.flag("--practice", review_.practice,
                   "Sets aside what sound STEP files commonly break");
    arguments.optional("--skip", skip_,
                       "Sets aside a rule, all of an entity's, or those that * fits");
    arguments.optional("--only", only_, "Sets aside all other rules");
    arguments.optional(
        "--kind", kinds_,
        "Sets aside all other kinds: syntax, header, structure, inverse, unique, where, global");
    arguments.optional("--baseline", baseline_, "Sets aside what this earlier --json report has");
    arguments.flag("--json", as_json_, "Prints the findings as JSON");
    arguments.optional("--html", html_, "Also writes a page to this file");
    arguments.optional("--junit", junit_, "Also writes JUnit XML to this file");
    arguments.optional("--limit", limit_,
                       "The most findings to list for a rule, 0 for all (default: 5; HTML and "
                       "JUnit: 1000; JSON: all)");
    arguments.optional("--steps", steps_, "The budget of one rule on one instance");
    arguments.flag("--profile", review_.validation.profile, "Lists the slowest rules");
    options_.declare(arguments);
  }

  Exit run(Console& console) override {
    settle_options();
    std::vector<Review> reviews;
    Exit exit = Exit::done;
    bool prints = true;
    for (const std::string& path : paths_) {
      try {
        exit =
            std::max(exit, reviews.emplace_back(check(path, console)).valid() ? Exit::done
                                                                              : Exit::wrong_input);
      } catch (const Error& error) {
        console.clear_progress();
        std::ranges::for_each(error.diagnostics(),
                              [&](const Diagnostic& each) { console.report(each); });
        const bool is_input = dynamic_cast<const InputError*>(&error) != nullptr;
        exit = std::max(exit, is_input ? Exit::wrong_input : Exit::failed);
        reviews.push_back(review(error, path));
        // A program that asked for JSON gets it for a file that cannot be read, too.
        prints = paths_.size() > 1 || (as_json_ && is_input && is_about_file(error, path));
      }
    }
    console.clear_progress();
    require_known_rules(reviews, console);
    for (const auto& [path, format] :
         {std::pair(html_, ReviewFormat::html), std::pair(junit_, ReviewFormat::junit)}) {
      if (!path.empty()) {
        save_reviews(reviews, format, path);
      }
    }
    if (prints && html_ != "-" && junit_ != "-") {
      write_reviews(
          reviews, as_json_ ? ReviewFormat::json : ReviewFormat::text,
          [&](std::string_view text) { console.print(text); }, limit_.value_or(findings_in_text));
    }
    return exit;
  }

private:
  void settle_options() {
    if ((as_json_ && (html_ == "-" || junit_ == "-")) || (!html_.empty() && html_ == junit_)) {
      throw UsageError("usage", "two reports cannot go to one place");
    }
    review_.skip = listed_in(skip_, "--skip");
    review_.only = listed_in(only_, "--only");
    std::ranges::transform(listed_in(kinds_, "--kind"), std::back_inserter(review_.kinds),
                           kind_named);
    if (!baseline_.empty()) {
      review_.baseline.emplace(baseline_);
    }
    review_.is_one_of_many = paths_.size() > 1;
    const bool writes_files = !html_.empty() || !junit_.empty();
    review_.validation.limit_per_rule = limit_.value_or(as_json_       ? 0
                                                        : writes_files ? findings_in_files
                                                                       : findings_in_text);
    review_.validation.step_budget = steps_.value_or(review_.validation.step_budget);
  }

  Review check(const std::string& path, Console& console) const {
    Diagnostics warnings;
    const Source source(path, options_, console, &warnings);
    for (const Diagnostic& warning : warnings.all()) {
      if (!source.model().schema() || !finding_kind_of(warning)) {
        console.report(warning);
      }
    }
    ReviewOptions options = review_;
    options.validation.reader_diagnostics = &warnings;
    options.validation.progress = console.progress("Validating");
    return review(source.model(), path, options);
  }

  /// A misspelt `--only` would pass every file. One `--skip` may serve files of several schemas.
  void require_known_rules(std::span<const Review> reviews, Console& console) const {
    const auto first =
        std::ranges::find_if(reviews, [](const Review& each) { return !each.schema.empty(); });
    if (first == reviews.end()) {
      return;
    }
    for (const auto& unknown : first->unknown_rules) {
      if (std::ranges::any_of(reviews, [&](const Review& each) {
            return !each.schema.empty() && !each.unknown_rules.contains(unknown.first);
          })) {
        continue;
      }
      const std::string message =
          fmt::format("{} has no rule '{}'{}", first->schema, printable(unknown.first),
                      unknown.second.empty() ? "" : "; did you mean '" + unknown.second + "'?");
      if (std::ranges::count(review_.only, unknown.first) != 0) {
        throw UsageError("unknown-rule", message);
      }
      console.report({.severity = Severity::warning, .code = "unknown-rule", .message = message});
    }
  }

  std::vector<std::string> paths_;
  std::vector<std::string> skip_;
  std::vector<std::string> only_;
  std::vector<std::string> kinds_;
  std::string baseline_;
  std::string html_;
  std::string junit_;
  bool as_json_ = false;
  std::optional<std::uint64_t> limit_;
  std::optional<std::uint64_t> steps_;
  ReviewOptions review_;
  SourceOptions options_;
};

const Registration<ValidateCommand>
    validate_command({.name = "validate",
                      .summary = "Checks models against every constraint of their schema",
                      .example = "expressdb validate house.ifc --schema IFC4.exp"});

} // namespace
} // namespace expressdb::cli
