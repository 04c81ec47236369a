#include "harness.hpp"

#include <expressdb/compiler/cpp.hpp>
#include <expressdb/compiler/pictures.hpp>
#include <expressdb/core/code.hpp>
#include <expressdb/core/diagnostics.hpp>
#include <expressdb/core/schema.hpp>
#include <expressdb/core/schema_resolver.hpp>
#include <expressdb/express/library.hpp>
#include <expressdb/iec82045/control.hpp>
#include <expressdb/iec82045/exchange.hpp>
#include <expressdb/iec82045/metadata.hpp>
#include <expressdb/iso29481_2/conversations.hpp>
#include <expressdb/iso29481_3/code.hpp>
#include <expressdb/iso29481_3/idm.hpp>
#include <expressdb/part21/part21.hpp>
#include <expressdb/part28/part28.hpp>
#include <expressdb/query/query.hpp>
#include <expressdb/runtime/diff.hpp>
#include <expressdb/runtime/file_header.hpp>
#include <expressdb/runtime/migrate.hpp>
#include <expressdb/runtime/model.hpp>
#include <expressdb/runtime/query.hpp>
#include <expressdb/runtime/read_options.hpp>
#include <expressdb/runtime/shape.hpp>
#include <expressdb/runtime/validation.hpp>

#include <cstddef>
#include <tuple>

