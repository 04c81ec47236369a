#include "core/text/text.hpp"
#include "standards/iec82045/rendering/renderer.hpp"
#include "standards/iec82045/xml/dtd.hpp"
#include "standards/iec82045/xml/patch.hpp"

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

using Text = DescriptionEnumerationType;

Node text_element(std::string name, Description description) {
  return Node{std::move(name), description.textual_description()}.set("LanguageCode",
                                                                      description.language_code());
}

Node id_element(const Identity& identity) {
  return Node{"DocumentId", identity.id}.set("DomainId", identity.domain);
}

Node revision_element(DocumentRevision revision, const std::vector<Description>& descriptions) {
  Node node{"DocumentRevision"};
  node.add({"RevisionId", revision.revision_index()});
  if (const auto predecessor = revision.predecessor()) {
    node.add(Node{"Predecessor"}.add({"RevisionId", predecessor->revision_index()}));
  }
  for (const Description description : descriptions) {
    if (description.type_of() == Text::description || description.type_of() == Text::resolution) {
      node.add(text_element("RevisionText", description));
    }
  }
  return node.first("RevisionText").absent() ? node.add({"RevisionText"}) : node;
}

/// One for each language, and more where a language has several titles or summaries.
std::vector<Node> description_elements(const std::vector<Description>& descriptions) {
  std::vector<Node> nodes;
  std::vector<std::string> languages;
  for (const Description description : descriptions) {
    const Text type = description.type_of();
    if (type != Text::title && type != Text::summary && type != Text::keyword &&
        type != Text::comment) {
      continue;
    }
    const std::size_t slot = type == Text::title ? 0 : type == Text::summary ? 1 : 2;
    std::size_t index = 0;
    while (index < nodes.size() && (languages[index] != description.language_code() ||
                                    (slot < 2 && !nodes[index].children[slot].text.empty()))) {
      ++index;
    }
    if (index == nodes.size()) {
      languages.push_back(description.language_code());
      nodes.push_back(Node{"Description"}.add({"Title"}).add({"Summary"}).add({"KeyWords"}));
      nodes.back().children[0].set("LanguageCode", languages.back());
    }
    const auto followed = [&](std::string_view before, std::string_view separator) {
      return fmt::format("{}{}{}", before, before.empty() ? "" : separator,
                         description.textual_description());
    };
    if (type == Text::comment) {
      nodes[index].set("Comment", followed(nodes[index]["Comment"], " "));
    } else {
      Node& child = nodes[index].children[slot];
      child.set("LanguageCode", languages[index]).text = followed(child.text, ", ");
    }
  }
  if (nodes.empty()) {
    nodes.push_back(Node{"Description"}.add({"Title"}).add({"Summary"}).add({"KeyWords"}));
  }
  return nodes;
}

Node class_element(DocumentClass document_class) {
  Node node{"DocumentClassification"};
  node.set("ClassificationSystemId", document_class.uses_classification_system().id_());
  node.add({"ClassId", document_class.id_()});
  for (const Description name : document_class.description()) {
    node.add(text_element("ClassName", name));
  }
  return node;
}

Node relationship_element(std::string_view type, const RelationEnd& other,
                          std::string_view description) {
  const Identity identity = other.document ? identity_of(other.document->primary_document_id())
                                           : Identity{.id = other.name};
  Node node{"DocumentRelationship"};
  node.set("Type", type).set("Description", description).add(id_element(identity));
  if (other.version) {
    if (const auto revision = other.version->revision()) {
      node.add({"RevisionId", revision->revision_index()});
    }
    node.add({"DocumentVersionId", name_of(*other.version)});
  }
  return identity.part.empty() ? node : node.add({"DocumentPartId", identity.part});
}

/// Each goes into the element of the version that it concerns, or else into the document's.
void add_relationships(Node& node, Document document) {
  const Identity own = identity_of(document.primary_document_id());
  const auto add = [&](const RelationEnd& here, Node element) {
    const auto version =
        std::ranges::find(node.children, here.version ? here.version->id() : 0, &Node::line);
    insert_child(here.version ? *version : node, std::move(element));
  };
  for (const auto& [subject, type, object, description] : relations_of(document)) {
    const bool part_of_whole = type == DocumentRelationshipType::decomposition &&
                               !own.part.empty() && object.name == own.id;
    if (subject.document == document && !part_of_whole) {
      add(subject, relationship_element(xml_name(type), object, description));
    }
    if (object.document == document && type == DocumentRelationshipType::superseding) {
      add(object, relationship_element("SupersededBy", subject, description));
    }
  }
}

