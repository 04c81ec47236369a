#include "core/dictionary/schema_layout.hpp"
#include "core/text/text.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace expressdb {
namespace {

constexpr unsigned max_declaration_depth = 500;

void require_sound(bool condition, std::string_view problem) {
  if (!condition) {
    throw InputError("bad-dictionary", fmt::format("the schema's dictionary {}", problem));
  }
}

void require_in(std::uint32_t id, const auto& table) {
  require_sound(id < table.size(), "refers to something that it does not hold");
}

void require_all_in(const std::vector<std::uint32_t>& ids, const auto& table) {
  for (const std::uint32_t id : ids) {
    require_in(id, table);
  }
}

void check_types(const Schema& schema) {
  for (const DefinedType& type : schema.defined_types) {
    require_in(type.underlying, schema.types);
    require_all_in(type.alternatives, schema.types);
  }
  for (const Type& type : schema.types) {
    require_sound(type.kind <= TypeKind::generic_entity, "has an unknown kind of type");
    if (type.kind == TypeKind::entity) {
      require_in(type.target, schema.entities);
    } else if (type.is_aggregate()) {
      require_in(type.target, schema.types);
    } else if (type.kind >= TypeKind::defined && type.kind <= TypeKind::select) {
      require_in(type.target, schema.defined_types);
    }
  }
  for (const Type& start : schema.types) {
    unsigned depth = 0;
    for (const Type* type = &start; type->is_aggregate(); type = &schema.types[type->target]) {
      require_sound(++depth <= max_declaration_depth, "nests aggregates without end");
    }
    for (const Type* type = &start; type->kind == TypeKind::defined;
         type = &schema.types[schema.defined_types[type->target].underlying]) {
      require_sound(++depth <= max_declaration_depth, "defines a type by itself");
    }
  }
}

void check_entities(const Schema& schema) {
  for (const Entity& entity : schema.entities) {
    require_all_in(entity.supertypes, schema.entities);
    require_all_in(entity.attributes, schema.attributes);
    for (const UniqueRule& rule : entity.unique_rules) {
      require_all_in(rule.attributes, schema.attributes);
    }
  }
  for (const Attribute& attribute : schema.attributes) {
    require_in(attribute.owner, schema.entities);
    require_in(attribute.type, schema.types);
    for (const AttributeId other : {attribute.redeclares, attribute.inverts}) {
      if (other != no_id) {
        require_in(other, schema.attributes);
      }
    }
  }
}

void check_code(const Code& code) {
  for (NodeId id = 0; id < code.nodes.size(); ++id) {
    const Node& node = code.nodes[id];
    require_sound(std::uint64_t{node.first_operand} + node.operand_count <= code.operands.size() &&
                      std::ranges::all_of(code.operands_of(node),
                                          [&](NodeId operand) { return operand < id; }),
                  "has a broken rule body");
  }
}

const std::vector<EntityId>& fill_lineage(Schema& schema, EntityId id, unsigned depth) {
  require_sound(depth <= max_declaration_depth, "makes an entity its own supertype");
  Entity& entity = schema.entities[id];
  if (entity.lineage.empty()) {
    std::vector<EntityId> lineage;
    for (const EntityId supertype : entity.supertypes) {
      for (const EntityId ancestor : fill_lineage(schema, supertype, depth + 1)) {
        if (std::ranges::find(lineage, ancestor) == lineage.end()) {
          lineage.push_back(ancestor);
        }
      }
    }
    lineage.push_back(id);
    entity.lineage = std::move(lineage);
  }
  return entity.lineage;
}

void sort_unique(std::vector<std::uint32_t>& ids) {
  std::ranges::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
}

void fill_selectable(Schema& schema, DefinedTypeId id) {
  std::vector<EntityId> entities;
  std::vector<DefinedTypeId> types;
  std::vector<DefinedTypeId> selects{id};
  for (std::size_t next = 0; next < selects.size(); ++next) {
    for (const TypeId alternative : schema.defined_types[selects[next]].alternatives) {
      const Type& resolved = schema.resolve(alternative);
      if (resolved.kind == TypeKind::entity) {
        entities.push_back(resolved.target);
      } else if (resolved.kind != TypeKind::select) {
        require_sound(schema.types[alternative].kind == TypeKind::defined, "has a broken select");
        types.push_back(schema.types[alternative].target);
      } else if (std::ranges::find(selects, resolved.target) == selects.end()) {
        selects.push_back(resolved.target);
      }
    }
  }
  sort_unique(entities);
  sort_unique(types);
  schema.defined_types[id].selectable_entities = std::move(entities);
  schema.defined_types[id].selectable_types = std::move(types);
}

template <class Declared>
std::unordered_map<std::string, std::uint32_t> index_by_name(const std::vector<Declared>& table) {
  std::unordered_map<std::string, std::uint32_t> index(table.size());
  for (std::uint32_t id = 0; id < table.size(); ++id) {
    index.emplace(to_upper(table[id].name), id);
  }
  return index;
}

} // namespace

void link(Schema& schema) {
  check_types(schema);
  check_entities(schema);
  check_code(schema.code);
  for (Entity& entity : schema.entities) {
    entity.lineage.clear();
    entity.subtypes.clear();
  }
  for (EntityId id = 0; id < schema.entities.size(); ++id) {
    fill_lineage(schema, id, 0);
    for (const EntityId supertype : schema.entities[id].supertypes) {
      schema.entities[supertype].subtypes.push_back(id);
    }
  }
  for (DefinedTypeId id = 0; id < schema.defined_types.size(); ++id) {
    fill_selectable(schema, id);
  }
  schema.entity_index = index_by_name(schema.entities);
  schema.defined_type_index = index_by_name(schema.defined_types);
  schema.fingerprint = layout_fingerprint(schema);
}

} // namespace expressdb
