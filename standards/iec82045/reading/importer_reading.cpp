// How the difference between two Document elements goes into the model.
#include "core/text/text.hpp"
#include "standards/iec82045/erasure.hpp"
#include "standards/iec82045/reading/importer.hpp"
#include "standards/iec82045/reading/relationships.hpp"
#include "standards/iec82045/xml/patch.hpp"
#include "standards/iec82045/xml/path.hpp"

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

/// Whether an element of the Document holds for this version, which may have its own instead.
bool is_inherited(const Node& common, const Node& version) {
  if (common.is("LanguageId")) {
    return value_at(version, "Language//LanguageCode").empty();
  }
  if (common.is("SecurityLevel")) {
    return version.first("SecurityLevel").absent();
  }
  return common.is("ReferencedObjectId") || common.is("Authorization") || common.is("Party");
}

bool differ_in(std::string_view name, const Node& left, const Node& right) {
  return !std::ranges::equal(left.all(name), right.all(name), std::equal_to<Node>());
}

} // namespace

void Importer::read_ids(const Entry& entry) {
  std::set<InstanceId> stated;
  for (const Identity& identity : identities_in(entry.wanted)) {
    const Mutable<DocumentId> id = resources_.add_id(identity, entry.document);
    if (id.identifies() != entry.document) {
      throw InputError("documents-id",
                       printable(fmt::format("{} is an id of {}, which is another document",
                                             identity.id, name_of(id.identifies()))),
                       entry.place);
    }
    stated.insert(id.id());
  }
  const Mutable<DocumentId> primary = entry.document.primary_document_id();
  for (const Identity& identity : identities_in(entry.present)) {
    const auto id = resources_.find_id(identity);
    if (id && *id != primary && !stated.contains(id->id())) {
      for (const auto version_id : referring<DocumentVersionId>(*id)) {
        version_id.set_related_to(primary);
      }
      id->erase();
    }
  }
}

std::optional<Mutable<DocumentClass>> Importer::class_in(const Entry& entry, const Node& node) {
  if (node.is("DocumentClassification")) {
    return resources_.document_class(node);
  }
  if (!node.is("SubscriptionList")) {
    return std::nullopt;
  }
  const std::string id(node["SubscriptionListId"]);
  return resources_.subscription(node, id.empty() ? name_of(entry.document) : id);
}

void Importer::read_document(Entry& entry) {
  const Mutable<Document> document = entry.document;
  std::vector<Mutable<DocumentClass>> untied;
  if (entry.is_edited) {
    read_ids(entry);
    for (const Node& node : entry.present.children) {
      if (const auto tie =
              holds(entry.wanted.children, node) ? std::nullopt : class_in(entry, node)) {
        document.remove("classified_as", untied.emplace_back(*tie));
      }
    }
  }
  for (const Node& node : entry.wanted.children) {
    if (node.is("DocumentVersion")) {
      read_version(entry, node);
    } else if (holds(entry.present.children, node)) {
      continue;
    } else if (node.is("DocumentIdDomain")) {
      resources_.describe_domain(node);
    } else if (node.is("DocumentRevision")) {
      read_revisions(resources_, document, node);
    } else if (const auto tie = class_in(entry, node)) {
      document.append("classified_as", *tie);
      if (node.is("SubscriptionList") && holds(untied, *tie)) {
        resources_.empty_subscription_list(tie->id_());
        resources_.subscription(node, tie->id_());
      }
    }
  }
  if (entry.wanted.first("DocumentVersion").absent()) {
    read_version(entry, {});
  }
  for (const CommonRevision& common : entry.common_revisions) {
    assign_revision(document, common);
  }
  for (const auto version : document.has_versions()) {
    resources_.date_revision(version);
  }
}

Nodes Importer::retracted(const Entry& entry, const Node& before, const Node& node) {
  Nodes gone;
  const auto consider = [&](const Node& old, const Node& new_parent) {
    // A merge takes nothing back but what it gives a date in place of none.
    if (!holds(new_parent.children, old) && (entry.is_edited || lacks_readable_date(old))) {
      gone.emplace_back(old);
    }
  };
  for (const Node& child : before.children) {
    consider(child, node);
  }
  for (const Node& common : entry.present.children) {
    if (!before.absent() && is_inherited(common, before)) {
      consider(common, entry.wanted);
    }
  }
  return gone;
}

/// A revision that gets another index keeps its place among the others.
void Importer::retract_revision(Entry& entry, Mutable<DocumentVersion> version, const Node& node) {
  const auto revision = version.revision();
  const std::string index = value_at(node, "DocumentRevision/RevisionId");
  if (!revision || revision->revision_index() == index) {
    return;
  }
  const std::string old_index = revision->revision_index();
  const bool is_shared = referring<DocumentVersion>(*revision).size() > 1;
  const bool is_free =
      std::ranges::none_of(referring<DocumentRevision>(entry.document),
                           [&](auto other) { return other.revision_index() == index; });
  if (!index.empty() && is_free && !is_shared) {
    revision->set_revision_index(index);
    for (const Node& mention : select(entry.wanted, "/Predecessor/RevisionId")) {
      if (mention.content() == old_index) {
        changeable(mention).text = index;
      }
    }
    return;
  }
  version.set("revision", Value());
  Records::remove_texts(version, "descriptions", DescriptionEnumerationType::description);
  if (!is_shared) {
    erase_with_parts(*revision);
  }
}

