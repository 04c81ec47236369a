#include "standards/iec82045/erasure.hpp"

#include "standards/iec82045/files/contents.hpp"
#include "standards/iec82045/records.hpp"

#include <set>

namespace expressdb::documents {
namespace {

template <class... Entities>
bool is_one_of(const Instance& instance) {
  return (instance.as<Entities>().has_value() || ...);
}

template <class... Holders>
bool is_held_by(const Instance& instance) {
  return std::ranges::any_of(instance.referrers(), is_one_of<Holders...>);
}

/// Whether `source`, which refers to `target`, cannot be without it.
bool depends_on(const Instance& source, const Instance& target) {
  if (target.as<LogbookEntry>()) {
    return false;
  }
  if (is_one_of<DocumentVersion, DocumentRevision>(source)) {
    return target.as<Document>().has_value();
  }
  if (const auto action = source.as<RecipientActionOnDocumentVersion>()) {
    return action->related_document_version().size() == 1;
  }
  if (const auto recipient = source.as<Recipient>()) {
    return recipient->action_on_document_version().size() == 1;
  }
  if (const auto distribution = source.as<Distribution>()) {
    return target.as<Recipient>() && distribution->distributed_to().size() == 1;
  }
  return is_one_of<DocumentId, DocumentVersionId, LogbookEntry, DocumentRelationship,
                   DocumentVersionRelationship, DocumentVersionDistributionRelationship,
                   DocumentVersionExternalObjectReferenceRelationship, RASADStatusRelationship,
                   DocumentRepresentationCarrierRelationship>(source);
}

bool is_abandoned_part(const Instance& instance) {
  if (instance.as<RASADStatus>()) {
    return !is_held_by<DocumentVersion, DocumentVersionDistributionRelationship>(instance);
  }
  if (is_one_of<StoredDocumentRepresentation, DocumentRevision>(instance)) {
    return !is_held_by<DocumentVersion, CompoundDocumentFile>(instance);
  }
  const auto document_class = instance.as<DocumentClass>();
  return (is_one_of<DateAndTime, Description, Effectivity, Recipient, ExternalDocument,
                    RecipientActionOnDocumentVersion>(instance) ||
          (document_class && is_of_system(*document_class, kept_system))) &&
         instance.referrers().empty();
}

void gather_references(ValueView value, std::vector<InstanceId>& targets) {
  if (value.kind() == ValueKind::reference) {
    targets.push_back(value.as_reference());
  } else if (value.kind() == ValueKind::list) {
    for (const ValueView element : value.as_list()) {
      gather_references(element, targets);
    }
  }
}

struct Erasure {
  MutableModel model;
  std::set<InstanceId> begun{};
  std::set<std::string> checksums{};

  void erase(const MutableInstance& instance) {
    if (!instance.exists() || !begun.insert(instance.id()).second) {
      return;
    }
    if (const auto file = instance.as<DigitalFile>()) {
      checksums.insert(checksum_of(*file));
    }
    std::vector<InstanceId> used;
    for (const ValueView value : instance.record().values) {
      gather_references(value, used);
    }
    std::optional<DocumentRevision> earlier;
    std::vector<Mutable<DocumentRevision>> later;
    if (const auto revision = instance.as<DocumentRevision>()) {
      earlier = revision->predecessor();
      later = referring<DocumentRevision>(*revision);
      std::erase(used, earlier ? earlier->id() : 0);
    }
    const Extent<Instance> referrers = instance.referrers();
    for (const InstanceId id : std::vector(referrers.ids().begin(), referrers.ids().end())) {
      if (const auto source = model.find(id); source && depends_on(*source, instance)) {
        erase(*source);
      }
    }
    instance.erase(Referrers::detach);
    if (earlier && earlier->exists() && !later.empty()) {
      later.front().set_predecessor(*earlier);
    }
    for (const InstanceId id : used) {
      if (const auto part = model.find(id); part && is_abandoned_part(*part)) {
        erase(*part);
      }
    }
  }
};

} // namespace

void erase_with_parts(const MutableInstance& instance) {
  Erasure erasure{instance.model()};
  erasure.erase(instance);
  free_unused_contents(erasure.model, std::move(erasure.checksums));
}

void take_from(Mutable<DocumentVersion> version, const MutableInstance& instance) {
  if (is_one_of<PartyRole, Project, Contract>(instance)) {
    instance.remove("refers_to", version);
    return;
  }
  if (is_one_of<RASADStatus, StoredDocumentRepresentation>(instance)) {
    version.remove(instance.as<RASADStatus>() ? "has" : "available_as", instance);
    if (is_held_by<DocumentVersion>(instance)) {
      return;
    }
  }
  erase_with_parts(instance);
}

} // namespace expressdb::documents
