#include "standards/ifc/walker.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <fmt/core.h>

namespace expressdb::ifc {

bool recognises(Model model) {
  const SchemaPtr& schema = model.schema();
  return schema && schema->find_entity("IfcRoot") != no_id &&
         schema->find_entity("IfcObject") != no_id;
}

Project::Project(Model model) {
  if (!recognises(model)) {
    throw InputError("not-ifc",
                     model.schema()
                         ? fmt::format("model '{}' has the schema {}, which is not IFC",
                                       model.name(), model.schema_name())
                         : fmt::format("model '{}' was read without its schema {}, so it cannot be "
                                       "read as IFC",
                                       model.name(), model.schema_name()));
  }
  context_ = std::make_shared<const Context>(model);
}

Model Project::model() const {
  return context_->model;
}

} // namespace expressdb::ifc
