#include "standards/iec82045/registers/elements.hpp"

#include "core/text/text.hpp"
#include "standards/iec82045/navigation.hpp"
#include "standards/iec82045/xml/dtd.hpp"
#include "standards/iec82045/xml/path.hpp"

namespace expressdb::documents {
namespace {

bool is_status(const Node& node) {
  return node.name.ends_with("Status") || node.is("SecurityLevel");
}

/// `Building A, Room 12` as its parts, and any other text as a designation.
Node location_from(const std::string& text) {
  Node location{"Location"};
  for (const std::string_view part : split(text, ",")) {
    const std::string_view label = part.substr(0, part.find(' '));
    if (label == part || std::ranges::count(location_fields, label, &Field::xml) == 0) {
      return Node{"Location"}.set("LocationReferenceDesignation", text);
    }
    location.set(label, part.substr(label.size() + 1));
  }
  return location;
}

/// With another name it is another party, and keeps no id or address.
void rename_party(Node& party, const std::string& name) {
  std::erase_if(party.children, [](const Node& child) { return child.is("Address"); });
  party.attributes.clear();
  party.set(party.name + "Name", name);
}

Node unnamed_party(std::string_view role) {
  return Node{"Party"}.set("Role", role).add({"Person"});
}

void require_child(Node& parent, Node child) {
  if (parent.first(child.name).absent()) {
    insert_child(parent, std::move(child));
  }
}

void require_attribute(Node& node, std::string_view name, std::string_view value) {
  if (value_in(node, std::string(name)).empty()) {
    node.set(name, value);
  }
}

/// A life-cycle status that is there only for a review or an approval takes after it.
void complete_stage(Node& stage) {
  const Nodes details = select(stage, "Establishment/*");
  if (!details.empty()) {
    const Node& detail = details.front();
    const bool approves = loosely(detail["StatusValue"]).starts_with("approved");
    const std::string date = value_in(detail, "SetDate");
    require_attribute(stage, "StatusValue", approves ? "Approved" : "InReview");
    require_attribute(stage, "SetDate", date);
  }
}

void complete_status(Node& status) {
  if (status.is("LifeCycleStatus")) {
    complete_stage(status);
  }
  require_attribute(status, "StatusValue",
                    status.is("ReviewStatus")     ? "Reviewed"
                    : status.is("ApproveStatus")  ? "Approved"
                    : status.is("DeliveryStatus") ? "Initiated"
                                                  : "");
  if (select(status, "Party[@Role!=AffectedBy]").empty()) {
    insert_child(status, unnamed_party("PerformedBy"));
  }
  for (const Node& effectivity : status.all("Effectivity")) {
    require_attribute(changeable(effectivity), "EffectiveDate", value_in(status, "SetDate"));
  }
}

void complete_representation(Node& representation) {
  for (Node& child : representation.children) {
    if (child.is("DigitalFile")) {
      require_attribute(child, "FileId", as_token(child["FileName"]));
    } else if (child.is("Carrier")) {
      require_child(child, {"Medium"});
      require_child(child, {"Location"});
      require_child(changeable(child.first("Location")), {"Address"});
      // Documents that are kept in one place and refreshed together share a carrier.
      require_attribute(child, "CarrierId", as_token(value_at(child, "Location|@NextRefreshDate")));
    }
  }
}

bool has_lost_subject(const Node& node) {
  constexpr std::pair<std::string_view, std::string_view> subjects[] = {
      {"DocumentRelationship", "DocumentId"},
      {"Recipient", "Party"},
      {"Subscriber", "Party"},
      {"Delivery", "Recipient"},
      {"DocumentRevision", "RevisionId"},
      {"DocumentClassification", "ClassId"}};
  constexpr std::array<std::string_view, 5> containers{
      "Party", "Language", "Establishment", "StoredDocumentRepresentation", "SubscriptionList"};
  const auto* subject =
      std::ranges::find(subjects, node.name, [](auto& entry) { return entry.first; });
  return (subject != std::end(subjects) && node.first(subject->second).absent()) ||
         (holds(containers, node.name) && node.children.empty()) ||
         (node.is("Effectivity") && node.attributes.empty());
}

/// Whether something within it was removed.
bool complete_element(Node& node) {
  bool has_lost = false;
  for (Node& child : node.children) {
    has_lost |= complete_element(child);
  }
  has_lost |= std::erase_if(node.children, [](const Node& child) { return child.absent(); }) > 0;
  if ((has_lost || node.is("Effectivity") || node.is("DocumentRelationship")) &&
      has_lost_subject(node)) {
    node = {};
  } else if (is_status(node)) {
    complete_status(node);
  } else if (node.is("Description")) {
    for (const char* name : {"Title", "Summary", "KeyWords"}) {
      require_child(node, {name});
    }
  } else if (node.is("DocumentRevision")) {
    if (node.first("RevisionId").absent()) {
      node.children.insert(node.children.begin(), {"RevisionId"});
    }
    require_child(node, {"RevisionText"});
  } else if (node.is("DocumentClassification")) {
    require_child(node, {"ClassId"});
  } else if (node.is("Recipient") || node.is("DeliveredBy") || node.is("AuthorizationSetBy")) {
    require_child(node, unnamed_party(node.is("AuthorizationSetBy") ? "PerformedBy" : ""));
  } else if (node.is("SubscriptionList")) {
    require_child(node, {"Subscriber"});
  } else if (node.is("StoredDocumentRepresentation")) {
    complete_representation(node);
  } else if (node.is("Delivery")) {
    for (const char* name : {"Recipient", "DeliveredBy", "DeliveryStatus"}) {
      if (node.first(name).absent()) {
        complete_element(insert_child(node, {name}));
      }
    }
  }
  return has_lost;
}

} // namespace

Node& add_element(Node& parent, const RouteStep& step) {
  Node element{step.name};
  for (const auto& [name, value] : step.attributes) {
    element.set(name, value);
  }
  if (!parent.is("Party") || parent.children.empty()) {
    return insert_child(parent, std::move(element));
  }
  // A Party is one person or one organization, and a person may be of an organization.
  Node& present = parent.children.front();
  if (present.is("Organization")) {
    element.add(std::move(present));
  } else if (!describe(present).empty()) {
    return insert_child(present, std::move(element));
  }
  return present = std::move(element);
}

std::string value_in(const Node& element, const std::string& attribute) {
  if (attribute.empty()) {
    return describe(element);
  }
  return std::string(element[attribute] == unknown_value ? "" : element[attribute]);
}

void set_value(Node& element, const std::string& attribute, const std::string& value) {
  if (!attribute.empty()) {
    element.put(attribute, value);
    if (attribute == "ReceivedDate") {
      element.put("AcknowledgeDate", value);
    } else if (attribute == "ExpireDate") {
      element.remove("TimeInterval");
      element.remove("TimeIntervalUnit");
    }
  } else if (element.is("Person") || element.is("Organization")) {
    rename_party(element, value);
  } else if (element.is("Party")) {
    const bool is_person = !value_at(element, "Person").empty();
    element.children = {{is_person ? "Person" : "Organization"}};
    rename_party(element.children.front(), value);
  } else if (element.is("Location")) {
    element = location_from(value);
  } else if (element.is("Authorization")) {
    const std::size_t colon = std::min(value.find(':'), value.size());
    element.put("AccessRight", value.substr(0, colon));
    element.children = {
        Node{"Organization"}.set("OrganizationName",
                                 trim(value.substr(std::min(colon + 1, value.size())))),
        {"AuthorizationSetBy"}};
  } else {
    // What was said of another object is not true of this one.
    if (element.is("ReferencedObjectId")) {
      element.remove("Description");
    }
    element.children.clear();
    element.text = value;
  }
}

void clear_value(Node& element, const std::string& attribute) {
  const bool is_subject = attribute == "StatusValue" || attribute == "SecurityStatus" ||
                          attribute == "FileName" || attribute == "SubscriptionListId";
  if (attribute == "ReceivedDate") {
    element.remove("AcknowledgeDate");
  }
  if (!attribute.empty() && !is_subject) {
    element.remove(attribute);
  } else {
    element = element.is("Person") ? Node(element.first("Organization")) : Node();
  }
}

void complete_children(Node& parent, std::string_view name) {
  for (Node& child : parent.children) {
    if (child.is(name)) {
      complete_element(child);
    }
  }
  std::erase_if(parent.children, [](const Node& child) { return child.absent(); });
}

} // namespace expressdb::documents
