#include "standards/iec82045/xml/path.hpp"

#include "core/text/text.hpp"
#include "standards/iec82045/dates.hpp"
#include "standards/iec82045/stages.hpp"
#include "standards/iec82045/vocabulary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace expressdb::documents {
namespace {

constexpr std::string_view person_name_parts =
    "PersonPrefixTitle PersonFirstName PersonMiddleName PersonLastName PersonSuffixTitle";

bool passes(const Node& node, std::string_view condition) {
  const std::size_t sign = condition.find_first_of("!=~");
  const std::string value = loosely(node[condition.substr(1, sign - 1)]);
  const bool found = std::ranges::any_of(split(condition.substr(sign + 1), ","), [&](auto wanted) {
    return condition[sign] == '~' ? value.find(loosely(wanted)) != std::string::npos
                                  : value == loosely(wanted);
  });
  return found != (condition[sign] == '!');
}

const Node& latest_stage(const Nodes& stages, const Node& version) {
  std::vector<DatedText> values;
  for (const Node& stage : stages) {
    values.push_back({std::string(stage["SetDate"]), std::string(stage["StatusValue"])});
  }
  std::vector<DatedText> logbook;
  for (const Node& entry : version.all("LogBookEntry")) {
    logbook.push_back(
        {std::string(entry["Date"]), std::string(entry.first("LogbookDescription").content())});
  }
  return stages[order_stages(values, logbook).back().index];
}

void narrow(Nodes& nodes, std::string_view condition, const Nodes& parents) {
  if (condition != "latest") {
    std::erase_if(nodes, [&](const Node& node) { return !passes(node, condition); });
  } else if (nodes.size() > 1 && nodes.front().get().is("LifeCycleStatus")) {
    nodes = {latest_stage(nodes, parents.front())};
  } else if (nodes.size() > 1) {
    const auto date = [](const Node& node) { return normal_date(node["SetDate"]); };
    nodes = {*std::ranges::max_element(nodes.rbegin(), nodes.rend(), {}, date)};
  }
}

void add_descendants(const Node& node, Nodes& found) {
  found.emplace_back(node);
  for (const Node& child : node.children) {
    add_descendants(child, found);
  }
}

Nodes take_step(const Nodes& from, std::string_view step) {
  const std::string_view name = step.substr(0, step.find('['));
  Nodes found;
  for (const Node& node : from) {
    if (name.empty()) {
      add_descendants(node, found);
      continue;
    }
    for (const Node& child : node.children) {
      if (name == "*" || child.is(name)) {
        found.emplace_back(child);
      }
    }
  }
  for (const std::string_view condition : split(step.substr(name.size()), "[]")) {
    narrow(found, condition, from);
  }
  return found;
}

std::string joined(const Node& node, std::string_view attributes, bool labelled = false) {
  std::vector<std::string> parts;
  for (const std::string_view name : split(attributes, " ")) {
    if (!node[name].empty()) {
      parts.push_back(labelled ? fmt::format("{} {}", name, node[name]) : std::string(node[name]));
    }
  }
  return join(parts, labelled ? ", " : " ");
}

std::vector<std::string> collect_values(const Node& from, std::string_view path,
                                        std::string (*value_of_element)(const Node&)) {
  std::vector<std::string> values;
  for (std::string_view choice : split(path, "|")) {
    std::string_view attribute;
    if (const std::size_t last = choice.rfind('/') + 1; choice[last] == '@') {
      attribute = choice.substr(last + 1);
      choice = choice.substr(0, last);
    }
    for (const Node& node : select(from, choice)) {
      std::string value = attribute.empty() ? value_of_element(node) : std::string(node[attribute]);
      if (!value.empty() && std::ranges::find(values, value) == values.end()) {
        values.push_back(std::move(value));
      }
    }
    if (!values.empty()) {
      break;
    }
  }
  return values;
}

std::string first_of(const std::vector<std::string>& values) {
  return values.empty() ? "" : values.front();
}

/// A party's id outlasts its name.
std::string identify(const Node& node) {
  const std::string id = value_at(node, "@PersonId|@OrganizationId");
  return id.empty() ? describe(node) : id;
}

} // namespace

Nodes select(const Node& from, std::string_view path) {
  Nodes found{from};
  while (!path.empty() && path != ".") {
    const std::size_t end = std::min(path.find('/'), path.size());
    found = take_step(found, path.substr(0, end));
    path.remove_prefix(std::min(end + 1, path.size()));
  }
  return found;
}

