#include "standards/iec82045/navigation.hpp"

#include "core/text/text.hpp"
#include "standards/iec82045/dates.hpp"
#include "standards/iec82045/stages.hpp"

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

std::string first_date_of(DocumentVersion version) {
  for (const RASADStatus status : statuses_of(version)) {
    if (kind_of(status) == StatusKind::life_cycle) {
      return day_of(status.performed_at());
    }
  }
  return {};
}

/// Versions that are all numbered, or all lettered, have an order whatever the file's was.
void sort_by_counting_ids(std::vector<DocumentVersion>& versions) {
  std::vector<std::pair<std::string, DocumentVersion>> named;
  bool are_numbers = true;
  bool are_letters = true;
  for (const DocumentVersion version : versions) {
    std::string id = name_of(version);
    are_numbers &= !id.empty() && std::ranges::all_of(id, is_digit);
    are_letters &= id.size() == 1 && is_letter(id.front());
    named.emplace_back(to_upper(id.erase(0, id.find_first_not_of('0'))), version);
  }
  if (are_numbers || are_letters) {
    std::ranges::stable_sort(named, {}, [](const auto& entry) {
      return std::pair{entry.first.size(), std::string_view(entry.first)};
    });
    std::ranges::transform(named, versions.begin(), [](const auto& entry) { return entry.second; });
  }
}

} // namespace

Identity identity_of(DocumentId id) {
  const std::string domain = id.domain().id_();
  const std::size_t slash = domain.find('/');
  if (slash == std::string::npos || id.domain().description() != part_domain_description) {
    return {domain, id.id_()};
  }
  return {domain.substr(0, slash), domain.substr(slash + 1), id.id_()};
}

std::string name_in(const Identity& identity) {
  return identity.part.empty() ? identity.id : identity.id + '/' + identity.part;
}

std::vector<DocumentId> ids_of(Document document) {
  std::vector<DocumentId> ids{document.primary_document_id()};
  for (const DocumentId id : referring<DocumentId>(document)) {
    if (id != ids.front()) {
      ids.push_back(id);
    }
  }
  return ids;
}

std::vector<DocumentVersionId> ids_of(DocumentVersion version) {
  std::vector<DocumentVersionId> ids = referring<DocumentVersionId>(version);
  const DocumentId primary = version.version_of().primary_document_id();
  std::ranges::stable_partition(ids, [&](auto id) { return id.related_to() == primary; });
  return ids;
}

std::string name_of(Document document) {
  return name_in(identity_of(document.primary_document_id()));
}

std::string name_of(DocumentVersion version) {
  const std::vector<DocumentVersionId> ids = ids_of(version);
  return ids.empty() ? "" : ids.front().id_();
}

std::string name_of(Party party) {
  if (const auto organization = party.as<Organization>()) {
    return organization->name().empty() ? organization->id_().value_or("") : organization->name();
  }
  const std::optional<Person> person = party.as<Person>();
  if (!person) {
    return {};
  }
  std::vector<std::string> parts;
  for (const auto& part : {person->prefix_title(), person->first_name(), person->middle_name(),
                           person->last_name(), person->suffix_title()}) {
    if (part && !part->empty()) {
      parts.push_back(*part);
    }
  }
  return parts.empty() ? person->id_().value_or("") : join(parts, " ");
}

std::string label_of(DocumentVersion version) {
  return label_of(name_of(version.version_of()), name_of(version));
}

std::string label_of(std::string_view document, std::string_view version) {
  return fmt::format("{}{}{}", document, version.empty() ? "" : " version ", version);
}

std::string title_of(DocumentVersion version) {
  const auto titles = texts_of(version.descriptions(), DescriptionEnumerationType::title);
  return titles.empty() ? "" : titles.front();
}

