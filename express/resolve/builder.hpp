#pragma once

#include "express/resolve/body_compiler.hpp"

#include <functional>
#include <map>

namespace expressdb::express {

/// What a declaration brings with it into a schema that interfaces it (ISO 10303-11, 11.4).
struct Dependencies {
  std::vector<DeclaredId> needs{};
  /// Of a global rule or subtype constraint: it comes along once all of these are there.
  std::vector<DeclaredId> follows{};
};

/// Makes the dictionary of the first schema of some scopes, from the chosen declarations.
class DictionaryBuilder final : private Names {
public:
  /// `chosen` must hold all that its members need, in the order they are to be numbered.
  DictionaryBuilder(const Scopes& scopes, std::vector<DeclaredId> chosen, Reporter& reporter);

  /// Of no use if there were errors.
  [[nodiscard]] Schema& schema() { return schema_; }
  /// By `DeclaredId`.
  [[nodiscard]] const std::vector<Dependencies>& dependencies() const { return dependencies_; }

private:
  struct PendingBounds {
    TypeId type = no_id;
    Syntax lower;
    Syntax upper;
  };
  using Step = void (DictionaryBuilder::*)(Syntax, std::uint32_t id);

  // builder.cpp
  void number_declarations();
  Declaration& add_declaration(DeclaredId declared);
  void each(Kind kind, Step step);
  void cut_cycles(Kind kind, const std::vector<std::vector<DeclaredId>>& edges,
                  std::string_view verb, const std::function<void(std::uint32_t id)>& cut);
  void describe_schema();
  void list_interfaced_names(std::uint32_t schema);
  void apply_tagged_remarks(const FileSyntax& tree);
  std::string* remark_target(std::span<const std::string_view> path, std::uint32_t schema);
  void report(Problem problem, Syntax place, std::string message, std::string note = {},
              Syntax related = {});
  void check_name(Syntax name);

  // lookup.cpp
  Meaning find(std::string_view name) override;
  std::optional<DefinedTypeId> find_item(std::string_view name) override;
  void suggest(Suggester& suggester) override;
  std::string interface_hint(std::string_view name) override;
  Standing standing_of_schema(std::string_view name) override;
  Meaning find_in_schema(std::string_view schema, std::string_view name) override;
  /// Like `find`, without making the declaration needed. Its id is `no_id` if it is not chosen.
  Meaning peek(std::string_view name);
  /// The declaration of that kind, or `no_id` after reporting why there is none.
  DeclaredId find_declared(Syntax name, Kind kind, Problem if_unknown);
  EntityId need_entity(Syntax name, Problem if_unknown);
  void report_unusable(Syntax name, std::initializer_list<Kind> kinds, Problem if_unknown);

  // types.cpp
  void define_types();
  void define_type(Syntax syntax, DefinedTypeId id);
  void define_choices(Syntax syntax, DefinedTypeId id);
  void merge_extensions();
  TypeId type(Syntax syntax, unsigned depth = 0);
  TypeId named_type(Syntax name);
  TypeId aggregate_type(Syntax syntax, TypeId elements);
  TypeId plain_type(TypeKind kind, std::uint32_t target = no_id);
  TypeId add_type(Type added, Syntax lower = {}, Syntax upper = {});
  void compile_bounds(BodyCompiler& compiler);

  // entities.cpp
  void define_supertypes(Syntax syntax, EntityId id);
  void define_attributes(Syntax syntax, EntityId id);
  void add_attribute(Syntax declaration, Syntax name, Attribute attribute);
  void resolve_redeclarations(EntityId id);
  void check_redeclaration(const Attribute& attribute, AttributeId earlier, Syntax place);
  std::optional<Member> inherited_member(Syntax inherited, EntityId id, Problem problem);
  std::optional<Member> named_member(Syntax name, EntityId id, Problem problem);
  void resolve_inverse(Syntax syntax, AttributeId id);
  void resolve_unique_rules(Syntax syntax, EntityId id);
  [[nodiscard]] bool has_unknown_supertype(EntityId id) const;

  // constraints.cpp
  void define_supertype_clause(Syntax syntax, EntityId id);
  void define_constraint(Syntax syntax, std::uint32_t id);
  std::optional<SupertypeExpression> supertype_expression(Syntax syntax, EntityId supertype);
  EntityId constrained_subtype(Syntax name, EntityId supertype);

  // algorithms.cpp
  void define_signature(Syntax syntax, AlgorithmId id);
  void define_constant(Syntax syntax, ConstantId id);
  void compile_constant(Syntax syntax, ConstantId id);
  void compile_type_rules(Syntax syntax, DefinedTypeId id);
  void compile_entity_rules(Syntax syntax, EntityId id);
  void compile_algorithm(Syntax syntax, AlgorithmId id);
  void compile_constant_bounds(Syntax syntax, ConstantId id);
  void compile_where_rules(Syntax declaration, BodyCompiler& compiler,
                           std::vector<WhereRule>& rules);

  const Scopes& scopes_;
  std::vector<DeclaredId> chosen_;
  Reporter& reporter_;
  Schema schema_;
  CodeTarget target_{schema_, schema_.code, reporter_};
  TypeFacts& facts_ = target_.facts;
  /// The declaration being worked on.
  DeclaredId current_ = no_id;

  /// By `DeclaredId`.
  std::vector<std::uint32_t> ids_;
  std::vector<Dependencies> dependencies_;
  std::vector<std::vector<PendingBounds>> pending_bounds_;
  /// The direct supertypes, or the type that is extended.
  std::vector<std::vector<DeclaredId>> bases_;

  /// By `AttributeId`: the `attribute_name`, and the declaration around it.
  std::vector<Syntax> attribute_names_;
  std::vector<Syntax> attribute_declarations_;
  /// By `EntityId`.
  std::vector<Syntax> entity_declarations_;
  /// The entities with a supertype that was not found.
  std::vector<EntityId> orphans_;
  std::map<std::pair<TypeKind, std::uint32_t>, TypeId> plain_types_;
  NameMap<TypeId> assumed_types_;
};

} // namespace expressdb::express
