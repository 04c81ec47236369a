// How documents are gathered. importer_reading.cpp puts them into the model.
#include "standards/iec82045/reading/importer.hpp"

#include "core/text/text.hpp"
#include "standards/iec82045/batches.hpp"
#include "standards/iec82045/reading/relationships.hpp"
#include "standards/iec82045/table4.hpp"
#include "standards/iec82045/xml/dtd.hpp"
#include "standards/iec82045/xml/patch.hpp"
#include "standards/iec82045/xml/path.hpp"

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

/// A title of `known` in whose place `incoming` has another, and that one.
std::optional<std::pair<std::string, std::string>> clashing_titles(const Node& known,
                                                                   const Node& incoming) {
  const std::vector<std::string> old_texts = values_at(known, "Description/Title");
  const std::vector<std::string> new_texts = values_at(incoming, "Description/Title");
  const bool share_one = std::ranges::find_first_of(old_texts, new_texts) != old_texts.end();
  for (const Node& old_title : select(known, "Description/Title")) {
    for (const Node& new_title : select(incoming, "Description/Title")) {
      const std::string_view was = old_title["LanguageCode"];
      const std::string_view is = new_title["LanguageCode"];
      if (!old_title.content().empty() && !new_title.content().empty() &&
          !holds(old_texts, new_title.content()) && !holds(new_texts, old_title.content()) &&
          (was == is || !share_one)) {
        return std::pair{std::string(old_title.content()), std::string(new_title.content())};
      }
    }
  }
  return std::nullopt;
}

std::vector<Node> take_children(Node& parent, std::initializer_list<std::string_view> names) {
  const auto stays = [&](const Node& child) { return !holds(names, child.name); };
  const auto rest = std::ranges::stable_partition(parent.children, stays);
  std::vector<Node> taken(std::move_iterator(rest.begin()), std::move_iterator(rest.end()));
  parent.children.erase(rest.begin(), rest.end());
  return taken;
}

