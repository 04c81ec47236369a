#pragma once

#include "standards/iec82045/table4.hpp"

// The paths of Table 4, taken apart so that they can be written as well as read.
namespace expressdb::documents {

struct RouteStep {
  std::string name;
  /// As a path, with its conditions.
  std::string selector;
  /// The attributes that a new element needs to meet them.
  std::vector<std::pair<std::string, std::string>> attributes;
};

struct Route {
  /// Never empty, unless the route is an attribute of the present status.
  std::vector<RouteStep> steps;
  /// Empty if the value is that of the last element.
  std::string attribute;
  /// The step that is taken again for each further value.
  std::size_t repeating = 0;
  /// Whether a further value is a further thing, such as a project, or only says more of one.
  bool identifies = false;

  /// As a path, the steps from `first` to before `end`.
  [[nodiscard]] std::string path(std::size_t first, std::size_t end) const;
};

struct Routes {
  /// Where values may stand, in the order in which they are read.
  std::vector<Route> alternatives;
  /// Where the first value goes.
  Route preferred;
  /// Those of rows 24 to 34 begin at the present LifeCycleStatus.
  bool is_of_present_status = false;
};

[[nodiscard]] const Routes& routes_of(const MetadataElement& element);

/// Values are written in this order: a thing before what is said of it, a special kind before the
/// general one, and the present status last.
[[nodiscard]] int writing_order(const MetadataElement& element);

} // namespace expressdb::documents
