#include "query/typed/column_filling.hpp"
#include "runtime/model/model_use.hpp"
#include "standards/ifc/property_table.hpp"

namespace expressdb::ifc {

report::TypedRows property_rows(const Project& project, const Extent<Instance>& objects,
                                TableOptions options,
                                const std::vector<report::WantedColumn>& wanted) {
  const UnchangedModel unchanged(project.model());
  const auto table = std::make_shared<const PropertyTable>(project, objects, options);
  const std::vector<report::TypedColumn> all = table->typed_columns();
  const report::ColumnChoice choice = report::choose_columns(all, wanted);
  return {choice.columns, [=, link = project.model().link(), count = all.size(),
                           next = std::size_t{0}](report::RowBatch& batch) mutable {
            const detail::ModelVisit steady(link);
            unchanged.require();
            PropertyTable::Targets targets(count);
            for (std::size_t at = 0; at < batch.size(); ++at) {
              targets[choice.positions[at]] = &batch[at];
            }
            const std::size_t first = next;
            next = table->fill(targets, first);
            return next != first;
          }};
}

} // namespace expressdb::ifc
