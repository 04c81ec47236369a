#include "standards/iec82045/reading/relationships.hpp"

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

/// A DocumentId within a DocumentRelationship, with the elements that follow it.
struct Target {
  Identity identity{};
  std::string_view revision{};
  std::string_view version{};
};

std::vector<Target> targets_in(const Node& node) {
  std::vector<Target> targets;
  for (const Node& child : node.children) {
    if (child.is("DocumentId")) {
      targets.push_back({{std::string(child["DomainId"]), std::string(child.content())}});
    } else if (targets.empty()) {
      continue;
    } else if (child.is("RevisionId")) {
      targets.back().revision = child.content();
    } else if (child.is("DocumentVersionId")) {
      targets.back().version = child.content();
    } else if (child.is("DocumentPartId")) {
      targets.back().identity.part = child.content();
    }
  }
  return targets;
}

/// An id with no domain is looked for in that of the referring document too, and a part that is
/// not managed separately stands for its whole.
std::optional<Document> document_at(const Resources& resources, const Identity& target,
                                    Document source) {
  const std::string home =
      target.domain.empty() ? identity_of(source.primary_document_id()).domain : target.domain;
  for (const std::string& part : {target.part, std::string()}) {
    for (const std::string& domain : {target.domain, home}) {
      if (const auto id = resources.find_id({domain, target.id, part})) {
        return id->identifies();
      }
    }
  }
  return std::nullopt;
}

std::optional<DocumentVersion> version_at(Document document, const Target& target) {
  std::optional<DocumentVersion> found;
  for (const DocumentVersion version : document.has_versions()) {
    const auto revision = version.revision();
    if (target.version.empty() ? revision && revision->revision_index() == target.revision
                               : name_of(version) == target.version) {
      found = version;
    }
  }
  return found;
}

InstanceId relate_documents(const Records& records, Document subject, DocumentRelationshipType type,
                            Document object, std::string_view description) {
  for (const DocumentRelationship link : referring<DocumentRelationship>(subject)) {
    if (link.relates_document() == subject && link.relating_document() == object &&
        link.relation_type() == type) {
      return link.id();
    }
  }
  const auto link = records.create<DocumentRelationship>();
  link.set_relates_document(subject);
  link.set_relation_type(type);
  link.set_relating_document(object);
  if (!description.empty()) {
    link.set_description(description);
  }
  return link.id();
}

InstanceId relate_versions(const Records& records, DocumentVersion subject,
                           DocumentRelationshipType type, DocumentVersion object,
                           std::string_view description) {
  for (const DocumentVersionRelationship link : referring<DocumentVersionRelationship>(subject)) {
    if (link.relating() == object && link.relation_type() == type) {
      return link.id();
    }
  }
  const auto link = records.create<DocumentVersionRelationship>();
  link.set_relates(subject);
  link.set_relation_type(type);
  link.set_relating(object);
  if (!description.empty()) {
    link.set_description(description);
  }
  return link.id();
}

} // namespace

void read_relationship(Resources& resources, const Node& node, Mutable<Document> document,
                       std::optional<Mutable<DocumentVersion>> version,
                       std::set<InstanceId>& touched) {
  constexpr std::string_view externals = "relationship_to_external_document";
  const DocumentRelationshipType type = relationship_named(node["Type"]);
  const bool reversed = loosely(node["Type"]) == "supersededby";
  const std::string_view remark = node["Description"];
  const MutableInstance holder = version ? MutableInstance(*version) : MutableInstance(document);

  for (const Target& target : targets_in(node)) {
    std::optional<ExternalDocument> stand_in;
    for (const Instance instance : holder.follow_all(externals)) {
      const ExternalDocument external = *instance.as<ExternalDocument>();
      if (external.id_() == target.identity.id && external.type_of() == type &&
          external.description().starts_with(superseded_by_mark) == reversed) {
        stand_in = external;
      }
    }
    const Document own = document;
    const std::optional<Document> other = document_at(resources, target.identity, own);
    if (!other && !stand_in) {
      const auto external = resources.create<ExternalDocument>();
      external.set_id(target.identity.id);
      external.set_type_of(type);
      external.set_description(reversed ? fmt::format("{} {}", superseded_by_mark, remark)
                                        : remark);
      holder.append(externals, external);
      stand_in = external;
    }
    if (!other) {
      touched.insert(stand_in->id());
      continue;
    }
    if (stand_in) {
      remove_from(holder, externals, *stand_in);
    }
    if (const auto there = version_at(*other, target); version && there) {
      const DocumentVersion here = *version;
      touched.insert(relate_versions(resources, reversed ? *there : here, type,
                                     reversed ? here : *there, remark));
    } else if (*other != own) {
      touched.insert(relate_documents(resources, reversed ? *other : own, type,
                                      reversed ? own : *other, remark));
    }
  }
}

void relate_parts_to_wholes(Resources& resources) {
  for (const DocumentIdDomain domain : resources.model.all<DocumentIdDomain>()) {
    if (domain.description() != part_domain_description) {
      continue;
    }
    for (const DocumentId id : referring<DocumentId>(domain)) {
      const Identity part = identity_of(id);
      if (const auto whole = resources.find_id({part.domain, part.id});
          whole && !part.part.empty()) {
        relate_documents(resources, id.identifies(), DocumentRelationshipType::decomposition,
                         whole->identifies(), "");
      }
    }
  }
}

} // namespace expressdb::documents
