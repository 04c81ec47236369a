#pragma once

#include "express/query_expression.hpp"
#include "express/resolve/builtins.hpp"
#include "express/resolve/scopes.hpp"

namespace expressdb::express {

struct Meaning {
  Kind kind = Kind::none;
  /// In the dictionary's table for that kind.
  std::uint32_t id = no_id;
};

/// The declarations that an expression can name.
class Names {
public:
  virtual ~Names() = default;
  virtual Meaning find(std::string_view name) = 0;
  /// The type of an enumeration item, `no_id` if that is not certain; nothing if it is no item.
  virtual std::optional<DefinedTypeId> find_item(std::string_view name) = 0;
  virtual void suggest(Suggester& suggester) = 0;
  /// How to make the name visible, if another schema has it.
  virtual std::string interface_hint(std::string_view /*name*/) { return {}; }

  enum class Standing : std::uint8_t { at_hand, unknown, absent };
  /// Of the schema that a string names. It is `absent` only if no other could be used with these.
  virtual Standing standing_of_schema(std::string_view /*name*/) { return Standing::unknown; }
  /// What the name means in a schema that is at hand, without making the declaration needed.
  virtual Meaning find_in_schema(std::string_view /*schema*/, std::string_view /*name*/) {
    return {};
  }
};

/// What all the expressions of one dictionary share.
struct CodeTarget {
  const Schema& schema;
  Code& code;
  Reporter& reporter;
  TypeFacts facts{schema};
  std::unordered_map<std::string, std::uint32_t> text_ids{};
};

/// Turns the expressions and statements of one declaration into `Code`, and checks their types.
/// What cannot be resolved becomes `?` and a defect.
class BodyCompiler {
public:
  BodyCompiler(CodeTarget& target, Names& names);

  void set_self(StaticType type, bool with_attributes);
  void enter_algorithm(AlgorithmId algorithm);
  /// Allows what only a query may hold.
  void enter_query(std::span<const OuterFunction> functions);
  /// Takes the next slot of the frame.
  std::uint32_t add_variable(std::string_view name, StaticType type);

  /// `role` names the place in messages: "a WHERE rule".
  Expression compile_expression(Syntax syntax, Expected expected, std::string_view role);
  /// As `compile_expression`, for a block of statements.
  Expression compile_block(Syntax syntax);

private:
  struct Typed {
    NodeId node = no_id;
    StaticType type{};
  };
  struct Local {
    std::string_view name;
    std::uint32_t slot = 0;
    StaticType type{};
  };

  // body_compiler.cpp
  Expression finish(Syntax syntax, NodeId first, NodeId root);
  NodeId emit(Op op, std::int64_t value = 0, std::initializer_list<NodeId> operands = {});
  std::uint32_t text_id(std::string text);
  Typed defect(Problem problem, Syntax place, std::string message);
  void warn(Problem problem, Syntax place, std::string message);
  [[nodiscard]] Family family(const Typed& value) const { return facts_.family(value.type); }
  void require(const Typed& value, Syntax place, Expected expected, std::string_view role);
  NodeId checked(Syntax syntax, Expected expected, std::string_view role);
  /// `?` if it is left out.
  NodeId checked_or_absent(Syntax syntax, Expected expected, std::string_view role);

  // expressions.cpp
  Typed expression(Syntax syntax);
  Typed operations(Syntax syntax);
  StaticType operation_type(Op op, const Typed& left, Syntax left_syntax, const Typed& right,
                            Syntax right_syntax);
  void check_comparable(StaticType left, StaticType right, Syntax right_syntax);
  Typed unary(Syntax syntax);
  Typed literal(Syntax syntax);
  Typed aggregate_value(Syntax syntax);
  Typed interval(Syntax syntax);
  Typed query(Syntax syntax);

  // references.cpp
  Typed primary(Syntax syntax);
  std::optional<Typed> variable(std::string_view name);
  std::optional<Typed> own_attribute(Syntax name);
  std::optional<Typed> qualified_item(Syntax name);
  Typed item(std::string_view name, DefinedTypeId type);
  Typed plain_name(Syntax name);
  Typed undefined(Syntax name, std::string_view what);
  Typed call(Syntax name, Syntax arguments, bool as_statement);
  Typed apply(Syntax name, Syntax arguments, std::span<const Expected> parameters, Node node,
              StaticType result);
  Typed qualified(Typed base, Syntax qualifier);
  Typed attribute(const Typed& base, Syntax name);
  Typed member(const Typed& base, Syntax name, const MemberMatch& match);
  Typed group(const Typed& base, Syntax name);
  Typed indexed(const Typed& base, Syntax qualifier);

  // query_forms.cpp
  /// Spells the names of types or roles in a literal in full.
  void complete_names(NodeId id, Syntax place, bool is_role, Problem if_unknown);
  /// Likewise, if `other` is TYPEOF or ROLESOF.
  void complete_names_beside(NodeId names, NodeId other, Syntax place);
  Typed type_test(Syntax name, Syntax arguments);
  std::optional<Typed> outer_call(Syntax name, Syntax arguments, NodeId self = no_id);
  Typed through_elements(const Typed& base, Syntax qualifier);

  // type_strings.cpp
  /// What the place of a string expects it to name.
  enum class Naming : std::uint8_t { perhaps_anything, type, role };
  /// Warns of each constant string, also in an aggregate initializer, that names nothing.
  void check_type_strings(NodeId id, Syntax place, Naming naming);
  /// Likewise, for the operand of an operator whose other operand is `other`.
  void check_type_strings_beside(NodeId id, Syntax place, NodeId other);
  /// Why a qualified name names nothing; empty if it does.
  std::string fault_of_name(std::string_view name, Naming naming);

  // statements.cpp
  NodeId block(Syntax syntax);
  NodeId statement(Syntax syntax);
  NodeId assignment_or_call(Syntax syntax);
  NodeId case_statement(Syntax syntax);
  NodeId repeat_statement(Syntax syntax);
  NodeId alias_statement(Syntax syntax);
  NodeId return_statement(Syntax syntax);

  CodeTarget& target_;
  const Schema& schema_;
  TypeFacts& facts_;
  Names& names_;
  std::optional<StaticType> self_;
  bool attributes_in_scope_ = false;
  bool is_query_ = false;
  std::span<const OuterFunction> functions_;
  AlgorithmId algorithm_ = no_id;
  std::vector<Local> locals_;
  std::uint32_t frame_size_ = 0;
  unsigned loop_depth_ = 0;
  std::string defect_;
  /// Where the elements of aggregate initializers stand.
  std::unordered_map<NodeId, Syntax> element_places_;
};

} // namespace expressdb::express
