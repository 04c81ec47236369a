#include "standards/ifc/tree.hpp"

#include "runtime/model/model_use.hpp"
#include "standards/ifc/vocabulary.hpp"
#include "standards/step/tree_cells.hpp"

#include <unordered_set>

namespace expressdb::ifc {
namespace {

class TreeWriter {
public:
  TreeWriter(const Project& project, report::RowWriter& writer)
      : project_(project), model_(project.model()), names_(*model_.schema()), writer_(writer) {}

  void write() {
    std::vector<InstanceId> objects = model_.ids_of(names_.project);
    std::ranges::copy(model_.ids_of(names_.product), std::back_inserter(objects));
    for (const InstanceId id : objects) {
      if (!written_.contains(id) && !project_.parent(model_.at(id))) {
        write_from(model_.at(id));
      }
    }
    // Those in a cycle, or under something that is no product.
    for (const InstanceId id : objects) {
      write_from(model_.at(id));
    }
  }

private:
  struct Node {
    Instance object;
    std::size_t level = 0;
    report::Cell parent{};
  };

  void write_from(Instance root) {
    for (std::vector<Node> waiting{{root}}; !waiting.empty();) {
      const Node node = std::move(waiting.back());
      waiting.pop_back();
      if (!written_.insert(node.object.id()).second) {
        continue;
      }
      const Record record = node.object.record();
      writer_.add({report::InstanceNumber{record.id},
                   step::indentation(writer_, node.level) + record.shape->name,
                   step::text_cell(text_in(names_.name.of(record))),
                   step::text_cell(text_in(names_.global_id.of(record))),
                   static_cast<std::int64_t>(node.level), node.parent});
      const Extent<Instance> children = project_.children(node.object);
      for (std::size_t at = children.size(); at-- > 0;) {
        // A door is in its storey and in its opening, and is shown once.
        if (project_.parent(children[at]) == node.object) {
          waiting.push_back({children[at], node.level + 1, report::InstanceNumber{record.id}});
        }
      }
    }
  }

  const Project& project_;
  Model model_;
  Vocabulary names_;
  report::RowWriter& writer_;
  std::unordered_set<InstanceId> written_;
};

} // namespace

std::vector<std::string> tree_columns() {
  return {"id", "type", "name", "GlobalId", "level", "parent"};
}

void add_tree_rows(const Project& project, report::RowWriter& writer) {
  const detail::ModelVisit visit(project.model().link());
  TreeWriter(project, writer).write();
}

} // namespace expressdb::ifc
