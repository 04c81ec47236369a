#include "core/text/text.hpp"
#include "standards/iec82045/rendering/renderer.hpp"
#include "standards/iec82045/table4.hpp"
#include "standards/iec82045/xml/path.hpp"

namespace expressdb::documents {
namespace {

/// The roles of the party whose numbering a domain is: the one that keeps it, or is named as it is.
std::string roles_keeping(const Node& version, std::string_view domain) {
  std::vector<std::string> names{std::string(domain)};
  std::string roles;
  for (const Node& described : version.all("DocumentIdDomain")) {
    if (described["DocumentDomainId"] == domain) {
      roles += described.first("Party")["Role"];
      names.push_back(value_at(described, "Party//Organization"));
    }
  }
  for (const Node& party : version.all("Party")) {
    const Node& organization = party.first("Organization");
    for (const std::string& name : names) {
      if (!name.empty() &&
          (name == describe(organization) || name == organization["OrganizationId"])) {
        roles += party["Role"];
      }
    }
  }
  return roles;
}

bool has_value(const Node& tree, std::string_view wanted,
               std::initializer_list<std::string_view> paths, std::string_view separators = {}) {
  if (wanted.empty()) {
    return true;
  }
  const std::string sought = folded(trim(wanted));
  return std::ranges::any_of(paths, [&](std::string_view path) {
    return std::ranges::any_of(values_at(tree, path), [&](const std::string& value) {
      return holds(split(folded(value), separators), sought);
    });
  });
}

} // namespace

Node with_inherited(Node tree, const Node& document) {
  for (const Node& common : document.children) {
    if (!common.is("DocumentVersion") && !common.is("DocumentRevision") &&
        !common.is("SecurityLevel")) {
      tree.add(common);
    }
  }
  for (Node& id : tree.children) {
    if (id.is("DocumentId")) {
      id.set("KeptBy", roles_keeping(tree, id["DomainId"]));
    }
  }
  return tree;
}

Node with_inherited(DocumentVersion version, const Node& document) {
  const auto own = std::ranges::find_if(document.children, [&](const Node& element) {
    return element.line == version.id() && element.is("DocumentVersion");
  });
  return with_inherited(own != document.children.end() ? *own : Node{"DocumentVersion"}, document);
}

struct Metadata::Tree : Node {};

Metadata::Metadata(DocumentVersion version)
    : Metadata(version, {with_inherited(version, Renderer().complete(version.version_of()))}) {}

Metadata::Metadata(DocumentVersion version, Tree tree)
    : version_(version), tree_(std::make_shared<Tree>(std::move(tree))) {}

std::vector<std::string> Metadata::operator[](std::string_view identifier) const {
  return values_at(*tree_, path_of(metadata_element(identifier)));
}

std::vector<std::string_view> Metadata::missing() const {
  const bool revised = version_.revision().has_value();
  const bool released = !select(*tree_, "LifeCycleStatus[@StatusValue=Released]").empty();
  std::vector<std::string_view> identifiers;
  for (const MetadataElement& element : metadata_elements()) {
    const bool required = element.obligation == Obligation::mandatory ||
                          (element.obligation == Obligation::with_revision && revised) ||
                          (element.obligation == Obligation::with_release && released);
    if (required && values_at(*tree_, path_of(element)).empty()) {
      identifiers.push_back(element.identifier);
    }
  }
  return identifiers;
}

bool Metadata::matches(const Filter& filter) const {
  const Node& tree = *tree_;
  return (filter.status.empty() ||
          loosely(filter.status) == loosely(join((*this)["Status"], ""))) &&
         has_value(tree, filter.document_class, {"DocumentClassification/*"}) &&
         has_value(tree, filter.project,
                   {"ReferencedObjectId[@Type=Project]",
                    "ReferencedObjectId[@Type=Project]/@Description"}) &&
         has_value(tree, filter.language, {"Language//LanguageCode"}) &&
         has_value(tree, filter.keyword, {"Description/KeyWords"}, ",;") &&
         (filter.party.empty() || std::ranges::any_of(tree.children, [&](const Node& part) {
            return (part.is("Party") || part.is("LifeCycleStatus")) &&
                   has_value(part, filter.party,
                             {"/Person", "/Organization", "/@PersonId", "/@PersonLastName",
                              "/@OrganizationId", "/@OrganizationOfficialName"});
          }));
}

void for_each_version(Model model, const Filter& filter,
                      const std::function<void(const Metadata&)>& visit) {
  std::multimap<std::string, Document> by_name;
  for (const Document document : model.all<Document>()) {
    by_name.emplace(name_of(document), document);
  }
  Renderer renderer;
  for (const auto& [name, document] : by_name) {
    const Node tree = renderer.complete(document);
    for (const DocumentVersion version : versions_of(document)) {
      if (const Metadata metadata(version, {with_inherited(version, tree)});
          metadata.matches(filter)) {
        visit(metadata);
      }
    }
  }
}

} // namespace expressdb::documents
