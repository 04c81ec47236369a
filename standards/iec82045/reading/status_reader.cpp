// The elements of a version that become a RASAD_status.
#include "standards/iec82045/dates.hpp"
#include "standards/iec82045/erasure.hpp"
#include "standards/iec82045/reading/version_reader.hpp"
#include "standards/iec82045/rendering/renderer.hpp"
#include "standards/iec82045/xml/path.hpp"

namespace expressdb::documents {
namespace {

const Node& first_found(const Node& node, std::initializer_list<std::string_view> paths) {
  for (const std::string_view path : paths) {
    if (const Nodes found = select(node, path); !found.empty()) {
      return found.front();
    }
  }
  return node.first("");
}

const Node& performer_in(const Node& status) {
  return first_found(
      status, {"Party[@Role=PerformedBy]", "Party[@Role!=AffectedBy]", "AuthorizationSetBy/Party"});
}

Period period_in(const Node& status) {
  const Node& effectivity = status.first("Effectivity");
  const std::string_view interval = effectivity["TimeInterval"];
  return {date_in(effectivity, "EffectiveDate"), date_in(effectivity, "ExpireDate"),
          interval.empty() ? "" : duration_of(interval, effectivity["TimeIntervalUnit"])};
}

bool is_same_status(RASADStatus status, const Records::Status& values) {
  const DateAndTime date = status.performed_at();
  return loosely(status.status_value()) == loosely(values.value) &&
         (moment_of(date) == values.date || xml_date(date) == values.date ||
          as_token(moment_of(date)) == values.date) &&
         status.purpose() == values.purpose &&
         status.performed_by().is_role_of() == values.by.is_role_of();
}

} // namespace

Mutable<RASADStatus> VersionReader::read_status(const Node& node, StatusKind kind,
                                                std::optional<PartyRole> subject) {
  const bool right = kind == StatusKind::access;
  const std::string value = right ? "granted" : value_at(node, "@StatusValue|@SecurityStatus");
  std::string type(right ? node["AccessRight"] : type_text(kind));
  if (type == "Read" || type == "Write") { // A.4.45.3 has these two, in lower case
    type = loosely(type);
  }
  const Records::Status values{type,
                               value,
                               date_in(node, "SetDate"),
                               resources_.role_in(performer_in(node), role_for(kind, value)),
                               node["Purpose"],
                               period_in(node)};
  const auto statuses = version_.has();
  const auto known = std::ranges::find_if(statuses, [&](RASADStatus other) {
    return kind_of(other) == kind && is_same_status(other, values) &&
           (!right || (loosely(other.type()) == loosely(type) &&
                       other.affected().is_role_of() == subject->is_role_of()));
  });
  if (known != statuses.end()) {
    resources_.fill(*known, values);
  }
  const auto status = known != statuses.end() ? *known : resources_.add_status(version_, values);
  if (const Node& affected = first_found(node, {"Party[@Role=AffectedBy]"}); !affected.absent()) {
    subject = resources_.role_in(affected, RoleType::scope);
  }
  if (subject) {
    status.set_affected(*subject);
  }
  annotate(status, node);
  return status;
}

void VersionReader::annotate(Mutable<RASADStatus> status, const Node& node) {
  touched_.insert(status.id());
  if (replaces_) {
    status.set_references(std::vector<ExternalDocument>());
    Records::remove_texts(status, "descriptions", DescriptionEnumerationType::comment);
  }
  if (!node["BasedOnProcedure"].empty()) {
    status.set_references({resources_.procedure(node["BasedOnProcedure"])});
  }
  if (!node["Comments"].empty()) {
    Records::remove_texts(status, "descriptions", DescriptionEnumerationType::comment);
    status.append("descriptions",
                  resources_.text(DescriptionEnumerationType::comment, node["Comments"]));
  }
}

void VersionReader::read_life_cycle(const Node& node) {
  const RASADStatus stage = read_status(node, StatusKind::life_cycle);
  for (const Node& approval : select(node, "Establishment/ApproveStatus")) {
    resources_.relate(read_status(approval, StatusKind::approval), stage);
  }
  for (const Node& review : select(node, "Establishment/ReviewStatus")) {
    resources_.relate(read_status(review, StatusKind::review), stage);
  }
}

void VersionReader::read_authorization(const Node& node) {
  for (const Node& holder : node.children) {
    if (holder.is("Person") || holder.is("Organization") || holder.is("ACLGroup")) {
      const Party party = resources_.party(holder);
      resources_.model.at(party.id())
          .append("access_rights",
                  read_status(node, StatusKind::access, resources_.role(party, RoleType::scope)));
    }
  }
}

void VersionReader::read_delivery(const Node& node) {
  const Node& sent = first_found(
      node, {"Distribution/DistributionStatus[@StatusValue=Distributed]", "DeliveryStatus"});
  const std::string purpose = value_at(node, "DeliveryPurpose|//@Purpose");
  const Records::Status values{
      type_text(StatusKind::distribution), "Distributed", date_in(sent, "SetDate"),
      resources_.role_in(performer_in(sent), RoleType::custodian), purpose};
  const std::string_view id = node["DeliveryId"];
  const std::vector<Distribution> present = distributions_of(version_);
  const auto known = std::ranges::find_if(present, [&](Distribution other) {
    const auto ids = texts_of(other.descriptions(), DescriptionEnumerationType::title);
    return ids.empty() ? id.empty() && is_same_status(other, values)
                       : as_token(ids.front()) == as_token(id);
  });
  const auto distribution = known != present.end() ? for_writing(resources_.model, *known)
                                                   : resources_.add_distribution(version_, values);
  if (known == present.end() && !id.empty()) {
    distribution.set_descriptions({resources_.text(DescriptionEnumerationType::title, id)});
  }
  if (known != present.end() && (replaces_ || !parse_date(day_of(distribution.performed_at())))) {
    resources_.fill(distribution, values);
  }
  annotate(distribution, sent);

  Nodes elements = select(node, "/Recipient");
  if (elements.empty()) {
    elements.emplace_back(node.first("Recipient"));
  }
  for (const Node& element : elements) {
    const auto party = resources_.party_in(element.first("Party"));
    const auto recipients = distribution.distributed_to();
    const auto found = std::ranges::find_if(recipients, [&](Recipient other) {
      return other.is_party() && other.is_party()->id() == party.id();
    });
    const auto recipient =
        found != recipients.end()
            ? *found
            : resources_.add_recipient(distribution, version_, party, element["RequiredAction"]);
    touched_.insert(recipient.id());
    if (const auto actions = recipient.action_on_document_version();
        replaces_ && actions.size() == 1) {
      actions.front().set_required_action(element["RequiredAction"]);
    }
    recipient.set_delivered_by(resources_.party_in(node.first("DeliveredBy").first("Party")));
    resources_.set_receipt(distribution, recipient, date_in(element, "ReceivedDate"),
                           date_in(element, "AcknowledgeDate"));
  }
}

void pass_on_scope(MutableModel model, InstanceId old, const std::set<InstanceId>& successors) {
  const auto status = model.at(old).as<RASADStatus>();
  for (const InstanceId id : successors) {
    const auto other = model.at(id).as<RASADStatus>();
    if (status && other && value_of(*other) == value_of(*status)) {
      copy_scope(status->effective(), other->effective());
      return;
    }
  }
}

void retract(const Records& records, Mutable<DocumentVersion> version, InstanceId touched) {
  const std::optional<MutableInstance> instance = records.model.find(touched);
  if (!instance) {
    return;
  }
  const auto status = instance->as<RASADStatus>();
  const bool was_release = status && is_life_cycle(*status, "Released");
  take_from(version, *instance);
  if (const auto revision = version.revision(); revision && was_release) {
    records.set_date(*revision, "actual_date", "");
    records.date_revision(version);
  }
}

} // namespace expressdb::documents
