// Comparing, copying, merging and migrating.
#include "exchange/merge_report.hpp"
#include "python/native/long_call.hpp"
#include "python/native/values.hpp"

#include <expressdb/exchange/comparison.hpp>
#include <expressdb/exchange/editing.hpp>

namespace expressdb::python {
namespace {

nb::tuple compare_models(nb::handle before_handle, nb::handle after_handle) {
  const ModelCall before(before_handle);
  const ModelCall after(after_handle);
  const Difference difference =
      long_call([&] { return diff(before.model(), after.model(), standard_diff_options()); });
  nb::list changed;
  for (const ChangedInstance& change : difference.changed) {
    nb::dict attributes;
    for (const ChangedAttribute& attribute : change.attributes) {
      attributes[text_object(attribute.name)] =
          nb::make_tuple(before.to_python(attribute.before), after.to_python(attribute.after));
    }
    changed.append(nb::make_tuple(before.instance(change.before.id()),
                                  after.instance(change.after.id()), attributes));
  }
  return nb::make_tuple(before.instances(difference.removed.ids()),
                        after.instances(difference.added.ids()), changed);
}

nb::object add_instance(nb::handle handle, nb::handle instance, bool has_context) {
  const ModelCall into(handle, ModelCall::Purpose::change);
  const InstanceObject& original = instance_in(instance);
  const ModelCall from(original.model);
  if (from.model().link() == into.model().link()) {
    return nb::borrow(instance);
  }
  IdMap& copied = into.open().copies[from.model().link()];
  copied = copy_instances(into.model(), from.model(), {&original.id, 1},
                          {.with_context = has_context}, std::exchange(copied, {}));
  return into.instance(copied.at(original.id));
}

ModelHandle extract_instances(nb::handle handle, const std::vector<nb::object>& instances,
                              bool has_context) {
  const ModelCall call(handle);
  std::vector<InstanceId> ids;
  for (const nb::object& instance : instances) {
    ids.push_back(call.own(instance).id());
  }
  return handle_of(long_call([&] {
    Transaction scratch = Database::temporary().write();
    return Document(extract_part(scratch, call.model().name(), call.model(), ids,
                                 {.with_context = has_context}));
  }));
}

std::pair<ModelHandle, std::string> merge_models(std::vector<ModelHandle> handles,
                                                 unsigned policy) {
  std::vector<HeldModel> models;
  for (ModelHandle& handle : handles) {
    models.push_back(handle.hold());
  }
  Diagnostics warnings;
  Document merged = long_call([&] {
    Document document(models.at(0).model);
    for (const HeldModel& next : std::span(models).subspan(1)) {
      const MergeReport report =
          merge(document.model(), next.model, static_cast<OnDuplicate>(policy % 3));
      warnings.merge(diagnostics_of(report, next.model.name()));
    }
    return document;
  });
  return {handle_of(std::move(merged)), diagnostics_json(warnings)};
}

std::pair<ModelHandle, std::string>
migrated_copy(ModelHandle& handle, const SchemaHandle& to,
              const std::optional<std::filesystem::path>& mapping, bool accepts_losses) {
  Diagnostics warnings;
  Document migrated = long_call([&, held = handle.hold()] {
    Document document(held.model);
    const MigrationReport report =
        document.migrate(to.schema, {.mapping = mapping.value_or(""),
                                     .losses = accepts_losses ? Losses::accept : Losses::refuse});
    for (const MigrationEffect& loss : report.losses) {
      warnings.add({Severity::warning, "migration-loss", to_string(loss)});
    }
    for (const MigrationEffect& gap : report.gaps) {
      warnings.add({Severity::warning, "migration-gap", to_string(gap)});
    }
    return document;
  });
  return {handle_of(std::move(migrated)), diagnostics_json(warnings)};
}

} // namespace

void bind_whole_models(nb::module_& module) {
  module.def("diff", compare_models);
  module.def("add", add_instance);
  module.def("extract", extract_instances);
  module.def("merge", merge_models);
  module.def("migrate", migrated_copy);
  module.def("erase_with_dependents", [](nb::handle handle, nb::handle instance) {
    const ModelCall call(handle, ModelCall::Purpose::change);
    long_call([erased = call.own(instance)] { erase_with_dependents(erased); });
  });
  module.def("replace_references", [](nb::handle handle, nb::handle old, nb::handle replacement) {
    const ModelCall call(handle, ModelCall::Purpose::change);
    return replace_references(call.own(old), call.own(replacement));
  });
}

} // namespace expressdb::python
