#include "standards/step/totals.hpp"

#include "core/text/text.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <cmath>

namespace expressdb::step {

std::vector<std::map<std::string, double>> totals(const Assembly& assembly) {
  std::vector<std::map<std::string, double>> found(assembly.parts.size());
  for (const std::size_t root : assembly.roots) {
    found.at(root)[""] = 1;
  }
  for (std::size_t at = 0; at < found.size(); ++at) {
    double wholes = 0;
    for (const auto& [unit, quantity] : found[at]) {
      wholes += quantity;
    }
    if (!std::isfinite(wholes)) {
      throw InputError("assembly-size", "the total of part '" +
                                            printable(assembly.parts[at].number) +
                                            "' is too large for a number");
    }
    for (const Component& component : assembly.parts[at].components) {
      found.at(component.part)[component.unit] += wholes * component.quantity;
    }
  }
  return found;
}

std::vector<Component> parts_list(const Assembly& assembly) {
  const std::vector<std::map<std::string, double>> all = totals(assembly);
  std::vector<Component> list;
  for (std::size_t at = 0; at < all.size(); ++at) {
    if (assembly.parts[at].components.empty()) {
      for (const auto& [unit, quantity] : all[at]) {
        list.push_back({at, quantity, unit});
      }
    }
  }
  return list;
}

} // namespace expressdb::step
