#include "harness.hpp"

#include <expressdb/schemas/iec82045.hpp>
#include <expressdb/schemas/iso29481_2a.hpp>
#include <expressdb/schemas/iso29481_2b.hpp>
#include <expressdb/schemas/iso29481_3.hpp>

namespace release {
BOOST_FIXTURE_TEST_SUITE(bundled_test, Writing)

// Not the whole namespace, whose later names could meet those of the schemas.
using expressdb::AttributeId, expressdb::EntityId, expressdb::Instance, expressdb::Mutable,
    expressdb::MutableInstance, expressdb::MutableModel, expressdb::TypeId, expressdb::TypeKind,
    expressdb::Value;

/// An instance of the entity or, if that is abstract, of a subtype.
MutableInstance instance_of(MutableModel model, EntityId entity) {
  const expressdb::Entity& declared = model.schema()->entities.at(entity);
  return declared.is_abstract ? instance_of(model, declared.subtypes.at(0)) : model.create(entity);
}

Value value_of(MutableModel model, TypeId id) {
  const expressdb::Type& type = model.schema()->resolve(id);
  switch (type.kind) {
  case TypeKind::integer: return 7;
  case TypeKind::boolean: return true;
  case TypeKind::string: return "text";
  case TypeKind::entity: return instance_of(model, type.target);
  case TypeKind::enumeration:
    return Value::enumeration(model.schema()->defined_types[type.target].items.back());
  default: return type.is_aggregate() ? Value::list({value_of(model, type.target)}) : Value(1.5);
  }
}

/// Two instances of an entity. Accessors must carry a value that was set by name from one to the
/// other.
struct Probe {
  Probe(MutableModel model, const char* entity)
      : source(instance_of(model, model.schema()->find_entity(entity))),
        target(instance_of(model, model.schema()->find_entity(entity))) {}

  [[nodiscard]] const expressdb::Attribute& declared(const char* name) const {
    return source.model().schema()->attributes.at(source.find_attribute(name));
  }
  void fill(const char* name) const {
    source.set(name, value_of(source.model(), declared(name).type));
  }
  /// Leaves the attribute unset in `source`, so that the getter of another cannot find it there.
  void check_carried(const char* name) const {
    BOOST_CHECK_MESSAGE(target.get(name) == source.get(name), source.type_name() << '.' << name);
    source.set(name, {});
  }
  void check_unset(const char* name) const {
    BOOST_CHECK_MESSAGE(target.get(name).is_unset(), source.type_name() << '.' << name);
  }
  /// Makes the one instance that an inverse attribute of `source` then holds.
  [[nodiscard]] Ids refer(const char* name) const {
    const expressdb::Schema& schema = *source.model().schema();
    const expressdb::Type& type = schema.resolve(declared(name).type);
    const MutableInstance referrer = instance_of(
        source.model(), type.is_aggregate() ? schema.resolve(type.target).target : type.target);
    const AttributeId forward = declared(name).inverts;
    referrer.set(forward, schema.resolve(schema.attributes[forward].type).is_aggregate()
                              ? Value::list({source})
                              : Value(source));
    return {referrer.id()};
  }
  static void check_referrers(const char* name, const Ids& found, const Ids& expected) {
    BOOST_CHECK_MESSAGE(found == expected, name);
  }

  MutableInstance source;
  MutableInstance target;
};

template <class Held>
Ids held_by(const Held& held) {
  if constexpr (std::derived_from<Held, Instance>) {
    return {held.id()};
  } else {
    return numbers(held);
  }
}

void check_item(std::string_view spelt, std::string_view name) {
  const auto letters = [](std::string_view text) {
    std::string kept;
    for (const char c : text) {
      kept += c == '_' ? "" : std::string(1, static_cast<char>(std::toupper(c)));
    }
    return kept;
  };
  BOOST_CHECK_EQUAL(letters(spelt), letters(name));
}

// The vocabulary of the tables in bundled/.
#define ITEM(Enum, item, number)                                                                   \
  static_assert(static_cast<int>(Enum::item) == (number));                                         \
  check_item(to_string(Enum::item), #item);
#define DEFINED(Class, Underlying_)                                                                \
  static_assert(std::same_as<Class::Underlying, Underlying_> &&                                    \
                std::constructible_from<Class, Underlying_>);
// clang-format off
#define ENTITY(Class, name) {                                                                      \
  const Probe probe(model, name);                                                                  \
  [[maybe_unused]] const Class source = Instance(probe.source).as<Class>().value();                \
  [[maybe_unused]] const Mutable<Class> target = probe.target.as<Class>().value();
#define END_ENTITY }
// clang-format on
#define SUPERTYPE(Class) static_assert(std::convertible_to<decltype(source), Class>);
#define REQUIRED(name, getter, setter, ...)                                                        \
  HAS_TYPE(source.getter(), __VA_ARGS__);                                                          \
  probe.fill(name);                                                                                \
  target.setter(source.getter());                                                                  \
  probe.check_carried(name);
#define OPTIONAL(name, getter, setter, unsetter, ...)                                              \
  HAS_TYPE(source.getter(), std::optional<__VA_ARGS__>);                                           \
  probe.fill(name);                                                                                \
  target.setter(source.getter().value());                                                          \
  probe.check_carried(name);                                                                       \
  target.unsetter();                                                                               \
  probe.check_unset(name);
#define INVERSE(name, getter, ...)                                                                 \
  HAS_TYPE(source.getter(), __VA_ARGS__);                                                          \
  {                                                                                                \
    const Ids expected = probe.refer(name);                                                        \
    Probe::check_referrers(name, held_by(source.getter()), expected);                              \
  }
// idm_test.cpp has the values of these.
#define DERIVED(getter, ...) HAS_TYPE(source.getter(), __VA_ARGS__);

BOOST_AUTO_TEST_CASE(document_classes) {
  using namespace iec82045;
  const MutableModel model = transaction.create_model("names", schema());
  CHECK(model.schema_name() == "document_management_schema");
#include "bundled/iec82045.inc"
}

BOOST_AUTO_TEST_CASE(framework_classes) {
  using namespace iso29481_2a;
  const MutableModel model = transaction.create_model("names", schema());
  CHECK(model.schema_name() == "ISO_29481_Part_2A");
#include "bundled/iso29481_2a.inc"
}

BOOST_AUTO_TEST_CASE(template_classes) {
  using namespace iso29481_2b;
  const MutableModel model = transaction.create_model("names", schema());
  CHECK(model.schema_name() == "ISO_29481_Part_2B");
#include "bundled/iso29481_2b.inc"
}

BOOST_AUTO_TEST_CASE(idm_classes) {
  using namespace iso29481_3;
  const MutableModel model = transaction.create_model("names", schema());
  CHECK(model.schema_name() == "ISO_29481_Part_3");
#include "bundled/iso29481_3.inc"
}

#undef ITEM
#undef DEFINED
#undef ENTITY
#undef END_ENTITY
#undef SUPERTYPE
#undef REQUIRED
#undef OPTIONAL
#undef INVERSE
#undef DERIVED

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
