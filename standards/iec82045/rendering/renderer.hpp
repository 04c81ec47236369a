#pragma once

#include "standards/iec82045/navigation.hpp"
#include "standards/iec82045/xml/annex_b.hpp"

#include <map>

namespace expressdb::documents {

/// Says in Annex B XML what the model says. It remembers parties and subscription lists, so make
/// a new one after changing the model.
class Renderer {
public:
  /// Valid against the DTD. `left_out` gets what that cost.
  [[nodiscard]] Node bare(Document document, std::vector<std::string>& left_out);
  /// `bare` with what was kept from imports: the document as it is exported.
  [[nodiscard]] Node exported(Document document, std::vector<std::string>& left_out);
  /// Like `exported`, but as the model spells it, valid or not.
  [[nodiscard]] Node unfitted(Document document);
  /// All that is known, as the model spells it, valid or not. The `line` of each DocumentVersion
  /// is the number of its instance.
  [[nodiscard]] Node complete(Document document);

private:
  Node render(Document document);
  Node render(DocumentVersion version);
  Node render(SubscriptionList list);
  Node render(Distribution distribution, const std::vector<Delivery>& deliveries);
  void add_subscriptions(Node& node, Document document);
  void add_statuses(Node& node, DocumentVersion version);
  Node status_element(std::string name, RASADStatus status);
  Node authorization(RASADStatus status);
  Node party(const std::optional<Party>& who, std::string_view role = {});

  std::map<InstanceId, Node> parties_;
  std::optional<std::map<std::string, SubscriptionList>> lists_;
};

/// For an attribute that is an NMTOKEN, which has no room for the `+` of a time zone.
[[nodiscard]] std::string xml_date(const std::optional<DateAndTime>& date);
[[nodiscard]] Node element_of(std::string_view name, const Instance& instance, Fields fields);
[[nodiscard]] Node address_element(Address address);
[[nodiscard]] Node representation_element(StoredDocumentRepresentation representation);

} // namespace expressdb::documents
