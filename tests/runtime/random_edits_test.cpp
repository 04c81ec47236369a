#include "runtime/model/model_state.hpp"
#include "tests/runtime/workshop.hpp"

#include <expressdb/exchange/document.hpp>
#include <expressdb/exchange/editing.hpp>
#include <expressdb/runtime/stored_files.hpp>

#include <algorithm>
#include <random>
#include <set>

namespace expressdb::test {
namespace {

/// A part has no list; a kit has one.
struct PlainItem {
  std::string code;
  std::optional<Ids> parts{};
};
using PlainModel = std::map<InstanceId, PlainItem>;

void replace(PlainModel& plain, InstanceId old, InstanceId now) {
  for (auto& [id, item] : plain) {
    if (item.parts) {
      std::ranges::replace(*item.parts, old, now);
    }
  }
}

void erase(PlainModel& plain, InstanceId erased) {
  plain.erase(erased);
  for (auto& [id, item] : plain) {
    if (item.parts) {
      std::erase(*item.parts, erased);
    }
  }
}

class RandomEditor {
public:
  explicit RandomEditor(unsigned seed) : random_(seed) {}

  std::size_t below(std::size_t limit) { return random_() % limit; }

  void edit(MutableModel model, PlainModel& plain) {
    const auto chosen = pick(plain);
    const MutableInstance instance = model.at(chosen->first);
    switch (below(10)) {
    case 0: plain[model.create("part").id()] = {}; break;
    case 1: {
      const MutableInstance kit = model.create("kit");
      kit.set("parts", Value::list({}));
      plain[kit.id()] = {"", Ids()};
      break;
    }
    case 2:
      // Some are long enough to split a block, or to need one of their own.
      chosen->second.code =
          std::string(below(20) == 0 ? below(40000) : 0, 'x') + "P" + std::to_string(below(50));
      instance.set("code", chosen->second.code);
      break;
    case 3: fill_kit(model, plain); break;
    case 4:
    case 5: grow_and_shrink(model, plain); break;
    case 6:
      if (const auto other = pick(plain); !chosen->second.parts && !other->second.parts) {
        replace_references(instance, model.at(other->first));
        replace(plain, chosen->first, other->first);
      }
      break;
    case 7: erase_deeply(model, plain); break;
    case 8: bring_kit(model, plain); break;
    default: instance.erase(Referrers::detach); erase(plain, instance.id());
    }
  }

private:
  PlainModel::iterator pick(PlainModel& plain) {
    return plain.lower_bound(below(plain.rbegin()->first + 1));
  }

  PlainModel::iterator pick_kit(PlainModel& plain) {
    return std::find_if(below(2) == 0 ? pick(plain) : std::prev(plain.end(), 1 + below(30)),
                        plain.end(),
                        [](const auto& entry) { return entry.second.parts.has_value(); });
  }

  void grow_and_shrink(MutableModel model, PlainModel& plain) {
    const auto kit = pick_kit(plain);
    if (kit == plain.end()) {
      return;
    }
    const MutableInstance instance = model.at(kit->first);
    Ids& parts = *kit->second.parts;
    const std::size_t removals = below(4);
    for (std::size_t count = below(150); count > 0; --count) {
      const InstanceId id =
          parts.empty() || below(4) >= removals ? pick(plain)->first : parts[below(parts.size())];
      if (below(4) < removals) {
        BOOST_REQUIRE(instance.remove("parts", model.at(id)) == (std::erase(parts, id) != 0));
      } else if (!plain[id].parts) {
        BOOST_REQUIRE(instance.append("parts", model.at(id)));
        parts.push_back(id);
      }
      if (below(100) == 0) {
        BOOST_REQUIRE(ids_in(instance.follow_all("parts")) == parts);
      }
    }
  }