DocumentIndex::DocumentIndex(Model model) {
  for (const DocumentId id : model.all<DocumentId>()) {
    const Identity identity = identity_of(id);
    const auto enter = [&](const std::string& name, std::size_t rank) {
      ids_[name][rank].push_back(id);
      ids_[identity.domain + ':' + name][rank].push_back(id);
    };
    enter(name_in(identity), id.identifies().primary_document_id() == id ? 0 : 1);
    if (!identity.part.empty()) {
      enter(identity.id, 2);
    }
    names_.push_back(name_in(identity));
  }
}

Document DocumentIndex::find(std::string_view name) const {
  const auto entry = ids_.find(std::string(name));
  const Ranked found = entry != ids_.end() ? entry->second : Ranked();
  for (const std::vector<DocumentId>& ids : found) {
    std::vector<std::string> full_names;
    bool one_document = !ids.empty();
    for (const DocumentId id : ids) {
      one_document &= id.identifies() == ids.front().identifies();
      full_names.push_back(identity_of(id).domain + ':' + name_in(identity_of(id)));
    }
    if (one_document) {
      return ids.front().identifies();
    }
    if (!ids.empty()) {
      throw InputError("ambiguous-document",
                       printable(fmt::format("'{}' names several documents; write one of {}", name,
                                             join(full_names, ", "))));
    }
  }
  Suggester suggester(name);
  for (const std::string& known : names_) {
    suggester.consider(known);
  }
  throw InputError("unknown-document",
                   printable(fmt::format("there is no document '{}'{}", name, suggester.hint())));
}

Document find_document(Model model, std::string_view name) {
  return DocumentIndex(model).find(name);
}

SubscriptionList find_subscription_list(Model model, std::string_view id) {
  Suggester suggester(id);
  for (const SubscriptionList list : model.all<SubscriptionList>()) {
    if (list.id_() == id) {
      return list;
    }
    suggester.consider(list.id_());
  }
  throw InputError("unknown-list", printable(fmt::format("there is no subscription list '{}'{}", id,
                                                         suggester.hint())));
}

Mutable<Document> find_document(MutableModel model, std::string_view name) {
  return for_writing(model, find_document(Model(model.link()), name));
}

DocumentVersion find_version(Document document, std::string_view name) {
  std::optional<DocumentVersion> newest;
  std::vector<std::string> names;
  for (const DocumentVersion version : versions_of(document)) {
    if (!name.empty() &&
        std::ranges::any_of(ids_of(version), [&](auto id) { return id.id_() == name; })) {
      return version;
    }
    if (name.empty() || (version.revision() && version.revision()->revision_index() == name)) {
      newest = version;
    }
    names.push_back(name_of(version));
  }
  if (!newest) {
    throw InputError(
        "unknown-version",
        printable(fmt::format("{} has no version or revision '{}'; its versions are {}",
                              name_of(document), name, join(names, ", "))));
  }
  return *newest;
}

Mutable<DocumentVersion> find_version(Mutable<Document> document, std::string_view name) {
  return for_writing(document.model(), find_version(Document(document), name));
}

std::vector<DocumentVersion> versions_of(Document document) {
  std::vector<DocumentVersion> versions = document.has_versions();
  if (versions.size() < 2) {
    return versions;
  }
  sort_by_counting_ids(versions);
  std::vector<std::pair<std::string, DocumentVersion>> dated;
  for (const DocumentVersion version : versions) {
    dated.emplace_back(first_date_of(version), version);
    if (!parse_date(dated.back().first)) {
      return versions;
    }
  }
  std::ranges::stable_sort(dated, {}, [](const auto& entry) { return entry.first; });
  std::ranges::transform(dated, versions.begin(), [](const auto& entry) { return entry.second; });
  return versions;
}

std::string day_of(DateAndTime date) {
  const std::string text = date.calendar_date();
  const std::optional<Date> day = parse_date(text);
  return day ? to_string(*day) : text;
}

std::string moment_of(DateAndTime date) {
  const std::string time = date.time_of_day().value_or("");
  return normal_date(date.calendar_date()) + (time.empty() ? "" : 'T' + time);
}

