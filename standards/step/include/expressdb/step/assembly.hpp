#pragma once

#include <expressdb/runtime/model.hpp>

namespace expressdb::step {

/// Whether the model's schema has products and assemblies, as AP203, AP214 and AP242 do.
[[nodiscard]] bool recognises(Model model);

struct LengthUnit {
  /// In lower case: `millimetre`, `inch`.
  std::string name{};
  /// Nothing if the file does not say how long it is.
  std::optional<double> metres{};
};

/// So much of a part.
struct Component {
  /// A position in `Assembly::parts`.
  std::size_t part = 0;
  double quantity = 1;
  /// Empty for a count, and otherwise what the quantity is in, such as `metre`.
  std::string unit{};
};

/// A single part or a subassembly.
struct Part {
  /// Its `product_definition`.
  InstanceId definition = 0;
  /// The `id` of its product.
  std::string number{};
  std::string name{};
  /// That of its shape.
  std::optional<LengthUnit> length_unit{};
  /// What one of it is made of, with the uses of the same part summed.
  std::vector<Component> components{};
};

/// The product structure of a model, as plain data.
struct Assembly {
  /// Each once however often it is used, and before its components.
  std::vector<Part> parts{};
  /// The positions of those that nothing uses.
  std::vector<std::size_t> roots{};
};

/// Throws `InputError` unless `recognises(model)`, for an assembly that contains itself, and for a
/// use that lacks its assembly, its component or its quantity.
[[nodiscard]] Assembly assembly(Model model);

/// The parts that have no components, each with its total in one of every root.
[[nodiscard]] std::vector<Component> parts_list(const Assembly& assembly);

} // namespace expressdb::step