void add_referenced_objects(Node& node, DocumentVersion version) {
  const auto add = [&](std::string_view type, std::string id, std::string_view description) {
    node.add(Node{"ReferencedObjectId", std::move(id)}
                 .set("Type", type)
                 .set("Description", description));
  };
  for (const Instance source : version.referrers()) {
    if (const auto project = source.as<Project>()) {
      add("Project", project->id_(), project->description().value_or(""));
    } else if (const auto contract = source.as<Contract>()) {
      add("Contract", contract->id_(), contract->description().value_or(""));
    } else if (const auto link = source.as<DocumentVersionExternalObjectReferenceRelationship>()) {
      add(link->relating().type(), link->relating().id_(), link->relating().description());
    }
  }
}

void apply_kept(Node& node, Document document, Patching how) {
  for (const DocumentClass kept : document.classified_as()) {
    if (is_of_system(kept, kept_system)) {
      for (const Description patch : kept.description()) {
        const std::string name =
            fmt::format("#{}, the XML kept for {}", patch.id(), name_of(document));
        apply_patch(node, read_tree(Input::from_text(patch.textual_description(), name), {}, 200),
                    how);
      }
    }
  }
}

} // namespace

Node Renderer::bare(Document document, std::vector<std::string>& left_out) {
  Node node = render(document);
  fit_to_dtd(node, left_out);
  return node;
}

Node Renderer::exported(Document document, std::vector<std::string>& left_out) {
  Node node = bare(document, left_out);
  apply_kept(node, document, Patching::exact);
  return node;
}

Node Renderer::unfitted(Document document) {
  Node node = render(document);
  for (Node& version : node.children) {
    // The present level comes first.
    if (Node level = version.first("SecurityLevel"); !level.absent()) {
      insert_child(version, std::move(level));
    }
  }
  apply_kept(node, document, Patching::exact);
  return node;
}

Node Renderer::complete(Document document) {
  Node node = render(document);
  apply_kept(node, document, Patching::adding_only);
  return node;
}

Node Renderer::render(Document document) {
  Node node{"Document"};
  node.set("DTDVersion", kept_system).set("xmlns:xlink", xlink_namespace);
  const std::vector<DocumentId> ids = ids_of(document);
  for (const DocumentId id : ids) {
    node.add(id_element(identity_of(id)).set("IdType", id == ids.front() ? "Primary" : ""));
  }
  for (const DocumentId id : ids) {
    if (const auto keeper = id.domain().maintained_by()) {
      node.add(Node{"DocumentIdDomain"}
                   .set("DocumentDomainId", id.domain().id_())
                   .set("Description", id.domain().description())
                   .add(party(keeper->is_role_of(), xml_name(keeper->role()))));
    }
  }
  for (const DocumentRevision revision : referring<DocumentRevision>(document)) {
    if (revision.referrers().empty()) {
      node.add(revision_element(revision, {}));
    }
  }
  if (const std::string part = identity_of(ids.front()).part; !part.empty()) {
    node.add({"DocumentPartId", part});
  }
  for (const DocumentClass document_class : document.classified_as()) {
    if (!is_of_system(document_class, kept_system) &&
        !is_of_system(document_class, subscription_system)) {
      node.add(class_element(document_class));
    }
  }
  add_subscriptions(node, document);
  for (const DocumentVersion version : document.has_versions()) {
    node.add(render(version));
  }
  add_relationships(node, document);
  return node;
}

Node Renderer::render(DocumentVersion version) {
  Node node{.name = "DocumentVersion", .line = version.id()};
  for (const DocumentVersionId id : ids_of(version)) {
    const bool primary = id.related_to() == version.version_of().primary_document_id();
    node.add(Node{"DocumentVersionId", id.id_()}.set(
        "DomainId", primary ? "" : identity_of(id.related_to()).domain));
  }
  if (node.children.empty()) {
    node.add({"DocumentVersionId"});
  }
  const std::vector<Description> descriptions = version.descriptions();
  if (const auto revision = version.revision()) {
    node.add(revision_element(*revision, descriptions));
  }
  Node languages{"Language"};
  for (std::string& code : version.language()) {
    languages.add({"LanguageCode", std::move(code)});
  }
  if (!languages.children.empty()) {
    node.add(std::move(languages));
  }
  for (const PartyRole role : referring<PartyRole>(version)) {
    node.add(party(role.is_role_of(), xml_name(role.role())));
  }
  for (Node& description : description_elements(descriptions)) {
    node.add(std::move(description));
  }
  add_referenced_objects(node, version);
  for (const StoredDocumentRepresentation representation : version.available_as()) {
    node.add(representation_element(representation));
  }
  for (const LogbookEntry entry : referring<LogbookEntry>(version)) {
    node.add(Node{"LogBookEntry"}
                 .set("Date", xml_date(entry.date_and_time()))
                 .add(party(entry.performed_by().is_role_of(), "PerformedBy"))
                 .add({"LogbookDescription", entry.description()}));
  }
  add_statuses(node, version);
  return node;
}

} // namespace expressdb::documents
