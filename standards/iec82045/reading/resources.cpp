#include "standards/iec82045/reading/resources.hpp"

#include "core/text/text.hpp"
#include "standards/iec82045/dates.hpp"
#include "standards/iec82045/parties.hpp"
#include "standards/iec82045/rendering/renderer.hpp"
#include "standards/iec82045/xml/dtd.hpp"
#include "standards/iec82045/xml/path.hpp"

#include <fmt/core.h>

#include <charconv>
#include <set>

namespace expressdb::documents {
namespace {

// Where XML has an NMTOKEN, keys use `as_token`, so that an export finds what it came from.
std::string key(std::initializer_list<std::string_view> parts) {
  std::string text;
  for (const std::string_view part : parts) {
    (text += part) += '\0';
  }
  return text;
}

std::string id_key(const Identity& identity) {
  return key({"id", as_token(identity.domain), identity.id, identity.part});
}

void fill_gap(const MutableInstance& instance, std::string_view attribute, std::string_view text) {
  if (text.empty()) {
    return;
  }
  const Value present = instance.get(attribute);
  if (present.is_unset() || present.as_string().empty()) {
    instance.set(attribute, text);
  }
}

} // namespace

std::string date_in(const Node& node, std::string_view attribute) {
  return node[attribute] == unknown_value ? "" : normal_date(node[attribute]);
}

void copy_fields(const Node& node, const MutableInstance& instance, Fields fields) {
  for (const Field& field : fields) {
    if (!node[field.xml].empty()) {
      instance.set(field.express, node[field.xml]);
    }
  }
}

Resources::Resources(MutableModel target, Diagnostics* warnings)
    : Records(target), warnings_(warnings) {
  const auto know = [&](const std::string& name, const Instance& instance) {
    known_.emplace(name, instance.id());
  };
  for (const Person known : model.all<Person>()) {
    if (const std::string id = known.id_().value_or(""); !id.empty()) {
      parties_by_id_[key({"Person", as_token(id)})].push_back(known.id());
      continue;
    }
    const std::vector<Organization> employers = employers_of(known);
    know(key({"person", name_of(known), employers.empty() ? "" : name_of(employers.front())}),
         known);
  }
  for (const Organization known : model.all<Organization>()) {
    if (const std::string id = known.id_().value_or(""); !id.empty()) {
      parties_by_id_[key({"Organization", as_token(id)})].push_back(known.id());
    } else {
      know(key({"organization", known.name()}), known);
    }
  }
  for (const PartyRelationship link : model.all<PartyRelationship>()) {
    const std::string first = std::to_string(link.relating_party().id());
    const std::string second = std::to_string(link.relates_party().id());
    know(key({"employs", first, second}), link);
    know(key({"employs", second, first}), link);
  }
  for (const DocumentId id : model.all<DocumentId>()) {
    know(id_key(identity_of(id)), id);
  }
  for (const DocumentIdDomain known : model.all<DocumentIdDomain>()) {
    know(key({"domain", as_token(known.id_())}), known);
  }
  for (const ClassificationSystem known : model.all<ClassificationSystem>()) {
    know(key({"system", loosely(known.id_())}), known);
  }
  for (const DocumentClass known : model.all<DocumentClass>()) {
    know(key({"class", loosely(known.uses_classification_system().id_()), known.id_()}), known);
  }
  for (const SubscriptionList known : model.all<SubscriptionList>()) {
    know(key({"list", as_token(known.id_())}), known);
  }
  for (const Project known : model.all<Project>()) {
    know(key({"project", known.id_()}), known);
  }
  for (const Contract known : model.all<Contract>()) {
    know(key({"contract", known.id_()}), known);
  }
  for (const ExternalObjectReference known : model.all<ExternalObjectReference>()) {
    know(key({"object", as_token(known.type()), known.id_()}), known);
  }
  for (const ExternalDocument known : model.all<ExternalDocument>()) {
    if (known.type_of() == DocumentRelationshipType::referencing) {
      know(key({"procedure", known.id_()}), known);
    }
  }
  for (const Carrier known : model.all<Carrier>()) {
    know(key({"carrier", as_token(known.id_())}), known);
  }
}

template <class Entity, class Fill>
Mutable<Entity> Resources::find_or_make(const std::string& key, Fill fill) {
  if (const auto found = known_.find(key); found != known_.end() && model.find(found->second)) {
    return {model.link(), found->second};
  }
  const Mutable<Entity> made = create<Entity>();
  known_[key] = made.id();
  fill(made);
  return made;
}

Mutable<Party> Resources::party(const Node& node) {
  if (node.is("Organization") || node.is("ACLGroup")) {
    const Mutable<Party> found = organization(node);
    for (const Node& member : node.all("Person")) {
      employ(found, person(member, node));
    }
    return found;
  }
  return person(node, node.first("Organization"));
}

Mutable<Party> Resources::party_in(const Node& node) {
  return party(node.first("Person").absent() ? node.first("Organization") : node.first("Person"));
}

Mutable<PartyRole> Resources::role_in(const Node& node, RoleType otherwise) {
  return role(party_in(node), role_named(node["Role"], otherwise));
}

template <class Entity>
Mutable<Entity> Resources::find_by_id(const Node& node, std::string_view id,
                                      const std::vector<Party>& employers) {
  const std::vector<std::string> names = names_in(node);
  std::string mention = key({"mention", node.name, id, join(names, "\n")});
  for (const Party employer : employers) {
    mention += key({std::to_string(employer.id())});
  }
  std::vector<InstanceId>& holders =
      parties_by_id_[key({node.is("Person") ? "Person" : "Organization", as_token(id)})];
  const auto fits = [&](InstanceId holder) {
    const Party known(model.link(), holder);
    const std::string name = name_of(known);
    const auto agrees = [&](const std::string& own) { return names_agree(own, name); };
    if (!names.empty() && as_token(name) != as_token(id) && std::ranges::none_of(names, agrees)) {
      return false;
    }
    const std::vector<Organization> firms = employers_of(known);
    return firms.empty() || employers.empty() ||
           std::ranges::find_first_of(firms, employers, is_same_party) != firms.end();
  };
  const bool says_only_id = names.empty() && employers.empty();
  if (says_only_id && holders.size() > 1 && warnings_ != nullptr) {
    warnings_->add_summed(
        {Severity::warning, "ambiguous-party",
         printable(
             fmt::format("several parties have the id {}; a mention with no name is taken for {}",
                         id, name_of(Party(model.link(), holders.back()))))},
        id);
  }
  InstanceId& found = known_[mention];
  if (found == 0 || says_only_id) {
    const auto fitting = std::find_if(holders.rbegin(), holders.rend(), fits);
    found = fitting != holders.rend() ? *fitting : create<Entity>().id();
  }
  if (holders.empty() || holders.back() != found) {
    std::erase(holders, found);
    holders.push_back(found);
  }
  return {model.link(), found};
}

Mutable<Party> Resources::person(const Node& node, const Node& employer) {
  const std::string_view id = node["PersonId"];
  std::vector<Party> employers;
  if (!id.empty() && !employer.absent()) {
    employers.push_back(organization(employer));
    for (const Node& company : node.all("Organization")) {
      employers.push_back(organization(company));
    }
  }
  const auto found =
      id.empty()
          ? find_or_make<Person>(key({"person", describe(node), describe(employer)}), [](auto) {})
          : find_by_id<Person>(node, id, employers);
  for (const Field& field : person_fields) {
    fill_gap(found, field.express, node[field.xml]);
  }
  if (!found.first_name()) {
    fill_gap(found, "last_name", value_at(node, "@PersonName|@PersonFullName"));
  }
  add_addresses(found, node);
  for (const Node& company : node.all("Organization")) {
    employ(party(company), found);
  }
  return found;
}

Mutable<Party> Resources::organization(const Node& node) {
  const std::string_view id = node["OrganizationId"];
  const std::string name =
      id.empty() ? describe(node) : value_at(node, "@OrganizationName|@OrganizationOfficialName");
  const auto found = id.empty()
                         ? find_or_make<Organization>(key({"organization", name}), [](auto) {})
                         : find_by_id<Organization>(node, id, {});
  if (found.get("name").is_unset()) {
    found.set_name("");
  }
  fill_gap(found, "id", id);
  fill_gap(found, "name", name);
  fill_gap(found, "description", value_at(node, "@OrganizationDescription|@Description"));
  add_addresses(found, node);
  return found;
}

void Resources::employ(Party employer, Party employee) {
  find_or_make<PartyRelationship>(
      key({"employs", std::to_string(employer.id()), std::to_string(employee.id())}),
      [&](auto link) {
        link.set_relating_party(employer);
        link.set_relates_party(employee);
      });
}

void Resources::add_addresses(Party owner, const Node& node) {
  for (const Node& element : node.all("Address")) {
    const std::string as_written =
        key({"address", std::to_string(owner.id()), compact_text(element)});
    if (!known_.emplace(as_written, owner.id()).second) {
      continue;
    }
    const auto said = [](Address address) {
      return as_token(compact_text(address_element(address)));
    };
    const Mutable<Address> address = make_address(element);
    if (element.children.empty() ||
        std::ranges::any_of(referring<PartyToAddressRelationship>(owner), [&](auto link) {
          return said(link.relating_address()) == said(address);
        })) {
      address.erase();
      continue;
    }
    const auto link = create<PartyToAddressRelationship>();
    link.set_relates_party(owner);
    link.set_relating_address(address);
    fill_gap(link, "description", element["Description"]);
  }
}

Mutable<Address> Resources::make_address(const Node& node) {
  std::vector<std::string> entities;
  for (const AddressKind& kind : address_kinds) {
    if (!node.first(kind.element).absent()) {
      entities.emplace_back(kind.entity);
    }
  }
  if (entities.empty()) {
    return create<PhysicalAddress>();
  }
  const MutableInstance address = model.create_complex(entities);
  for (const AddressKind& kind : address_kinds) {
    copy_fields(node.first(kind.element), address, kind.fields);
  }
  return *address.as<Address>();
}

Mutable<DocumentIdDomain> Resources::domain(const std::string& id, std::string_view description) {
  const auto found = find_or_make<DocumentIdDomain>(key({"domain", as_token(id)}), [&](auto made) {
    made.set_id(id);
    made.set_description("");
  });
  fill_gap(found, "description", description);
  return found;
}

std::optional<Mutable<DocumentId>> Resources::find_id(const Identity& identity) const {
  const auto found = known_.find(id_key(identity));
  return found != known_.end() && model.find(found->second)
             ? model.at(found->second).as<DocumentId>()
             : std::nullopt;
}

Mutable<DocumentId> Resources::add_id(const Identity& identity, Document document) {
  return find_or_make<DocumentId>(id_key(identity), [&](auto id) {
    const bool whole = identity.part.empty();
    id.set_domain(
        whole ? domain(identity.domain, "")
              : domain(as_token(identity.domain) + '/' + identity.id, part_domain_description));
    id.set_id(whole ? identity.id : identity.part);
    id.set_identifies(document);
  });
}

void Resources::describe_domain(const Node& node) {
  const auto found = domain(std::string(node["DocumentDomainId"]), node["Description"]);
  if (!found.maintained_by()) {
    found.set_maintained_by(role_in(node.first("Party"), RoleType::custodian));
  }
}

Mutable<ClassificationSystem> Resources::system(std::string_view id) {
  return find_or_make<ClassificationSystem>(key({"system", loosely(id)}),
                                            [&](auto made) { made.set_id(id); });
}

Mutable<DocumentClass> Resources::document_class(const Node& node) {
  const std::string_view system_id = node["ClassificationSystemId"];
  const std::string_view id = node.first("ClassId").content();
  const auto found =
      find_or_make<DocumentClass>(key({"class", loosely(system_id), id}), [&](auto made) {
        made.set_id(id);
        made.set_uses_classification_system(system(system_id));
      });
  for (const Node& name : node.all("ClassName")) {
    if (std::ranges::none_of(found.description(), [&](Description other) {
          return other.language_code() == name["LanguageCode"];
        })) {
      found.append("description",
                   text(DescriptionEnumerationType::title, name.content(), name["LanguageCode"]));
    }
  }
  return found;
}

Mutable<DocumentClass> Resources::subscription(const Node& node, std::string_view id) {
  const auto list = find_or_make<SubscriptionList>(key({"list", as_token(id)}),
                                                   [&](auto made) { made.set_id(id); });
  fill_gap(list, "description", node["Description"]);
  std::set<InstanceId> listed;
  for (const PartyInSubscriptionList entry : list.contains()) {
    listed.insert(entry.is_party() ? entry.is_party()->id() : 0);
  }
  const auto subscribe = [&](const Node& subscriber, std::optional<Party> who) {
    if (!listed.insert(who ? who->id() : 0).second) {
      return;
    }
    const auto entry = create<PartyInSubscriptionList>();
    const std::string_view digits = subscriber["Quantity"];
    if (std::int64_t quantity = 0;
        std::from_chars(digits.begin(), digits.end(), quantity).ptr == digits.end() &&
        quantity > 0) {
      entry.set_quantity(quantity);
    }
    if (!subscriber["Conditions"].empty()) {
      entry.set_conditions({subscriber["Conditions"]});
    }
    fill_gap(entry, "format_", subscriber["Format"]);
    if (!subscriber["RequestedMedium"].empty()) {
      entry.set_requested_medium(medium(Node{}.set("MediumType", subscriber["RequestedMedium"])));
    }
    if (who) {
      entry.set_is_party(*who);
    }
    list.append("contains", entry);
  };
  for (const Node& subscriber : node.all("Subscriber")) {
    for (const Node& member : subscriber.all("Party")) {
      subscribe(subscriber, party_in(member));
    }
    if (subscriber.first("Party").absent()) {
      subscribe(subscriber, std::nullopt);
    }
  }
  if (listed.empty()) {
    subscribe({}, std::nullopt);
  }
  return document_class(
      Node{}.set("ClassificationSystemId", subscription_system).add({"ClassId", list.id_()}));
}

InstanceId Resources::refer_to_object(DocumentVersion version, const Node& node) {
  const std::string id = describe(node);
  const auto set_id = [&](auto made) { made.set_id(id); };
  if (const std::string type = loosely(node["Type"]); type == "project" || type == "contract") {
    const MutableInstance found =
        type == "project" ? MutableInstance(find_or_make<Project>(key({type, id}), set_id))
                          : MutableInstance(find_or_make<Contract>(key({type, id}), set_id));
    fill_gap(found, "description", node["Description"]);
    found.append("refers_to", version);
    return found.id();
  }
  const ExternalObjectReference object = find_or_make<ExternalObjectReference>(
      key({"object", as_token(node["Type"]), id}), [&](auto made) {
        made.set_id(id);
        made.set_type(node["Type"]);
        made.set_description(node["Description"]);
      });
  using Link = DocumentVersionExternalObjectReferenceRelationship;
  for (const Link known : referring<Link>(version)) {
    if (known.relating() == object) {
      return known.id();
    }
  }
  const auto link = create<Link>();
  link.set_relates(version);
  link.set_relating(object);
  return link.id();
}

Mutable<ExternalDocument> Resources::procedure(std::string_view id) {
  return find_or_make<ExternalDocument>(key({"procedure", id}), [&](auto made) {
    made.set_id(id);
    made.set_description("");
    made.set_type_of(DocumentRelationshipType::referencing);
  });
}

Mutable<Medium> Resources::medium(const Node& node) {
  return find_or_make<Medium>(key({"medium", compact_text(node)}), [&](auto made) {
    made.set_medium_type(node["MediumType"]);
    const auto characterize = [&](std::string_view attribute, std::string_view value) {
      if (!value.empty()) {
        const auto data = create<MediumCharacteristics>();
        data.set(attribute, value);
        made.append("characterized_by", data);
      }
    };
    characterize("coding", node["CodingMethod"]);
    for (const Node& data : node.all("MediumCharacteristics")) {
      characterize("description", value_at(data, ".|@Description"));
    }
  });
}

Mutable<Carrier> Resources::carrier(const Node& node) {
  const std::string_view id = node["CarrierId"];
  const auto found = find_or_make<Carrier>(key({"carrier", as_token(id)}), [&](auto made) {
    const auto location = create<Location>();
    copy_fields(node.first("Location"), location, location_fields);
    location.set_resides_at(make_address(node.first("Location").first("Address")));
    made.set_id(id);
    made.set_located_at(location);
    made.set_type_of_medium(medium(node.first("Medium")));
  });
  const std::string latest = date_in(node, "LatestRefreshDate");
  const std::string next = date_in(node, "NextRefreshDate");
  const auto mends = [](const std::string& date, const std::optional<DateAndTime>& known) {
    return parse_date(date) && !parse_date(xml_date(known));
  };
  const bool refreshed = latest > xml_date(found.latest_refreshed_date()) ||
                         mends(latest, found.latest_refreshed_date());
  if (refreshed) {
    set_date(found, "latest_refreshed_date", latest);
  }
  if (!next.empty() &&
      (refreshed || !found.next_refresh_date() || mends(next, found.next_refresh_date()))) {
    set_date(found, "next_refresh_date", next);
  }
  return found;
}

void Resources::empty_subscription_list(std::string_view id) {
  if (const auto found = known_.find(key({"list", as_token(id)})); found != known_.end()) {
    const Mutable<SubscriptionList> list(model.link(), found->second);
    list.set("description", Value());
    for (const PartyInSubscriptionList entry : list.contains()) {
      remove_from(list, "contains", entry);
    }
  }
}

void Resources::correct_carrier(const Node& node) {
  const Mutable<Carrier> found = carrier(node);
  for (const Field& field : location_fields) {
    found.located_at().set(field.express, Value());
  }
  copy_fields(node.first("Location"), found.located_at(), location_fields);
  set_date(found, "next_refresh_date", date_in(node, "NextRefreshDate"));
}

} // namespace expressdb::documents