namespace release {
BOOST_AUTO_TEST_SUITE(fields_test)

using namespace expressdb;

// Designated and positional initializers depend on the order of fields, so a struct may gain fields
// only at its end. Each is compared with a struct of its released fields, given as (name, type).

#define EXPAND(...) EXPAND_3(EXPAND_3(EXPAND_3(__VA_ARGS__)))
#define EXPAND_3(...) EXPAND_2(EXPAND_2(EXPAND_2(__VA_ARGS__)))
#define EXPAND_2(...) EXPAND_1(EXPAND_1(EXPAND_1(__VA_ARGS__)))
#define EXPAND_1(...) __VA_ARGS__
#define PARENTHESES ()
#define EACH_AGAIN() EACH_STEP
#define EACH_STEP(macro, first, ...)                                                               \
  macro first __VA_OPT__(EACH_AGAIN PARENTHESES(macro, __VA_ARGS__))
#define EACH(macro, ...) EXPAND(EACH_STEP(macro, __VA_ARGS__))

#define MEMBER(name, ...) std::type_identity_t<__VA_ARGS__> name;
#define ARGUMENT(name, ...) std::declval<__VA_ARGS__>(),
#define SAME_PLACE(name, ...)                                                                      \
  static_assert(std::same_as<decltype(Present::name), __VA_ARGS__> &&                              \
                offsetof(Present, name) == offsetof(Released, name));

#define FIELDS(Struct, ...)                                                                        \
  {                                                                                                \
    using Present = Struct;                                                                        \
    struct Released {                                                                              \
      EACH(MEMBER, __VA_ARGS__)                                                                    \
    };                                                                                             \
    static_assert(std::is_aggregate_v<Present> &&                                                  \
                  sizeof(Present{EACH(ARGUMENT, __VA_ARGS__)}) >= sizeof(Released));               \
    EACH(SAME_PLACE, __VA_ARGS__)                                                                  \
  }

#define DECLARATION_FIELDS(Struct, ...)                                                            \
  {                                                                                                \
    using Present = Struct;                                                                        \
    struct Released : Declaration {                                                                \
      EACH(MEMBER, __VA_ARGS__)                                                                    \
    };                                                                                             \
    static_assert(std::is_aggregate_v<Present> &&                                                  \
                  sizeof(Present{Declaration(), EACH(ARGUMENT, __VA_ARGS__)}) >=                   \
                      sizeof(Released));                                                           \
    EACH(SAME_PLACE, __VA_ARGS__)                                                                  \
  }

BOOST_AUTO_TEST_CASE(dictionary_structs) {
  FIELDS(Node, (op, Op), (first_operand, std::uint32_t), (operand_count, std::uint32_t),
         (value, std::int64_t));
  FIELDS(Code, (nodes, std::vector<Node>), (operands, std::vector<NodeId>),
         (texts, std::vector<std::string>));
  FIELDS(Expression, (root, NodeId), (frame_size, std::uint32_t), (text, std::string),
         (defect, std::string));
  FIELDS(CompiledExpression, (code, Code), (expression, Expression),
         (parameters, std::vector<std::string>));
  FIELDS(Place, (file, std::string), (line, std::uint64_t), (column, std::uint64_t));
  FIELDS(Excerpt, (text, std::string), (offset, std::size_t), (length, std::size_t));
  FIELDS(Note, (message, std::string), (place, Place), (excerpt, Excerpt));
  FIELDS(Diagnostic, (severity, Severity), (code, std::string), (message, std::string),
         (place, Place), (excerpt, Excerpt), (notes, std::vector<Note>), (repeats, std::uint64_t));
  FIELDS(Declaration, (name, std::string), (origin, std::uint32_t), (remark, std::string));
  FIELDS(Bound, (value, std::optional<std::int64_t>), (expression, Expression));
  FIELDS(Type, (kind, TypeKind), (target, std::uint32_t), (lower, Bound), (upper, Bound),
         (fixed, bool), (unique, bool), (optional_elements, bool), (label, std::string));
  FIELDS(WhereRule, (label, std::string), (condition, Expression));
  DECLARATION_FIELDS(
      DefinedType, (underlying, TypeId), (items, std::vector<std::string>),
      (alternatives, std::vector<TypeId>), (extensible, bool), (generic_entity, bool),
      (based_on, DefinedTypeId), (where_rules, std::vector<WhereRule>),
      (selectable_entities, std::vector<EntityId>), (selectable_types, std::vector<DefinedTypeId>));
  FIELDS(Attribute, (name, std::string), (remark, std::string), (owner, EntityId),
         (kind, AttributeKind), (type, TypeId), (optional, bool), (redeclares, AttributeId),
         (derivation, Expression), (inverts, AttributeId));
  FIELDS(Member, (original, AttributeId), (effective, AttributeId));
  FIELDS(UniqueRule, (label, std::string), (attributes, std::vector<AttributeId>));
  DECLARATION_FIELDS(Entity, (is_abstract, bool), (supertypes, std::vector<EntityId>),
                     (attributes, std::vector<AttributeId>),
                     (unique_rules, std::vector<UniqueRule>), (where_rules, std::vector<WhereRule>),
                     (subtypes, std::vector<EntityId>), (lineage, std::vector<EntityId>));
  FIELDS(SupertypeExpression, (kind, SupertypeExpression::Kind), (entity, EntityId),
         (operands, std::vector<SupertypeExpression>));
  DECLARATION_FIELDS(SubtypeConstraint, (supertype, EntityId), (total_over, std::vector<EntityId>),
                     (expression, SupertypeExpression));
  FIELDS(Variable, (name, std::string), (type, TypeId), (by_reference, bool),
         (initial_value, NodeId));
  DECLARATION_FIELDS(Algorithm, (kind, AlgorithmKind), (parent, AlgorithmId),
                     (variables, std::vector<Variable>), (parameter_count, std::uint32_t),
                     (frame_size, std::uint32_t), (result, TypeId), (body, NodeId),
                     (populations, std::vector<EntityId>), (where_rules, std::vector<WhereRule>),
                     (defect, std::string));
  DECLARATION_FIELDS(Constant, (type, TypeId), (value, Expression));
  FIELDS(InterfacedName, (schema, std::uint32_t), (name, std::string), (entity, EntityId),
         (defined_type, DefinedTypeId));
  FIELDS(SourceFile, (name, std::string), (text, std::string));
  FIELDS(Schema, (name, std::string), (version, std::string), (remark, std::string),
         (schema_names, std::vector<std::string>), (types, std::vector<Type>),
         (defined_types, std::vector<DefinedType>), (entities, std::vector<Entity>),
         (attributes, std::vector<Attribute>),
         (subtype_constraints, std::vector<SubtypeConstraint>),
         (algorithms, std::vector<Algorithm>), (constants, std::vector<Constant>),
         (interfaced_names, std::vector<InterfacedName>), (code, Code),
         (sources, std::vector<SourceFile>), (fingerprint, std::uint64_t),
         (entity_index, std::unordered_map<std::string, EntityId>),
         (defined_type_index, std::unordered_map<std::string, DefinedTypeId>));
  FIELDS(EntityUse, (name, std::string), (attribute_count, std::optional<std::size_t>),
         (attributes, std::vector<std::string>));
  FIELDS(SchemaRequest, (names, std::vector<std::string>),
         (sample, std::function<std::vector<EntityUse>()>), (place, Place));

  static_assert(
      std::same_as<
          std::tuple<NodeId, TypeId, DefinedTypeId, EntityId, AttributeId, AlgorithmId, ConstantId>,
          std::tuple<std::uint32_t, std::uint32_t, std::uint32_t, std::uint32_t, std::uint32_t,
                     std::uint32_t, std::uint32_t>>);
  static_assert(std::same_as<SchemaPtr, std::shared_ptr<const Schema>> && no_id == 0xFFFF'FFFF);
  static_assert(
      std::same_as<SchemaResolver, std::function<SchemaPtr(const SchemaRequest&, Diagnostics&)>>);
  CHECK(Diagnostic().severity == Severity::error && Excerpt().length == 1 && Place().line == 0);
  CHECK(Node().op == Op::indeterminate && Expression().root == no_id &&
        Type().kind == TypeKind::generic);
  CHECK(Attribute().kind == AttributeKind::stored && Attribute().redeclares == no_id &&
        !Attribute().optional);
  CHECK(Algorithm().kind == AlgorithmKind::function &&
        SupertypeExpression().kind == SupertypeExpression::Kind::and_or);
}

BOOST_AUTO_TEST_CASE(library_structs) {
  FIELDS(express::SchemaSummary, (name, std::string), (entities, std::size_t), (types, std::size_t),
         (functions, std::size_t), (rules, std::size_t));
  FIELDS(express::CheckReport, (schemas, std::vector<express::SchemaSummary>),
         (diagnostics, std::vector<Diagnostic>));
  FIELDS(express::LibraryEntry, (name, std::string), (alias, std::string),
         (file, std::filesystem::path));
  FIELDS(express::LibraryFolders, (added, std::filesystem::path),
         (search_path, std::vector<std::filesystem::path>), (cache, std::filesystem::path));
  FIELDS(compiler::CppFiles, (stem, std::string), (header, std::string), (source, std::string));
  FIELDS(compiler::DiagramOptions, (entities, std::vector<std::string>), (depth, std::size_t));
  FIELDS(ChangedAttribute, (name, std::string), (before, Value), (after, Value));
  FIELDS(ChangedInstance, (before, Instance), (after, Instance),
         (attributes, std::vector<ChangedAttribute>));
  FIELDS(Difference, (removed, Extent<Instance>), (added, Extent<Instance>),
         (changed, std::vector<ChangedInstance>));
  FIELDS(HeaderEntry, (name, std::string), (values, std::vector<Value>), (line, std::uint64_t));
  FIELDS(Anchor, (name, std::string), (value, Value), (tags, std::vector<HeaderEntry>));
  FIELDS(ExternalReference, (name, std::string), (uri, std::string));
  FIELDS(FileHeader, (entries, std::vector<HeaderEntry>),
         (sections, std::vector<std::vector<Value>>), (anchors, std::vector<Anchor>),
         (references, std::vector<ExternalReference>), (signatures, std::vector<std::string>));
  FIELDS(MigrationEffect, (subject, std::string), (reason, std::string), (count, std::uint64_t),
         (first, InstanceId));
  FIELDS(MigrationReport, (instances, std::uint64_t), (losses, std::vector<MigrationEffect>),
         (gaps, std::vector<MigrationEffect>));
  FIELDS(Referrer, (source, InstanceId), (position, std::uint32_t));
  FIELDS(IdRange, (first, InstanceId), (last, InstanceId));
  FIELDS(Ordering, (key, CompiledExpression), (descending, bool));
  FIELDS(QueryDefinition, (entity, std::string), (where, std::optional<CompiledExpression>),
         (select, std::vector<CompiledExpression>), (order_by, std::vector<Ordering>),
         (limit, std::optional<std::uint64_t>), (parameters, std::map<std::string, Value>));
  FIELDS(ReadOptions, (schema, SchemaPtr), (resolver, SchemaResolver), (replace, bool),
         (strict, bool), (recover, bool), (encoding, std::string), (diagnostics, Diagnostics*),
         (progress, std::function<void(double)>));
  FIELDS(ShapePart, (name, std::string), (value_count, std::uint32_t));
  FIELDS(Shape, (id, std::uint32_t), (parts, std::vector<ShapePart>), (is_complex, bool),
         (name, std::string), (part_entities, std::vector<EntityId>),
         (entities, std::vector<EntityId>), (members, std::vector<Member>),
         (slots, std::vector<Member>), (fits, bool), (entity_bits, std::vector<std::uint64_t>));
  FIELDS(Record, (id, InstanceId), (shape, const Shape*), (values, ValueSequence),
         (text_id, std::string_view), (line, std::uint64_t), (section, std::uint32_t));
  FIELDS(Finding, (kind, FindingKind), (rule, std::string), (instance, std::optional<InstanceId>),
         (type, std::string), (line, std::uint64_t), (message, std::string),
         (rule_text, std::string));
  FIELDS(RuleTime, (rule, std::string), (evaluations, std::uint64_t), (seconds, double));
  FIELDS(ValidationReport, (findings, std::vector<Finding>), (not_evaluated, std::vector<Finding>),
         (omitted_findings, std::map<std::string, std::uint64_t>),
         (omitted_not_evaluated, std::map<std::string, std::uint64_t>),
         (profile, std::vector<RuleTime>));
  FIELDS(ValidationOptions, (kinds, std::vector<FindingKind>), (limit_per_rule, std::uint64_t),
         (step_budget, std::uint64_t), (profile, bool), (reader_diagnostics, const Diagnostics*),
         (progress, std::function<void(double)>));
  FIELDS(QueryText, (entity, std::string), (where, std::string), (select, std::string),
         (order_by, std::string), (limit, std::optional<std::uint64_t>),
         (parameters, std::map<std::string, Value>));
  FIELDS(part21::WriteOptions, (diagnostics, Diagnostics*),
         (progress, std::function<void(double)>));
  FIELDS(part28::WriteOptions, (binding, std::optional<part28::Binding>),
         (configuration, std::filesystem::path), (target_namespace, std::string),
         (root, std::string), (diagnostics, Diagnostics*), (progress, std::function<void(double)>));
  FIELDS(part28::XmlSchema, (text, std::string), (import_name, std::string),
         (import_text, std::string));

  CHECK(IdRange().first == 0 && IdRange().last == max_instance_id && !Ordering().descending);
  CHECK(!ReadOptions().replace && !ReadOptions().strict && !ReadOptions().recover);
  CHECK(ValidationOptions().limit_per_rule == 0 && ValidationOptions().step_budget >= 20'000'000 &&
        !ValidationOptions().profile);
  CHECK(compiler::DiagramOptions().depth == 1 && !part28::WriteOptions().binding &&
        Finding().kind == FindingKind::structure);
}

BOOST_AUTO_TEST_CASE(standards_structs) {
  FIELDS(interaction::SentMessage, (id, std::string), (message_type, std::string),
         (step, std::string), (transaction, std::string), (phase, std::string),
         (sender, std::string), (receiver, std::string), (follows, std::string),
         (date, std::string));
  FIELDS(interaction::TransactionStatus, (id, std::string), (type, std::string),
         (parent, std::string), (initiator, std::string), (executor, std::string),
         (phase, std::string), (last_message, std::string), (open, bool), (turn, std::string));
  FIELDS(interaction::NextMessage, (step, std::string), (message_type, std::string),
         (transaction_type, std::string), (transaction, std::string), (follows, std::string),
         (senders, std::vector<std::string>), (receivers, std::vector<std::string>));
  FIELDS(interaction::DraftRequest, (transaction, std::string), (step, std::string),
         (follows, std::string), (initiator, std::string), (executor, std::string),
         (message_id, std::string), (transaction_id, std::string),
         (values, std::vector<std::pair<std::string, std::string>>),
         (appendices, std::vector<std::pair<std::string, std::string>>));
  FIELDS(interaction::Receipt, (outcome, interaction::Acceptance),
         (message, interaction::SentMessage));
  FIELDS(interaction::AcceptOptions, (sender, std::string), (encoding, std::string),
         (diagnostics, Diagnostics*));
  FIELDS(idm::Code, (type, std::string), (use, std::string), (first_phase, std::string),
         (last_phase, std::string), (region, std::string), (language, std::string),
         (author, std::string), (date, std::string), (title, std::string), (status, std::string));
  FIELDS(idm::CodeItem, (name, std::string), (value, std::string), (meaning, std::string));
  FIELDS(idm::WriteOptions, (standard, bool), (diagnostics, Diagnostics*));
  FIELDS(idm::CheckOptions, (against, SchemaPtr), (encoding, std::string));
  FIELDS(documents::Event, (version, iec82045::DocumentVersion), (date, std::string),
         (what, std::string), (party, std::string), (remark, std::string));
  FIELDS(documents::RelationEnd, (name, std::string), (document, std::optional<iec82045::Document>),
         (version, std::optional<iec82045::DocumentVersion>));
  FIELDS(documents::Relation, (subject, documents::RelationEnd),
         (type, iec82045::DocumentRelationshipType), (object, documents::RelationEnd),
         (description, std::string));
  FIELDS(documents::Delivery, (version, iec82045::DocumentVersion),
         (distribution, iec82045::Distribution), (recipient, iec82045::Recipient),
         (required_action, std::string), (acknowledged, std::string));
  FIELDS(documents::Act, (by, iec82045::Party), (on, documents::Date));
  FIELDS(documents::StatusChange, (value, std::string), (purpose, std::string),
         (effective, std::optional<documents::Date>), (expires, std::optional<documents::Date>));
  FIELDS(documents::Dispatch, (recipients, std::vector<iec82045::Party>),
         (list, std::optional<iec82045::SubscriptionList>), (purpose, std::string),
         (required_action, std::string));
  FIELDS(documents::ImportOptions, (strict, bool), (encoding, std::string),
         (diagnostics, Diagnostics*));
  FIELDS(documents::ImportSummary, (documents_read, std::size_t), (documents_added, std::size_t),
         (versions_added, std::size_t));
  FIELDS(documents::ExportOptions, (documents, std::vector<iec82045::Document>),
         (diagnostics, Diagnostics*));
  FIELDS(documents::MetadataElement, (number, int), (identifier, std::string_view),
         (obligation, documents::Obligation));
  FIELDS(documents::Filter, (status, std::string), (document_class, std::string),
         (party, std::string), (project, std::string), (language, std::string),
         (keyword, std::string));
  FIELDS(documents::ClassUse, (conformance_class, int), (entity, std::string_view),
         (instances, std::uint64_t));
  FIELDS(documents::Incomplete, (version, iec82045::DocumentVersion),
         (missing, std::vector<std::string_view>));
  FIELDS(documents::Conformance, (needed_class, int), (uses, std::vector<documents::ClassUse>),
         (incomplete, std::vector<documents::Incomplete>));

  static_assert(std::same_as<documents::Date, std::chrono::year_month_day>);
  CHECK(interaction::Receipt().outcome == interaction::Acceptance::stored &&
        !interaction::TransactionStatus().open);
  CHECK(!idm::WriteOptions().standard && !documents::ImportOptions().strict &&
        documents::Conformance().needed_class == 1);
}

#undef EXPAND
#undef EXPAND_3
#undef EXPAND_2
#undef EXPAND_1
#undef PARENTHESES
#undef EACH_AGAIN
#undef EACH_STEP
#undef EACH
#undef MEMBER
#undef ARGUMENT
#undef SAME_PLACE
#undef FIELDS
#undef DECLARATION_FIELDS

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
