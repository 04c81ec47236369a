#pragma once

#include "standards/iec82045/vocabulary.hpp"

#include <expressdb/iec82045/control.hpp>

#include <algorithm>
#include <array>
#include <unordered_map>

// Ways through the model for which its schema has no INVERSE attribute.
namespace expressdb::documents {

/// The instances of an entity that refer to `target`; mutable if it is.
template <class Entity, class Handle>
[[nodiscard]] auto referring(const Handle& target) {
  const auto found = target.template referrers<Entity>();
  return std::vector(found.begin(), found.end());
}

/// The same instance, from a model that may be changed.
template <class Entity>
[[nodiscard]] Mutable<Entity> for_writing(MutableModel model, Entity entity) {
  return *model.at(entity.id()).template as<Entity>();
}

template <class Range, class Item>
[[nodiscard]] bool holds(const Range& range, const Item& item) {
  return std::find(range.begin(), range.end(), item) != range.end();
}

/// A number as Annex B gives it: a separately managed part has the id of the whole beside its own.
struct Identity {
  std::string domain{};
  std::string id{};
  std::string part{};

  friend bool operator==(const Identity&, const Identity&) = default;
};

/// `ID` or `ID/PART`.
[[nodiscard]] std::string name_in(const Identity& identity);
[[nodiscard]] Identity identity_of(DocumentId id);
/// The primary one first.
[[nodiscard]] std::vector<DocumentId> ids_of(Document document);
/// The one under the primary document id first.
[[nodiscard]] std::vector<DocumentVersionId> ids_of(DocumentVersion version);

/// For `find_document` of many names.
class DocumentIndex {
public:
  explicit DocumentIndex(Model model);

  [[nodiscard]] bool has(const std::string& name) const { return ids_.contains(name); }
  [[nodiscard]] Document find(std::string_view name) const;

private:
  /// Best first: a primary id, any other id, and the whole of which only parts are at hand.
  using Ranked = std::array<std::vector<DocumentId>, 3>;

  std::unordered_map<std::string, Ranked> ids_;
  std::vector<std::string> names_;
};

/// `A-100 version 2`, for messages.
[[nodiscard]] std::string label_of(DocumentVersion version);
[[nodiscard]] std::string label_of(std::string_view document, std::string_view version);

/// `2024-03-01`, or empty if it is not known.
[[nodiscard]] std::string day_of(DateAndTime date);
/// With the time of day after a `T`, if it has one.
[[nodiscard]] std::string moment_of(DateAndTime date);

/// When a status holds, from `start` and no longer on `end`. Either is empty if it is not stated.
struct Period {
  std::string start{};
  std::string end{};
  /// What `end` is worked out from, if anything.
  std::string duration{};
};

[[nodiscard]] Period period_of(Effectivity effectivity);
/// Whether it holds only in some countries or domains, or for some parties.
[[nodiscard]] bool is_limited(RASADStatus status);
/// Whether the status simply holds from the day it was set.
[[nodiscard]] bool holds_since_set(RASADStatus status);

/// By date, and as listed within a day.
[[nodiscard]] std::vector<RASADStatus> statuses_of(DocumentVersion version);

/// A life-cycle status, and the day under which it is placed.
struct Stage {
  RASADStatus status;
  std::string day;
};

/// As `order_stages` has them.
[[nodiscard]] std::vector<Stage> stages_of(DocumentVersion version);
[[nodiscard]] bool is_life_cycle(RASADStatus status, std::string_view value);
[[nodiscard]] std::vector<Distribution> distributions_of(DocumentVersion version);
/// The status that says how a receipt stands, where `received_date` does not say it all.
[[nodiscard]] std::optional<RASADStatus> receipt_of(Distribution distribution, Recipient recipient);
/// Its DeliveryId; empty if it has none.
[[nodiscard]] std::string number_of(Distribution distribution);
/// None for an organization.
[[nodiscard]] std::vector<Organization> employers_of(Party party);

[[nodiscard]] std::vector<std::string> texts_of(const std::vector<Description>& descriptions,
                                                DescriptionEnumerationType type);
/// Whether the class is one of ours, which classifies nothing; see vocabulary.hpp.
[[nodiscard]] bool is_of_system(DocumentClass document_class, std::string_view system);

} // namespace expressdb::documents