std::vector<std::string> values_at(const Node& from, std::string_view path) {
  return collect_values(from, path, describe);
}

std::string value_at(const Node& from, std::string_view path) {
  return first_of(values_at(from, path));
}

std::vector<std::string> names_in(const Node& party) {
  std::vector<std::string> names{joined(party, person_name_parts)};
  for (const char* name :
       {"PersonName", "PersonFullName", "OrganizationName", "OrganizationOfficialName"}) {
    names.emplace_back(party[name]);
  }
  std::erase(names, "");
  return names;
}

std::string describe(const Node& node) {
  if (node.is("Person")) {
    const std::string whole = value_at(node, "@PersonName|@PersonFullName");
    const std::string parts = joined(node, person_name_parts);
    return !whole.empty() ? whole : !parts.empty() ? parts : std::string(node["PersonId"]);
  }
  if (node.is("Organization")) {
    return value_at(node, "@OrganizationName|@OrganizationOfficialName|@OrganizationId|"
                          "@OrganizationDescription|@OrganizationalUnit");
  }
  if (node.is("Party")) {
    return value_at(node, "*");
  }
  if (node.is("Authorization")) {
    return fmt::format("{}: {}", node["AccessRight"],
                       value_at(node, "Person|Organization|ACLGroup"));
  }
  if (node.is("Location")) {
    return joined(node, "LocationReferenceDesignation Building Floor Room Cabinet Section Row",
                  true);
  }
  if (node.is("ReferencedObjectId") && node.content().empty()) {
    return value_at(node, "Part/PartId/IdentNo");
  }
  return std::string(node.content());
}

std::string key_of(const Node& node) {
  static const std::map<std::string_view, std::string_view> identifying = {
      {"ACLGroup", "."},
      {"Authorization", "@AccessRight @SetDate Person|Organization|ACLGroup"},
      {"Carrier", "@CarrierId"},
      {"ClassName", "@LanguageCode"},
      {"Delivery", "@DeliveryId|DeliveryStatus/@SetDate @DeliveryId|Recipient/Party/*"},
      {"DeliveryStatus", ""},
      {"Description", "Title/@LanguageCode"},
      {"DigitalFile", "@FileId"},
      {"DocumentClassification", "@ClassificationSystemId ClassId"},
      {"DocumentId", "@DomainId ."},
      {"DocumentIdDomain", "@DocumentDomainId"},
      {"DocumentPartId", "."},
      {"DocumentRelationship", "@Type DocumentId RevisionId DocumentVersionId DocumentPartId"},
      {"DocumentRevision", "RevisionId"},
      {"DocumentVersion", "DocumentVersionId"},
      {"LanguageCode", "."},
      {"LogBookEntry", "@Date Party/* LogbookDescription"},
      {"Organization", "."},
      {"Party", "@Role *"},
      {"Person", "."},
      {"Recipient", "Party/*"},
      {"ReferencedObjectId", "@Type ."},
      {"RevisionId", "."},
      {"RevisionText", "@LanguageCode"},
      {"StoredDocumentRepresentation", "DigitalFile/@FileId|Carrier/@CarrierId"},
      {"Subscriber", "Party/*"},
      {"SubscriptionList", "@SubscriptionListId"}};
  std::string_view paths;
  if (const auto found = identifying.find(node.name); found != identifying.end()) {
    paths = found->second;
  } else if (node.find("SetDate") != nullptr || node.find("StatusValue") != nullptr ||
             node.is("SecurityLevel")) {
    paths = "@StatusValue|@SecurityStatus @SetDate @Purpose Party[@Role!=AffectedBy]/*";
  }
  std::string key = node.name;
  for (const std::string_view path : split(paths, " ")) {
    key += ' ' + as_token(first_of(collect_values(node, path, identify)));
  }
  return key;
}

std::vector<std::string> child_keys(const Node& parent) {
  std::vector<std::string> keys;
  std::map<std::string, std::size_t> seen;
  for (const Node& child : parent.children) {
    const std::string key = key_of(child);
    const std::size_t count = ++seen[key];
    keys.push_back(count == 1 ? key : fmt::format("{} #{}", key, count));
  }
  return keys;
}

} // namespace expressdb::documents
