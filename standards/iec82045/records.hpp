#pragma once

#include "standards/iec82045/navigation.hpp"

#include <map>

namespace expressdb::documents {

/// Takes a reference out of a SET, and then discards the member.
void remove_from(const MutableInstance& owner, std::string_view attribute, const Instance& member);
/// Its countries, domains and parties.
void copy_scope(Effectivity from, Mutable<Effectivity> to);
/// Erases an instance that nothing refers to any more, and then likewise the dates it held.
void discard(const MutableInstance& instance);

/// Makes valid instances. What the model requires and nobody has told us is left empty.
class Records {
public:
  /// Throws `InputError` unless it is a model of documents.
  explicit Records(MutableModel target) : model(target) { model.require_schema(*schema()); }

  using Values = std::initializer_list<std::pair<std::string_view, Value>>;

  /// With these attributes, which are not checked, and every other required SET empty. That is
  /// several times quicker than setting each.
  template <class Entity>
  Mutable<Entity> create(Values values = {}) const {
    return {model.link(), create(Entity::entity_id, values)};
  }

  [[nodiscard]] Mutable<DateAndTime> date(std::string_view text) const;
  /// Sets an attribute that holds a date.
  void set_date(const MutableInstance& owner, std::string_view attribute,
                std::string_view text) const;
  [[nodiscard]] Mutable<Description> text(DescriptionEnumerationType type, std::string_view content,
                                          std::string_view language = {}) const;
  /// Takes the descriptions of one type out of an attribute.
  static void remove_texts(const MutableInstance& owner, std::string_view attribute,
                           DescriptionEnumerationType type);
  /// One for each party and type.
  [[nodiscard]] Mutable<PartyRole> role(Party party, RoleType type);

  struct Status {
    std::string_view type;
    std::string_view value;
    std::string date;
    PartyRole by;
    std::string_view purpose{};
    Period period{};
  };
  void fill(Mutable<RASADStatus> status, const Status& values) const;
  Mutable<RASADStatus> add_status(Mutable<DocumentVersion> version, const Status& values) const;
  void relate(RASADStatus detail, RASADStatus whole) const;

  Mutable<DocumentVersion> add_version(Document document, DocumentId under,
                                       std::string_view id) const;
  [[nodiscard]] Mutable<DocumentRevision> add_revision(Document document,
                                                       std::string_view index) const;
  /// Dates the version's revision by its first release.
  void date_revision(Mutable<DocumentVersion> version) const;
  InstanceId log(DocumentVersion version, PartyRole by, std::string_view when,
                 std::string_view what) const;

  [[nodiscard]] Mutable<Distribution> add_distribution(Mutable<DocumentVersion> version,
                                                       const Status& values) const;
  Mutable<Recipient> add_recipient(Mutable<Distribution> distribution, DocumentVersion version,
                                   Party party, std::string_view action) const;
  /// Either date may be empty.
  void set_receipt(Distribution distribution, Mutable<Recipient> recipient,
                   std::string_view received, std::string_view acknowledged);

  const MutableModel model;

private:
  [[nodiscard]] InstanceId create(EntityId entity, Values values) const;
  template <class Entity>
  Mutable<Entity> add_whole_status(Mutable<DocumentVersion> version, const Status& values) const;
  [[nodiscard]] Mutable<Effectivity> effectivity(const Period& period, DateAndTime set) const;

  mutable std::map<EntityId, const Shape*> shapes_;
  std::map<std::pair<InstanceId, RoleType>, Mutable<PartyRole>> roles_;
};

} // namespace expressdb::documents
