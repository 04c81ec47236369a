#pragma once

#include "standards/step/field.hpp"
#include "tests/standards/sample.hpp"

#include <expressdb/ifc/project.hpp>

namespace expressdb::test {

struct Cottage : Sample {
  explicit Cottage(const std::string& more = {}) : Sample("cottage.ifc", "ifc4.exp", more) {}

  [[nodiscard]] MutableInstance named(const std::string& name) const {
    const step::Field naming(*model.schema(), "IfcRoot", "Name");
    return model.at(model.find_by_value(naming.attribute, Value(name)).at(0));
  }

  /// `value unit`, or `none`.
  [[nodiscard]] std::string shown(const std::string& object, const std::string& set,
                                  const std::string& name, bool in_si = false) const {
    std::optional<ifc::Property> found = project.property(named(object), set, name);
    if (!found) {
      return "none";
    }
    found = in_si ? ifc::to_si(*found) : *found;
    return to_string(found->value) + (found->unit ? ' ' + found->unit->symbol : "");
  }

  ifc::Project project{model};
};

/// Gives the north wall the set `More`.
inline std::string wall_set(const std::string& members) {
  return "#900=IFCPROPERTYSET('a',$,'More',$,(" + members +
         "));#901=IFCRELDEFINESBYPROPERTIES('b',$,$,$,(#25),IFCPROPERTYSETDEFINITIONSET((#900)));";
}

} // namespace expressdb::test
