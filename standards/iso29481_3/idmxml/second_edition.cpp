#include "standards/iso29481_3/idmxml/second_edition.hpp"

#include "core/text/text.hpp"

#include <algorithm>
#include <array>

namespace expressdb::idm {

bool is_of_second_edition(std::string_view entity, std::string_view path) {
  using Place = std::pair<std::string_view, std::string_view>;
  constexpr std::array<Place, 5> places{{{"InformationUnit", "synonym"},
                                         {"Actor", "subActor"},
                                         {"Actor", "@actorType"},
                                         {"BusinessRule", "images"},
                                         {"ErConstraint", "expression"}}};
  return std::ranges::any_of(places, [&](const Place& place) {
    return place.first == entity && equal_ignoring_case(place.second, path);
  });
}

std::vector<Node> kept_elements(iso29481_3::IdmElement owner, std::string_view name) {
  const auto stored = owner.as_written();
  std::vector<Node> elements = stored ? load_layout(*stored).children : std::vector<Node>();
  std::erase_if(elements, [&](const Node& node) {
    return !node.is_element() || node.is_slot() || !slots_of(node).empty() ||
           !equal_ignoring_case(node.local_name(), name);
  });
  return elements;
}

std::string text_within(const Node& element) {
  std::string text;
  for (const Node& child : element.children) {
    text += child.is_text() ? child.text : child.is_element() ? ' ' + text_within(child) + ' ' : "";
  }
  return std::string(trim(text));
}

std::vector<std::string> further_keys(iso29481_3::ErConstraint constraint,
                                      std::string_view element) {
  std::vector<std::string> keys;
  for (const Node& each : kept_elements(constraint, element)) {
    keys.push_back(each["ref"].empty() ? text_within(each) : std::string(each["ref"]));
  }
  return keys;
}

} // namespace expressdb::idm
