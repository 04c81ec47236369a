// handles DATABASE: prints, for each job on its IFC model, the least processor time of several
// rounds and a sum that shows the work was done. It uses only what the first release had.
#include <expressdb/runtime/database.hpp>

#include <algorithm>
#include <cstdio>
#include <ctime>

namespace {

using namespace expressdb;

void measure(const char* job, const auto& begin, const auto& work) {
  double least = 1e9;
  std::size_t sum = 0;
  for (int round = 0; round < 3; ++round) {
    const auto transaction = begin();
    const std::clock_t start = std::clock();
    sum = work(transaction.model());
    least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  std::printf("%s %f %zu\n", job, least, sum);
}

std::size_t read_points(Model model) {
  const Extent<Instance> points = model.all("IfcCartesianPoint");
  const AttributeId coordinates = points.front().find_attribute("Coordinates");
  std::size_t sum = 0;
  for (const Instance point : points) {
    sum += point.get(coordinates).view().as_list().size();
  }
  return sum;
}

std::size_t navigate(Model model) {
  std::size_t sum = 0;
  for (const Instance bound : model.all("IfcFaceBound")) {
    sum += bound.follow("Bound")->type_name().size() + bound.referrers().size();
  }
  return sum;
}

std::size_t edit(MutableModel model) {
  for (const MutableInstance root : model.all("IfcRoot")) {
    root.set("Description", root.type_name());
    model.create("IfcCartesianPoint").set("Coordinates", Value::list({1.0, 2.0}));
  }
  return model.size();
}

} // namespace

int main(int /*argc*/, char** argv) {
  const Database database = Database::open(argv[1], OpenMode::existing);
  const auto snapshot = [&] { return database.read(); };
  const auto transaction = [&] { return database.write(); };
  measure("read", snapshot, read_points);
  measure("read_in_transaction", transaction, read_points);
  measure("navigate", snapshot, navigate);
  measure("edit", transaction, edit);
}
