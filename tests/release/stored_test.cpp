#include "content.hpp"
#include "harness.hpp"

#include <expressdb/iec82045/control.hpp>
#include <expressdb/iec82045/exchange.hpp>
#include <expressdb/iso29481_2/conversations.hpp>
#include <expressdb/iso29481_3/idm.hpp>
#include <expressdb/query/query.hpp>
#include <expressdb/runtime/validation.hpp>
#include <expressdb/schemas/iso29481_2a.hpp>
#include <expressdb/schemas/iso29481_3.hpp>

#include <depot.hpp>

namespace release {
BOOST_FIXTURE_TEST_SUITE(stored_test, Scratch)

using namespace expressdb;

/// Opens NAME.xdb, having checked that it is sound and reads as NAME.txt says it did in the
/// release.
Database opened_as_released(const std::string& name) {
  {
    const Database database = Database::open(name + ".xdb", OpenMode::read_only);
    CHECK(database.verify().empty());
    const Snapshot snapshot = database.read();
    std::string found;
    for (const std::string& model : snapshot.model_names()) {
      found += content_of(snapshot.model(model));
    }
    const std::string expected = text_of(name + ".txt");
    const auto same =
        static_cast<std::size_t>(std::ranges::mismatch(found, expected).in1 - found.begin());
    const std::size_t line = same == 0 ? 0 : found.rfind('\n', same - 1) + 1;
    BOOST_CHECK_MESSAGE(found == expected, "found:\n"
                                               << found.substr(line, 300) << "\nexpected:\n"
                                               << expected.substr(line, 300));
  }
  return Database::open(name + ".xdb", OpenMode::existing);
}

BOOST_AUTO_TEST_CASE(general_database) {
  const Database database = opened_as_released("general");
  Transaction transaction = database.write();
  const MutableModel depot = transaction.model("depot");
  CHECK(validate(depot).valid() && depot.all<depot::Part>().front().gross() == 5.5);
  // The highest number so far was that of an erased instance.
  const auto part = depot.create<depot::Part>();
  CHECK(part.id() == 23);
  part.set_code("P-1");
  part.set_weight(200);
  CHECK(validate_changes(depot).findings.size() == 2);
  part.set_code("P-5");
  part.set_weight(5);

  const MutableModel many = transaction.model("many");
  CHECK(query(many, {"book", "pages = 7"}).count() == 12);
  many.at(507).set("pages", 8);
  many.at(607).erase();
  transaction.drop_model("unknown");
  transaction.commit();

  CHECK(database.verify().empty());
  const Snapshot after = database.read();
  CHECK(query(after.model("many"), {"book", "pages = 7"}).count() == 10);
  CHECK(numbers(query(after.model("depot"), {"item", "code = 'P-5'"}).instances()) == Ids{23});
  CHECK(validate(after.model("depot")).valid() && !after.has_model("unknown"));
}

BOOST_AUTO_TEST_CASE(interaction_database) {
  const Database database = opened_as_released("interaction");
  Transaction transaction = database.write();
  CHECK(transaction.model("messages/framework").all<iso29481_2a::RoleType>().size() == 5);
  {
    interaction::MutableConversations office(transaction);
    CHECK(office.history().size() == 3 && office.status().at(1).turn == "leader");
    CHECK(office.accept("3-model-first.xml").outcome == interaction::Acceptance::already_stored);
    CHECK(office.accept("4-model-adjustments.xml").message.follows == "model-first");
  }
  transaction.commit();

  CHECK(database.verify().empty());
  const Snapshot after = database.read();
  const interaction::Conversations office(after);
  CHECK(office.history().size() == 4 && office.status().at(1).turn == "modeller");
  CHECK(contains(office.draft({.transaction = "model"}), "<Delivery "));
}

BOOST_AUTO_TEST_CASE(idm_database) {
  const Database database = opened_as_released("idm");
  Transaction transaction = database.write();
  const MutableModel model = transaction.model("door_handover");
  CHECK(idm::check(model).empty() && validate(model).valid());
  model.all<iso29481_3::InformationUnit>().back().set_name("Clear width");
  idm::read(transaction, "second", "door_handover.xml");
  transaction.commit();

  CHECK(database.verify().empty());
  const Snapshot after = database.read();
  CHECK(idm::to_text(after.model("door_handover")) ==
        replaced(idm::to_text(after.model("second")), "\"Width\"", "\"Clear width\""));
  CHECK(contains(idm::to_text(after.model("odd")), "<extra"));
}

BOOST_AUTO_TEST_CASE(documents_database) {
  using namespace std::chrono_literals;
  const Database database = opened_as_released("documents");
  Transaction transaction = database.write();
  const MutableModel model = transaction.model("archive");
  CHECK(documents::import_xml(model, "documents.xml").versions_added == 0);
  const documents::Act act{*model.at(6).as<iec82045::Party>(), 2025y / 2 / 3};
  const auto version = documents::add_version(documents::find_document(model, "SG-7000"), "3", act);
  documents::set_status(version, {"Released"}, act);
  transaction.commit();

  CHECK(database.verify().empty());
  const Snapshot after = database.read();
  const iec82045::Document layout = documents::find_document(after.model("archive"), "SG-7000");
  CHECK(documents::name_of(documents::version_in_effect(layout, 2025y / 2 / 3).value()) == "3");
  // The model has no attribute for this, so it comes from what the release kept of the XML.
  CHECK(contains(documents::to_xml(after.model("archive")), "ReferenceQualifyer=\"Customer\""));
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