/// Moves elements to where the model has them.
void arrange_as_model(Node& document, const Node& bare) {
  const std::vector<Node> common =
      take_children(document, {"ReferencedObjectId", "Authorization", "SecurityLevel"});
  std::vector<Node> raised;
  for (Node& version : document.children) {
    if (!version.is("DocumentVersion")) {
      continue;
    }
    for (const Node& element : common) {
      if (!element.is("SecurityLevel") || version.first("SecurityLevel").absent()) {
        insert_child(version, element);
      }
    }
    std::ranges::move(take_children(version, {"DocumentClassification"}),
                      std::back_inserter(raised));
  }
  // One that only the other document stated.
  const std::vector<std::string> targets = values_at(document, "/DocumentRelationship/DocumentId");
  for (const Node& relationship : bare.all("DocumentRelationship")) {
    if (!holds(targets, relationship.first("DocumentId").content())) {
      raised.push_back(relationship);
    }
  }
  for (Node& element : raised) {
    if (!holds(document.children, element)) {
      insert_child(document, std::move(element));
    }
  }
}

} // namespace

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
  for (const Node& version : document.children) {
    if (version.is("DocumentVersion") && version.first("DocumentVersionId").content() == id) {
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

Mutable<Document> Importer::take(Node incoming, const std::string& file) {
  ++summary_.documents_read;
  Entry& entry = entry_for(document_for(incoming, file));
  check_titles(entry, incoming, file);
  if (const Nodes revisions = incoming.all("DocumentRevision"); !revisions.empty()) {
    entry.common_revisions.push_back(
        {revisions.back(), values_at(incoming, "DocumentVersion/DocumentVersionId")});
  }
  if (entry.wanted.absent()) {
    entry.wanted = std::move(incoming);
  } else {
    merge_into(entry.wanted, incoming);
  }
  return entry.document;
}

void Importer::take_made(Node document, const std::string& file, bool fits_model) {
  const Place place{file, document.line};
  const std::string id = identities_in(document).front().id;
  const std::size_t added = summary_.documents_added;
  const Mutable<Document> made = take(std::move(document), file);
  if (summary_.documents_added == added) {
    throw InputError("documents-id",
                     printable(fmt::format("{} shares an id with {}, which is another document", id,
                                           name_of(made))),
                     place);
  }
  Entry& entry = entry_for(made);
  entry.is_made = true;
  // What depends on no other document need not wait for them, which keeps memory small.
  if (select(entry.wanted, "/DocumentRelationship").empty() &&
      entry.wanted.first("SubscriptionList").absent()) {
    read_document(entry);
    if (!fits_model) {
      keep(made, patch_for(entry, exporter_));
    }
    entries_.erase(made.id());
  }
}

Node& Importer::edit(Mutable<Document> document, const Place& place) {
  Entry& entry = entry_for(document);
  if (!std::exchange(entry.is_edited, true)) {
    entry.present = exporter_.unfitted(document);
    arrange_as_model(entry.present, exporter_.bare(document, left_out_));
    entry.wanted = entry.present;
    entry.is_made = true;
    entry.place = place;
  }
  return entry.wanted;
}

Node& Importer::edit(Mutable<DocumentVersion> version, const Place& place) {
  Node& document = edit(version.version_of(), place);
  if (const std::string id = name_of(version); version_element(document, id).absent()) {
    const Node element = version_element(exporter_.bare(version.version_of(), left_out_), id);
    insert_child(document, element);
    insert_child(entry_for(version.version_of()).present, element);
  }
  return document;
}

void Importer::renumber(Mutable<Document> document, const Identity& identity) {
  const Mutable<DocumentId> old_id = document.primary_document_id();
  const Identity old = identity_of(old_id);
  if (const auto taken = resources_.find_id(identity)) {
    throw InputError("documents-id",
                     printable(fmt::format("{} has the id {} already", name_of(taken->identifies()),
                                           identity.id)));
  }
  const Mutable<DocumentId> id = resources_.add_id(identity, document);
  document.set_primary_document_id(id);
  for (const auto version_id : referring<DocumentVersionId>(old_id)) {
    version_id.set_related_to(id);
  }
  old_id.erase();
  Entry& entry = entry_for(document);
  for (Node* tree : {&entry.present, &entry.wanted}) {
    for (Node& child : tree->children) {
      if (child.is("DocumentId") && child.content() == old.id &&
          as_token(child["DomainId"]) == as_token(old.domain)) {
        child = Node{"DocumentId", identity.id}
                    .set("DomainId", identity.domain)
                    .set("IdType", "Primary");
      }
    }
    take_children(*tree, {"DocumentPartId"});
    if (!identity.part.empty()) {
      insert_child(*tree, {"DocumentPartId", identity.part});
    }
  }
  ids_read_.insert(identity.id);
}

void Importer::rename(Mutable<DocumentVersion> version, const std::string& id) {
  const Mutable<Document> document = version.version_of();
  if (const auto taken = version_named(document, id)) {
    throw InputError("documents-change", printable(label_of(*taken) + " is there already"));
  }
  Entry& entry = entry_for(document);
  for (const Node* tree : {&entry.present, &entry.wanted}) {
    const Node& element = version_element(*tree, name_of(version)).first("DocumentVersionId");
    if (!element.absent()) {
      changeable(element).text = id;
    }
  }
  if (const std::vector<DocumentVersionId> ids = ids_of(version); !ids.empty()) {
    for_writing(resources_.model, ids.front()).set_id(id);
  }
}

ImportSummary Importer::finish() {
  take_up_referrers();
  std::erase_if(entries_, [](const auto& pair) {
    const Entry& entry = pair.second;
    return !entry.refers_to_new && !entry.is_edited && entry.wanted == entry.present;
  });
  for (auto& [id, entry] : entries_) {
    note_changes(entry);
    read_document(entry);
  }
  for (const auto& [id, entry] : entries_) {
    read_relationships(entry);
  }
  relate_parts_to_wholes(resources_);
  for (const auto& [version, id] : retracted_) {
    retract(resources_, version, id);
  }
  keep_patches();
  return summary_;
}

Importer::Entry& Importer::entry_for(Mutable<Document> document) {
  if (!entries_.contains(document.id())) {
    const Node present = exporter_.exported(document, left_out_);
    entries_.emplace(document.id(), Entry{document, present, present});
  }
  return entries_.at(document.id());
}

Mutable<Document> Importer::document_for(const Node& incoming, const std::string& file) {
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
bool Importer::is_another(Document document, const std::vector<Identity>& identities) const {
  const DocumentId primary = document.primary_document_id();
  return identity_of(primary).domain == identities.front().domain &&
         !resources_.find_id(identities.front()) &&
         std::ranges::none_of(identities, [&](const Identity& identity) {
           const auto id = resources_.find_id(identity);
           return id && id->id() == primary.id();
         });
}

/// A later file may correct a title. Within one file, two titles are two documents.
void Importer::check_titles(Entry& entry, const Node& incoming, const std::string& file) {
  if (std::exchange(entry.place.file, file) != file) {
    entry.versions_in_file.clear();
  }
  for (const Node& version : incoming.all("DocumentVersion")) {
    const std::string id(version.first("DocumentVersionId").content());
    const bool is_repeated = !entry.versions_in_file.insert(id).second;
    const Node& first = version_element(incoming, id);
    const Node& known =
        &first != &version && !id.empty() ? first : version_element(entry.wanted, id);
    const auto titles = known.absent() ? std::nullopt : clashing_titles(known, version);
    if (!titles) {
      continue;
    }
    const std::string label = label_of(name_of(entry.document), id);
    if (is_repeated) {
      throw InputError(Diagnostic{.code = "documents-duplicate",
                                  .message = printable(fmt::format(
                                      "{} stands here as '{}', and before as '{}'; give one of "
                                      "them another number, domain or version",
                                      label, titles->second, titles->first)),
                                  .place = {file, version.line}});
    }
    warnings_.add(
        {Severity::warning,
         "documents-title",
         printable(fmt::format("{} was '{}', and is now '{}'; if this is another document, "
                               "it needs another number, domain or version",
                               label, titles->first, titles->second)),
         {file, version.line}});
  }
}

/// Documents that name as external one that has now come.
void Importer::take_up_referrers() {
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

/// Whoever edits a document knows better what it has changed.
void Importer::note_changes(const Entry& entry) {
  if (entry.is_made) {
    return;
  }
  for (const Node& version : entry.wanted.all("DocumentVersion")) {
    const std::string id(version.first("DocumentVersionId").content());
    const Node& before = version_element(entry.present, id);
    if (before.absent()) {
      if (changes_ != nullptr) {
        changes_->push_back(
            {name_of(entry.document), id, "", "", value_at(version, "Description/Title")});
      }
      continue;
    }
    const Node was = with_inherited(before, entry.present);
    const Node is = with_inherited(version, entry.wanted);
    if (was == is) {
      continue;
    }
    ++summary_.versions_changed;
    if (changes_ == nullptr) {
      continue;
    }
    const std::size_t count = changes_->size();
    for (const MetadataElement& element : metadata_elements()) {
      Change change{name_of(entry.document), id, std::string(element.identifier),
                    join(values_at(was, path_of(element)), "; "),
                    join(values_at(is, path_of(element)), "; ")};
      if (change.from != change.to) {
        changes_->push_back(std::move(change));
      }
    }
    if (changes_->size() == count) {
      changes_->push_back({name_of(entry.document), id, "(beyond Table 4)"});
    }
  }
}

Node Importer::patch_for(Entry& entry, Renderer& renderer) {
  std::vector<std::string> left_out;
  Node wanted = std::move(entry.wanted);
  if (entry.is_made) {
    fit_to_dtd(wanted, left_out);
  }
  return make_patch(renderer.bare(entry.document, left_out), wanted);
}

void Importer::keep_patches() {
  std::vector<std::pair<Entry*, Node>> patches;
  for (auto& [id, entry] : entries_) {
    patches.emplace_back(&entry, Node());
  }
  const auto make = [](std::span<std::pair<Entry*, Node>> some) {
    Renderer renderer;
    for (auto& [entry, patch] : some) {
      patch = patch_for(*entry, renderer);
    }
    return some;
  };
  // The model must not change while other threads read it.
  in_batches(std::span(patches), make, [](auto /*made*/) {});
  for (const auto& [entry, patch] : patches) {
    keep(entry->document, patch);
  }
}

void Importer::keep(Mutable<Document> document, const Node& patch) {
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
    document.append("classified_as", kept);
  }
}

} // namespace expressdb::documents
