#include "core/text/text.hpp"
#include "standards/iec82045/acts.hpp"
#include "standards/iec82045/parties.hpp"
#include "standards/iec82045/reading/resources.hpp"
#include "standards/iec82045/stages.hpp"

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

std::string checked_day(Date date) {
  std::string text = to_string(date);
  if (!parse_date(text)) {
    throw UsageError("date-format", fmt::format("{} is no date", text));
  }
  return text;
}

void require_same_model(const Instance& changed, const Instance& other) {
  if (changed.link() != other.link()) {
    throw UsageError(
        "documents-change",
        fmt::format("#{} is not of the model and transaction that is being changed", other.id()));
  }
}

template <class Item>
std::vector<Item> each_once(const std::vector<Item>& items) {
  std::vector<Item> distinct;
  std::ranges::copy_if(items, std::back_inserter(distinct),
                       [&](const Item& item) { return !holds(distinct, item); });
  return distinct;
}

void carry_over(DocumentVersion from, Mutable<DocumentVersion> to, const Records& records) {
  using Type = DescriptionEnumerationType;
  for (const Description text : from.descriptions()) {
    const Type type = text.type_of();
    if (type == Type::title || type == Type::summary || type == Type::keyword) {
      to.append("descriptions",
                records.text(type, text.textual_description(), text.language_code()));
    }
  }
  if (to.descriptions().empty()) {
    to.set_descriptions({records.text(Type::title, "")});
  }
  to.set_language(from.language());
  for (const Instance source : from.referrers()) {
    if (source.as<PartyRole>() || source.as<Project>() || source.as<Contract>()) {
      to.model().at(source.id()).append("refers_to", to);
    }
  }
  for (const RASADStatus status : statuses_of(from)) {
    if (kind_of(status) == StatusKind::security) {
      to.set_has({status});
    }
  }
}

} // namespace

std::string day_for(const Instance& changed, const Act& act) {
  require_same_model(changed, act.by);
  return checked_day(act.on);
}

void refuse_change(const std::string& message) {
  throw InputError("documents-change", printable(message));
}

void log_act(Mutable<DocumentVersion> version, const Act& act, std::string_view what) {
  const std::string day = day_for(version, act);
  Records records(version.model());
  records.log(version, records.role(act.by, RoleType::editor), day, what);
}

Mutable<DocumentVersion> add_document(MutableModel model, const NewDocument& document,
                                      const Act& act) {
  std::ignore = day_for(model.at(act.by.id()), act);
  require_plain_text(document.id + document.version + document.title + document.domain);
  Resources resources(model);
  const Identity identity{document.domain, std::string(trim(document.id))};
  if (identity.id.empty() || resources.find_id(identity)) {
    refuse_change(identity.id.empty() ? "a document needs an id"
                                      : identity.id + " is there already");
  }
  const auto made = resources.create<Document>();
  made.set_primary_document_id(resources.add_id(identity, made));
  const auto version = add_version(made, document.version, act);
  version.descriptions().front().set_textual_description(document.title);
  return version;
}

Mutable<DocumentVersion> add_version(Mutable<Document> document, std::string_view id,
                                     const Act& act) {
  require_plain_text(id);
  const std::string day = day_for(document, act);
  const std::vector<DocumentVersion> older = versions_of(document);
  if (std::ranges::any_of(older, [&](DocumentVersion other) { return name_of(other) == id; })) {
    refuse_change(fmt::format("{} has a version {} already", name_of(Document(document)), id));
  }
  Records records(document.model());
  const auto version = records.add_version(document, document.primary_document_id(), id);
  if (older.empty()) {
    version.set_descriptions({records.text(DescriptionEnumerationType::title, "")});
  } else {
    carry_over(older.back(), version, records);
  }
  const PartyRole creator = records.role(act.by, RoleType::creator);
  records.add_status(version, {type_text(StatusKind::life_cycle), "Initiated", day, creator});
  records.log(version, creator, day, fmt::format("Version {} added", id));
  return version;
}

Mutable<DocumentRevision> add_revision(Mutable<DocumentVersion> version, std::string_view index,
                                       std::string_view text, const Act& act) {
  const std::string day = day_for(version, act);
  require_plain_text(std::string(index).append(text));
  const Document document = version.version_of();
  if (const auto present = version.revision()) {
    refuse_change(fmt::format("version {} of {} is revision {} already; add a version for the next",
                              name_of(version), name_of(document), present->revision_index()));
  }
  std::vector<DocumentRevision> older = referring<DocumentRevision>(document);
  for (const DocumentVersion other : versions_of(document)) {
    if (const auto revision = other.revision()) {
      older.push_back(*revision);
    }
  }
  if (std::ranges::any_of(older, [&](auto other) { return other.revision_index() == index; })) {
    refuse_change(fmt::format("{} has a revision {} already", name_of(document), index));
  }
  std::erase_if(older, [](DocumentRevision other) { return !other.successor().empty(); });

  Records records(version.model());
  const auto revision = records.add_revision(document, index);
  if (!older.empty()) {
    revision.set_predecessor(older.back());
  }
  version.set_revision(revision);
  const std::vector<std::string> languages = version.language();
  version.append("descriptions", records.text(DescriptionEnumerationType::description, text,
                                              languages.empty() ? "" : languages.front()));
  records.date_revision(version);
  records.log(version, records.role(act.by, RoleType::editor), day,
              fmt::format("Revision {} added", index));
  return revision;
}

