#pragma once

#include <expressdb/runtime/model.hpp>
#include <expressdb/runtime/typed_value.hpp>

#include <array>
#include <concepts>
#include <optional>

// A generated class is a template on its base, `Instance` or `MutableInstance`. One definition
// then serves readers and writers, and the compiler only works on the classes that a program uses.
namespace expressdb {
namespace detail {

template <class Class, class Handle>
struct Rebind;
template <template <class> class Class, class From, class Handle>
struct Rebind<Class<From>, Handle> {
  using Type = Class<Handle>;
};

template <class Class>
using ReadOnly = typename Rebind<Class, Instance>::Type;

template <class Handle>
concept Writable = std::same_as<Handle, MutableInstance>;

/// Whether `From` gives all the rights that `Handle` has.
template <class From, class Handle>
concept Grants = std::derived_from<typename From::HandleType, Handle>;

template <class From, class Entity>
concept KindOf = From::template is_kind_of<ReadOnly<Entity>>;

/// The base of an entity with no supertype.
template <class Handle, SchemaFunction schema>
class Root : public Handle {
public:
  using HandleType = Handle;
  static constexpr SchemaFunction schema_function = schema;
  template <class Entity>
  static constexpr bool is_kind_of = false;

  Root(ModelLink link, InstanceId id) : Handle(link, id) {}
};

/// Makes `Self` derive from its first supertype and convert to the others.
template <class Self, EntityId entity, class Base, class... OtherSupertypes>
class EntityClass : public Base {
public:
  static constexpr EntityId entity_id = entity;
  template <class Entity>
  static constexpr bool is_kind_of =
      std::same_as<Entity, ReadOnly<Self>> ||
      (Base::template is_kind_of<Entity> || ... || OtherSupertypes::template is_kind_of<Entity>);

  // NOLINTNEXTLINE(bugprone-crtp-constructor-accessibility): `Self` inherits it
  EntityClass(ModelLink link, InstanceId id) : Base(link, id) {}
  template <KindOf<Self> From>
    requires Grants<From, typename Base::HandleType>
  EntityClass(const From& other) : Base(other.link(), other.id()) {}
};

// These throw `InputError` unless the model has the schema.
[[nodiscard]] IdListPtr extent_of(const Model& model, SchemaFunction schema, EntityId entity);
[[nodiscard]] std::optional<InstanceId> first_of(const Model& model, SchemaFunction schema,
                                                 EntityId entity);
[[nodiscard]] std::vector<InstanceId> referrers_of(const Instance& target, SchemaFunction schema,
                                                   EntityId entity);
[[nodiscard]] bool is_instance_of(const Instance& instance, SchemaFunction schema, EntityId entity);
[[nodiscard]] InstanceId create_instance(const MutableModel& model, SchemaFunction schema,
                                         std::span<const EntityId> entities);

template <class Entity>
struct Typed {
  using Reader = ReadOnly<Entity>;
  using Writer = typename Rebind<Entity, MutableInstance>::Type;
  static constexpr SchemaFunction schema = Entity::schema_function;

  static Extent<Reader> all(const Model& model) {
    return {extent_of(model, schema, Entity::entity_id), model.link()};
  }
  static Extent<Writer> all(const MutableModel& model) {
    return {extent_of(model, schema, Entity::entity_id), model.link()};
  }

  static std::optional<Reader> first(const Model& model) { return first_as<Reader>(model); }
  static std::optional<Writer> first(const MutableModel& model) { return first_as<Writer>(model); }

  static Extent<Reader> referrers(const Instance& target) {
    return {target.link(), referrers_of(target, schema, Entity::entity_id)};
  }
  static Extent<Writer> referrers(const MutableInstance& target) {
    return {target.link(), referrers_of(target, schema, Entity::entity_id)};
  }

  static std::optional<Reader> cast(const Instance& instance) { return cast_to<Reader>(instance); }
  static std::optional<Writer> cast(const MutableInstance& instance) {
    return cast_to<Writer>(instance);
  }

  template <class... Others>
  static Writer create(const MutableModel& model) {
    static_assert(
        (std::same_as<Root<Instance, schema>, Root<Instance, Others::schema_function>> && ...),
        "the entities of a complex instance must be of one schema");
    const std::array entities{Entity::entity_id, Others::entity_id...};
    return {model.link(), create_instance(model, schema, entities)};
  }

private:
  template <class Result>
  static std::optional<Result> first_as(const Model& model) {
    const std::optional<InstanceId> id = first_of(model, schema, Entity::entity_id);
    return id ? std::optional(Result(model.link(), *id)) : std::nullopt;
  }
  template <class Result>
  static std::optional<Result> cast_to(const Instance& instance) {
    if (!is_instance_of(instance, schema, Entity::entity_id)) {
      return std::nullopt;
    }
    return Result(instance.link(), instance.id());
  }
};

} // namespace detail

/// The counterpart in a write transaction of a generated entity or select class.
template <class Class>
using Mutable = typename detail::Rebind<Class, MutableInstance>::Type;

} // namespace expressdb
