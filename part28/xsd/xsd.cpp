// The XML Schemas of edition 2 and of ifcXML 4.
#include "part28/xsd/xsd.hpp"

#include "core/system/atomic_file.hpp"
#include "core/text/text.hpp"
#include "part28/binding/header.hpp"
#include "part28/binding/published_names.hpp"
#include "part28/binding/untyped.hpp"

#include <algorithm>

namespace expressdb::part28 {
namespace {

void allow_untyped(xml::Writer& out) {
  out.empty("xs:any", {{"namespace", untyped_namespace},
                       {"processContents", "skip"},
                       {"minOccurs", "0"},
                       {"maxOccurs", "unbounded"}});
}

void declare_attributes(xml::Writer& out, xml::Writer::Attributes names_and_types) {
  for (const auto& [name, type] : names_and_types) {
    out.empty("xs:attribute", {{"name", name}, {"type", type}});
  }
}

void declare_header(xml::Writer& out) {
  out.open("xs:complexType").open("xs:sequence");
  for (const std::string_view field : header_fields) {
    out.empty("xs:element", {{"name", field},
                             {"type", field == "time_stamp" ? "xs:dateTime" : "xs:string"},
                             {"minOccurs", "0"}});
  }
  out.close().close();
}

/// The element and the type that those of all entities derive from.
void declare_entity_base(xml::Writer& out, const std::string& name) {
  out.empty("xs:element", {{"name", name}, {"type", "t:" + name}, {"abstract", "true"}});
  out.open("xs:complexType", {{"name", name}, {"abstract", "true"}}).open("xs:sequence");
  allow_untyped(out);
  declare_attributes(
      out.close(),
      {{"id", "xs:ID"}, {"ref", "xs:IDREF"}, {"href", "xs:anyURI"}, {"pos", "xs:string"}});
  out.close();
}

/// It names every entity: libxml2 takes cubic time over a substitution group in such a choice.
void allow_instances(xml::Writer& out, const Mapping& mapping) {
  out.open("xs:choice", {{"minOccurs", "0"}, {"maxOccurs", "unbounded"}});
  for (const EntityId entity : named_entities(mapping)) {
    if (!mapping.schema().entities[entity].is_abstract) {
      out.empty("xs:element", {{"ref", "t:" + mapping.entity_name(entity)}});
    }
  }
  if (mapping.binding() == Binding::edition2) {
    out.empty("xs:element", {{"ref", "ex:complexEntity"}});
  }
  out.empty("xs:any", {{"namespace", untyped_namespace}, {"processContents", "skip"}}).close();
}

/// The elements of the common namespace that our documents use.
std::string common_xsd() {
  xml::Writer out;
  open_schema(out, common_namespace);
  out.open("xs:element", {{"name", "iso_10303_28"}}).open("xs:complexType").open("xs:sequence");
  declare_header(out.open("xs:element", {{"name", "iso_10303_28_header"}, {"minOccurs", "0"}}));
  out.close().empty("xs:element", {{"ref", "t:uos"}, {"maxOccurs", "unbounded"}}).close();
  out.empty("xs:attribute", {{"name", "version"}, {"type", "xs:string"}, {"use", "required"}});
  out.close().close();

  out.empty("xs:element", {{"name", "uos"}, {"type", "t:uos"}, {"abstract", "true"}});
  allow_markers(out.open("xs:complexType", {{"name", "uos"}}));
  out.close();
  declare_entity_base(out, "Entity");

  out.open("xs:element",
           {{"name", "complexEntity"}, {"substitutionGroup", "t:Entity"}, {"nillable", "true"}});
  open_extension(out.open("xs:complexType"), "t:Entity", false);
  out.open("xs:sequence")
      .empty("xs:element",
             {{"ref", "t:Single-entity-value"}, {"minOccurs", "0"}, {"maxOccurs", "unbounded"}});
  declare_attributes(out.close(), {{"entities", "xs:NMTOKENS"}});
  out.close().close().close().close();
  out.empty("xs:element", {{"name", "Single-entity-value"}, {"abstract", "true"}});

  for (const std::string type : {"long", "double", "boolean", "logical", "string", "hexBinary"}) {
    out.open("xs:element", {{"name", type + "-wrapper"}, {"nillable", "true"}});
    open_extension(out.open("xs:complexType"), (type == "logical" ? "t:" : "xs:") + type, true);
    allow_markers(out);
    out.close().close().close().close();
  }
  out.open("xs:simpleType", {{"name", "logical"}}).open("xs:restriction", {{"base", "xs:token"}});
  for (const std::string_view item : {"false", "true", "unknown"}) {
    out.empty("xs:enumeration", {{"value", item}});
  }
  return out.finish();
}

class Part28Xsd {
public:
  explicit Part28Xsd(const Mapping& mapping)
      : mapping_(mapping), schema_(mapping.schema()), types_(mapping, out_),
        is_relaxed_(schema_.attributes.size()) {
    for (const Attribute& attribute : schema_.attributes) {
      if (attribute.redeclares != no_id && attribute.kind == AttributeKind::derived) {
        is_relaxed_[attribute.redeclares] = true;
      }
    }
    open_schema(out_, mapping.target_namespace());
  }

