#include "standards/iec82045/records.hpp"

#include "core/text/text.hpp"
#include "core/values/value_writer.hpp"
#include "standards/iec82045/dates.hpp"

namespace expressdb::documents {

void remove_from(const MutableInstance& owner, std::string_view attribute, const Instance& member) {
  owner.remove(attribute, member);
  discard(owner.model().at(member.id()));
}

void copy_scope(Effectivity from, Mutable<Effectivity> to) {
  to.set_country(from.country());
  to.set_domain(from.domain());
  to.set_organization(from.organization());
}

void discard(const MutableInstance& instance) {
  if (!instance.exists() || !instance.referrers().empty()) {
    return;
  }
  std::vector<MutableInstance> dates;
  if (const auto dated = instance.as<DatedEffectivity>()) {
    dates = {dated->effectivity_start_date(), dated->effectivity_end_date()};
  } else if (const auto interval = instance.as<TimeIntervalBasedEffectivity>()) {
    dates = {interval->effectivity_start_date()};
  }
  instance.erase();
  std::ranges::for_each(dates, discard);
}

InstanceId Records::create(EntityId entity, Values values) const {
  const Shape*& shape = shapes_[entity];
  const InstanceId id = shape != nullptr ? model.next_id() : model.create(entity).id();
  shape = shape != nullptr ? shape : &model.at(id).shape();
  const Schema& dictionary = *model.schema();
  ValueWriter writer;
  for (const Member& slot : shape->slots) {
    const Attribute& attribute = dictionary.attributes[slot.original];
    const auto* given = std::ranges::find(values, attribute.name, &Values::value_type::first);
    if (given != values.end()) {
      writer.copy(given->second);
    } else if (!attribute.optional && dictionary.types[attribute.type].kind == TypeKind::set) {
      writer.end_list(writer.begin_list(), 0);
    } else {
      writer.unset();
    }
  }
  return model.put({.id = id, .shape = shape, .values = writer.values()}).id();
}

Mutable<DateAndTime> Records::date(std::string_view text) const {
  const std::string normal = normal_date(text);
  const std::size_t time = parse_date(normal) ? normal.find('T') : std::string::npos;
  return create<DateAndTime>(
      {{"calendar_date", normal.substr(0, time)},
       {"time_of_day", time != std::string::npos ? Value(normal.substr(time + 1)) : Value()}});
}

void Records::set_date(const MutableInstance& owner, std::string_view attribute,
                       std::string_view text) const {
  const std::optional<Instance> old = owner.follow(attribute);
  owner.set(attribute, date(text));
  if (old) {
    discard(model.at(old->id()));
  }
}

Mutable<Description> Records::text(DescriptionEnumerationType type, std::string_view content,
                                   std::string_view language) const {
  return create<Description>({{"textual_description", content},
                              {"type_of", Value::enumeration(to_upper(iec82045::to_string(type)))},
                              {"language_code", language}});
}

void Records::remove_texts(const MutableInstance& owner, std::string_view attribute,
                           DescriptionEnumerationType type) {
  for (const Instance description : owner.follow_all(attribute)) {
    if (description.as<Description>()->type_of() == type) {
      remove_from(owner, attribute, description);
    }
  }
}

Mutable<PartyRole> Records::role(Party party, RoleType type) {
  const std::pair key{party.id(), type};
  if (!roles_.contains(key)) {
    for (const auto known : referring<PartyRole>(for_writing(model, party))) {
      roles_.emplace(std::pair{party.id(), known.role()}, known);
    }
  }
  if (!roles_.contains(key)) {
    const auto made = create<PartyRole>();
    made.set_role(type);
    made.set_is_role_of(party);
    roles_.emplace(key, made);
  }
  return roles_.at(key);
}

Mutable<Effectivity> Records::effectivity(const Period& period, DateAndTime set) const {
  const DateAndTime start = period.start.empty() ? set : DateAndTime(date(period.start));
  if (period.end.empty() && !period.duration.empty()) {
    return create<TimeIntervalBasedEffectivity>(
        {{"effectivity_start_date", start}, {"duration", period.duration}});
  }
  return create<DatedEffectivity>(
      {{"effectivity_start_date", start}, {"effectivity_end_date", date(period.end)}});
}

template <class Entity>
Mutable<Entity> Records::add_whole_status(Mutable<DocumentVersion> version,
                                          const Status& values) const {
  const DateAndTime set = date(values.date);
  const auto status = create<Entity>({{"type_", values.type},
                                      {"status_value", values.value},
                                      {"purpose", values.purpose},
                                      {"performed_by", values.by},
                                      {"affected", values.by},
                                      {"performed_at", set},
                                      {"effective", effectivity(values.period, set)}});
  version.append("has", status);
  return status;
}

void Records::fill(Mutable<RASADStatus> status, const Status& values) const {
  status.set_type(values.type);
  status.set_status_value(values.value);
  status.set_purpose(values.purpose);
  status.set_performed_by(values.by);
  status.set_affected(values.by);
  set_date(status, "performed_at", values.date);

  const std::optional<Instance> old = status.follow("effective");
  status.set_effective(effectivity(values.period, status.performed_at()));
  if (old) {
    copy_scope(*old->as<Effectivity>(), status.effective());
    discard(model.at(old->id()));
  }
}

Mutable<RASADStatus> Records::add_status(Mutable<DocumentVersion> version,
                                         const Status& values) const {
  return add_whole_status<RASADStatus>(version, values);
}

void Records::relate(RASADStatus detail, RASADStatus whole) const {
  for (const auto link : referring<RASADStatusRelationship>(detail)) {
    if (link.relating_status() == whole) {
      return;
    }
  }
  const auto link = model.create<RASADStatusRelationship>();
  link.set_related_status(detail);
  link.set_relating_status(whole);
}

Mutable<DocumentVersion> Records::add_version(Document document, DocumentId under,
                                              std::string_view id) const {
  const auto version = create<DocumentVersion>({{"version_of", document}});
  create<DocumentVersionId>({{"version_id_of", version}, {"related_to", under}, {"id", id}});
  return version;
}

Mutable<DocumentRevision> Records::add_revision(Document document, std::string_view index) const {
  const DateAndTime unknown = date("");
  return create<DocumentRevision>({{"is_revision_of", document},
                                   {"revision_index", index},
                                   {"planned_date", unknown},
                                   {"actual_date", unknown}});
}

void Records::date_revision(Mutable<DocumentVersion> version) const {
  const auto revision = version.revision();
  if (!revision) {
    return;
  }
  for (const RASADStatus status : statuses_of(version)) {
    if (day_of(revision->actual_date()).empty() && is_life_cycle(status, "Released")) {
      set_date(*revision, "actual_date", moment_of(status.performed_at()));
    }
  }
}

InstanceId Records::log(DocumentVersion version, PartyRole by, std::string_view when,
                        std::string_view what) const {
  return create<LogbookEntry>({{"is_related_to", version},
                               {"performed_by", by},
                               {"date_and_time", date(when)},
                               {"description", what}})
      .id();
}

Mutable<Distribution> Records::add_distribution(Mutable<DocumentVersion> version,
                                                const Status& values) const {
  return add_whole_status<Distribution>(version, values);
}

Mutable<Recipient> Records::add_recipient(Mutable<Distribution> distribution,
                                          DocumentVersion version, Party party,
                                          std::string_view action) const {
  auto links = referring<DocumentVersionDistributionRelationship>(distribution);
  std::erase_if(
      links, [&](auto link) { return link.distributed_document_version().id() != version.id(); });
  if (links.empty()) {
    links.push_back(model.create<DocumentVersionDistributionRelationship>());
    links.back().set_distributed_document_version(version);
    links.back().set_document_version_distributed_by(distribution);
  }
  const auto required = model.create<RecipientActionOnDocumentVersion>();
  required.set_related_document_version(links);
  required.set_required_action(action);
  const auto recipient = model.create<Recipient>();
  recipient.set_is_party(party);
  recipient.set_action_on_document_version({required});
  distribution.append("distributed_to", recipient);
  return recipient;
}

void Records::set_receipt(Distribution distribution, Mutable<Recipient> recipient,
                          std::string_view received, std::string_view acknowledged) {
  received = received.empty() ? acknowledged : received;
  if (received.empty()) {
    return;
  }
  set_date(recipient, "received_date", received);
  std::optional<RASADStatus> receipt = receipt_of(distribution, recipient);
  if (!receipt && normal_date(received) == normal_date(acknowledged)) {
    return;
  }
  if (!receipt) {
    receipt = create<RASADStatus>();
    relate(*receipt, distribution);
  }
  fill(for_writing(model, *receipt),
       {.type = type_text(StatusKind::receipt),
        .value = acknowledged.empty() ? "Received" : "Acknowledged",
        .date = std::string(acknowledged.empty() ? received : acknowledged),
        .by = role(*recipient.is_party(), RoleType::scope)});
}

} // namespace expressdb::documents
