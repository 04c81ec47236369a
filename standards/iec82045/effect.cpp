// Which version of a document is in effect.
#include "core/text/text.hpp"
#include "standards/iec82045/navigation.hpp"
#include "standards/iec82045/parties.hpp"
#include "standards/iec82045/stages.hpp"

#include <fmt/core.h>

#include <set>

namespace expressdb::documents {
namespace {

/// An answer must not rest on a date that was misread.
std::string readable_in(DocumentVersion version, std::string date, std::string_view what) {
  if (!date.empty() && !parse_date(date)) {
    throw InputError("date-format",
                     printable(fmt::format("{}: '{}' of its status {} is no ISO 8601 date or "
                                           "duration; mend it with `documents correct` or by "
                                           "importing a corrected file",
                                           label_of(version), date, what)));
  }
  return date;
}

bool covers(const Period& period, const std::string& day) {
  return period.start <= day && (period.end.empty() || day < period.end);
}

struct Withdrawal {
  Period period;
  bool is_dated = true;
};

struct Release {
  DocumentVersion version;
  Period period;
  bool is_dated = true;
  std::vector<Withdrawal> withdrawals{};

  [[nodiscard]] bool is_withdrawn(const std::string& day) const {
    return std::ranges::any_of(withdrawals,
                               [&](const auto& one) { return covers(one.period, day); });
  }

  /// Moves its start past the withdrawals that hold then. False if it never takes effect.
  bool settle_start() {
    std::ranges::sort(withdrawals, {}, [](const Withdrawal& one) { return one.period.start; });
    for (const auto& [withdrawn, has_date] : withdrawals) {
      if (has_date && covers(withdrawn, period.start)) {
        if (withdrawn.end.empty() || (!period.end.empty() && period.end <= withdrawn.end)) {
          return false;
        }
        period.start = withdrawn.end;
      }
    }
    return true;
  }
};

/// The scope of a status in one respect, as texts to compare. Empty for no limit.
using Limits = std::set<std::string>;

Limits limits_of(const std::vector<std::string>& names) {
  Limits limits;
  for (const std::string& name : names) {
    limits.insert(folded(trim(name)));
  }
  return limits;
}

std::array<Limits, 3> limits_of(RASADStatus status) {
  const Effectivity effectivity = status.effective();
  Limits parties;
  for (const Party party : effectivity.organization()) {
    parties.insert(std::to_string(party.id()));
  }
  return {limits_of(effectivity.country()), limits_of(effectivity.domain()), parties};
}

class EffectFinder {
public:
  EffectFinder(Model model, const EffectQuery& query, Diagnostics& notes)
      : purpose_(query.purpose), day_(to_string(query.on)), notes_(notes) {
    const auto one = [](const std::string& name) {
      return name.empty() ? std::nullopt : std::optional(limits_of({name}));
    };
    asked_ = {one(query.country), one(query.domain), std::nullopt};
    if (!query.party.empty()) {
      asked_.back() = standing_for(model, query.party);
    }
  }

  std::optional<DocumentVersion> find(Document document) {
    const std::vector<Release> begun = begun_releases(document);
    for (auto release = begun.rbegin(); release != begun.rend(); ++release) {
      // A release of another version ends one that has no end of its own, and ends it for good.
      const bool running = release->period.end.empty() ? release->version == begun.back().version
                                                       : day_ < release->period.end;
      if (running && !release->is_withdrawn(day_) && !is_superseded(release->version)) {
        if (!release->is_dated) {
          say(Severity::warning, "release-undated",
              label_of(release->version) + " has no date of release, and counts as in effect");
        }
        return release->version;
      }
    }
    return std::nullopt;
  }

private:
  void say(Severity severity, const char* code, const std::string& message) {
    notes_.add_summed({severity, code, printable(message)});
  }

  /// What holds for an organization holds for its people.
  Limits standing_for(Model model, const std::string& name) {
    Limits parties;
    for (const Party party : parties_named(model, name)) {
      parties.insert(std::to_string(party.id()));
      for (const Organization employer : employers_of(party)) {
        for (const Party namesake : parties_named(model, name_of(employer))) {
          parties.insert(std::to_string(namesake.id()));
        }
      }
    }
    if (parties.empty()) {
      say(Severity::warning, "unknown-party",
          fmt::format("no party is called '{}', so only what holds for all is shown", name));
    }
    return parties;
  }

  [[nodiscard]] bool concerns_asked(RASADStatus status) const {
    return std::ranges::equal(limits_of(status), asked_, [](const Limits& own, const auto& asked) {
      return !asked || own.empty() ||
             std::ranges::any_of(*asked, [&](const std::string& one) { return own.contains(one); });
    });
  }

  /// Where nothing is asked, it must hold wherever the release does.
  [[nodiscard]] bool reaches(RASADStatus withdrawal, RASADStatus release) const {
    const std::array<Limits, 3> own = limits_of(withdrawal);
    const std::array<Limits, 3> released = limits_of(release);
    for (std::size_t index = 0; index < own.size(); ++index) {
      if (!asked_[index] && !own[index].empty() &&
          (released[index].empty() || !std::ranges::includes(own[index], released[index]))) {
        return false;
      }
    }
    return concerns_asked(withdrawal);
  }

