#include "standards/step/bom.hpp"

#include "standards/step/tree_cells.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <cmath>
#include <ranges>

namespace expressdb::step {
namespace {

report::Cell quantity_cell(double quantity) {
  const bool is_whole = std::abs(quantity) < 0x1p53 && quantity == std::floor(quantity);
  return is_whole ? report::Cell(static_cast<std::int64_t>(quantity)) : quantity;
}

report::Row bom_row(const Assembly& assembly, const Component& component,
                    const std::string& indent) {
  const Part& part = assembly.parts[component.part];
  return {indent + part.number,
          part.name,
          quantity_cell(component.quantity),
          text_cell(component.unit),
          part.length_unit ? text_cell(part.length_unit->name) : report::Cell(),
          report::InstanceNumber{part.definition}};
}

/// Shared subassemblies can double the rows at each level.
void require_bearable_tree(const Assembly& assembly) {
  constexpr double most_rows = 1e7;
  std::vector<double> rows(assembly.parts.size(), 1);
  for (std::size_t at = rows.size(); at-- > 0;) {
    for (const Component& component : assembly.parts[at].components) {
      rows[at] += rows[component.part];
    }
  }
  double total = 0;
  for (const std::size_t root : assembly.roots) {
    total += rows[root];
  }
  if (total > most_rows) {
    throw InputError("assembly-size",
                     "the assembly tree has more than ten million rows; ask for the flat list");
  }
}

void add_tree(const Assembly& assembly, std::size_t root, report::RowWriter& writer) {
  struct Branch {
    const Component* component;
    std::size_t level;
    double total;
  };
  const Component whole{.part = root};
  for (std::vector<Branch> waiting{{&whole, 0, 1}}; !waiting.empty();) {
    const Branch branch = waiting.back();
    waiting.pop_back();
    report::Row row = bom_row(assembly, *branch.component, indentation(writer, branch.level));
    row.emplace_back(static_cast<std::int64_t>(branch.level));
    row.push_back(quantity_cell(branch.total));
    writer.add(row);
    const std::vector<Component>& components = assembly.parts[branch.component->part].components;
    for (const Component& each : std::views::reverse(components)) {
      waiting.push_back({&each, branch.level + 1, branch.total * each.quantity});
    }
  }
}

} // namespace

std::vector<std::string> bom_columns(BomForm form) {
  std::vector<std::string> columns{"part", "name", "quantity", "unit", "length_unit", "id"};
  if (form == BomForm::tree) {
    columns.insert(columns.end(), {"level", "total"});
  }
  return columns;
}

void add_bom_rows(const Assembly& assembly, BomForm form, report::RowWriter& writer) {
  if (form == BomForm::flat) {
    for (const Component& component : parts_list(assembly)) {
      writer.add(bom_row(assembly, component, ""));
    }
    return;
  }
  require_bearable_tree(assembly);
  for (const std::size_t root : assembly.roots) {
    add_tree(assembly, root, writer);
  }
}

} // namespace expressdb::step
