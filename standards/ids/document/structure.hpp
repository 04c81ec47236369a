#pragma once

#include "xml/tree.hpp"

namespace expressdb::ids {

/// Holds the elements of an .ids file to their form, and gathers the faults.
class Structure {
public:
  using Names = std::vector<std::string_view>;

  explicit Structure(std::string file) : file_(std::move(file)) {}

  /// A fault that leaves the meaning in doubt.
  void refuse(const xml::Node& at, std::string message);
  /// One that does not.
  void deviate(const xml::Node& at, std::string message, Severity severity = Severity::error);

  /// Whether its children must come in the order of their names.
  enum class Order : std::uint8_t { fixed, free };
  /// Refuses any other child, and text.
  void allow_children(const xml::Node& element, const Names& names, Order order = Order::fixed);
  void allow_attributes(const xml::Node& element, const Names& names);

  /// The child of that name, or null. A second is refused.
  const xml::Node* optional_child(const xml::Node& parent, std::string_view name);
  /// Likewise, but its absence is refused too.
  const xml::Node* required_child(const xml::Node& parent, std::string_view name);

  /// The faults by line. Throws them as `InputError` if any was refused.
  [[nodiscard]] std::vector<Diagnostic> finish();

private:
  std::string file_;
  std::vector<Diagnostic> faults_;
  bool is_refused_ = false;
};

/// "; did you mean 'x'?", or else all the names.
[[nodiscard]] std::string advice_on(std::string_view wrong,
                                    std::span<const std::string_view> names);

} // namespace expressdb::ids