  /// Its start is empty if it has no date.
  static Period checked_period(DocumentVersion version, RASADStatus status) {
    const Period stated = period_of(status.effective());
    const std::string value = value_of(status);
    return {readable_in(version,
                        stated.start.empty() ? day_of(status.performed_at()) : stated.start, value),
            readable_in(version, stated.end, value)};
  }

  [[nodiscard]] std::vector<Withdrawal>
  withdrawals_of(DocumentVersion version, const std::vector<Stage>& stages, std::size_t at) const {
    std::vector<Withdrawal> found;
    if (const auto entry = version.withdrawn()) {
      const std::string day = readable_in(version, day_of(entry->date_and_time()), "Withdrawn");
      found.push_back({{day}, !day.empty()});
    }
    for (std::size_t index = 0; index < stages.size(); ++index) {
      const RASADStatus status = stages[index].status;
      if (ends_release(status.status_value()) && reaches(status, stages[at].status)) {
        const Period period = checked_period(version, status);
        if (index > at || period.start > stages[at].day) {
          found.push_back({period, !period.start.empty()});
        }
      }
    }
    return found;
  }

  /// Those that have taken effect by the day, the latest last.
  [[nodiscard]] std::vector<Release> begun_releases(Document document) const {
    std::vector<Release> begun;
    std::string latest_start;
    for (const DocumentVersion version : versions_of(document)) {
      const std::vector<Stage> stages = stages_of(version);
      for (std::size_t index = 0; index < stages.size(); ++index) {
        const RASADStatus status = stages[index].status;
        if (value_of(status) != "Released" || !concerns_asked(status) ||
            (!purpose_.empty() && !equal_ignoring_case(status.purpose(), purpose_))) {
          continue;
        }
        Release release{version, checked_period(version, status)};
        release.is_dated = !release.period.start.empty();
        if (!release.is_dated) {
          release.period.start = std::max(latest_start, stages[index].day);
        }
        latest_start = std::max(latest_start, release.period.start);
        release.withdrawals = withdrawals_of(version, stages, index);
        if (release.settle_start() && release.period.start <= day_) {
          begun.push_back(std::move(release));
        }
      }
    }
    std::ranges::stable_sort(begun, {}, [](const Release& one) { return one.period.start; });
    return begun;
  }

  /// Of one that is managed elsewhere, no more is known than that it supersedes.
  [[nodiscard]] bool has_taken_effect(const RelationEnd& successor) const {
    if (!successor.document) {
      return true;
    }
    const std::vector<DocumentVersion> versions = versions_of(*successor.document);
    const auto first =
        successor.version ? std::ranges::find(versions, *successor.version) : versions.begin();
    return std::ranges::any_of(begun_releases(*successor.document), [&](const Release& release) {
      return std::find(first, versions.end(), release.version) != versions.end();
    });
  }

  bool is_superseded(DocumentVersion version) {
    const Document document = version.version_of();
    return std::ranges::any_of(relations_of(document), [&](const Relation& relation) {
      const auto& [successor, type, superseded, description] = relation;
      if (type != DocumentRelationshipType::superseding || superseded.document != document ||
          superseded.version.value_or(version) != version || successor.version == version ||
          !has_taken_effect(successor)) {
        return false;
      }
      say(Severity::note, "superseded",
          fmt::format("{} is left out, as {} supersedes it", name_of(document), successor.name));
      return true;
    });
  }

  std::string purpose_;
  std::string day_;
  /// Country, domain and party; nothing for any.
  std::array<std::optional<Limits>, 3> asked_;
  Diagnostics& notes_;
};

} // namespace

std::optional<DocumentVersion> version_in_effect(Document document, Date date,
                                                 std::string_view purpose) {
  Diagnostics unheard;
  return EffectFinder(document.model(), {date, std::string(purpose)}, unheard).find(document);
}

std::vector<DocumentVersion> versions_in_effect(const std::vector<Document>& documents,
                                                const EffectQuery& query,
                                                Diagnostics& diagnostics) {
  std::vector<DocumentVersion> found;
  if (documents.empty()) {
    return found;
  }
  EffectFinder finder(documents.front().model(), query, diagnostics);
  for (const Document document : documents) {
    try {
      if (const auto version = finder.find(document)) {
        found.push_back(*version);
      }
    } catch (const InputError& error) {
      if (error.code() != "date-format") {
        throw;
      }
      Diagnostic fault = error.diagnostics().front();
      fault.notes.push_back({printable(name_of(document)) + " is left out"});
      diagnostics.add(std::move(fault));
    }
  }
  return found;
}

std::optional<DocumentVersion> released_version(Document document) {
  const std::vector<DocumentVersion> versions = versions_of(document);
  const auto found = std::find_if(versions.rbegin(), versions.rend(), [](DocumentVersion version) {
    bool is_released = false;
    for (const Stage& stage : stages_of(version)) {
      const bool is_withdrawal =
          ends_release(stage.status.status_value()) && !is_limited(stage.status);
      is_released = value_of(stage.status) == "Released" || (is_released && !is_withdrawal);
    }
    return is_released && !version.withdrawn();
  });
  return found != versions.rend() ? std::optional(*found) : std::nullopt;
}

} // namespace expressdb::documents
