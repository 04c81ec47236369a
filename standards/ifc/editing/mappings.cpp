#include "standards/ifc/editing/mappings.hpp"

#include "core/text/text.hpp"

#include <ifc_mapping_texts.hpp>

namespace expressdb::ifc {
namespace {

/// 2 for IFC2X3, 4 for IFC4 up to IFC4X2, 5 for IFC4X3, and 0 for any other.
int generation_of(std::string_view schema) {
  const std::string name = to_upper(schema);
  return name.starts_with("IFC4X3") ? 5 : name.starts_with("IFC4") ? 4 : name == "IFC2X3" ? 2 : 0;
}

} // namespace

std::string built_in_mapping(std::string_view from, std::string_view to) {
  const int first = generation_of(from);
  const int last = generation_of(to);
  std::string text;
  if (first == 0 || last <= first) {
    return text;
  }
  // Both steps name the entities of IFC2X3 alike, so their rules can work in one pass.
  text += first == 2 ? mapping_texts::ifc2x3_to_ifc4 : "";
  text += last == 5 ? mapping_texts::ifc4_to_ifc4x3 : "";
  return text + mapping_texts::door_and_window_styles;
}

} // namespace expressdb::ifc
