// The XML Schema of ISO 29481-2 Annex A.3, in the shape that VISI publishes.
#include "part28/binding/remark_settings.hpp"
#include "part28/xsd/xsd.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::part28 {
namespace {

class InteractionXsd {
public:
  explicit InteractionXsd(const Mapping& mapping)
      : mapping_(mapping), schema_(mapping.schema()), types_(mapping, out_) {}

  std::string write() {
    std::vector<EntityId> entities = named_entities(mapping_);
    std::erase_if(entities, [&](EntityId id) { return schema_.entities[id].is_abstract; });
    open_schema(out_, mapping_.target_namespace());
    out_.open("xs:element", {{"name", mapping_.root()}}).open("xs:complexType");
    out_.open("xs:choice", {{"maxOccurs", "unbounded"}});
    for (const EntityId entity : entities) {
      out_.empty("xs:element", {{"ref", "t:" + mapping_.entity_name(entity)}});
    }
    out_.close().close().close();
    for (const EntityId entity : entities) {
      write_entity(entity);
    }
    for (const auto& [name, members] : groups_) {
      out_.open("xs:group", {{"name", name}}).open("xs:choice");
      write_alternatives(members);
      out_.close().close();
    }
    write_base("elementType", "id", "xs:ID");
    write_base("elementTypeRef", "idref", "xs:IDREF");
    types_.declare_pending();
    return out_.finish();
  }

private:
  void write_base(std::string_view name, std::string_view attribute, std::string_view type) {
    out_.open("xs:complexType", {{"name", name}});
    out_.empty("xs:attribute", {{"name", attribute}, {"type", type}, {"use", "required"}});
    // The published schemas have no aggregate whose items need a `pos`.
    if (std::ranges::any_of(schema_.attributes, [&](const Attribute& declared) {
          return mapping_.layout(declared.type).depth > 1 ||
                 schema_.resolve(declared.type).optional_elements;
        })) {
      allow_markers(out_);
    }
    out_.close();
  }

  void write_entity(EntityId entity) {
    const std::string& name = mapping_.entity_name(entity);
    const std::string type = name + (name == "element" ? "-Type" : "Type");
    out_.empty("xs:element", {{"name", name}, {"type", "t:" + type}});
    out_.empty("xs:element", {{"name", name + "Ref"}, {"type", "t:" + type + "Ref"}});
    open_extension(out_.open("xs:complexType", {{"name", type}}), "t:elementType", false);
    out_.open("xs:sequence");
    for (const Field& field : mapping_.fields({&entity, 1})) {
      write_field(field);
    }
    out_.close().close().close().close();
    open_extension(out_.open("xs:complexType", {{"name", type + "Ref"}}), "t:elementTypeRef",
                   false);
    out_.close().close().close();
  }

  void write_field(const Field& field) {
    out_.open("xs:element", {{"name", field.name}});
    if (field.optional || field.derived) {
      out_.attribute("minOccurs", "0");
    }
    const Type& written = schema_.types[field.type];
    const Type& resolved = schema_.resolve(field.type);
    const std::vector<std::string> facets =
        written.kind == TypeKind::defined && is_simple(resolved)
            ? xml_hints(schema_.defined_types[written.target].remark, "facet")
            : std::vector<std::string>();
    if (const Type& item = schema_.resolve(field.layout.item);
        item.kind == TypeKind::entity && field.layout.depth <= 1 && !resolved.optional_elements) {
      write_references(field, item);
    } else if (facets.empty()) {
      out_.attribute("type", types_.content(field.type, field.layout));
    } else {
      out_.open("xs:simpleType").open("xs:restriction", {{"base", types_.text(field.type, false)}});
      for (const std::string& facet : facets) {
        const std::string name = facet.substr(0, facet.find('='));
        if (!xml::is_name(name) || name == facet) {
          throw InputError("xml-name", fmt::format("'{}' is no facet of XML Schema", facet));
        }
        out_.empty("xs:" + name, {{"value", facet.substr(name.size() + 1)}});
      }
      out_.close().close();
    }
    out_.close();
  }

  void write_references(const Field& field, const Type& item) {
    std::vector<EntityId> candidates = mapping_.candidates(item);
    const bool is_grouped = field.layout.depth == 0 && candidates.size() > 1;
    out_.open("xs:complexType").open("xs:choice");
    if (is_grouped) {
      out_.attribute("minOccurs", "0");
    }
    if (is_grouped || field.layout.depth != 0 ||
        xml_hint(schema_.attributes[field.member.original].remark, "repeated") == "true") {
      out_.attribute("maxOccurs", "unbounded");
    }
    if (is_grouped) {
      const std::string group = xml_hint(schema_.entities[item.target].remark, "group",
                                         mapping_.entity_name(item.target) + "InstanceSet");
      out_.empty("xs:group", {{"ref", "t:" + group}});
      groups_[group] = std::move(candidates);
    } else {
      write_alternatives(candidates);
    }
    out_.close().close();
  }

  void write_alternatives(const std::vector<EntityId>& entities) {
    for (const EntityId entity : entities) {
      out_.empty("xs:element", {{"ref", "t:" + mapping_.entity_name(entity)}});
      out_.empty("xs:element", {{"ref", "t:" + mapping_.entity_name(entity) + "Ref"}});
    }
  }

  const Mapping& mapping_;
  const Schema& schema_;
  xml::Writer out_;
  ValueTypes types_;
  std::map<std::string, std::vector<EntityId>> groups_;
};

} // namespace

std::string interaction_xsd(const Mapping& mapping) {
  return InteractionXsd(mapping).write();
}

} // namespace expressdb::part28
