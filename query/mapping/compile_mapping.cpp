#include "query/mapping/compile_mapping.hpp"

#include "core/text/text.hpp"
#include "express/query_expression.hpp"
#include "query/mapping/mapping_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

namespace expressdb::migration {
namespace {

using express::Token;

/// The stored attributes that instances of an entity may have: also those of its subtypes.
std::vector<const Attribute*> attributes_within(const Schema& schema, EntityId entity) {
  std::vector<const Attribute*> found;
  if (entity == no_id) {
    return found;
  }
  for (const Member member : schema.slots(entity)) {
    found.push_back(&schema.attributes[member.effective]);
  }
  for (const Attribute& attribute : schema.attributes) {
    if (attribute.owner != entity && schema.is_kind_of(attribute.owner, entity)) {
      found.push_back(&attribute);
    }
  }
  std::erase_if(found, [](const Attribute* each) { return each->kind != AttributeKind::stored; });
  return found;
}

std::vector<AttributeId> attributes_of_self(const Code& code) {
  std::vector<AttributeId> read;
  for (const Node& node : code.nodes) {
    if (node.op != Op::attribute) {
      continue;
    }
    const Node* owner = &code.nodes[code.operands_of(node).front()];
    owner = owner->op == Op::group ? &code.nodes[code.operands_of(*owner).front()] : owner;
    if (owner->op == Op::self) {
      read.push_back(node.id());
    }
  }
  return read;
}

class MappingCompiler {
public:
  MappingCompiler(const std::string& name, std::string_view bytes, const Schema& from,
                  const Schema& to, Misfits misfits)
      : text_(name, bytes), from_(from), to_(to), misfits_(misfits) {
    if (const std::string declarations = text_.declarations(); !declarations.empty()) {
      mapping_.scope = express::with_functions(from, declarations, name);
    }
  }

  Mapping run() && {
    while (!text_.is_at_end()) {
      if (text_.take("ENTITY")) {
        entity_rule();
      } else if (text_.take("TYPE")) {
        type_rule();
      } else if (!text_.skip_declaration()) {
        text_.fail("ENTITY, TYPE, FUNCTION or CONSTANT");
      }
    }
    if (misfits_ == Misfits::refuse && !text_.mistakes().empty()) {
      throw InputError(text_.mistakes());
    }
    return std::move(mapping_);
  }

private:
  static constexpr int max_depth = 100;

  /// The attributes that an assignment may name, and what has them.
  struct Targets {
    std::string owner{};
    std::vector<const Attribute*> attributes{};
  };

  /// The position of the declaration whose name comes next, or `no_id`.
  template <class Declarations>
  std::uint32_t take_declared(const Declarations& all, const std::string& owner,
                              std::string_view kind, const char* code) {
    const Token& token = text_.take_name(fmt::format("the name of the {}", kind));
    Suggester suggester(text_.text_of(token));
    for (std::uint32_t at = 0; at < all.size(); ++at) {
      if (equal_ignoring_case(name_of(all[at]), text_.text_of(token))) {
        return at;
      }
    }
    for (const auto& each : all) {
      suggester.consider(name_of(each));
    }
    // With no owner, that has been reported already.
    if (!owner.empty()) {
      text_.report(
          token, code,
          fmt::format("{} has no {} '{}'{}", owner, kind, text_.text_of(token), suggester.hint()));
    }
    return no_id;
  }
  static std::string_view name_of(const Declaration& declared) { return declared.name; }
  static std::string_view name_of(const Attribute* attribute) { return attribute->name; }
  static std::string_view name_of(const std::string& item) { return item; }

  EntityId take_entity(const Schema& schema, std::string_view side) {
    return take_declared(schema.entities, fmt::format("the {} schema {}", side, schema.name),
                         "entity", "undefined-name");
  }

  EntityId take_instantiable() {
    const Token& token = text_.next();
    const EntityId entity = take_entity(to_, "new");
    if (entity != no_id && to_.entities[entity].is_abstract) {
      text_.report(token, "abstract-entity",
                   to_.entities[entity].name + " is abstract: name one of its subtypes");
    }
    return entity;
  }

  const Attribute* take_attribute(const Targets& targets) {
    const std::uint32_t at =
        take_declared(targets.attributes, targets.owner, "attribute", "undefined-attribute");
    return at == no_id ? nullptr : targets.attributes[at];
  }

  [[nodiscard]] static Targets targets_of(const Schema& schema, EntityId entity,
                                          std::string_view side) {
    return entity == no_id ? Targets()
                           : Targets{fmt::format("the {} {}", side, schema.entities[entity].name),
                                     attributes_within(schema, entity)};
  }

  /// The entity itself in the new schema, or else the nearest supertype that is there.
  [[nodiscard]] EntityId counterpart(EntityId entity) const {
    for (const EntityId each : std::views::reverse(from_.entities[entity].lineage)) {
      if (const EntityId found = to_.find_entity(from_.entities[each].name); found != no_id) {
        return found;
      }
    }
    return no_id;
  }

