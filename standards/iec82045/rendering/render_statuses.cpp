#include "core/text/text.hpp"
#include "standards/iec82045/dates.hpp"
#include "standards/iec82045/rendering/renderer.hpp"
#include "standards/iec82045/xml/dtd.hpp"

namespace expressdb::documents {
namespace {

void set_status_attributes(Node& node, RASADStatus status) {
  std::vector<std::string> procedures;
  for (const ExternalDocument procedure : status.references()) {
    procedures.push_back(procedure.id_());
  }
  node.set("SetDate", xml_date(status.performed_at()))
      .set("Purpose", status.purpose())
      .set("BasedOnProcedure", join(procedures, ", "))
      .set("Comments",
           join(texts_of(status.descriptions(), DescriptionEnumerationType::comment), " "));
}

void add_effectivity(Node& node, RASADStatus status) {
  if (holds_since_set(status)) {
    return;
  }
  const Period period = period_of(status.effective());
  Node effectivity{"Effectivity"};
  effectivity.set("EffectiveDate", period.start);
  if (period.duration.empty()) {
    effectivity.set("ExpireDate", period.end);
  } else {
    const auto [amount, unit] = amount_and_unit(period.duration);
    effectivity.set("TimeInterval", amount).set("TimeIntervalUnit", unit);
  }
  node.add(std::move(effectivity));
}

/// The life-cycle status that a review or an approval is tied to; failing that, the first review
/// or approval stage reached since. `stages.size()` if there is none.
std::size_t stage_of(RASADStatus detail, const std::vector<RASADStatus>& stages) {
  auto found = stages.end();
  for (const auto link : referring<RASADStatusRelationship>(detail)) {
    found = std::min({found, std::ranges::find(stages, link.relating_status()),
                      std::ranges::find(stages, link.related_status())});
  }
  if (found == stages.end()) {
    found = std::ranges::find_if(stages, [&](RASADStatus stage) {
      return (value_of(stage) == "InReview" || value_of(stage) == "Approved") &&
             day_of(stage.performed_at()) >= day_of(detail.performed_at());
    });
  }
  return found - stages.begin();
}

void establish(Node& stage, Node detail) {
  if (stage.first("Establishment").absent()) {
    insert_child(stage, {"Establishment"});
  }
  insert_child(stage.children.front(), std::move(detail));
}

} // namespace

std::string xml_date(const std::optional<DateAndTime>& date) {
  if (!date) {
    return {};
  }
  const std::string moment = moment_of(*date);
  return moment == as_token(moment) ? moment : day_of(*date);
}

Node Renderer::status_element(std::string name, RASADStatus status) {
  Node node{std::move(name)};
  if (node.is("SecurityLevel")) {
    node.set("SecurityStatus", *security_level(status));
  } else {
    node.set("StatusValue", value_of(status));
  }
  set_status_attributes(node, status);
  add_effectivity(node, status);
  const Party performer = status.performed_by().is_role_of();
  node.add(party(performer, "PerformedBy"));
  if (status.affected().is_role_of() != performer) {
    node.add(party(status.affected().is_role_of(), "AffectedBy"));
  }
  return node;
}

Node Renderer::authorization(RASADStatus status) {
  Node node{"Authorization"};
  const std::string right = status.type();
  set_status_attributes(node.set("AccessRight", right == "read"    ? "Read"
                                                : right == "write" ? "Write"
                                                                   : right),
                        status);
  node.add(party(status.affected().is_role_of()).children.front());
  add_effectivity(node, status);
  return node.add(
      Node{"AuthorizationSetBy"}.add(party(status.performed_by().is_role_of(), "PerformedBy")));
}

void Renderer::add_statuses(Node& node, DocumentVersion version) {
  const std::vector<RASADStatus> statuses = statuses_of(version);
  std::vector<RASADStatus> stages;
  std::vector<Node> elements;
  for (const RASADStatus status : statuses) {
    if (kind_of(status) == StatusKind::life_cycle) {
      stages.push_back(status);
      elements.push_back(status_element("LifeCycleStatus", status));
    }
  }
  if (const auto entry = version.withdrawn();
      entry && std::ranges::count(stages, std::string("Withdrawn"), value_of) == 0) {
    elements.push_back(Node{"LifeCycleStatus"}
                           .set("StatusValue", "Withdrawn")
                           .set("SetDate", xml_date(entry->date_and_time()))
                           .add(party(entry->performed_by().is_role_of(), "PerformedBy")));
  }
  std::vector<Node> levels;
  for (const RASADStatus status : statuses) {
    const StatusKind kind = kind_of(status);
    if (kind == StatusKind::review || kind == StatusKind::approval) {
      Node detail =
          status_element(kind == StatusKind::review ? "ReviewStatus" : "ApproveStatus", status);
      std::size_t stage = stage_of(status, stages);
      if (stage == stages.size()) {
        stage = elements.size();
        elements.push_back(detail);
        elements.back().name = "LifeCycleStatus";
        const bool approves = loosely(value_of(status)).starts_with("approved");
        elements.back().set("StatusValue", approves ? "Approved" : "InReview");
      }
      establish(elements[stage], std::move(detail));
    } else if (kind == StatusKind::access) {
      elements.push_back(authorization(status));
    } else if (kind == StatusKind::archiving) {
      elements.push_back(status_element("ArchivingStatus", status));
    }
    if (security_level(status)) {
      levels.insert(levels.begin(), status_element("SecurityLevel", status));
    }
  }
  const std::vector<Delivery> deliveries = deliveries_of(version);
  for (const Distribution distribution : distributions_of(version)) {
    if (Node delivery = render(distribution, deliveries); !delivery.first("Recipient").absent()) {
      elements.push_back(std::move(delivery));
    }
  }
  for (Node& element : elements) {
    insert_child(node, std::move(element));
  }
  // The DTD has room for one level only: the present one, which comes first.
  if (!levels.empty()) {
    insert_child(node, levels.front());
    node.children.insert(node.children.end(), levels.begin() + 1, levels.end());
  }
}

Node Renderer::render(Distribution distribution, const std::vector<Delivery>& deliveries) {
  Node node{"Delivery"};
  node.set("DeliveryId", number_of(distribution));
  const Party sender = distribution.performed_by().is_role_of();
  std::optional<Party> courier;
  bool all_acknowledged = true;
  for (const Delivery& delivery : deliveries) {
    if (delivery.distribution == distribution) {
      node.add(Node{"Recipient"}
                   .set("ReceivedDate", xml_date(delivery.recipient.received_date()))
                   .set("AcknowledgeDate", delivery.acknowledged)
                   .set("RequiredAction", delivery.required_action)
                   .add(party(delivery.recipient.is_party())));
      courier = courier ? courier : delivery.recipient.delivered_by();
      all_acknowledged &= !delivery.acknowledged.empty();
    }
  }
  node.add(Node{"DeliveredBy"}.add(party(courier.value_or(sender))));
  if (!distribution.purpose().empty()) {
    node.add({"DeliveryPurpose", distribution.purpose()});
  }
  Node status{"DeliveryStatus"};
  set_status_attributes(status.set("StatusValue", all_acknowledged ? "Acknowledge" : "Initiated"),
                        distribution);
  status.remove("Purpose");
  return node.add(status.add(party(sender, "PerformedBy")));
}

} // namespace expressdb::documents
