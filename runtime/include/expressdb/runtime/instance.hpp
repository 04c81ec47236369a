#pragma once

#include <expressdb/runtime/handle.hpp>
#include <expressdb/runtime/shape.hpp>

#include <concepts>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>

#if __has_include(<fmt/core.h>)
#include <fmt/core.h>
#endif

namespace expressdb {

class Model;
class MutableModel;

/// A handle to an entity instance, with attributes found by name. Pass it by value. Using it after
/// its transaction throws `UsageError`; if the instance is not there, `InputError`.
class Instance {
public:
  Instance(detail::ModelLink link, InstanceId id) : link_(link), id_(id) {}

  [[nodiscard]] InstanceId id() const { return id_; }
  [[nodiscard]] Model model() const;
  /// False once it is erased, and for the target of a dangling reference.
  [[nodiscard]] bool exists() const;
  [[nodiscard]] Record record() const;
  [[nodiscard]] const Shape& shape() const;
  /// The text outlasts the transaction.
  [[nodiscard]] const std::string& type_name() const;
  [[nodiscard]] std::string text_id() const;
  /// Subtypes count. Throws `UsageError` if the schema has no such entity.
  [[nodiscard]] bool is_a(std::string_view entity) const;

  /// The first declaration of its attribute of that name, or `no_id`. Write `entity.name` where
  /// two supertypes have the name.
  [[nodiscard]] AttributeId find_attribute(std::string_view name) const;

  /// A stored, derived or inverse attribute. An inverse SET or BAG is a list of references.
  /// Throws `UsageError` if the instance has no such attribute.
  [[nodiscard]] Value get(std::string_view attribute) const;
  [[nodiscard]] Value get(AttributeId attribute) const;

  /// The instance an attribute refers to; nothing if it is unset.
  [[nodiscard]] std::optional<Instance> follow(std::string_view attribute) const;
  /// All that an attribute refers to, at any depth of aggregates, in their order.
  [[nodiscard]] Extent<Instance> follow_all(std::string_view attribute) const;
  /// The instances that refer to this one, each once, by number.
  [[nodiscard]] Extent<Instance> referrers() const;
  /// Those of an entity, with its subtypes.
  [[nodiscard]] Extent<Instance> referrers(std::string_view entity) const;
  template <class Entity>
  [[nodiscard]] auto referrers() const {
    return detail::Typed<Entity>::referrers(*this);
  }

  /// As a generated class, if it is of that entity.
  template <class Entity>
  [[nodiscard]] auto as() const {
    return detail::Typed<Entity>::cast(*this);
  }
  template <class Entity>
  [[nodiscard]] bool is() const {
    return as<Entity>().has_value();
  }

  /// A reference to it, for `set` in the same model.
  operator Value() const;
  friend bool operator==(const Instance&, const Instance&) = default;
  /// Within a model, by number.
  friend std::strong_ordering operator<=>(const Instance&, const Instance&) = default;

  [[nodiscard]] detail::ModelLink link() const { return link_; }

private:
  detail::ModelLink link_;
  InstanceId id_;
};

/// What erasing does about the references to an instance.
enum class Referrers : std::uint8_t {
  refuse, ///< throws `InputError` if there are any
  detach  ///< unsets them, and removes them from lists, sets and bags
};

/// An instance in a write transaction. A call that throws has changed nothing.
class MutableInstance : public Instance {
public:
  using Instance::Instance;

  [[nodiscard]] MutableModel model() const;

  /// Throws `InputError` if the value is not of the attribute's type, and `UsageError` if it
  /// refers to instances of another model. Bounds, required values and rules are left to
  /// validation, so that an instance can be filled step by step.
  void set(std::string_view attribute, const Value& value) const;
  void set(AttributeId attribute, const Value& value) const;
  /// Adds an element to the end of a LIST, SET or BAG, which may be unset, in constant time. False
  /// if it is a SET that has the element already. Throws as `set` does.
  bool append(std::string_view attribute, const Value& element) const;
  bool append(AttributeId attribute, const Value& element) const;
  /// Removes each element that equals this one, a reference in constant time. False if none does.
  bool remove(std::string_view attribute, const Value& element) const;
  bool remove(AttributeId attribute, const Value& element) const;
  /// Throws `InputError` if another instance has it. Empty removes it.
  void set_text_id(std::string_view text_id) const;
  void erase(Referrers referrers = Referrers::refuse) const;

  template <class Entity>
  [[nodiscard]] auto as() const {
    return detail::Typed<Entity>::cast(*this);
  }
  using Instance::referrers;
  template <class Entity>
  [[nodiscard]] auto referrers() const {
    return detail::Typed<Entity>::referrers(*this);
  }
};

/// Its Part 21 line, with text left in UTF-8: `#7=PERSON('Zoë',$);`
[[nodiscard]] std::string to_string(const Record& record);
/// Likewise; just `#7` if it is not there.
[[nodiscard]] std::string to_string(const Instance& instance);

template <class Traits>
std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out,
                                             const Instance& instance) {
  return out << to_string(instance);
}

} // namespace expressdb

template <std::derived_from<expressdb::Instance> Handle>
struct std::hash<Handle> { // NOLINT(cert-dcl58-cpp): for our own types only
  std::size_t operator()(const expressdb::Instance& instance) const noexcept {
    return instance.id() + (instance.link().generation * 0x9E3779B97F4A7C15U);
  }
};

#ifdef FMT_VERSION
template <std::derived_from<expressdb::Instance> Handle>
struct fmt::formatter<Handle, char> : fmt::formatter<fmt::string_view> {
  template <class Context>
  auto format(const expressdb::Instance& instance, Context& context) const {
    return fmt::formatter<fmt::string_view>::format(expressdb::to_string(instance), context);
  }
};
#endif
