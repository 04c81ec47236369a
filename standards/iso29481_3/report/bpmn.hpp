#pragma once

#include <map>
#include <string>

namespace expressdb::idm {

struct BpmnPicture {
  /// Empty if the text is not BPMN with the positions of its shapes.
  std::string svg{};
  /// The names of its elements, by their ids.
  std::map<std::string, std::string> names{};
};

/// Draws the first diagram of a BPMN 2.0 file where its editor put the shapes.
[[nodiscard]] BpmnPicture draw_bpmn(const std::string& text);

} // namespace expressdb::idm
