#include "exchange/review/baseline.hpp"

#include "core/text/encoding.hpp"
#include "exchange/review/identities.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace expressdb {
namespace {

using JsonValue = nlohmann::json;

DecodedText whole_text(Input& input) {
  constexpr std::size_t piece = std::size_t{1} << 16;
  std::string bytes;
  for (std::size_t size = 0; size == bytes.size();) {
    bytes.resize(size + piece);
    const std::size_t count = input.read(bytes.data() + size, piece);
    size += piece;
    bytes.resize(size - piece + count);
  }
  return decode_text(bytes, input.name());
}

[[noreturn]] void refuse_baseline(Place place, std::string_view why) {
  throw InputError("invalid-baseline",
                   fmt::format("{}; a baseline is what `validate --json` has printed", why),
                   std::move(place));
}

std::string text_member(const JsonValue& object, const char* name) {
  const auto found = object.find(name);
  return found != object.end() && found->is_string() ? found->get<std::string>() : std::string();
}

std::vector<Finding> findings_in(const JsonValue& list, const std::string& file) {
  std::vector<Finding> findings;
  for (const JsonValue& entry : list) {
    Finding& finding = findings.emplace_back();
    finding.rule = text_member(entry, "rule");
    finding.type = text_member(entry, "type");
    finding.key = text_member(entry, "key");
    if (finding.rule.empty()) {
      refuse_baseline({file}, fmt::format("finding {} names no rule", findings.size()));
    }
    if (const auto id = entry.find("instance"); id != entry.end() && id->is_number_unsigned()) {
      finding.instance = id->get<InstanceId>();
    }
  }
  return findings;
}

Baseline::Reports::Report report_in(const JsonValue& report, const std::string& file) {
  if (!report.contains("findings") || !report["findings"].is_array()) {
    refuse_baseline({file}, "this has no list of findings");
  }
  for (const char* omitted : {"omitted_findings", "omitted_not_evaluated"}) {
    if (report.contains(omitted) && !report[omitted].empty()) {
      throw InputError("invalid-baseline",
                       "this report leaves findings out; make the baseline without --limit",
                       {file});
    }
  }
  return {text_member(report, "source"), findings_in(report["findings"], file),
          report.contains("not_evaluated") ? findings_in(report["not_evaluated"], file)
                                           : std::vector<Finding>()};
}

/// The key of its owner; nothing if the instance has a UNIQUE key itself.
std::optional<std::string_view> owner_in(std::string_view key) {
  const std::size_t tail = reviewing::key_separator.size() + reviewing::content_digits;
  return key.size() >= tail && !key.ends_with(')') ? std::optional(key.substr(0, key.size() - tail))
                                                   : std::nullopt;
}

class Matching {
public:
  /// Nothing for a finding that cannot match in this way.
  using Mark = std::function<std::optional<std::string>(const Finding&)>;

  Matching(const std::vector<Finding>& findings, const std::vector<Finding>& earlier)
      : is_known(findings.size()), findings_(findings), earlier_(earlier),
        is_used_(earlier.size()) {}

  /// Pairs those still unpaired that have the same rule and mark.
  void pair_by(const Mark& mark_now, const Mark& mark_earlier) {
    std::unordered_map<std::string, std::vector<std::size_t>> waiting;
    for (std::size_t at = 0; at < earlier_.size(); ++at) {
      if (const auto mark = is_used_[at] ? std::nullopt : mark_earlier(earlier_[at])) {
        waiting[to_upper(earlier_[at].rule) + '\n' + *mark].push_back(at);
      }
    }
    for (std::size_t at = 0; at < findings_.size() && !waiting.empty(); ++at) {
      const auto mark = is_known[at] ? std::nullopt : mark_now(findings_[at]);
      const auto found =
          mark ? waiting.find(to_upper(findings_[at].rule) + '\n' + *mark) : waiting.end();
      if (found != waiting.end() && !found->second.empty()) {
        is_known[at] = is_used_[found->second.back()] = true;
        found->second.pop_back();
      }
    }
  }

  std::vector<bool> is_known;

private:
  const std::vector<Finding>& findings_;
  const std::vector<Finding>& earlier_;
  std::vector<bool> is_used_;
};

std::string number_and_type(const Finding& finding) {
  return finding.instance ? fmt::format("#{} {}", *finding.instance, to_upper(finding.type)) : "";
}

} // namespace

Baseline::Baseline(Input report) {
  const DecodedText decoded = whole_text(report);
  const std::string& text = decoded.text;
  JsonValue root;
  try {
    root = JsonValue::parse(text);
  } catch (const JsonValue::parse_error& error) {
    const std::string_view before =
        std::string_view(text).substr(0, std::max<std::size_t>(error.byte, 1) - 1);
    refuse_baseline(
        {report.name(), 1 + static_cast<std::uint64_t>(std::ranges::count(before, '\n'))},
        trim(text).empty()             ? "the file is empty"
        : before.size() == text.size() ? "the JSON is cut short"
        : decoded.is_guessed           ? "this is not JSON in UTF-8 or UTF-16"
                                       : "this is not JSON");
  } catch (const JsonValue::exception&) {
    refuse_baseline({report.name()}, "this has a number that is out of range");
  }
  auto reports = std::make_shared<Reports>();
  if (root.contains("files") && root["files"].is_array()) {
    for (const JsonValue& each : root["files"]) {
      reports->all.push_back(report_in(each, report.name()));
    }
  } else {
    reports->all.push_back(report_in(root, report.name()));
  }
  reports_ = std::move(reports);
}

const Baseline::Reports::Report* Baseline::Reports::find(const std::string& source,
                                                         bool is_one_of_many) const {
  if (all.size() == 1 && (!is_one_of_many || all.front().source.empty())) {
    return &all.front();
  }
  const std::filesystem::path path = std::filesystem::path(source).lexically_normal();
  std::vector<const Report*> namesakes;
  for (const Report& report : all) {
    const std::filesystem::path earlier = std::filesystem::path(report.source).lexically_normal();
    if (earlier == path) {
      return &report;
    }
    if (earlier.filename() == path.filename()) {
      namesakes.push_back(&report);
    }
  }
  return namesakes.size() == 1 ? namesakes.front() : nullptr;
}

std::vector<bool> reviewing::match_findings(const std::vector<Finding>& findings,
                                            const std::vector<Finding>& earlier) {
  using Text = std::optional<std::string>;
  const auto by_key_and_number = [](const Finding& each) -> Text {
    return each.key + number_and_type(each);
  };
  const auto by_key = [](const Finding& each) { return each.key.empty() ? Text() : each.key; };
  // An instance with no key that was edited where it stands.
  const auto by_owner_and_number = [](const Finding& each) {
    const auto owner = owner_in(each.key);
    return owner ? std::string(*owner) + number_and_type(each) : Text();
  };
  Matching matching(findings, earlier);
  matching.pair_by(by_key_and_number, by_key_and_number);
  matching.pair_by(by_key, by_key);
  matching.pair_by(by_owner_and_number, by_owner_and_number);
  matching.pair_by(number_and_type, [](const Finding& each) {
    return each.key.empty() ? number_and_type(each) : Text();
  });
  return std::move(matching.is_known);
}

} // namespace expressdb