Period period_of(Effectivity effectivity) {
  Period period;
  if (const auto dated = effectivity.as<DatedEffectivity>()) {
    period = {day_of(dated->effectivity_start_date()), day_of(dated->effectivity_end_date())};
  } else if (const auto interval = effectivity.as<TimeIntervalBasedEffectivity>()) {
    period = {day_of(interval->effectivity_start_date()), "", interval->duration()};
    period.end = date_after(period.start, period.duration).value_or(period.duration);
  }
  if (period.end.starts_with("9999-")) {
    period.end.clear();
  }
  return period;
}

bool is_limited(RASADStatus status) {
  const Effectivity effectivity = status.effective();
  return !effectivity.domain().empty() || !effectivity.country().empty() ||
         !effectivity.organization().empty();
}

bool holds_since_set(RASADStatus status) {
  const Period period = period_of(status.effective());
  return period.end.empty() && period.duration.empty() &&
         (period.start.empty() || period.start == day_of(status.performed_at()));
}

std::vector<RASADStatus> statuses_of(DocumentVersion version) {
  std::vector<RASADStatus> statuses = version.has();
  std::ranges::stable_sort(statuses, {}, [](auto status) { return day_of(status.performed_at()); });
  return statuses;
}

std::vector<Stage> stages_of(DocumentVersion version) {
  std::vector<RASADStatus> statuses = version.has();
  std::erase_if(statuses, [](auto status) { return kind_of(status) != StatusKind::life_cycle; });
  std::vector<DatedText> values;
  for (const RASADStatus status : statuses) {
    values.push_back({moment_of(status.performed_at()), status.status_value()});
  }
  std::vector<DatedText> logbook;
  if (statuses.size() > 1) {
    for (const LogbookEntry entry : referring<LogbookEntry>(version)) {
      logbook.push_back({day_of(entry.date_and_time()), entry.description()});
    }
  }
  std::vector<Stage> stages;
  for (auto& [index, day] : order_stages(values, logbook)) {
    stages.push_back({statuses[index], std::move(day)});
  }
  return stages;
}

bool is_life_cycle(RASADStatus status, std::string_view value) {
  return value_of(status) == value && kind_of(status) == StatusKind::life_cycle;
}

std::vector<Distribution> distributions_of(DocumentVersion version) {
  std::vector<Distribution> found;
  for (const RASADStatus status : version.has()) {
    if (const auto distribution = status.as<Distribution>()) {
      found.push_back(*distribution);
    }
  }
  for (const auto link : referring<DocumentVersionDistributionRelationship>(version)) {
    if (!holds(found, link.document_version_distributed_by())) {
      found.push_back(link.document_version_distributed_by());
    }
  }
  return found;
}

std::optional<RASADStatus> receipt_of(Distribution distribution, Recipient recipient) {
  for (const auto link : referring<RASADStatusRelationship>(distribution)) {
    const RASADStatus status = link.related_status();
    if (kind_of(status) == StatusKind::receipt &&
        status.performed_by().is_role_of() == recipient.is_party()) {
      return status;
    }
  }
  return std::nullopt;
}

std::string number_of(Distribution distribution) {
  return join(texts_of(distribution.descriptions(), DescriptionEnumerationType::title), " ");
}

std::vector<Organization> employers_of(Party party) {
  std::vector<Organization> employers;
  if (!party.as<Person>()) {
    return employers;
  }
  for (const PartyRelationship link : referring<PartyRelationship>(party)) {
    for (const Party end : {link.relating_party(), link.relates_party()}) {
      if (const auto organization = end.as<Organization>()) {
        employers.push_back(*organization);
      }
    }
  }
  return employers;
}

std::vector<std::string> texts_of(const std::vector<Description>& descriptions,
                                  DescriptionEnumerationType type) {
  std::vector<std::string> texts;
  for (const Description description : descriptions) {
    if (description.type_of() == type) {
      texts.push_back(description.textual_description());
    }
  }
  return texts;
}

bool is_of_system(DocumentClass document_class, std::string_view system) {
  return document_class.uses_classification_system().id_() == system;
}

} // namespace expressdb::documents
