#pragma once

#include "standards/iec82045/reading/resources.hpp"

#include <set>

namespace expressdb::documents {

/// Puts the elements of a DocumentVersion into the model. Reading one again updates what it made.
class VersionReader {
public:
  /// If it `replaces`, a status loses the comments and procedure that its element does not give.
  VersionReader(Resources& resources, Mutable<DocumentVersion> version, bool replaces = false)
      : resources_(resources), version_(version), replaces_(replaces) {}

  /// Takes any child but a Description, a DocumentRevision or a DocumentRelationship.
  void read(const Node& node);
  /// In place of the titles, summaries, keywords and comments it had.
  void read_descriptions(const Node& version);
  /// For a DocumentRevision element, of which the last revision is this version's.
  void read_revision(const Node& node);
  /// The instances that stand for the elements read since the last call.
  [[nodiscard]] std::set<InstanceId> take_touched() { return std::exchange(touched_, {}); }

private:
  void read_languages(const Node& node);
  void read_representation(const Node& node);
  void place_on_carriers(Mutable<StoredDocumentRepresentation> representation, const Node& node);
  Mutable<RASADStatus> read_status(const Node& node, StatusKind kind,
                                   std::optional<PartyRole> subject = {});
  void annotate(Mutable<RASADStatus> status, const Node& node);
  void read_life_cycle(const Node& node);
  void read_authorization(const Node& node);
  void read_delivery(const Node& node);
  void read_logbook_entry(const Node& node);

  Resources& resources_;
  Mutable<DocumentVersion> version_;
  bool replaces_;
  std::set<InstanceId> touched_;
};

/// Makes the revisions that a DocumentRevision element names, and returns the last.
std::optional<Mutable<DocumentRevision>>
read_revisions(const Records& records, Mutable<Document> document, const Node& node);

/// XML cannot say where and for whom a status holds. If `old` is a status, this gives its scope to
/// the one among `successors` that has its value.
void pass_on_scope(MutableModel model, InstanceId old, const std::set<InstanceId>& successors);
/// Takes from a version what a `VersionReader` has touched.
void retract(const Records& records, Mutable<DocumentVersion> version, InstanceId touched);

} // namespace expressdb::documents
