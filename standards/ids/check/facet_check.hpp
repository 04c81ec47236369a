#pragma once

#include "standards/ids/check/subject.hpp"

namespace expressdb::ids {

/// What an element has of that which a facet names, before its cardinality is applied.
enum class Presence : std::uint8_t { absent, differs, matches };

/// A facet made ready for one model. Both must outlast this.
class FacetCheck {
public:
  FacetCheck(const Facet& of, Delivery& in) : facet(of), delivery(in) {}
  FacetCheck(const FacetCheck&) = delete;
  FacetCheck& operator=(const FacetCheck&) = delete;
  virtual ~FacetCheck() = default;

  [[nodiscard]] virtual Presence look(Subject& subject) = 0;
  /// What the element has, in words.
  [[nodiscard]] virtual std::string found(Subject& subject) = 0;

  const Facet& facet;
  Delivery& delivery;
};

using FacetCheckPtr = std::unique_ptr<FacetCheck>;

[[nodiscard]] FacetCheckPtr entity_check(const Facet& facet, Delivery& delivery);
[[nodiscard]] FacetCheckPtr part_of_check(const Facet& facet, Delivery& delivery);
[[nodiscard]] FacetCheckPtr classification_check(const Facet& facet, Delivery& delivery);
[[nodiscard]] FacetCheckPtr attribute_check(const Facet& facet, Delivery& delivery);
[[nodiscard]] FacetCheckPtr property_check(const Facet& facet, Delivery& delivery);
[[nodiscard]] FacetCheckPtr material_check(const Facet& facet, Delivery& delivery);

} // namespace expressdb::ids