void Importer::read_version(Entry& entry, const Node& node) {
  const Node& id = node.first("DocumentVersionId");
  const Node& before = version_element(entry.present, id.content());
  const Mutable<DocumentVersion> version = version_for(entry, id);
  VersionReader reader(resources_, version, entry.is_edited);
  // Reading an element again shows what it stands for in the model.
  const Nodes gone = retracted(entry, before, node);
  for (const Node& child : gone) {
    reader.read(child);
  }
  std::set<InstanceId> unsaid = reader.take_touched();
  if (entry.is_edited && differ_in("Language", before, node)) {
    version.set_language(std::vector<std::string>());
  }
  if (entry.is_edited && differ_in("DocumentRevision", before, node)) {
    retract_revision(entry, version, node);
  }
  for (const Node& child : node.children) {
    // Several of these may stand for one thing.
    const bool may_hold_on =
        !gone.empty() &&
        (child.is("Party") || child.is("ReferencedObjectId") || child.is("Language"));
    if (holds(before.children, child) && !may_hold_on) {
      continue;
    }
    child.is("DocumentRevision") ? reader.read_revision(child) : reader.read(child);
  }
  for (const Node& common : entry.wanted.children) {
    if (is_inherited(common, node) && (before.absent() || !holds(entry.present.children, common))) {
      reader.read(common);
    }
  }
  if (before.absent() || differ_in("Description", before, node)) {
    reader.read_descriptions(node);
  }
  const std::set<InstanceId> said = reader.take_touched();
  for (const InstanceId old : unsaid) {
    if (!said.contains(old)) {
      pass_on_scope(resources_.model, old, said);
      retracted_.emplace_back(version, old);
    }
  }
}

Mutable<DocumentVersion> Importer::version_for(const Entry& entry, const Node& id) {
  if (const auto known = version_named(entry.document, id.content())) {
    return *known;
  }
  summary_.versions_added += id.absent() ? 0 : 1;
  // A document that came with no version was given an empty one, which is now filled.
  if (const auto empty = version_named(entry.document, "");
      empty && version_element(entry.wanted, "").absent() && !ids_of(*empty).empty()) {
    for_writing(resources_.model, ids_of(*empty).front()).set_id(id.content());
    return *empty;
  }
  const std::vector<DocumentId> ids = ids_of(entry.document);
  const auto under = std::ranges::find(ids, id["DomainId"],
                                       [](DocumentId other) { return identity_of(other).domain; });
  return resources_.add_version(entry.document, under != ids.end() ? *under : ids.front(),
                                id.content());
}

/// It is that of the newest of those versions, unless a version says otherwise.
void Importer::assign_revision(Mutable<Document> document, const CommonRevision& common) {
  std::vector<DocumentVersion> versions = versions_of(document);
  std::erase_if(versions, [&](DocumentVersion version) {
    return !name_of(version).empty() && !holds(common.versions, name_of(version));
  });
  const auto revision = read_revisions(resources_, document, common.element);
  if (!revision || versions.empty()) {
    return;
  }
  const auto newest = for_writing(resources_.model, versions.back());
  if (newest.revision() ? newest.revision() == revision
                        : referring<DocumentVersion>(*revision).empty()) {
    VersionReader(resources_, newest).read_revision(common.element);
  }
}

void Importer::read_relationships(const Entry& entry) {
  std::set<InstanceId> unsaid;
  std::set<InstanceId> said;
  const auto read_all =
      [&](const Node& parent, const Node& before,
          const std::function<std::optional<Mutable<DocumentVersion>>()>& version) {
        for (const Node& node : before.all("DocumentRelationship")) {
          if (entry.is_edited && !holds(parent.children, node)) {
            read_relationship(resources_, node, entry.document, version(), unsaid);
          }
        }
        for (const Node& node : parent.all("DocumentRelationship")) {
          if (entry.refers_to_new || entry.is_edited || !holds(before.children, node)) {
            read_relationship(resources_, node, entry.document, version(), said);
          }
        }
      };
  read_all(entry.wanted, entry.present, [] { return std::nullopt; });
  for (const Node& node : entry.wanted.all("DocumentVersion")) {
    const std::string_view id = node.first("DocumentVersionId").content();
    read_all(node, version_element(entry.present, id),
             [&] { return version_named(entry.document, id); });
  }
  for (const InstanceId id : unsaid) {
    const auto link = resources_.model.find(id);
    if (!link || said.contains(id)) {
      continue;
    }
    if (!link->as<ExternalDocument>()) {
      erase_with_parts(*link);
      continue;
    }
    for (const auto version : entry.document.has_versions()) {
      version.remove("relationship_to_external_document", *link);
    }
    remove_from(entry.document, "relationship_to_external_document", *link);
  }
}

} // namespace expressdb::documents