  /// XML Schema has no multiple inheritance, so each entity's type lists all its attributes.
  std::string edition2(const std::string& import_name) {
    out_.attribute("xmlns:ex", common_namespace);
    out_.empty("xs:import", {{"namespace", common_namespace}, {"schemaLocation", import_name}});
    out_.open("xs:element", {{"name", "uos"}, {"substitutionGroup", "ex:uos"}});
    open_extension(out_.open("xs:complexType"), "ex:uos", false);
    allow_instances(out_, mapping_);
    out_.close().close().close().close();
    for (const EntityId entity : named_entities(mapping_)) {
      const std::string& name = mapping_.entity_name(entity);
      std::vector<Field> fields = mapping_.fields({&entity, 1});
      if (!schema_.entities[entity].is_abstract) {
        declare_entity(entity, "ex:Entity", "ex:Entity", fields);
      }
      std::erase_if(fields, [&](const Field& field) { return owner_of(field) != entity; });
      if (!fields.empty()) {
        out_.open("xs:element",
                  {{"name", name + "-value"}, {"substitutionGroup", "ex:Single-entity-value"}});
        declare_fields(out_.open("xs:complexType"), fields, true);
        out_.close().close();
      }
    }
    types_.declare_pending();
    return out_.finish();
  }

  std::string ifcxml4() {
    out_.open("xs:element", {{"name", mapping_.root()}}).open("xs:complexType").open("xs:sequence");
    declare_header(out_.open("xs:element", {{"name", "header"}, {"minOccurs", "0"}}));
    allow_instances(out_.close(), mapping_);
    allow_markers(out_.close());
    out_.close().close();
    declare_entity_base(out_, "any-entity");
    for (const EntityId entity : named_entities(mapping_)) {
      std::vector<Field> fields = mapping_.fields({&entity, 1});
      std::erase_if(fields, [&](const Field& field) { return owner_of(field) != entity; });
      const std::vector<EntityId>& supertypes = schema_.entities[entity].supertypes;
      declare_entity(
          entity, "t:" + (supertypes.empty() ? "any-entity" : mapping_.entity_name(supertypes[0])),
          "t:any-entity", fields);
    }
    types_.declare_pending();
    return out_.finish();
  }

private:
  [[nodiscard]] EntityId owner_of(const Field& field) const {
    return schema_.attributes[field.member.original].owner;
  }

  void declare_entity(EntityId entity, const std::string& base, std::string_view group,
                      const std::vector<Field>& fields) {
    const std::string& name = mapping_.entity_name(entity);
    if (!schema_.entities[entity].is_abstract) {
      out_.empty("xs:element", {{"name", name},
                                {"type", "t:" + name},
                                {"substitutionGroup", group},
                                {"nillable", "true"}});
    }
    open_extension(out_.open("xs:complexType", {{"name", name}}), base, false);
    declare_fields(out_, fields, mapping_.binding() == Binding::ifcxml4);
    out_.close().close().close();
  }

  /// With `for_subtypes`, the declarations also serve entities that derive some of the attributes.
  void declare_fields(xml::Writer& out, const std::vector<Field>& fields, bool for_subtypes) {
    out.open("xs:sequence");
    for (const Field& field : fields) {
      if (field.form == Form::xml_attribute) {
        continue;
      }
      const std::string type =
          field.form == Form::single_tag
              ? "t:" + mapping_.entity_name(schema_.resolve(field.layout.item).target)
              : types_.content(field.type, field.layout);
      out.open("xs:element", {{"name", field.name}, {"type", type}, {"nillable", "true"}});
      if (field.optional || field.derived || field.inverse || !field.kept ||
          (for_subtypes && is_relaxed_[field.member.original])) {
        out.attribute("minOccurs", "0");
      }
      out.close();
    }
    out.close();
    for (const Field& field : fields) {
      if (field.form == Form::xml_attribute) {
        declare_attributes(out,
                           {{field.name, types_.text(field.layout.item, field.layout.tagless)}});
      }
    }
  }

  const Mapping& mapping_;
  const Schema& schema_;
  xml::Writer out_;
  ValueTypes types_;
  /// By attribute: whether a subtype derives it.
  std::vector<bool> is_relaxed_;
};

XmlSchema xml_schema_named(const Schema& schema, const WriteOptions& options,
                           const std::string& stem) {
  Diagnostics unwanted;
  const Mapping mapping(schema, options, {},
                        options.diagnostics != nullptr ? *options.diagnostics : unwanted);
  if (mapping.binding() == Binding::iso29481_2) {
    return {.text = interaction_xsd(mapping)};
  }
  if (mapping.binding() == Binding::ifcxml4) {
    return {.text = Part28Xsd(mapping).ifcxml4()};
  }
  // It stands in a URI, where most other characters would need escaping.
  std::string name = stem + "-common.xsd";
  std::ranges::replace_if(
      name, [](char c) { return !is_letter(c) && !is_digit(c) && c != '-' && c != '.'; }, '_');
  return {
      .text = Part28Xsd(mapping).edition2(name), .import_name = name, .import_text = common_xsd()};
}

} // namespace

XmlSchema xml_schema(const Schema& schema, const WriteOptions& options) {
  return xml_schema_named(schema, options, schema.name);
}

void write_xml_schema(const Schema& schema, const std::filesystem::path& path,
                      const WriteOptions& options) {
  const XmlSchema made = xml_schema_named(schema, options, path.stem().string());
  if (!made.import_name.empty() && path == "-") {
    throw UsageError("xml-binding",
                     "the XML Schema of edition 2 is two files, so it needs a file name");
  }
  AtomicFile file(path);
  file.write(made.text);
  if (!made.import_name.empty()) {
    write_file(path.parent_path() / made.import_name, made.import_text);
  }
  file.commit();
}

} // namespace expressdb::part28
