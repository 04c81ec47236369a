#pragma once

#include <expressdb/core/schema.hpp>
#include <expressdb/core/value.hpp>

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace expressdb::idm {

/// A place in an element where idmXML may have an attribute of the element's entity.
struct Binding {
  /// The attribute's name. In `summary.content` the value goes to an *implied* instance, the first
  /// of `summary`, which has no element of its own. `/date` and `/time` take half a DateTime.
  std::string_view target{};
  /// Elements, separated by `/`. For a value it ends in `@attribute` or, for the text, in `.`.
  std::string_view path{};
  bool is_standard = false;
  /// Whether it is the first for its attribute, and so the place where new values are written.
  bool is_usual = false;

  /// Of `attribute()`.
  bool is_list = false;
  /// The entity of `attribute()` or of its elements, or `no_id`.
  EntityId entity = no_id;

  [[nodiscard]] std::string_view attribute() const;
  [[nodiscard]] bool is_value() const;
  /// Whether every value has an element of its own for this start of the path, such as `subEr/`.
  [[nodiscard]] bool repeats_at(std::string_view start) const;
};

/// The attribute that a target begins with.
[[nodiscard]] std::string_view attribute_of(std::string_view target);
/// `content` for `summary.content`; empty unless the target is within an implied instance.
[[nodiscard]] std::string_view implied_attribute_of(std::string_view target);

/// In the order of the published XSD, each standard place before its variants.
[[nodiscard]] const std::vector<Binding>& bindings_of(EntityId entity);

/// The first binding whose path is or goes through the element at `path`, or null. The order of
/// the addresses is that of the elements.
[[nodiscard]] const Binding* binding_through(EntityId entity, std::string_view path);

/// The element that stands for a component, and the reverse: `no_id` for any other name.
[[nodiscard]] std::string_view component_element(EntityId entity);
[[nodiscard]] EntityId component_entity(std::string_view element);

/// Null if the entity has none of that name.
[[nodiscard]] const Attribute* stored_attribute(EntityId entity, std::string_view name);

/// The string, boolean or item that a text spells for an attribute, or for one of its elements.
[[nodiscard]] std::optional<Value> value_spelt(const Attribute& attribute, std::string_view text);
[[nodiscard]] std::string spelling_of(ValueView value);

/// The texts by which idmXML refers to an instance, the standard one first. `text_at` gives the
/// value of an attribute such as `id` or `spec_id.guid`.
[[nodiscard]] std::vector<std::string>
keys_of(std::string_view entity, const std::function<std::string(std::string_view)>& text_at);

} // namespace expressdb::idm
