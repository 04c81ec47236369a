#pragma once

#include "runtime/model/change_database.hpp"
#include "runtime/model/model_state.hpp"
#include "tests/runtime/interruption.hpp"

#include <expressdb/runtime/migrate.hpp>

namespace expressdb::test {

/// Something that changes one file in a folder which holds the database `a.xdb`.
struct Job {
  std::string name;
  /// The file that it makes or changes.
  std::string target;
  std::function<void(const std::string& folder)> run;
};

inline void change_at(const std::string& file, const std::function<void(Transaction&)>& change) {
  change_database(file, OpenMode::create_if_missing, [] {}, change);
}

inline void recode_with_little_memory(Transaction& transaction) {
  transaction.model().link().state().change_budget = 200'000;
  for (const MutableInstance part : transaction.model().all("part")) {
    part.set("code", "spilled" + std::to_string(part.id()));
  }
  BOOST_REQUIRE(transaction.model().link().state().records.changes().spilled_bytes() != 0);
}

/// The first five write to a database. `count` is the number of parts to import.
inline std::vector<Job> all_jobs(std::size_t count) {
  const auto import = [text = workshop_file(count, "new")](Transaction& transaction) {
    part21::read(transaction, "shop", Input::from_text(text),
                 {.schema = workshop(), .replace = true});
  };
  const SchemaPtr later = express::compile_text(
      "SCHEMA later" + std::string(workshop_source).substr(std::strlen("SCHEMA workshop")), "x");
  const auto export_to = [](const std::string& name) {
    return Job{"export to " + name, name, [=](const std::string& folder) {
                 part21::write(Database::open(folder + "a.xdb").read().model(), folder + name);
               }};
  };
  const auto back_up_to = [](const std::string& name) {
    return Job{"backup to " + name, name, [=](const std::string& folder) {
                 Database::open(folder + "a.xdb").backup(folder + name, Overwrite::database);
               }};
  };
  return {{"import", "a.xdb", [=](const auto& folder) { change_at(folder + "a.xdb", import); }},
          {"edit", "a.xdb",
           [](const auto& folder) { recode_parts(Database::open(folder + "a.xdb"), "edited"); }},
          {"edit that spills", "a.xdb",
           [](const auto& folder) { change_at(folder + "a.xdb", recode_with_little_memory); }},
          {"migrate", "a.xdb",
           [=](const auto& folder) {
             change_at(folder + "a.xdb", [&](Transaction& each) { migrate(each, "shop", later); });
           }},
          {"first import", "new.xdb",
           [=](const auto& folder) { change_at(folder + "new.xdb", import); }},
          back_up_to("new.xdb"),
          back_up_to("old.xdb"),
          export_to("new.stp"),
          export_to("old.stp"),
          export_to("new.stp.gz"),
          export_to("new.ifczip")};
}

/// With pages that earlier commits have freed, so that a job overwrites some.
inline void fill_folder(const std::string& folder) {
  make_folder(folder);
  for (const char* prefix : {"first", "second", "P"}) {
    store_workshop(Database::open(folder + "a.xdb"), 2000, prefix);
  }
  store_workshop(Database::open(folder + "old.xdb"), 5, "old");
  write_file(folder + "old.stp", "old");
}

/// All that a data file or a sound database holds. A database with no model counts as no file.
inline std::string state_of(const std::string& file) {
  if (!std::filesystem::exists(file) || std::filesystem::is_empty(file)) {
    return "nothing";
  }
  if (!file.ends_with(".xdb")) {
    return std::string(Input(file).peek(std::size_t{1} << 20));
  }
  const Database database = Database::open(file, OpenMode::existing);
  BOOST_REQUIRE(database.verify().empty());
  const Snapshot snapshot = database.read();
  return snapshot.model_names().empty() ? "nothing" : part21::to_text(snapshot.model());
}

} // namespace expressdb::test
