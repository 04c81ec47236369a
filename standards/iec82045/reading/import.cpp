#include "core/text/text.hpp"
#include "standards/iec82045/reading/files.hpp"
#include "standards/iec82045/reading/relationships.hpp"
#include "standards/iec82045/reading/version_reader.hpp"
#include "standards/iec82045/rendering/renderer.hpp"
#include "standards/iec82045/xml/patch.hpp"
#include "standards/iec82045/xml/path.hpp"

#include <expressdb/iec82045/exchange.hpp>

#include <fmt/core.h>

#include <set>

namespace expressdb::documents {
namespace {

/// The primary one first.
std::vector<Identity> identities_in(const Node& document) {
  std::vector<Identity> identities;
  for (const auto* path : {"DocumentId[@IdType=Primary]", "DocumentId[@IdType!=Primary]"}) {
    for (const Node& id : select(document, path)) {
      if (!id.content().empty()) {
        identities.push_back({std::string(id["DomainId"]), std::string(id.content()),
                              std::string(document.first("DocumentPartId").content())});
      }
    }
  }
  return identities;
}

const Node& version_element(const Node& document, std::string_view id) {
  for (const Node& version : document.all("DocumentVersion")) {
    if (version.first("DocumentVersionId").content() == id) {
      return version;
    }
  }
  return document.first("");
}

std::optional<Mutable<DocumentVersion>> version_named(Mutable<Document> document,
                                                      std::string_view id) {
  for (const auto version : document.has_versions()) {
    if (name_of(version) == id) {
      return version;
    }
  }
  return std::nullopt;
}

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

/// An import works on the XML first: each document as it would be exported now, and as it is to be
/// with the files merged in. It puts the difference into the model, and keeps as a patch whatever
/// the model then does not give back.
class Importer {
public:
  explicit Importer(MutableModel model) : resources_(model) {}

  void take(Node incoming, const std::string& file) {
    ++summary_.documents_read;
    Entry& entry = entry_for(document_for(incoming, file));
    if (const Nodes revisions = incoming.all("DocumentRevision"); !revisions.empty()) {
      entry.common_revisions.push_back(
          {revisions.back(), values_at(incoming, "DocumentVersion/DocumentVersionId")});
    }
    if (entry.wanted.absent()) {
      entry.wanted = std::move(incoming);
    } else {
      merge_into(entry.wanted, incoming);
    }
  }

  ImportSummary finish() {
    take_up_referrers();
    std::erase_if(entries_, [](const auto& pair) {
      return !pair.second.refers_to_new && pair.second.wanted == pair.second.present;
    });
    for (const auto& [id, entry] : entries_) {
      read_document(entry);
    }
    for (const auto& [id, entry] : entries_) {
      read_relationships(entry);
    }
    relate_parts_to_wholes(resources_);
    resources_.finish();
    Renderer renderer;
    for (const auto& [id, entry] : entries_) {
      keep(entry.document, make_patch(renderer.bare(entry.document, left_out_), entry.wanted));
    }
    return summary_;
  }

private:
  /// The last revision that a Document element names itself, and the versions that came with it.
  struct CommonRevision {
    Node element;
    std::vector<std::string> versions;
  };

  struct Entry {
    Mutable<Document> document;
    Node present{};
    Node wanted{};
    std::vector<CommonRevision> common_revisions{};
    bool refers_to_new = false;
  };

  Entry& entry_for(Mutable<Document> document) {
    if (!entries_.contains(document.id())) {
      const Node present = exporter_.exported(document, left_out_);
      entries_.emplace(document.id(), Entry{document, present, present});
    }
    return entries_.at(document.id());
  }

  Mutable<Document> document_for(const Node& incoming, const std::string& file) {
    const std::vector<Identity> identities = identities_in(incoming);
    std::optional<Mutable<Document>> document;
    for (const Identity& identity : identities) {
      const auto id = resources_.find_id(identity);
      if (id && document && id->identifies() != *document) {
        throw InputError("documents-id",
                         printable(fmt::format("the ids of this Document belong to two documents, "
                                               "{} and {}",
                                               name_of(*document), name_of(id->identifies()))),
                         {file, incoming.line});
      }
      document = id ? id->identifies() : document;
    }
    if (document && is_another(*document, identities)) {
      throw InputError("documents-id",
                       printable(fmt::format("{} shares an id with {}, which is another document",
                                             identities.front().id, name_of(*document))),
                       {file, incoming.line});
    }
    if (document) {
      entry_for(*document);
    } else {
      ++summary_.documents_added;
      document = resources_.create<Document>();
      document->set_primary_document_id(resources_.add_id(identities.front(), *document));
      entries_.emplace(document->id(), Entry{*document});
    }
    for (const Identity& identity : identities) {
      resources_.add_id(identity, *document);
      ids_read_.insert(identity.id);
    }
    return *document;
  }

  /// Whether the two have different primary ids in one domain, and neither knows the other's.
  [[nodiscard]] bool is_another(Document document, const std::vector<Identity>& identities) const {
    const DocumentId primary = document.primary_document_id();
    return identity_of(primary).domain == identities.front().domain &&
           !resources_.find_id(identities.front()) &&
           std::ranges::none_of(identities, [&](const Identity& identity) {
             const auto id = resources_.find_id(identity);
             return id && id->id() == primary.id();
           });
  }

