#pragma once

#include "standards/iec82045/reading/version_reader.hpp"
#include "standards/iec82045/rendering/renderer.hpp"

#include <expressdb/iec82045/exchange.hpp>

#include <set>

namespace expressdb::documents {

/// Those of a Document element, the primary one first.
[[nodiscard]] std::vector<Identity> identities_in(const Node& document);
/// Absent if the Document has none with that id.
[[nodiscard]] const Node& version_element(const Node& document, std::string_view id);
[[nodiscard]] std::optional<Mutable<DocumentVersion>> version_named(Mutable<Document> document,
                                                                    std::string_view id);

/// An import works on the XML first: each document as it would be exported now, and as it is to be.
/// It puts the difference into the model, and keeps as a patch whatever the model then does not
/// give back.
class Importer {
public:
  /// `changes` may be null.
  Importer(MutableModel model, Diagnostics& warnings, std::vector<Change>* changes)
      : resources_(model, &warnings), warnings_(warnings), changes_(changes) {}

  /// Merges a Document element in, which removes nothing.
  Mutable<Document> take(Node incoming, const std::string& file);
  /// Adds a Document element that we have made, and that is to be exported as the DTD requires.
  /// If it `fits_model`, no time is spent on finding what must be kept.
  void take_made(Node document, const std::string& file, bool fits_model);

  /// The Document element, to be changed at will: the model loses what it no longer says. What
  /// the model has for each version stands in the versions, and the classes in the Document.
  [[nodiscard]] Node& edit(Mutable<Document> document, const Place& place);
  /// Likewise, and it has an element for this version even if it came with none.
  [[nodiscard]] Node& edit(Mutable<DocumentVersion> version, const Place& place);
  /// These two are for a document that is being edited.
  void renumber(Mutable<Document> document, const Identity& identity);
  void rename(Mutable<DocumentVersion> version, const std::string& id);

  ImportSummary finish();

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
    bool is_made = false;
    bool is_edited = false;
    Place place{};
    /// The ids of the versions that came from the file of `place`.
    std::set<std::string> versions_in_file{};
  };

  Entry& entry_for(Mutable<Document> document);
  Mutable<Document> document_for(const Node& incoming, const std::string& file);
  [[nodiscard]] bool is_another(Document document, const std::vector<Identity>& identities) const;
  void check_titles(Entry& entry, const Node& incoming, const std::string& file);
  void take_up_referrers();
  void note_changes(const Entry& entry);

  void read_ids(const Entry& entry);
  void read_document(Entry& entry);
  [[nodiscard]] std::optional<Mutable<DocumentClass>> class_in(const Entry& entry,
                                                               const Node& node);
  void read_version(Entry& entry, const Node& node);
  /// What is no longer said of a version, and so must go from the model.
  [[nodiscard]] static Nodes retracted(const Entry& entry, const Node& before, const Node& node);
  void retract_revision(Entry& entry, Mutable<DocumentVersion> version, const Node& node);
  Mutable<DocumentVersion> version_for(const Entry& entry, const Node& id);
  void assign_revision(Mutable<Document> document, const CommonRevision& common);
  void read_relationships(const Entry& entry);
  /// It uses up what the entry wants.
  [[nodiscard]] static Node patch_for(Entry& entry, Renderer& renderer);
  void keep_patches();
  void keep(Mutable<Document> document, const Node& patch);

  Resources resources_;
  Diagnostics& warnings_;
  std::vector<Change>* changes_;
  Renderer exporter_;
  std::map<InstanceId, Entry> entries_;
  std::set<std::string> ids_read_;
  std::vector<std::pair<Mutable<DocumentVersion>, InstanceId>> retracted_;
  std::vector<std::string> left_out_;
  ImportSummary summary_;
};

} // namespace expressdb::documents