  void entity_rule() {
    const std::size_t mistakes = text_.mistakes().size();
    const Token& name = text_.next();
    rule_ = {.entity = take_entity(from_, "old")};
    if (text_.take("AS")) {
      rule_.becomes_supertype = text_.take("SUPERTYPE");
      rule_.target = rule_.becomes_supertype ? no_id : take_instantiable();
    }
    text_.expect(";");
    const bool is_sound = text_.mistakes().size() == mistakes;
    old_ = targets_of(from_, rule_.entity, "old");
    const EntityId target = !is_sound               ? no_id
                            : rule_.target != no_id ? rule_.target
                                                    : counterpart(rule_.entity);
    if (is_sound && rule_.becomes_supertype && target == no_id) {
      text_.report(name, "undefined-name",
                   fmt::format("the new schema {} has no supertype of {}", to_.name,
                               from_.entities[rule_.entity].name));
    }
    Targets targets = targets_of(to_, target, "new");
    if (is_sound && target == no_id) {
      targets.owner = fmt::format("the new schema {} lacks {}, and so", to_.name,
                                  from_.entities[rule_.entity].name);
    }
    rule_.statements = statements(targets, 0);
    text_.expect("END_ENTITY");
    text_.expect(";");
    if (is_sound) {
      mapping_.entities.push_back(std::move(rule_));
    }
  }

  std::vector<Statement> statements(const Targets& targets, int depth) {
    std::vector<Statement> all;
    while (!text_.is_at("END_ENTITY") && !text_.is_at("END_IF") && !text_.is_at("ELSE")) {
      const std::size_t mistakes = text_.mistakes().size();
      // An attribute may be called like one of these words.
      const bool is_assignment = text_.is_at(":=", 1);
      if (text_.take("IF")) {
        conditional(all, targets, depth + 1);
      } else if (!is_assignment && depth == 0 && text_.take("UNWRAP")) {
        Source value = source(nullptr, depth);
        rule_.unwrapped =
            text_.mistakes().size() == mistakes ? std::optional(std::move(value)) : std::nullopt;
      } else if (!is_assignment && text_.take("DROP")) {
        drop(all, depth);
      } else if (Statement statement = assignment(targets, depth);
                 text_.mistakes().size() == mistakes) {
        all.push_back(std::move(statement));
      }
      text_.expect(";");
    }
    return all;
  }

  void conditional(std::vector<Statement>& all, const Targets& targets, int depth) {
    if (depth > max_depth) {
      text_.fail("fewer statements within one another");
    }
    const std::size_t mistakes = text_.mistakes().size();
    Statement statement{Statement::Kind::if_true};
    if (text_.is_at("THEN", 2) && text_.take("LOST")) {
      const Attribute* attribute = take_attribute(old_);
      statement = {Statement::Kind::if_lost, attribute != nullptr ? attribute->name : ""};
    } else {
      statement.source = expression();
    }
    const bool is_sound = text_.mistakes().size() == mistakes;
    text_.expect("THEN");
    statement.then = statements(targets, depth);
    if (text_.take("ELSE")) {
      statement.otherwise = statements(targets, depth);
    }
    text_.expect("END_IF");
    if (is_sound) {
      all.push_back(std::move(statement));
    }
  }

  void drop(std::vector<Statement>& all, int depth) {
    if (depth == 0 && text_.is_at(";")) {
      rule_.drop_conditions.push_back({.constant = true});
    } else if (depth == 0 && text_.take("IF")) {
      if (text_.is_at(";", 1) && text_.take("EMPTIED")) {
        rule_.is_dropped_if_emptied = true;
      } else {
        rule_.drop_conditions.push_back(expression());
      }
    } else {
      do {
        if (const Attribute* attribute = take_attribute(old_)) {
          all.push_back({Statement::Kind::drop_attribute, attribute->name});
        }
      } while (text_.take(","));
    }
  }

  Statement assignment(const Targets& targets, int depth) {
    Statement statement;
    if (!text_.is_at(":=", 1)) {
      statement.kind = text_.take("DEFAULT") ? Statement::Kind::assign_default
                       : text_.take("ADD")   ? Statement::Kind::add
                                             : Statement::Kind::assign;
    }
    const Token& name = text_.next();
    const Attribute* attribute = take_attribute(targets);
    text_.expect(":=");
    statement.source = source(attribute, depth);
    if (attribute != nullptr) {
      statement.attribute = attribute->name;
      if (statement.kind == Statement::Kind::add && !to_.resolve(attribute->type).is_aggregate()) {
        text_.report(name, "type-mismatch",
                     fmt::format("ADD needs an aggregate, and {} is {}", attribute->name,
                                 to_.describe(attribute->type)));
      }
    }
    return statement;
  }

