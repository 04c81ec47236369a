#include "standards/ifc/geometry.hpp"

#include "core/text/text.hpp"

#include <algorithm>
#include <array>

namespace expressdb::ifc {

std::function<bool(const Schema&, EntityId)> geometry_except(std::string wanted) {
  return [wanted = std::move(wanted)](const Schema& schema, EntityId entity) {
    static constexpr std::array<std::string_view, 6> geometry{
        "IfcRepresentationItem",    "IfcRepresentation",  "IfcRepresentationMap",
        "IfcProductRepresentation", "IfcObjectPlacement", "IfcPresentationStyleAssignment"};
    const auto is_a = [&](std::string_view name) {
      return std::ranges::any_of(schema.entities[entity].lineage, [&](EntityId kind) {
        return equal_ignoring_case(schema.entities[kind].name, name);
      });
    };
    return std::ranges::any_of(geometry, is_a) && !is_a(wanted);
  };
}

} // namespace expressdb::ifc
