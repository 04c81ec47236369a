// The stored form of a dictionary. Databases hold it, so a change here needs a new
// `image_version` beside the old one.
#include "core/dictionary/archive.hpp"

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/core/schema.hpp>

namespace expressdb {

void fields(auto& archive, Is<Node> auto& node) {
  archive(node.op, node.first_operand, node.operand_count, node.value);
}
void fields(auto& archive, Is<Expression> auto& expression) {
  archive(expression.root, expression.frame_size, expression.text, expression.defect);
}
void fields(auto& archive, Is<Bound> auto& bound) {
  archive(bound.value, bound.expression);
}
void fields(auto& archive, Is<Type> auto& type) {
  archive(type.kind, type.target, type.lower, type.upper, type.fixed, type.unique,
          type.optional_elements, type.label);
}
void fields(auto& archive, Is<WhereRule> auto& rule) {
  archive(rule.label, rule.condition);
}
void fields(auto& archive, Is<DefinedType> auto& type) {
  archive(type.name, type.origin, type.remark, type.underlying, type.items, type.alternatives,
          type.extensible, type.generic_entity, type.based_on, type.where_rules);
}
void fields(auto& archive, Is<Attribute> auto& attribute) {
  archive(attribute.name, attribute.remark, attribute.owner, attribute.kind, attribute.type,
          attribute.optional, attribute.redeclares, attribute.derivation, attribute.inverts);
}
void fields(auto& archive, Is<UniqueRule> auto& rule) {
  archive(rule.label, rule.attributes);
}
void fields(auto& archive, Is<Entity> auto& entity) {
  archive(entity.name, entity.origin, entity.remark, entity.is_abstract, entity.supertypes,
          entity.attributes, entity.unique_rules, entity.where_rules);
}
void fields(auto& archive, Is<SupertypeExpression> auto& expression) {
  archive(expression.kind, expression.entity, expression.operands);
}
void fields(auto& archive, Is<SubtypeConstraint> auto& constraint) {
  archive(constraint.name, constraint.origin, constraint.remark, constraint.supertype,
          constraint.total_over, constraint.expression);
}
void fields(auto& archive, Is<Variable> auto& variable) {
  archive(variable.name, variable.type, variable.by_reference, variable.initial_value);
}
void fields(auto& archive, Is<Algorithm> auto& algorithm) {
  archive(algorithm.name, algorithm.origin, algorithm.remark, algorithm.kind, algorithm.parent,
          algorithm.variables, algorithm.parameter_count, algorithm.frame_size, algorithm.result,
          algorithm.body, algorithm.populations, algorithm.where_rules, algorithm.defect);
}
void fields(auto& archive, Is<Constant> auto& constant) {
  archive(constant.name, constant.origin, constant.remark, constant.type, constant.value);
}
void fields(auto& archive, Is<InterfacedName> auto& interfaced) {
  archive(interfaced.schema, interfaced.name, interfaced.entity, interfaced.defined_type);
}
void fields(auto& archive, Is<SourceFile> auto& source) {
  archive(source.name, source.text);
}
void fields(auto& archive, Is<Schema> auto& schema) {
  archive(schema.name, schema.version, schema.remark, schema.schema_names, schema.types,
          schema.defined_types, schema.entities, schema.attributes, schema.subtype_constraints,
          schema.algorithms, schema.constants, schema.interfaced_names, schema.code.nodes,
          schema.code.operands, schema.code.texts, schema.sources);
}

namespace {

constexpr std::string_view image_magic = "XDBS";
constexpr std::uint8_t image_version = 1;

} // namespace

std::string serialize(const Schema& schema) {
  ArchiveWriter writer;
  writer(schema);
  ByteBuffer image;
  image.append(image_magic);
  image.append_fixed(image_version);
  image.append_fixed(hash_bytes(writer.bytes()));
  image.append(writer.bytes());
  return std::string(image.view());
}

SchemaPtr deserialize_schema(std::string_view image) {
  ByteReader header(image);
  if (header.take(image_magic.size()) != image_magic) {
    throw_damaged("it is not a compiled schema");
  }
  if (header.fixed<std::uint8_t>() > image_version) {
    throw InputError("newer-format", "the schema was compiled by a newer release of ExpressDB");
  }
  const auto checksum = header.fixed<std::uint64_t>();
  if (checksum != hash_bytes(header.rest())) {
    throw_damaged("a compiled schema fails its checksum");
  }
  auto schema = std::make_shared<Schema>();
  ArchiveReader(header.rest())(*schema);
  link(*schema);
  return schema;
}

} // namespace expressdb
