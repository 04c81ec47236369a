#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/runtime/instance.hpp>

#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace expressdb {
namespace detail {

using SchemaFunction = const SchemaPtr& (*)();

/// A TYPE declaration of a generated schema.
struct DeclaredType {
  SchemaFunction schema = nullptr;
  DefinedTypeId id = no_id;
};

/// A value, and the model of the instances that it refers to, if any.
struct Linked {
  Value value{};
  ModelLink link{};
};

class ListBuilder {
public:
  /// Throws `UsageError` if it refers to another model than the elements before it.
  void add(Linked element);
  [[nodiscard]] Linked finish() const;

private:
  std::vector<Value> elements_;
  ModelLink link_;
};

[[nodiscard]] Linked with_type_name(DeclaredType type, Linked value);
/// Its position in the enumeration. Throws `InputError` if it has none.
[[nodiscard]] std::uint32_t item_index(DeclaredType enumeration, ValueView item);
/// Throws `UsageError` if there is no such item.
[[nodiscard]] std::string item_name(DeclaredType enumeration, std::uint32_t index);

template <class T>
concept Enumeration = std::is_enum_v<T> && requires(T item) { declared_type(item); };

/// Between a C++ type and stored values: `read` for what getters give, `write` for what setters
/// take.
template <class T>
struct Codec;

template <class T, auto as>
struct SimpleCodec {
  static T read(ModelLink /*link*/, ValueView value) { return T((value.*as)()); }
  static Linked write(const T& value) { return {value}; }
};

template <>
struct Codec<std::int64_t> : SimpleCodec<std::int64_t, &ValueView::as_integer> {};
template <>
struct Codec<double> : SimpleCodec<double, &ValueView::as_real> {};
template <>
struct Codec<bool> : SimpleCodec<bool, &ValueView::as_boolean> {};
template <>
struct Codec<Logical> : SimpleCodec<Logical, &ValueView::as_logical> {};
template <>
struct Codec<Binary> : SimpleCodec<Binary, &ValueView::as_binary> {};
template <>
struct Codec<std::string> : SimpleCodec<std::string, &ValueView::as_string> {};
template <>
struct Codec<std::string_view> : SimpleCodec<std::string_view, &ValueView::as_string> {};

template <>
struct Codec<Value> {
  static Value read(ModelLink /*link*/, ValueView value) { return value; }
  static Linked write(const Value& value) { return {value}; }
};

template <Enumeration T>
struct Codec<T> {
  static T read(ModelLink /*link*/, ValueView value) {
    return static_cast<T>(item_index(declared_type(T{}), value));
  }
  static Linked write(T item) {
    return {Value::enumeration(item_name(declared_type(item), static_cast<std::uint32_t>(item)))};
  }
};

template <std::derived_from<Instance> T>
struct Codec<T> {
  static T read(ModelLink link, ValueView value) { return T(link, value.as_reference()); }
  static Linked write(const Instance& handle) {
    return {Value::reference(handle.id()), handle.link()};
  }
};

template <class T>
struct Codec<std::optional<T>> {
  static std::optional<T> read(ModelLink link, ValueView value) {
    if (value.is_unset()) {
      return std::nullopt;
    }
    return Codec<T>::read(link, value);
  }
  static Linked write(const std::optional<T>& value) {
    return value ? Codec<T>::write(*value) : Linked();
  }
};

template <class T>
struct Codec<std::vector<T>> {
  static std::vector<T> read(ModelLink link, ValueView value) {
    const ValueSequence stored = value.as_list();
    std::vector<T> elements;
    elements.reserve(stored.size());
    for (const ValueView element : stored) {
      elements.push_back(Codec<T>::read(link, element));
    }
    return elements;
  }
};

/// For the classes that hold their value ready to be stored.
template <class T>
struct LinkedCodec {
  static Linked write(const T& holder) { return holder.linked(); }
};

// In a namespace of its own, from which each generated namespace takes it.
namespace enumerations {
template <Enumeration T>
[[nodiscard]] std::string to_string(T item) {
  return item_name(declared_type(item), static_cast<std::uint32_t>(item));
}
} // namespace enumerations

} // namespace detail

/// What the setter of an aggregate takes: `{a, b}`, or any range of what converts to `T`.
template <class T>
class Items {
public:
  Items() { fill(std::initializer_list<T>()); }
  Items(std::initializer_list<T> elements) { fill(elements); }
  template <class Range>
    requires(!std::same_as<std::remove_cvref_t<Range>, Items>) && requires(Range& range) {
      { *std::begin(range) } -> std::convertible_to<T>;
    }
  Items(Range&& elements) { // NOLINT(bugprone-forwarding-reference-overload): constrained
    fill(elements);
  }

  [[nodiscard]] const detail::Linked& linked() const { return list_; }

private:
  void fill(auto&& elements) {
    detail::ListBuilder list;
    for (auto&& element : elements) {
      list.add(detail::Codec<T>::write(element));
    }
    list_ = list.finish();
  }

  detail::Linked list_;
};

namespace detail {

template <class T>
struct Codec<Items<T>> : LinkedCodec<Items<T>> {};

/// The value of an attribute, given its first declaration. Throws `InputError` if the instance is
/// not of the attribute's entity.
[[nodiscard]] Value load(const Instance& instance, AttributeId attribute);
[[noreturn]] void throw_unreadable(const Instance& instance, AttributeId attribute, ValueView value,
                                   const InputError& cause);
/// `attribute` is the declaration or redeclaration whose type the value has.
void store(const MutableInstance& instance, AttributeId attribute, const Linked& value);
bool store_element(const MutableInstance& instance, AttributeId attribute, const Linked& element,
                   bool present);

template <class T>
T get(const Instance& instance, AttributeId attribute) {
  const Value value = load(instance, attribute);
  try {
    return Codec<T>::read(instance.link(), value);
  } catch (const InputError& cause) {
    throw_unreadable(instance, attribute, value, cause);
  }
}

template <class T>
void set(const MutableInstance& instance, AttributeId attribute, const T& value) {
  store(instance, attribute, Codec<T>::write(value));
}

template <class T>
bool append(const MutableInstance& instance, AttributeId attribute, const T& element) {
  return store_element(instance, attribute, Codec<T>::write(element), true);
}

template <class T>
bool remove(const MutableInstance& instance, AttributeId attribute, const T& element) {
  return store_element(instance, attribute, Codec<T>::write(element), false);
}

inline void unset(const MutableInstance& instance, AttributeId attribute) {
  store(instance, attribute, {});
}

} // namespace detail
} // namespace expressdb
