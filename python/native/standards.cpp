// IFC and STEP.
#include "python/native/long_call.hpp"
#include "python/native/queries.hpp"
#include "python/native/rows.hpp"
#include "python/native/values.hpp"
#include "standards/ifc/property_table.hpp"
#include "standards/step/bom.hpp"

#include <expressdb/ifc/global_id.hpp>

namespace expressdb::python {
namespace {

/// A question about one instance of an IFC model.
class IfcCall : public ModelCall {
public:
  explicit IfcCall(nb::handle element, Purpose purpose = Purpose::read)
      : ModelCall(instance_in(element).model, *instance_in(element).handle, purpose),
        object(own(element)), project(project_of(*this)) {}

  static const ifc::Project& project_of(const ModelCall& call) {
    std::optional<ifc::Project>& project = call.open().project;
    return project ? *project : project.emplace(call.model());
  }

  MutableInstance object;
  const ifc::Project& project;
};

nb::dict property_values(const IfcCall& call, std::vector<ifc::Property>& properties, bool in_si,
                         bool is_verbose) {
  nb::dict values;
  for (ifc::Property& property : properties) {
    if (in_si && property.parts.empty()) {
      property = ifc::to_si(std::move(property));
    }
    nb::object value = call.to_plain_python(property.value);
    if (property.kind == ifc::PropertyKind::complex) {
      value = nb::dict();
      value["id"] = property.id;
      value["type"] = Instance(call.model().link(), property.id).type_name();
      value["properties"] = property_values(call, property.parts, in_si, is_verbose);
    }
    if (PyTuple_Check(value.ptr())) {
      value = nb::list(value);
    }
    if (is_verbose) {
      nb::dict details;
      details["id"] = property.id;
      details["class"] = Instance(call.model().link(), property.id).type_name();
      details["value"] = value;
      details["value_type"] =
          property.value_type.empty() ? nb::none() : text_object(property.value_type);
      details["unit"] = property.unit ? text_object(property.unit->symbol) : nb::none();
      value = details;
    }
    values[text_object(property.name)] = value;
  }
  return values;
}

nb::dict property_sets(nb::handle element, bool wants_properties, bool wants_quantities,
                       bool inherits, bool in_si, bool is_verbose) {
  const IfcCall call(element);
  nb::dict sets;
  for (ifc::PropertySet& set :
       call.project.property_sets(call.object, inherits ? ifc::Inherit::yes : ifc::Inherit::no)) {
    if (set.has_quantities ? wants_quantities : wants_properties) {
      nb::dict values = property_values(call, set.properties, in_si, is_verbose);
      values["id"] = set.id;
      sets[text_object(set.name)] = values;
    }
  }
  return sets;
}

Rows property_rows(const QueryHandle& objects, bool in_si, bool is_wide) {
  const ifc::Project project(objects.held.model);
  const Extent<Instance> found = long_call([&] { return objects.query.instances(); });
  const ifc::TableOptions options{in_si, is_wide};
  return {[=](const std::vector<report::WantedColumn>& wanted) {
            return ifc::property_rows(project, found, options, wanted);
          },
          [=](const std::filesystem::path& path) {
            const ifc::PropertyTable table(project, found, options);
            write_rows(path, table.columns(),
                       [&](report::RowWriter& writer) { table.add_rows(writer); });
          },
          objects.held.owner};
}

/// Binds a member of `ifc::Project` that gives instances. Python passes an enumeration by number.
template <class Answer, class... Options>
auto about_element(Answer (ifc::Project::*question)(Instance, Options...) const) {
  return [question](nb::handle element, std::underlying_type_t<Options>... options) {
    const IfcCall call(element);
    const Answer answer = (call.project.*question)(call.object, static_cast<Options>(options)...);
    if constexpr (requires { answer.ids(); }) {
      return call.instances(answer.ids());
    } else {
      return call.instance(answer);
    }
  };
}

void bind_ifc(nb::module_& module) {
  using namespace nb::literals;
  module.def("require_ifc", [](nb::handle handle) { IfcCall::project_of(ModelCall(handle)); });
  module.def("ifc_property_sets", property_sets);
  module.def("ifc_property_rows", property_rows);
  module.def(
      "ifc_set_property",
      [](nb::handle element, const std::string& set, const std::string& name, nb::handle value) {
        const IfcCall call(element, ModelCall::Purpose::change);
        call.project.set_property(call.object, set, name, call.to_value(value));
      },
      "element"_a, "set"_a, "name"_a, "value"_a.none());
  module.def("ifc_type", about_element(&ifc::Project::type_object));
  module.def("ifc_container", about_element(&ifc::Project::container));
  module.def("ifc_storey", about_element(&ifc::Project::storey));
  module.def("ifc_groups", about_element(&ifc::Project::groups));
  module.def("ifc_parent", about_element(&ifc::Project::parent));
  module.def("ifc_children", about_element(&ifc::Project::children));
  module.def("ifc_material", about_element(&ifc::Project::material));
  module.def("ifc_materials", about_element(&ifc::Project::materials));
  module.def("ifc_predefined_type", [](nb::handle element) {
    const IfcCall call(element);
    return text_object(call.project.predefined_type(call.object));
  });
  module.def("ifc_unit", [](nb::handle handle, const std::string& kind) {
    const std::optional<ifc::Unit> unit = IfcCall::project_of(ModelCall(handle)).unit(kind);
    return unit ? std::optional(std::pair(unit->symbol, unit->scale)) : std::nullopt;
  });
  module.def("new_global_id", ifc::new_global_id);
  module.def("pack_global_id", [](const std::string& uuid) { return ifc::pack_global_id(uuid); });
  module.def("unpack_global_id", [](const std::string& id) { return ifc::unpack_global_id(id); });
}

} // namespace

void bind_standards(nb::module_& module) {
  bind_ifc(module);
  module.def("step_bom", [](ModelHandle& handle, bool is_flat) {
    const step::BomForm form = is_flat ? step::BomForm::flat : step::BomForm::tree;
    return std::pair(step::bom_columns(form), long_call([&, held = handle.hold()] {
                       return rows_as_json(step::bom_columns(form), [&](report::RowWriter& writer) {
                         step::add_bom_rows(step::assembly(held.model), form, writer);
                       });
                     }));
  });
}

} // namespace expressdb::python
