#pragma once

#include <expressdb/schemas/iso29481_3.hpp>

#include <functional>
#include <optional>
#include <set>
#include <type_traits>
#include <vector>

namespace expressdb::idm {

/// Calls a getter that would throw for a missing required value, as real specifications often have
/// them. That gives an empty text or list, or else an empty `std::optional`.
template <class Handle, class Getter>
[[nodiscard]] auto given(const Handle& handle, Getter getter) {
  using Plain = std::invoke_result_t<Getter, const Handle&>;
  using Result =
      std::conditional_t<std::is_class_v<Plain> && std::is_default_constructible_v<Plain>, Plain,
                         std::optional<Plain>>;
  try {
    return Result(std::invoke(getter, handle));
  } catch (const InputError&) {
    return Result();
  }
}

/// The same through a handle that may itself be missing.
template <class Handle, class Getter>
[[nodiscard]] auto given(const std::optional<Handle>& handle, Getter getter) {
  return handle ? given(*handle, getter) : decltype(given(*handle, getter))();
}

/// For messages: the file that the model was read from, or else its name.
[[nodiscard]] std::string source_name(Model model);

/// The component that this one is a part of.
[[nodiscard]] std::optional<iso29481_3::Component> enclosing(iso29481_3::Component component);

/// The component that is a part of no other. Throws `InputError` unless there is just one.
[[nodiscard]] iso29481_3::Component outermost_component(Model model);

/// Guards a walk down a specification against a model in which parts contain one another.
class Descent {
public:
  /// Throws `InputError` if the part was entered before, or if `depth` is beyond what XML may have.
  void enter(Instance part, std::size_t depth);

private:
  std::set<InstanceId> entered_;
};

} // namespace expressdb::idm