  /// `target` is null if it is not known.
  Source source(const Attribute* target, int depth) {
    const std::string_view word = text_.text_of(text_.next());
    if (text_.next(1).kind == express::TokenKind::name && text_.take("NEW")) {
      return new_instance(depth + 1);
    }
    const bool is_alone = text_.next().kind == express::TokenKind::name &&
                          (text_.is_at(";", 1) || text_.is_at(",", 1) || text_.is_at(")", 1));
    const auto is_word = [&](const auto& each) { return equal_ignoring_case(name_of(each), word); };
    if (is_alone && std::ranges::any_of(old_.attributes, is_word)) {
      return {.kind = Source::Kind::attribute, .name = take_attribute(old_)->name};
    }
    const Type* type = target != nullptr ? &to_.resolve(target->type) : nullptr;
    if (is_alone && type != nullptr && type->kind == TypeKind::enumeration && !is_computed(word)) {
      const DefinedType& enumeration = to_.defined_types[type->target];
      take_declared(enumeration.items, enumeration.name, "item", "undefined-item");
      return {.constant = Value::enumeration(word)};
    }
    if (text_.is_at("(", 1) && to_.find_defined_type(word) != no_id && depth < max_depth) {
      text_.take_name("a type");
      text_.expect("(");
      Source named = source(nullptr, depth + 1);
      text_.expect(")");
      named.type_name = to_upper(word);
      return named;
    }
    return expression();
  }

  /// Whether it names a constant, or a derived or inverse attribute.
  [[nodiscard]] bool is_computed(std::string_view word) const {
    const auto is_word = [&](const auto& each) { return equal_ignoring_case(each.name, word); };
    return std::ranges::any_of(scope().constants, is_word) ||
           (rule_.entity != no_id &&
            std::ranges::any_of(from_.members(rule_.entity), [&](Member member) {
              return is_word(from_.attributes[member.effective]);
            }));
  }

  Source new_instance(int depth) {
    if (depth > max_depth) {
      text_.fail("fewer instances within one another");
    }
    Source made{.kind = Source::Kind::new_instance, .entity = take_instantiable()};
    const Targets targets = targets_of(to_, made.entity, "new");
    text_.expect("(");
    std::vector<Statement> assignments;
    while (!text_.take(")")) {
      if (!assignments.empty()) {
        text_.expect(",");
      }
      assignments.push_back(assignment(targets, depth));
    }
    made.statements = std::make_shared<const std::vector<Statement>>(std::move(assignments));
    return made;
  }

  [[nodiscard]] const Schema& scope() const { return mapping_.scope ? *mapping_.scope : from_; }

  Source expression() {
    std::optional<CompiledExpression> compiled = text_.take_expression(scope(), rule_.entity);
    if (!compiled) {
      return {};
    }
    std::vector<AttributeId> reads = attributes_of_self(compiled->code);
    return {.kind = Source::Kind::expression,
            .expression = std::move(*compiled),
            .reads = std::move(reads),
            .entity = rule_.entity};
  }

  void type_rule() {
    const auto take_type = [&](const Schema& schema, std::string_view side) {
      return take_declared(schema.defined_types, fmt::format("the {} schema {}", side, schema.name),
                           "type", "unknown-type");
    };
    const Token& name = text_.next();
    const DefinedTypeId old = take_type(from_, "old");
    const bool is_renamed = text_.take("AS");
    TypeRule rule{is_renamed     ? take_type(to_, "new")
                  : old != no_id ? to_.find_defined_type(from_.defined_types[old].name)
                                 : no_id};
    if (old != no_id && !is_renamed && rule.target == no_id) {
      text_.report(name, "unknown-type",
                   fmt::format("the new schema {} has no type {}: say with AS what it becomes",
                               to_.name, from_.defined_types[old].name));
    }
    text_.expect(";");
    const DefinedType none;
    const DefinedType& before = old != no_id ? from_.defined_types[old] : none;
    const DefinedType& after = rule.target != no_id ? to_.defined_types[rule.target] : none;
    while (!text_.take("END_TYPE")) {
      const bool is_rest = text_.take("OTHERWISE");
      const std::uint32_t item =
          is_rest ? no_id : take_declared(before.items, before.name, "item", "undefined-item");
      text_.expect("AS");
      const std::uint32_t target = take_declared(after.items, after.name, "item", "undefined-item");
      text_.expect(";");
      if (target != no_id && (is_rest || item != no_id)) {
        (is_rest ? rule.other_items : rule.items[to_upper(before.items[item])]) =
            after.items[target];
      }
    }
    text_.expect(";");
    if (old != no_id && rule.target != no_id && !mapping_.types.emplace(old, rule).second) {
      text_.report(name, "duplicate-declaration", before.name + " is mapped twice");
    }
  }

  MappingText text_;
  const Schema& from_;
  const Schema& to_;
  Misfits misfits_;
  Mapping mapping_;
  EntityRule rule_;
  /// Of the rule's entity in the old schema.
  Targets old_;
};

} // namespace

Mapping compile_mapping(const std::string& name, std::string_view bytes, const Schema& from,
                        const Schema& to, Misfits misfits) {
  return MappingCompiler(name, bytes, from, to, misfits).run();
}

} // namespace expressdb::migration
