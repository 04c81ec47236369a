#pragma once

#include "standards/iec82045/records.hpp"
#include "standards/iec82045/xml/annex_b.hpp"

#include <unordered_map>

namespace expressdb::documents {

/// Finds or makes what documents share. A later mention fills gaps and changes nothing, except
/// that a carrier takes the dates of its latest refresh.
class Resources : public Records {
public:
  explicit Resources(MutableModel target, Diagnostics* warnings = nullptr);

  /// For a Person, an Organization or an ACLGroup. If that is absent, a person with no name.
  Mutable<Party> party(const Node& node);
  /// For the Person or Organization within a Party element.
  Mutable<Party> party_in(const Node& node);
  /// For a Party element.
  Mutable<PartyRole> role_in(const Node& node, RoleType otherwise);

  [[nodiscard]] std::optional<Mutable<DocumentId>> find_id(const Identity& identity) const;
  Mutable<DocumentId> add_id(const Identity& identity, Document document);
  /// For a DocumentIdDomain element.
  void describe_domain(const Node& node);

  Mutable<ClassificationSystem> system(std::string_view id);
  /// For a DocumentClassification element.
  Mutable<DocumentClass> document_class(const Node& node);
  /// The class that ties a document to the list.
  Mutable<DocumentClass> subscription(const Node& node, std::string_view id);
  /// For a ReferencedObjectId element. Gives the instance that ties the version to the object.
  InstanceId refer_to_object(DocumentVersion version, const Node& node);
  Mutable<ExternalDocument> procedure(std::string_view id);
  Mutable<Carrier> carrier(const Node& node);

  /// For corrections, as a later mention would only fill gaps.
  void empty_subscription_list(std::string_view id);
  void correct_carrier(const Node& node);

private:
  template <class Entity, class Fill>
  Mutable<Entity> find_or_make(const std::string& key, Fill fill);
  Mutable<DocumentIdDomain> domain(const std::string& id, std::string_view description);
  /// Each firm numbers its own people and partners, so an id alone identifies nobody.
  template <class Entity>
  Mutable<Entity> find_by_id(const Node& node, std::string_view id,
                             const std::vector<Party>& employers);
  Mutable<Party> person(const Node& node, const Node& employer);
  Mutable<Party> organization(const Node& node);
  void employ(Party employer, Party employee);
  void add_addresses(Party owner, const Node& node);
  Mutable<Address> make_address(const Node& node);
  Mutable<Medium> medium(const Node& node);

  Diagnostics* warnings_;
  std::unordered_map<std::string, InstanceId> known_;
  /// The parties that have each id, the one that was mentioned last at the end.
  std::unordered_map<std::string, std::vector<InstanceId>> parties_by_id_;
};

/// A date attribute; empty if it is absent or `unknown`.
[[nodiscard]] std::string date_in(const Node& node, std::string_view attribute);
/// Sets the attributes for which the element has a value.
void copy_fields(const Node& node, const MutableInstance& instance, Fields fields);

} // namespace expressdb::documents
