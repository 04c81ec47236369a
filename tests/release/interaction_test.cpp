#include "harness.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/iso29481_2/conversations.hpp>
#include <expressdb/iso29481_2/framework.hpp>
#include <expressdb/part28/part28.hpp>
#include <expressdb/schemas/iso29481_2a.hpp>
#include <expressdb/schemas/iso29481_2b.hpp>

namespace release {
BOOST_FIXTURE_TEST_SUITE(interaction_test, Writing)

using namespace expressdb;

MutableModel framework_in(Transaction& transaction) {
  return part28::read(transaction, "framework", "framework.xml", iso29481_2a::schema());
}

/// After the first three messages: the model is delivered, and awaits an answer.
interaction::MutableConversations office_in(Transaction& transaction) {
  Transaction other = Database::temporary().write();
  auto office = interaction::MutableConversations::init(transaction, framework_in(other),
                                                        iso29481_2b::schema());
  CHECK(office.accept("project.xml").outcome == interaction::Acceptance::people_updated);
  for (const char* file : {"1-design-request.xml", "2-model-request.xml", "3-model-first.xml"}) {
    CHECK(office.accept(file).outcome == interaction::Acceptance::stored);
  }
  return office;
}

BOOST_AUTO_TEST_CASE(schemas_are_found) {
  const express::SchemaLibrary library({.search_path = {"visi"}});
  std::filesystem::create_directory("visi");
  save("visi/_2.exp", "(* Of no use, version 1.6\n*) SCHEMA visiXML_VISI_Systematics; END_SCHEMA;");
  save("visi.xml", "<visiXML_VISI_Systematics xmlns='http://www.visi.nl/schemas/20160331'/>");
  CHECK(interaction::find_framework_schema("visi.xml", library).ends_with("_2.exp"));
  CHECK(interaction::find_framework_schema("framework.xml", library).empty());

  const Model framework = framework_in(transaction);
  Diagnostics warnings;
  CHECK(interaction::find_templates(framework, library)->name == "ISO_29481_Part_2B");
  CHECK(interaction::find_templates(framework, library, &warnings) != nullptr &&
        warnings.all().empty());
}

BOOST_AUTO_TEST_CASE(frameworks_are_checked) {
  const MutableModel framework = framework_in(transaction);
  const Schema& templates = *iso29481_2b::schema();
  CHECK(interaction::check(framework, templates).empty());
  Diagnostics of_reader;
  of_reader.add({Severity::warning, "syntax-unmapped"});
  framework.find_by_text_id("Text")->set("baseType", "COLOUR");
  const std::vector<Diagnostic> found = interaction::check(framework, templates, &of_reader);
  CHECK(has_code(found, "unknown-base-type") && has_code(found, "syntax-unmapped"));
  CHECK_THROWS(InputError, "not-a-framework",
               interaction::check(load("books.stp", "books.exp"), templates));
}

BOOST_AUTO_TEST_CASE(frameworks_are_promoted_and_drawn) {
  const Model framework = framework_in(transaction);
  const SchemaPtr promoted = interaction::promote(framework, *iso29481_2b::schema());
  CHECK(promoted->is_kind_of(promoted->find_entity("Request"),
                             promoted->find_entity("MessageTemplate")));
  interaction::write_schema(*promoted, "out.exp");
  CHECK(express::compile_file("out.exp")->fingerprint == promoted->fingerprint);
  interaction::write_schema(
      *interaction::promote(framework, *iso29481_2b::schema(), "urn:example:own"), "out.xsd");
  CHECK(contains(text_of("out.xsd"), "targetNamespace=\"urn:example:own\""));

  const std::string svg = interaction::map_svg(framework);
  const std::string page = interaction::map_html(framework);
  CHECK(contains(svg, "<svg") && contains(svg, "T3_Model") && !contains(svg, "<html"));
  CHECK(contains(page, "<html") && contains(page, "T3_Model"));
}

BOOST_AUTO_TEST_CASE(conversations_are_read) {
  static_assert(!std::constructible_from<interaction::Conversations, Snapshot> &&
                std::derived_from<interaction::MutableConversations, interaction::Conversations>);
  CHECK_THROWS(InputError, "no-conversations", interaction::Conversations(transaction));
  office_in(transaction);
  transaction.commit();
  const Snapshot snapshot = database.read();
  interaction::Conversations first(snapshot);
  first = interaction::Conversations(snapshot);
  const interaction::Conversations office = std::move(first);
  HAS_TYPE(office.messages(), Model);
  CHECK(office.messages().count("MessageTemplate") == 3);

  const interaction::TransactionStatus status = office.status().at(1);
  CHECK(status.id == "model" && status.type == "T3_Model" && status.parent == "design");
  CHECK(status.initiator == "leader" && status.executor == "modeller" &&
        status.phase == "Delivered");
  CHECK(status.last_message == "model-first" && status.open && status.turn == "leader");

  CHECK(office.history().size() == 3 && office.history("model").size() == 2);
  const interaction::SentMessage sent = office.history().at(2);
  CHECK(sent.id == "model-first" && sent.message_type == "Delivery" && sent.step == "T3_Delivery");
  CHECK(sent.transaction == "model" && sent.phase == "Delivered" && sent.sender == "modeller");
  CHECK(sent.receiver == "leader" && sent.follows == "model-request" &&
        sent.date == "2025-03-12T09:00:00Z");

  CHECK(office.next().at(0).step == "T1_Request" && office.next("model").size() == 3);
  const interaction::NextMessage next = office.next("model").at(1);
  CHECK(next.step == "T3_Approval" && next.message_type == "Approval" &&
        next.transaction_type == "T3_Model");
  CHECK(next.transaction == "model" && next.follows == "model-first");
  CHECK(next.senders == Texts{"leader"} && next.receivers == Texts{"modeller"});
  CHECK_THROWS(InputError, "unknown-transaction", office.history("absent"));
}

BOOST_AUTO_TEST_CASE(messages_are_drafted_and_accepted) {
  office_in(transaction);
  interaction::MutableConversations office(transaction);
  CHECK(office.accept("3-model-first.xml").outcome == interaction::Acceptance::already_stored);
  CHECK_THROWS(InputError, "wrong-sender",
               office.accept("4-model-adjustments.xml", {.sender = "client"}));

  Diagnostics warnings;
  const std::string answer = office.draft({.transaction = "model",
                                           .step = "Approval",
                                           .follows = "model-first",
                                           .message_id = "yes",
                                           .values = {{"Remarks", "MARK"}}});
  const std::string legacy = replaced(answer.substr(answer.find("?>") + 2), "MARK", "\xC4\xE0");
  const interaction::Receipt receipt =
      office.accept(Input::from_text(legacy),
                    {.sender = "leader", .encoding = "CP1251", .diagnostics = &warnings});
  CHECK(receipt.message.id == "yes" && receipt.message.step == "T3_Approval" &&
        !office.status().at(1).open);
  CHECK(office.messages().all("Comment").back().get("remarks") == "Да" &&
        !warnings.has(Severity::error));
  CHECK_THROWS(InputError, "out-of-order", office.accept("4-model-adjustments.xml"));

  const std::string request = office.draft(
      {.transaction = "T1_Design",
       .initiator = "client",
       .executor = "leader",
       .transaction_id = "annex",
       .values = {{"WorkCode", "WP-002"}, {"Scope", "An annex"}, {"Deadline", "2025-09-30"}},
       .appendices = {{"Report", "books.stp"}}});
  CHECK(contains(request, "books.stp") &&
        office.accept(Input::from_text(request)).message.transaction == "annex");
}

BOOST_AUTO_TEST_CASE(messages_take_another_namespace) {
  Transaction other = Database::temporary().write();
  auto office = interaction::MutableConversations::init(transaction, framework_in(other),
                                                        iso29481_2b::schema(), "urn:example:own");
  office.accept(Input::from_text(
      replaced(text_of("project.xml"), "urn:example:design-office", "urn:example:own")));
  CHECK(contains(office.draft({"T1_Design"}), "xmlns=\"urn:example:own\""));
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