  void erase_deeply(MutableModel model, PlainModel& plain) {
    auto chosen = pick_kit(plain);
    if (chosen == plain.end() || chosen->second.parts->size() > 200 || below(3) == 0) {
      chosen = pick(plain);
    }
    const InstanceId id = chosen->first;
    const Ids own = chosen->second.parts.value_or(Ids());
    if (own.size() > 200) {
      return;
    }
    std::set<InstanceId> unused(own.begin(), own.end());
    erase(plain, id);
    for (const auto& [other, item] : plain) {
      for (const InstanceId part : item.parts.value_or(Ids())) {
        unused.erase(part);
      }
    }
    std::erase_if(plain, [&](const auto& entry) { return unused.contains(entry.first); });
    unused.insert(id);
    BOOST_REQUIRE(erase_with_dependents(model.at(id)) == Ids(unused.begin(), unused.end()));
  }

  /// Merges or copies a kit of three parts, whose codes are likely to be there already.
  void bring_kit(MutableModel model, PlainModel& plain) {
    const std::size_t first = below(4);
    PlainModel coming{{4, {"Kit" + std::to_string(below(3)), Ids{1, 2, 3}}}};
    std::string data = "#4=KIT('" + coming[4].code + "',(#1,#2,#3),$,$);";
    for (const InstanceId id : {1, 2, 3}) {
      coming[id] = {"S" + std::to_string(first + id)};
      data += "#" + std::to_string(id) + "=PART('" + coming[id].code + "',$,$,$);";
    }
    const Document source = load(Input::from_text(part21_file(data, "WORKSHOP")), workshop());
    const auto policy = static_cast<OnDuplicate>(below(3));
    const auto bring = [&] {
      below(2) == 0 ? static_cast<void>(merge(model, source.model(), policy))
                    : static_cast<void>(copy_instances(model, source.model(), Ids{4}, {policy}));
    };
    IdMap twins;
    for (const auto& [id, item] : coming) {
      for (const auto& [other, present] : plain) {
        if (present.code == item.code) {
          twins[id] = other;
        }
      }
    }
    if (policy == OnDuplicate::refuse && twins.contains(4) &&
        (twins.size() != 4 || plain[twins[4]].parts != Ids{twins[1], twins[2], twins[3]})) {
      BOOST_REQUIRE(error_of(bring).code() == "duplicate-key");
      return;
    }
    const InstanceId offset = model.next_id() - 1;
    bring();
    coming[4].parts = {offset + 1, offset + 2, offset + 3};
    for (const auto& [id, item] : coming) {
      plain[id + offset] = item;
    }
    for (const auto& [id, present] : twins) {
      const auto [loser, winner] = policy == OnDuplicate::last ? std::pair(present, id + offset)
                                                               : std::pair(id + offset, present);
      replace(plain, loser, winner);
      plain.erase(loser);
    }
  }

  void fill_kit(MutableModel model, PlainModel& plain) {
    const auto kit = pick_kit(plain);
    if (kit == plain.end()) {
      return;
    }
    std::vector<Value> references;
    kit->second.parts->clear();
    for (std::size_t count = below(10) == 0 ? 3000 : below(6); count > 0; --count) {
      if (const auto part = pick(plain); !part->second.parts) {
        kit->second.parts->push_back(part->first);
        references.push_back(Value::reference(part->first));
      }
    }
    model.at(kit->first).set("parts", Value::list(references));
  }

