// Times the everyday edits at one size: edits DATABASE SCHEMA append|erase|create COUNT
// Prints the processor time of the edit with its commit, and a number to check.
#include <expressdb/expressdb.hpp>

#include <ctime>
#include <iostream>

namespace {

using namespace expressdb;

MutableInstance new_wall(MutableModel model) {
  const MutableInstance wall = model.create("IfcWall");
  wall.set("GlobalId", ifc::new_global_id());
  return wall;
}

void append_walls(MutableModel model) {
  const MutableInstance relation = model.create("IfcRelContainedInSpatialStructure");
  for (const MutableInstance wall : model.all("IfcWall")) {
    relation.append("RelatedElements", wall);
  }
}

void erase_walls(MutableModel model) {
  for (const MutableInstance wall : model.all("IfcWall")) {
    wall.erase(Referrers::detach);
  }
}

void commit(const Database& database, const std::function<void(MutableModel)>& edit) {
  Transaction transaction = database.write();
  edit(transaction.model());
  transaction.commit();
}

} // namespace

int main(int count, char** arguments) try {
  if (count != 5) {
    std::cerr << "usage: edits DATABASE SCHEMA append|erase|create COUNT\n";
    return 2;
  }
  const Database database = Database::open(arguments[1]);
  Transaction first = database.write();
  first.create_model("walls", express::SchemaLibrary().load(arguments[2]));
  first.commit();

  const std::string_view job = arguments[3];
  const auto create_walls = [size = std::stoull(arguments[4])](MutableModel model) {
    for (std::uint64_t made = 0; made < size; ++made) {
      new_wall(model);
    }
  };
  std::vector<std::function<void(MutableModel)>> steps{create_walls, append_walls, erase_walls};
  steps.resize(job == "create" ? 1 : job == "append" ? 2 : 3);
  std::clock_t start = 0;
  for (const auto& step : steps) {
    start = std::clock();
    commit(database, step);
  }
  std::cout << static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC << ' ';

  const Snapshot snapshot = database.read();
  const std::optional<Instance> relation = snapshot.model().first("IfcRelationship");
  std::cout << snapshot.model().count("IfcWall") << '/'
            << (relation ? relation->follow_all("RelatedElements").size() : 0) << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
