#include "core/text/text.hpp"
#include "standards/iec82045/navigation.hpp"

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

/// An answer must not rest on a date that was misread.
std::string readable(std::string date, const Instance& holder) {
  if (!date.empty() && !parse_date(date)) {
    throw InputError("date-format", fmt::format("'{}' in #{} ({}) is no ISO 8601 date or duration",
                                                printable(date), holder.id(), holder.type_name()));
  }
  return date;
}

Period checked_period(RASADStatus status) {
  const Period stated = period_of(status.effective());
  return {readable(stated.start.empty() ? day_of(status.performed_at()) : stated.start, status),
          readable(stated.end, status)};
}

bool is_withdrawn(DocumentVersion version, RASADStatus release, const std::string& day) {
  const std::string released = day_of(release.performed_at());
  if (const auto entry = version.withdrawn();
      entry && readable(day_of(entry->date_and_time()), *entry) <= day) {
    return true;
  }
  return std::ranges::any_of(version.has(), [&](RASADStatus status) {
    if (!is_life_cycle(status, "Withdrawn") && !is_life_cycle(status, "Deleted")) {
      return false;
    }
    const Period period = checked_period(status);
    return period.start >= released && period.start <= day &&
           (period.end.empty() || day < period.end);
  });
}

std::string what_happened(RASADStatus status) {
  switch (const StatusKind kind = kind_of(status)) {
  case StatusKind::life_cycle: return value_of(status);
  case StatusKind::access:
    return fmt::format("{} right for {}", status.type(), name_of(status.affected().is_role_of()));
  default: return fmt::format("{}: {}", type_text(kind), status.status_value());
  }
}

RelationEnd end_at(Document document) {
  return {name_of(document), document};
}

RelationEnd end_at(DocumentVersion version) {
  return {name_of(version.version_of()), version.version_of(), version};
}

void add_external(std::vector<Relation>& relations, const RelationEnd& own,
                  const std::vector<ExternalDocument>& externals) {
  for (const ExternalDocument external : externals) {
    Relation relation{own, external.type_of(), {external.id_()}, external.description()};
    if (relation.description.starts_with(superseded_by_mark)) {
      std::swap(relation.subject, relation.object);
      relation.description =
          std::string(trim(relation.description.substr(superseded_by_mark.size())));
    }
    relations.push_back(std::move(relation));
  }
}

} // namespace

std::optional<DocumentVersion> version_in_effect(Document document, Date date,
                                                 std::string_view purpose) {
  struct Release {
    DocumentVersion version;
    RASADStatus status;
    Period period;
  };
  const std::string day = to_string(date);
  std::vector<Release> begun;
  for (const DocumentVersion version : versions_of(document)) {
    for (const RASADStatus status : version.has()) {
      if (is_life_cycle(status, "Released") &&
          (purpose.empty() || equal_ignoring_case(status.purpose(), purpose))) {
        if (Period period = checked_period(status); !period.start.empty() && period.start <= day) {
          begun.push_back({version, status, std::move(period)});
        }
      }
    }
  }
  std::ranges::stable_sort(begun, {}, [](const Release& release) { return release.period.start; });
  for (auto release = begun.rbegin(); release != begun.rend(); ++release) {
    // A release of another version ends one that has no end of its own, and ends it for good.
    const bool running = release->period.end.empty() ? release->version == begun.back().version
                                                     : day < release->period.end;
    if (running && !is_withdrawn(release->version, release->status, day)) {
      return release->version;
    }
  }
  return std::nullopt;
}

std::vector<Event> history(Document document) {
  std::vector<Event> events;
  for (const DocumentVersion version : versions_of(document)) {
    const auto first = static_cast<std::ptrdiff_t>(events.size());
    for (const RASADStatus status : version.has()) {
      events.push_back({version, day_of(status.performed_at()), what_happened(status),
                        name_of(status.performed_by().is_role_of()), status.purpose()});
    }
    if (const auto revision = version.revision()) {
      const std::string actual = day_of(revision->actual_date());
      events.push_back(
          {version, actual.empty() ? day_of(revision->planned_date()) : actual,
           "revision " + revision->revision_index(), "",
           join(texts_of(version.descriptions(), DescriptionEnumerationType::description), "; ")});
    }
    for (const LogbookEntry entry : referring<LogbookEntry>(version)) {
      events.push_back({version, day_of(entry.date_and_time()), "logbook",
                        name_of(entry.performed_by().is_role_of()), entry.description()});
    }
    if (events.begin() + first == events.end()) {
      events.push_back({version});
    }
    std::ranges::stable_sort(events.begin() + first, events.end(), {}, &Event::date);
  }
  return events;
}

std::vector<Relation> relations_of(Document document) {
  std::vector<Relation> relations;
  for (const DocumentRelationship link : referring<DocumentRelationship>(document)) {
    relations.push_back({end_at(link.relates_document()), link.relation_type(),
                         end_at(link.relating_document()), link.description().value_or("")});
  }
  add_external(relations, end_at(document), document.relationship_to_external_document());
  for (const DocumentVersion version : document.has_versions()) {
    for (const auto link : referring<DocumentVersionRelationship>(version)) {
      // One between two versions of this document is met twice.
      if (link.relates() == version || link.relates().version_of() != document) {
        relations.push_back({end_at(link.relates()), link.relation_type(), end_at(link.relating()),
                             link.description().value_or("")});
      }
    }
    add_external(relations, end_at(version), version.relationship_to_external_document());
  }
  return relations;
}

std::vector<Delivery> deliveries_of(DocumentVersion version) {
  const auto concerns_version = [&](RecipientActionOnDocumentVersion action) {
    return std::ranges::any_of(action.related_document_version(), [&](auto link) {
      return link.distributed_document_version() == version;
    });
  };
  std::vector<Delivery> deliveries;
  for (const Distribution distribution : distributions_of(version)) {
    for (const Recipient recipient : distribution.distributed_to()) {
      std::vector<std::string> actions;
      for (const auto action : recipient.action_on_document_version()) {
        if (concerns_version(action)) {
          actions.push_back(action.required_action());
        }
      }
      if (actions.empty() && !recipient.action_on_document_version().empty()) {
        continue;
      }
      Delivery delivery{version, distribution, recipient, join(actions, "; ")};
      if (const auto receipt = receipt_of(distribution, recipient)) {
        const bool given = receipt->status_value() == "Acknowledged";
        delivery.acknowledged = given ? day_of(receipt->performed_at()) : "";
      } else if (const auto received = recipient.received_date()) {
        delivery.acknowledged = day_of(*received);
      }
      deliveries.push_back(std::move(delivery));
    }
  }
  return deliveries;
}

std::vector<Delivery> unacknowledged(DocumentVersion version) {
  std::vector<Delivery> open = deliveries_of(version);
  std::erase_if(open, [](const Delivery& delivery) { return !delivery.acknowledged.empty(); });
  return open;
}

std::vector<Carrier> carriers_due(Model model, Date date) {
  const auto next_refresh = [](Carrier carrier) {
    const std::optional<DateAndTime> next = carrier.next_refresh_date();
    return next ? readable(day_of(*next), carrier) : "";
  };
  std::vector<Carrier> due;
  for (const Carrier carrier : model.all<Carrier>()) {
    if (const std::string next = next_refresh(carrier); !next.empty() && next <= to_string(date)) {
      due.push_back(carrier);
    }
  }
  std::ranges::stable_sort(due, {}, next_refresh);
  return due;
}

} // namespace expressdb::documents
