#include "core/text/text.hpp"
#include "standards/iec82045/parties.hpp"

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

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

std::vector<Event> history(Document document) {
  std::vector<Event> events;
  for (const DocumentVersion version : versions_of(document)) {
    const auto first = static_cast<std::ptrdiff_t>(events.size());
    const std::vector<Stage> stages = stages_of(version);
    auto stage = stages.begin();
    for (const RASADStatus listed : version.has()) {
      const bool is_stage = kind_of(listed) == StatusKind::life_cycle;
      const RASADStatus status = is_stage ? (stage++)->status : listed;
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

std::optional<DocumentVersion> owed_version(Document document, Party party) {
  std::optional<DocumentVersion> newest;
  for (const DocumentVersion version : versions_of(document)) {
    for (const Delivery& open : unacknowledged(version)) {
      newest = acts_for(party, open.recipient.is_party()) ? version : newest;
    }
  }
  return newest;
}

std::vector<Carrier> carriers_due(Model model, Date date, Diagnostics& diagnostics) {
  const auto next_refresh = [](Carrier carrier) {
    const std::optional<DateAndTime> next = carrier.next_refresh_date();
    return next ? day_of(*next) : "";
  };
  std::vector<Carrier> due;
  for (const Carrier carrier : model.all<Carrier>()) {
    const std::string next = next_refresh(carrier);
    if (!next.empty() && !parse_date(next)) {
      diagnostics.add(
          {Severity::error, "date-format",
           printable(fmt::format("carrier {}: its next refresh, '{}', is no ISO 8601 date",
                                 carrier.id_(), next))});
    } else if (!next.empty() && next <= to_string(date)) {
      due.push_back(carrier);
    }
  }
  std::ranges::stable_sort(due, {}, next_refresh);
  return due;
}

std::vector<Carrier> carriers_due(Model model, Date date) {
  Diagnostics errors;
  std::vector<Carrier> due = carriers_due(model, date, errors);
  if (!errors.all().empty()) {
    throw InputError(errors.all());
  }
  return due;
}

} // namespace expressdb::documents