  std::mt19937 random_;
};

void require_same(Model model, const PlainModel& plain) {
  Ids all;
  Ids kits;
  std::map<InstanceId, Ids> users;
  std::map<std::string, Ids> by_code;
  for (const auto& [id, item] : plain) {
    all.push_back(id);
    by_code[item.code].push_back(id);
    for (const InstanceId part : item.parts.value_or(Ids())) {
      users[part].push_back(id);
    }
    if (item.parts) {
      kits.push_back(id);
    }
  }
  BOOST_REQUIRE(ids_in(model.all()) == all);
  BOOST_REQUIRE(ids_in(model.all("item")) == all);
  BOOST_REQUIRE(ids_in(model.all("kit")) == kits);
  BOOST_REQUIRE(model.count("kit") == kits.size());
  Ids scanned;
  for (const IdRange range : model.partition(5000)) {
    model.scan([&](const Record& record) { scanned.push_back(record.id); }, range);
  }
  BOOST_REQUIRE(scanned == all);
  std::size_t differences = 0;
  for (const auto& [id, item] : plain) {
    const Instance instance = model.at(id);
    const Value code = instance.get("code");
    differences += (code.is_unset() ? "" : code.as_string()) != item.code;
    differences += ids_in(instance.follow_all(item.parts ? "parts" : "uses")) !=
                   item.parts.value_or(users[id]);
  }
  by_code.erase("");
  for (const auto& [code, ids] : by_code) {
    differences += model.find_by_value(model.indexed_attributes().front(), Value(code)) != ids;
  }
  BOOST_REQUIRE_EQUAL(differences, 0U);
}

void require_same_extract(Model model, const PlainModel& plain) {
  const auto kit = std::ranges::find_if(plain.rbegin(), plain.rend(),
                                        [](const auto& entry) { return !!entry.second.parts; });
  if (kit == plain.rend()) {
    return;
  }
  PlainModel part{*kit};
  for (const InstanceId id : *kit->second.parts) {
    part[id] = plain.at(id);
  }
  Transaction scratch = Database::temporary().write();
  require_same(extract_part(scratch, "part", model, Ids{kit->first}), part);
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(random_edits_test, Scratch)

BOOST_AUTO_TEST_CASE(edits_aborts_and_reopenings_agree_with_a_plain_map) {
  constexpr std::size_t part_count = 5000;
  const std::string mapping =
      write("a.map", "ENTITY item; IF code LIKE 'P*' THEN code := code + 'm'; END_IF; END_ENTITY;");
  for (const unsigned seed : {1U, 2U}) {
    const std::string file = path(std::to_string(seed) + ".xdb");
    store_workshop(Database::open(file), part_count);
    PlainModel committed{{part_count + 1, {"K", Ids()}}};
    for (InstanceId id = 1; id <= part_count; ++id) {
      committed[id] = {"P" + std::to_string(id)};
      committed[part_count + 1].parts->push_back(id);
    }
    RandomEditor editor(seed);
    for (int round = 0; round < 15; ++round) {
      const Database database = Database::open(file);
      PlainModel plain = committed;
      Transaction transaction = database.write();
      if (round % 3 != 0) {
        // So small that the changes go through several rounds of temporary files.
        transaction.model().link().state().change_budget = round % 3 == 1 ? 12'000 : 100'000;
      }
      for (std::size_t count = editor.below(120); count > 0; --count) {
        editor.edit(transaction.model(), plain);
      }
      require_same(transaction.model(), plain);
      require_same_extract(transaction.model(), plain);
      if (round % 5 == 4) {
        migrate_model(transaction, {}, workshop(), {.mapping = mapping});
        for (auto& [id, item] : plain) {
          item.code += item.code.starts_with('P') ? "m" : "";
        }
      }
      if (editor.below(4) == 0) {
        transaction.rollback();
      } else {
        transaction.commit();
        committed = plain;
      }
      require_same(database.read().model(), committed);
      BOOST_REQUIRE(database.verify().empty());
    }
  }
}

BOOST_AUTO_TEST_CASE(a_model_that_is_written_afresh_keeps_its_files_and_knows_its_values) {
  const Database database = Database::open(path("a.xdb"));
  store_workshop(database, 10);
  Transaction first = database.write();
  const StoredFile file = store_file(first.model(), stream_file(write("a.txt", "text")));
  const Value part = first.model().at(1);
  first.commit();

  Transaction second = database.write();
  second.model().link().state().change_budget = 12'000;
  for (int count = 0; count < 2000; ++count) {
    second.model().create("part");
  }
  second.rename_model("shop", "store");
  second.commit();

  const Transaction third = database.write();
  BOOST_TEST(third.model("store").link().state().number() != 1U);
  BOOST_TEST(stored_files(third.model()).at(0).sha256 == file.sha256);
  third.model().at(11).set("main", part);
  BOOST_TEST(database.verify().empty());
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