Mutable<RASADStatus> set_status(Mutable<DocumentVersion> version, const StatusChange& change,
                                const Act& act) {
  const std::string day = day_for(version, act);
  const Period period{change.effective ? checked_day(*change.effective) : day,
                      change.expires ? checked_day(*change.expires) : ""};
  if (change.value.empty() || (change.expires && period.end <= period.start)) {
    throw UsageError("documents-change",
                     "a status needs a value, and must take effect before it expires");
  }
  require_plain_text(change.value + change.purpose + join(change.countries, "") +
                     join(change.domains, ""));
  for (const Party party : change.parties) {
    require_same_model(version, party);
  }
  Records records(version.model());
  const PartyRole by = records.role(act.by, role_for(StatusKind::life_cycle, change.value));
  const auto status = records.add_status(
      version, {type_text(StatusKind::life_cycle), change.value, day, by, change.purpose, period});
  status.effective().set_country(each_once(change.countries));
  status.effective().set_domain(each_once(change.domains));
  status.effective().set_organization(each_once(change.parties));
  records.date_revision(version);
  records.log(version, by, day, status_entry(change.value));
  return status;
}

Mutable<Distribution> record_distribution(Mutable<DocumentVersion> version,
                                          const Dispatch& dispatch, const Act& act) {
  Records records(version.model());
  return record_distribution(records, version, dispatch, act);
}

Mutable<Distribution> record_distribution(Records& records, Mutable<DocumentVersion> version,
                                          const Dispatch& dispatch, const Act& act) {
  const std::string day = day_for(version, act);
  require_plain_text(dispatch.purpose + dispatch.required_action + dispatch.id);
  std::vector<Party> parties;
  const auto include = [&](const std::optional<Party>& party) {
    if (party && !holds(parties, *party)) {
      require_same_model(version, *party);
      parties.push_back(*party);
    }
  };
  std::ranges::for_each(dispatch.recipients, include);
  if (dispatch.list) {
    for (const PartyInSubscriptionList subscriber : dispatch.list->contains()) {
      include(subscriber.is_party());
    }
  }
  if (parties.empty()) {
    throw UsageError("documents-change", "a distribution needs at least one recipient");
  }

  const PartyRole by = records.role(act.by, RoleType::custodian);
  const auto distribution = records.add_distribution(
      version, {type_text(StatusKind::distribution), "Distributed", day, by, dispatch.purpose});
  if (dispatch.list) {
    distribution.set_distributed_according_to({*dispatch.list});
  }
  if (!dispatch.id.empty()) {
    distribution.set_descriptions({records.text(DescriptionEnumerationType::title, dispatch.id)});
  }
  std::vector<std::string> names;
  for (const Party party : parties) {
    records.add_recipient(distribution, version, party, dispatch.required_action)
        .set_delivered_by(act.by);
    names.push_back(name_of(party));
  }
  records.log(version, by, day,
              "Distributed to " + join(names, ", ") +
                  (dispatch.id.empty() ? "" : " with " + dispatch.id));
  return distribution;
}

void acknowledge(Mutable<DocumentVersion> version, const Act& act) {
  require_same_model(version, act.by);
  std::vector<Delivery> owed = unacknowledged(version);
  std::erase_if(owed,
                [&](const Delivery& open) { return !acts_for(act.by, open.recipient.is_party()); });
  if (owed.empty()) {
    refuse_change(fmt::format("{} owes no receipt for version {} of {}", name_of(act.by),
                              name_of(version), name_of(version.version_of())));
  }
  Records records(version.model());
  acknowledge_deliveries(records, version, owed, act);
}

void acknowledge_deliveries(Records& records, Mutable<DocumentVersion> version,
                            std::span<const Delivery> deliveries, const Act& act) {
  const std::string day = day_for(version, act);
  for (const Delivery& delivery : deliveries) {
    const std::optional<DateAndTime> received = delivery.recipient.received_date();
    records.set_receipt(delivery.distribution, for_writing(records.model, delivery.recipient),
                        received ? moment_of(*received) : "", day);
  }
  records.log(version, records.role(act.by, RoleType::scope), day, "Receipt acknowledged");
}

} // namespace expressdb::documents
