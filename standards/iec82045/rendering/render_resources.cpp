// What documents share: parties, addresses, subscription lists and carriers.
#include "core/text/text.hpp"
#include "standards/iec82045/rendering/renderer.hpp"

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

void add_addresses(Node& node, Party party) {
  for (const auto link : referring<PartyToAddressRelationship>(party)) {
    node.add(address_element(link.relating_address())
                 .set("Description", link.description().value_or("")));
  }
}

Node organization_element(Organization organization) {
  return Node{"Organization"}
      .set("OrganizationId", organization.id_().value_or(""))
      .set("OrganizationName", organization.name())
      .set("OrganizationDescription", organization.description().value_or(""));
}

Node party_element(Party party) {
  if (const auto organization = party.as<Organization>()) {
    Node node = organization_element(*organization);
    add_addresses(node, party);
    return node;
  }
  const std::optional<Person> person = party.as<Person>();
  if (!person) {
    return {"Person"};
  }
  Node node = element_of("Person", party, person_fields);
  // Table 4 keeps a name that is not split into parts in last_name.
  if (name_of(party) == person->last_name()) {
    node.set("PersonName", *person->last_name()).remove("PersonLastName");
  }
  add_addresses(node, party);
  for (const Organization employer : employers_of(*person)) {
    node.add(organization_element(employer));
  }
  return node;
}

Node carrier_element(Carrier carrier) {
  Node medium{"Medium"};
  medium.set("MediumType", carrier.type_of_medium().medium_type());
  for (const MediumCharacteristics data : carrier.type_of_medium().characterized_by()) {
    medium.set("CodingMethod", data.coding().value_or(""));
    if (const auto description = data.description()) {
      medium.add({"MediumCharacteristics", *description});
    }
  }
  const Location location = carrier.located_at();
  return Node{"Carrier"}
      .set("CarrierId", carrier.id_())
      .set("LatestRefreshDate", xml_date(carrier.latest_refreshed_date()))
      .set("NextRefreshDate", xml_date(carrier.next_refresh_date()))
      .add(std::move(medium))
      .add(element_of("Location", location, location_fields)
               .add(address_element(location.resides_at())));
}

} // namespace

Node element_of(std::string_view name, const Instance& instance, Fields fields) {
  Node node{std::string(name)};
  for (const Field& field : fields) {
    const AttributeId attribute = instance.find_attribute(field.express);
    if (attribute == no_id) {
      throw InputError("wrong-type", fmt::format("#{} is referred to as {}, but is {}",
                                                 instance.id(), name, instance.type_name()));
    }
    if (const auto text = expressdb::detail::get<std::optional<std::string>>(instance, attribute)) {
      node.set(field.xml, *text);
    }
  }
  return node;
}

Node address_element(Address address) {
  Node node{"Address"};
  for (const AddressKind& kind : address_kinds) {
    if (address.is_a(kind.entity)) {
      if (Node part = element_of(kind.element, address, kind.fields); !part.attributes.empty()) {
        node.add(std::move(part));
      }
    }
  }
  return node;
}

Node representation_element(StoredDocumentRepresentation representation) {
  Node node{"StoredDocumentRepresentation"};
  node.set("TypeOfData", representation.type_of_data());
  std::vector<DigitalFile> files;
  if (const auto file = representation.as<DigitalFile>()) {
    files.push_back(*file);
  }
  for (std::size_t index = 0; index < files.size(); ++index) {
    const DigitalFile file = files[index];
    node.add(element_of("DigitalFile", file, file_fields)
                 .set("CodedCharacterSet",
                      join(file.coded_character_set().value_or(std::vector<std::string>()), ", ")));
    if (const auto compound = file.as<CompoundDocumentFile>()) {
      std::ranges::copy_if(compound->includes(), std::back_inserter(files),
                           [&](DigitalFile part) { return !holds(files, part); });
    }
  }
  const auto places = referring<DocumentRepresentationCarrierRelationship>(representation);
  bool addressed = false;
  for (const auto place : places) {
    node.add(carrier_element(place.on_carrier()));
    addressed |= !place.address_of_document_representation_on_carrier().empty();
  }
  for (std::size_t index = 0; addressed && index < places.size(); ++index) {
    node.add({"AddressOnCarrier", places[index].address_of_document_representation_on_carrier()});
  }
  return node;
}

Node Renderer::party(const std::optional<Party>& who, std::string_view role) {
  if (who && !parties_.contains(who->id())) {
    parties_[who->id()] = party_element(*who);
  }
  return Node{"Party"}.set("Role", role).add(who ? parties_[who->id()] : Node{"Person"});
}

Node Renderer::render(SubscriptionList list) {
  Node node{"SubscriptionList"};
  node.set("SubscriptionListId", list.id_()).set("Description", list.description().value_or(""));
  for (const PartyInSubscriptionList entry : list.contains()) {
    const std::optional<Medium> medium = entry.requested_medium();
    Node subscriber{"Subscriber"};
    subscriber.set("Quantity", entry.quantity() ? std::to_string(*entry.quantity()) : "")
        .set("Conditions", join(entry.conditions().value_or(std::vector<std::string>()), "; "))
        .set("RequestedMedium", medium ? medium->medium_type() : "")
        .set("Format", entry.format().value_or(""));
    node.add(entry.is_party() ? subscriber.add(party(entry.is_party())) : subscriber);
  }
  return node.children.empty() ? node.add({"Subscriber"}) : node;
}

void Renderer::add_subscriptions(Node& node, Document document) {
  if (!lists_) {
    lists_.emplace();
    for (const SubscriptionList list : document.model().all<SubscriptionList>()) {
      lists_->emplace(list.id_(), list);
    }
  }
  std::vector<SubscriptionList> lists;
  const auto add = [&](SubscriptionList list) {
    if (!holds(lists, list)) {
      lists.push_back(list);
      node.add(render(list));
    }
  };
  for (const DocumentClass tie : document.classified_as()) {
    if (is_of_system(tie, subscription_system) && lists_->contains(tie.id_())) {
      add(lists_->at(tie.id_()));
    }
  }
  for (const DocumentVersion version : document.has_versions()) {
    for (const Distribution distribution : distributions_of(version)) {
      std::ranges::for_each(distribution.distributed_according_to(), add);
    }
  }
}

} // namespace expressdb::documents
