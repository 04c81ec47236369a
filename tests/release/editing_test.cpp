#include "harness.hpp"

#include <expressdb/runtime/file_header.hpp>
#include <expressdb/runtime/instance.hpp>
#include <expressdb/runtime/model.hpp>

namespace release {
BOOST_FIXTURE_TEST_SUITE(editing_test, Depot)

using namespace expressdb;

BOOST_AUTO_TEST_CASE(writers_get_mutable_handles) {
  static_assert(std::derived_from<MutableModel, Model> &&
                std::derived_from<MutableInstance, Instance>);
  HAS_TYPE(model.find(1), std::optional<MutableInstance>);
  HAS_TYPE(model.at(1), MutableInstance);
  HAS_TYPE(model.find_by_text_id(""), std::optional<MutableInstance>);
  HAS_TYPE(model.all(), Extent<MutableInstance>);
  HAS_TYPE(model.all("part"), Extent<MutableInstance>);
  HAS_TYPE(model.at(1).model(), MutableModel);
  model.find(1)->set_text_id("first");
  CHECK(model.find_by_text_id("first")->model().all("part").front().text_id() == "first");
  CHECK_THROWS(InputError, "duplicate-id", model.at(2).set_text_id("first"));
  MutableInstance(model.link(), 1).set_text_id("");
  CHECK(!MutableModel(model.link()).find_by_text_id("first"));
}

BOOST_AUTO_TEST_CASE(instances_are_created) {
  const Schema& schema = *model.schema();
  CHECK(model.next_id() == 21);
  CHECK(to_string(model.create("Cover").record()) == "#21=COVER($);");
  CHECK(model.create(schema.find_entity("crate")).type_name() == "crate");
  const MutableInstance by_name = model.create_complex(Texts{"rented_part", "fragile_part"});
  CHECK(by_name.type_name() == model.at(3).type_name());
  const std::vector<EntityId> entities{schema.find_entity("part"), schema.find_entity("motor")};
  CHECK(model.create_complex(entities).type_name() == "motor");
  CHECK(model.create_complex({"part", "rented_part", "powered"}).is_a("powered"));
  CHECK(model.size() == 12 && model.next_id() == 26);
  CHECK_THROWS(UsageError, "abstract-entity", model.create("item"));
  CHECK_THROWS(UsageError, "unknown-entity", model.create("absent"));
}

BOOST_AUTO_TEST_CASE(values_are_set) {
  const MutableInstance part = model.at(2);
  part.set("note", "new");
  part.set(part.find_attribute("weight"), 4.5);
  part.set("surface", Value::enumeration("raw"));
  CHECK(to_string(part.record()) == "#2=PART('P-2','new',4.5,.RAW.);" && part.record().line == 0);
  part.set("note", {});
  CHECK(part.get("note").is_unset());
  CHECK_THROWS(InputError, "attribute-type", part.set("weight", "heavy"));

  model.at(10).set("contents", Value::list({model.at(4), part}));
  model.at(10).set("lid", model.create("cover"));
  CHECK(to_string(model.at(10).record()) == "#10=CRATE('C-1',$,(#4,#2),#21);");
  model.at(20).set("outcome", Value::typed("label", "fine"));
  CHECK(to_string(model.at(20).get("outcome")) == "LABEL('fine')");
}

BOOST_AUTO_TEST_CASE(erasing_minds_referrers) {
  const MutableInstance part = model.at(2);
  CHECK_THROWS(InputError, "still-referenced", part.erase());
  CHECK_THROWS(InputError, "still-referenced", part.erase(Referrers::refuse));
  part.erase(Referrers::detach);
  CHECK(!part.exists() && numbers(model.at(10).follow_all("contents")) == Ids{1});
  model.at(4).erase();
  CHECK(model.size() == 5);
  CHECK_THROWS(InputError, "no-such-instance", part.get("code"));
}

BOOST_AUTO_TEST_CASE(records_are_put) {
  const MutableModel copy = transaction.create_model("copy", model.schema());
  CHECK(copy.put(model.at(1).record()).get("note") == "Tür");
  const Value values = Value::list({0.25});
  const MutableInstance made = copy.put(
      {.id = 40, .shape = &model.at(11).shape(), .values = values.as_list(), .text_id = "lid"});
  CHECK(to_string(made.record()) == "#40=COVER(0.25);" && made.text_id() == "lid" &&
        copy.next_id() == 41);
}

BOOST_AUTO_TEST_CASE(changes_are_listed_and_kept) {
  CHECK(model.changed_ids() == numbers(model.all()));
  model.set_property("owner", "stores");
  model.add_index("part", "weight");
  transaction.commit();

  const Transaction later = database.write();
  const MutableModel again = later.model();
  CHECK(again.properties().at("owner") == "stores" && again.indexed_attributes().size() == 2);
  CHECK(again.changed_ids().empty());
  again.at(10).set("lid", again.create("cover"));
  CHECK(again.changed_ids() == Ids{10, 21} && again.retargeted_ids() == Ids{11, 21});
}

BOOST_AUTO_TEST_CASE(headers_are_read_and_set) {
  const FileHeader& read = load("sections.stp", "books.exp").header();
  HAS_TYPE(read.find(""), const HeaderEntry*);
  CHECK(read.entries.size() == 3 && read.find("ABSENT") == nullptr);
  CHECK(read.find("FILE_NAME")->values.at(0) == "sections.stp" &&
        read.find("FILE_NAME")->line == 4);
  CHECK(read.schema_names() == Texts{"BOOKS"} && read.sections.at(1).at(0) == "second");
  CHECK(read.anchors.at(0).name == "top" && read.anchors.at(0).value == Value::reference(1));
  CHECK(read.anchors.at(0).tags.at(0).name == "floor");
  CHECK(read.references.at(0).name == "#9" && read.references.at(0).uri == "other.stp#low");
  CHECK(read.external_ids() == Ids{9} && contains(read.signatures.at(0), "QUJD"));
  CHECK(transaction.model("sections").at(2).record().section == 1);

  FileHeader header = FileHeader::for_schema("DEPOT");
  header.set({"FILE_DESCRIPTION", {Value::list({"Stock"}), "2;1"}});
  header.set({"SECTION_LANGUAGE", {{}, "en"}});
  model.set_header(header);
  CHECK(model.header().entries.size() == 4 && model.header().schema_names() == Texts{"DEPOT"});
  CHECK(model.header().find("FILE_DESCRIPTION")->values.at(0) == Value::list({"Stock"}));
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