  /// Documents that name as external one that has now come.
  void take_up_referrers() {
    for (const auto external : resources_.model.all<ExternalDocument>()) {
      if (ids_read_.contains(external.id_())) {
        for (const auto document : referring<Document>(external)) {
          entry_for(document).refers_to_new = true;
        }
        for (const auto version : referring<DocumentVersion>(external)) {
          entry_for(version.version_of()).refers_to_new = true;
        }
      }
    }
  }

  void read_document(const Entry& entry) {
    const auto& [document, present, wanted, common_revisions, refers_to_new] = entry;
    for (const Node& node : wanted.children) {
      if (node.is("DocumentVersion")) {
        read_version(entry, node);
      } else if (holds(present.children, node)) {
        continue;
      } else if (node.is("DocumentIdDomain")) {
        resources_.describe_domain(node);
      } else if (node.is("DocumentRevision")) {
        read_revisions(resources_, document, node);
      } else if (node.is("DocumentClassification")) {
        add_to(document, "classified_as", resources_.document_class(node));
      } else if (node.is("SubscriptionList")) {
        const std::string id(node["SubscriptionListId"]);
        add_to(document, "classified_as",
               resources_.subscription(node, id.empty() ? name_of(document) : id));
      }
    }
    if (wanted.first("DocumentVersion").absent()) {
      read_version(entry, {});
    }
    for (const CommonRevision& common : common_revisions) {
      assign_revision(document, common);
    }
    for (const auto version : document.has_versions()) {
      resources_.date_revision(version);
    }
  }

  void read_version(const Entry& entry, const Node& node) {
    const Node& id = node.first("DocumentVersionId");
    const Node& before = version_element(entry.present, id.content());
    const Mutable<DocumentVersion> version = version_for(entry, id);
    VersionReader reader(resources_, version);
    for (const Node& child : node.children) {
      if (holds(before.children, child)) {
        continue;
      }
      if (child.is("DocumentRevision")) {
        reader.read_revision(child);
      } else {
        reader.read(child);
      }
    }
    for (const Node& common : entry.wanted.children) {
      if (is_inherited(common, node) &&
          (before.absent() || !holds(entry.present.children, common))) {
        reader.read(common);
      }
    }
    if (before.absent() || !std::ranges::equal(node.all("Description"), before.all("Description"),
                                               std::equal_to<Node>())) {
      reader.read_descriptions(node);
    }
  }

  Mutable<DocumentVersion> version_for(const Entry& entry, const Node& id) {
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
    const auto under = std::ranges::find(
        ids, id["DomainId"], [](DocumentId other) { return identity_of(other).domain; });
    return resources_.add_version(entry.document, under != ids.end() ? *under : ids.front(),
                                  id.content());
  }

  /// It is that of the newest of those versions, unless a version says otherwise.
  void assign_revision(Mutable<Document> document, const CommonRevision& common) {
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

  void read_relationships(const Entry& entry) {
    const auto read_all = [&](const Node& parent, const Node& before,
                              std::optional<Mutable<DocumentVersion>> version) {
      for (const Node& node : parent.all("DocumentRelationship")) {
        if (entry.refers_to_new || !holds(before.children, node)) {
          read_relationship(resources_, node, entry.document, version);
        }
      }
    };
    read_all(entry.wanted, entry.present, std::nullopt);
    for (const Node& node : entry.wanted.all("DocumentVersion")) {
      const std::string_view id = node.first("DocumentVersionId").content();
      read_all(node, version_element(entry.present, id), version_named(entry.document, id));
    }
  }

  void keep(Mutable<Document> document, const Node& patch) {
    for (const auto old : document.classified_as()) {
      if (is_of_system(old, kept_system)) {
        Records::remove_texts(old, "description", DescriptionEnumerationType::comment);
        remove_from(document, "classified_as", old);
      }
    }
    if (!patch.children.empty()) {
      const auto kept = resources_.create<DocumentClass>();
      kept.set_id("kept");
      kept.set_uses_classification_system(resources_.system(kept_system));
      kept.set_description(
          {resources_.text(DescriptionEnumerationType::comment, compact_text(patch))});
      add_to(document, "classified_as", kept);
    }
  }

  Resources resources_;
  Renderer exporter_;
  std::map<InstanceId, Entry> entries_;
  std::set<std::string> ids_read_;
  std::vector<std::string> left_out_;
  ImportSummary summary_;
};

} // namespace

ImportSummary import_xml(MutableModel model, std::vector<Input> inputs,
                         const ImportOptions& options) {
  Diagnostics warnings;
  std::vector<std::pair<std::string, std::vector<Node>>> files;
  for (Input& input : inputs) {
    std::string name = input.name();
    files.emplace_back(std::move(name),
                       read_documents(std::move(input), options.encoding, warnings));
  }
  if (options.strict && !warnings.all().empty()) {
    std::vector<Diagnostic> errors = warnings.all();
    for (Diagnostic& error : errors) {
      error.severity = Severity::error;
    }
    throw InputError(std::move(errors));
  }
  if (options.diagnostics != nullptr) {
    options.diagnostics->merge(warnings);
  }
  Importer importer(model);
  for (auto& [file, documents] : files) {
    for (Node& document : documents) {
      importer.take(std::move(document), file);
    }
  }
  return importer.finish();
}

ImportSummary import_xml(MutableModel model, Input input, const ImportOptions& options) {
  std::vector<Input> inputs;
  inputs.push_back(std::move(input));
  return import_xml(model, std::move(inputs), options);
}

} // namespace expressdb::documents
