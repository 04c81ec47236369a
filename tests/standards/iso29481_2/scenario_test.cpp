#include "tests/standards/iso29481_2/workshop.hpp"

#include <random>
#include <set>

// The numbers are those of the scenarios in VISI's test protocol.
namespace expressdb::test {
namespace {

std::string relation(const std::string& name, const std::string& other) {
  return "<" + name + "><PersonInRoleRef idref=\"" + other + "\"/></" + name + ">";
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(scenario_test, Workshop)

BOOST_AUTO_TEST_CASE(scenario_1_start_and_answer_with_typed_fields) {
  open();
  BOOST_TEST(offered("") == "enquire");
  const std::string first = opening("Job", "", "job", "clerk1", {{"Vehicle", "van"}});
  BOOST_TEST(refusal(opening("Job", "", "job", "clerk1", {{"initiatorToExecutor", "false"}})) ==
             "wrong-direction");
  BOOST_TEST(refusal(replaced(replaced(first, "<enquireRef", "<askRef"), "<enquire ", "<ask ")) ==
             "wrong-step");
  BOOST_TEST(refusal(replaced(first, "idref=\"clerk1\"", "idref=\"customer1\"")) == "wrong-role");
  BOOST_TEST(refusal(replaced(first, "<enquireRef", "<JobRef")) == "invalid-message");
  BOOST_TEST(refusal(replaced(first, "<transaction>", "<transaction><Clerk id=\"x\"/>")) ==
             "invalid-message");
  const std::string rival = opening("Job", "", "job", "clerk1");
  BOOST_TEST(accept(first).receiver == "clerk1");
  BOOST_TEST(refusal(rival) == "out-of-order");

  for (const char* price : {"", "cheap", "-1"}) {
    BOOST_TEST(refusal(draft("job", "", {{"Quote/Lines/Price", price}})) == "invalid-message");
  }
  const std::string offer = draft("job", "", {{"Quote/Lines/Price", "9.5"}});
  const std::string second_offer = draft("job", "", {{"Quote/Lines/Price", "8"}});
  std::string elsewhere = replaced(offer, "id=\"job\"", "id=\"other\"");
  BOOST_TEST(refusal(replaced(elsewhere, "idref=\"job\"", "idref=\"other\"")) == "out-of-order");
  BOOST_TEST(accept(offer).sender == "clerk1");
  BOOST_TEST(refusal(second_offer) == "out-of-order");
  BOOST_TEST(offered("job") == "ask place");
}

BOOST_AUTO_TEST_CASE(the_same_message_twice_changes_nothing) {
  open();
  const std::string first = opening("Job", "", "job", "clerk1", {{"Vehicle", "van"}});
  accept(first);
  const std::uint64_t size = conversations->messages().size();
  for (const std::string& again : {first, replaced(first, ">true<", "> 1 <"), project_message()}) {
    BOOST_TEST((conversations->accept(Input::from_text(again)).outcome ==
                interaction::Acceptance::already_stored));
  }
  BOOST_TEST(conversations->messages().size() == size);
  BOOST_TEST(refusal(replaced(first, ">van<", ">bus<")) == "id-reused");
}

BOOST_AUTO_TEST_CASE(scenario_2_a_late_answer_cannot_be_passed_on) {
  reach_order();
  accept(opening("job", "assign", "x", "mechanic1"));
  accept(opening("job", "assign", "y", "mechanic2"));
  const std::string too_late = opening("job", "assign", "z", "mechanic3");
  accept(draft("y", "repaired"));
  BOOST_TEST(offered("job") == "finish assign");
  const std::string again = draft("job", "finish");
  BOOST_TEST(accept(draft("job", "finish")).receiver == "customer1");
  BOOST_TEST(!conversations->status().at(0).open);
  BOOST_TEST(conversations->status().at(0).phase == "Ordered");
  BOOST_TEST(conversations->status().at(1).turn == "mechanic1");

  accept(draft("x", "repaired"));
  BOOST_TEST(offered("x") == "");
  BOOST_TEST(refusal(again) == "parent-moved-on");
  BOOST_TEST(refusal(too_late) == "out-of-order");
}

BOOST_AUTO_TEST_CASE(a_subtransaction_names_its_origin_and_is_opened_by_its_receiver) {
  reach_order();
  BOOST_TEST(refusal(opening("job", "assign", "x", "mechanic1",
                             {{"initiatingTransactionMessageID", ""}})) == "wrong-origin");
  BOOST_TEST(refusal(opening("job", "assign", "x", "mechanic1",
                             {{"initiatingTransactionMessageID", "m2"}})) == "out-of-order");
  BOOST_TEST(refusal(conversations->draft({.transaction = "job",
                                           .initiator = "clerk2",
                                           .executor = "mechanic1",
                                           .unchecked = true})) == "wrong-sender");
  BOOST_TEST(accept(opening("job", "assign", "x", "mechanic1")).follows == "m3");
  BOOST_TEST(refusal(draft("x", "unable", {{"initiatingTransactionMessageID", "m1"}})) ==
             "wrong-origin");
}

BOOST_AUTO_TEST_CASE(scenario_3_a_second_subtransaction_of_one_type) {
  reach_order();
  accept(opening("job", "assign", "x", "mechanic1"));
  accept(draft("x", "unable"));
  const std::string stale = draft("job", "decline");
  accept(draft("job", "decline"));
  accept(draft("job", "ask", {{"Question", "why?"}}));
  accept(draft("job", "tell", {{"Answer", "no parts"}}));
  accept(draft("job", "place", {{"Quote/Lines/Task", "wash"}, {"Quote/Lines/Price", "5"}}));
  BOOST_TEST(refusal(stale) == "parent-moved-on");

  BOOST_TEST(refusal(opening("job", "assign", "y", "mechanic2", {{"Quote/Lines/Task", "wax"}})) ==
             "fixed-element");
  accept(opening("job", "assign", "y", "mechanic2"));
  accept(draft("y", "repaired"));
  accept(draft("job", "finish"));
  BOOST_TEST(conversations->history("job").size() == 12U);
  BOOST_TEST(conversations->history("y").size() == 2U);
}

BOOST_AUTO_TEST_CASE(scenario_4_values_of_the_previous_message_are_fixed) {
  define("ElementCondition blank condition= simpleElement=Question messageInTransaction=ask");
  reach_offer();
  accept(draft("job", "ask", {{"Question", "when?"}}));
  BOOST_TEST(contains(draft("job", "tell"), "<question>when?</question>"));
  BOOST_TEST(refusal(draft("job", "tell", {{"Question", "where?"}})) == "fixed-element");
  accept(draft("job", "tell", {{"Answer", "soon"}}));
  BOOST_TEST(refusal(draft("job", "ask", {{"Question", "how?"}})) == "fixed-element");
}

BOOST_AUTO_TEST_CASE(an_empty_element_starts_blank_and_may_be_filled) {
  define("ElementCondition fresh condition=EMPTY simpleElement=Question messageInTransaction=ask");
  reach_offer();
  accept(draft("job", "ask", {{"Question", "when?"}}));
  accept(draft("job", "tell"));
  BOOST_TEST(!contains(draft("job", "ask"), "when?"));
  accept(draft("job", "ask", {{"Question", "how?"}}));
  BOOST_TEST(refusal(draft("job", "tell", {{"Question", "when?"}})) == "fixed-element");
}

BOOST_AUTO_TEST_CASE(scenario_5_any_answer_of_this_round_may_be_passed_on) {
  reach_offer();
  accept(draft("job", "ask"));
  for (const auto& [name, mechanic] :
       Values{{"x", "mechanic1"}, {"y", "mechanic2"}, {"z", "mechanic3"}}) {
    accept(opening("job", "consult", name, mechanic));
  }
  const std::string earlier = accept(draft("x", "advise", {{"Answer", "today"}})).id;
  accept(draft("y", "advise", {{"Answer", "tomorrow"}}));
  BOOST_TEST(contains(draft("job", "tell"), "tomorrow"));
  BOOST_TEST(accept(draft("job", "tell", {{"Answer", "today"}})).follows == earlier);

  accept(draft("job", "ask"));
  accept(draft("z", "advise", {{"Answer", "never"}}));
  BOOST_TEST(offered("z") == "");
  BOOST_TEST(!contains(draft("job", "tell"), "never"));
  BOOST_TEST(refusal(draft("job", "tell", {{"Question", "other"}})) == "fixed-element");
}

BOOST_AUTO_TEST_CASE(scenario_5_a_return_may_have_to_wait_for_all_subtransactions) {
  for (const std::string step : {"finish", "repaired"}) {
    Workshop shop;
    shop.define(step + " openSecondaryTransactionsAllowed=false");
    shop.reach_order();
    shop.accept(shop.opening("job", "assign", "x", "mechanic1"));
    shop.accept(shop.draft("x", "repaired"));
    const std::string done = shop.draft("job", "finish");
    shop.accept(shop.opening("job", "assign", "y", "mechanic2"));
    BOOST_TEST(shop.refusal(done) == "open-subtransaction");
    shop.accept(shop.draft("y", "unable"));
    BOOST_TEST(shop.accept(done).step == "finish");
  }
}

BOOST_AUTO_TEST_CASE(scenario_5_a_direct_reply_never_waits) {
  define("tell openSecondaryTransactionsAllowed=false");
  reach_offer();
  accept(draft("job", "ask"));
  accept(opening("job", "consult", "x", "mechanic1"));
  const std::string twice = draft("job", "tell");
  BOOST_TEST(accept(draft("job", "tell")).follows == "m3");
  accept(draft("x", "advise"));
  BOOST_TEST(refusal(twice) == "parent-moved-on");
}

BOOST_AUTO_TEST_CASE(scenario_6_an_answer_returns_to_its_own_parent_only) {
  reach_order();
  accept(opening("job", "assign", "x", "mechanic1"));
  accept(opening("x", "lookUp", "shelf", "storekeeper1"));
  accept(draft("shelf", "found"));
  BOOST_TEST(offered("shelf") == "repaired lookUp");
  BOOST_TEST(offered("job") == "assign");
  BOOST_TEST(error_of([&] { (void)draft("shelf", "advise"); }).code() == "out-of-order");

  accept(opening("shelf", "lookUp", "cellar", "storekeeper2"));
  BOOST_TEST(conversations->status().back().parent == "x");
  const std::string from_cellar = accept(draft("cellar", "found")).id;
  const std::string twice = draft("x", "repaired", {{"Quote/Lines/Price", "1"}});
  BOOST_TEST(accept(draft("x", "repaired", {{"Quote/Lines/Price", "1"}})).follows == from_cellar);
  BOOST_TEST(refusal(twice) == "parent-moved-on");
  BOOST_TEST(accept(draft("job", "finish")).receiver == "customer1");
}

BOOST_AUTO_TEST_CASE(scenario_7_send_before_and_send_after) {
  define(R"(MessageInTransactionTypeCondition once sendBefore=assign
    MessageInTransactionTypeCondition undecided sendBefore=repaired,unable
    MessageInTransactionTypeCondition decided sendAfter=unable,repaired
    assign conditions=once
    lookUp conditions=undecided
    MessageInTransactionType unused message=Reply transaction=Stock previous=found conditions=undecided
    MessageInTransactionType used message=Reply transaction=Stock previous=found conditions=decided)");
  reach_order();
  const std::string second = opening("job", "assign", "y", "mechanic2");
  accept(opening("job", "assign", "x", "mechanic1"));
  BOOST_TEST(refusal(second) == "send-condition");

  accept(opening("x", "lookUp", "shelf", "storekeeper1"));
  accept(draft("shelf", "found"));
  BOOST_TEST(offered("shelf") == "repaired lookUp unused");
  const std::string unused = draft("shelf", "unused");
  const std::string used =
      replaced(replaced(unused, "<unusedRef", "<usedRef"), "<unused ", "<used ");
  const std::string ask_again = opening("shelf", "lookUp", "cellar", "storekeeper2");
  BOOST_TEST(refusal(used) == "send-condition");

  accept(draft("x", "repaired", {{"Quote/Lines/Price", "1"}}));
  BOOST_TEST(offered("shelf") == "used");
  BOOST_TEST(refusal(unused) == "send-condition");
  BOOST_TEST(refusal(ask_again) == "send-condition");
  BOOST_TEST(accept(used).step == "used");
}

BOOST_AUTO_TEST_CASE(scenario_8_row_counts) {
  define("Lines minOccurs=2 maxOccurs=2");
  reach_offer();
  BOOST_TEST(refusal(draft("job", "place", {{"Quote/Lines[3]/Price", "1"}})) == "row-count");
  const std::string order = draft("job", "place");
  const auto without = [&](const std::string& first, const std::string& last) {
    const std::size_t start = order.find(first);
    return std::string(order).erase(start, order.find(last) + last.size() - start);
  };
  BOOST_TEST(refusal(without("<Lines ", "</Lines>")) == "row-count");
  BOOST_TEST(refusal(without("<quote>", "</quote>")) == "row-count");
  BOOST_TEST(accept(order).step == "place");
}

BOOST_AUTO_TEST_CASE(scenario_9_appendices) {
  define("Order appendixMandatory=true appendixTypes=Invoice\n place appendixTypes=Photo");
  reach_offer();
  const auto with = [&](const Values& appendices) {
    return conversations->draft(
        {.transaction = "job", .step = "place", .appendices = appendices, .unchecked = true});
  };
  BOOST_TEST(refusal(with({})) == "appendix-missing");
  BOOST_TEST(refusal(with({{"Photo", "a.jpg"}, {"Invoice", "b.pdf"}})) == "appendix-type");
  accept(with({{"Photo", "a.jpg"}}));
  BOOST_TEST(conversations->messages().all("Photo").front().get("fileLocation").as_string() ==
             "a.jpg");
}

BOOST_AUTO_TEST_CASE(scenario_10_the_closest_condition_wins) {
  define(R"(freeOrder messageInTransaction=finish
    ElementCondition child condition=FIXED complexElements=Lines simpleElement=Task
    ElementCondition parent condition=FREE complexElements=Quote
    ElementCondition both condition=FIXED complexElements=Quote,Lines simpleElement=Price
    ElementCondition reversed condition=FREE complexElements=Lines,Quote messageInTransaction=place)");
  reach_offer();
  BOOST_TEST(refusal(draft("job", "place", {{"Quote/Lines/Price", "1"}})) == "fixed-element");
  BOOST_TEST(refusal(draft("job", "place", {{"Quote/Lines[3]/Price", "1"}})) == "fixed-element");
  accept(draft("job", "place", {{"Quote/Lines/Task", "tyres"}, {"Quote/Lines/Price", "80.5"}}));
  accept(opening("job", "assign", "x", "mechanic1"));
  accept(draft("x", "repaired"));
  BOOST_TEST(accept(draft("job", "finish", {{"Quote/Lines[3]/Price", "1"}})).step == "finish");
}

BOOST_AUTO_TEST_CASE(scenario_11_any_text_stays_text) {
  open();
  const std::string text = " êâîôû € <&\"> ]]>\r\n";
  const std::string id = accept(opening("Job", "", "job", "clerk1", {{"Vehicle", text}})).id;
  const Instance message = conversations->messages().find_by_text_id(id).value();
  BOOST_TEST(message.follow_all("subject").front().get("vehicle").as_string() == text);
  BOOST_TEST(accept(draft("job", "", {{"Quote/Lines/Price", "1"}})).follows == id);
}

BOOST_AUTO_TEST_CASE(a_successor_takes_over_for_good) {
  reach_offer();
  const std::string to_predecessor = opening("Job", "", "other", "clerk1");
  const Values chain{{"clerk1", relation("successor", "clerk2")},
                     {"clerk2", relation("successor", "clerk3")}};
  BOOST_TEST(refusal(project_message({{"clerk1", relation("successor", "mechanic1")}})) ==
             "succession");
  BOOST_TEST(refusal(project_message({chain[0], {"clerk2", relation("successor", "clerk1")}})) ==
             "succession");
  accept(project_message(chain));
  BOOST_TEST(refusal(project_message()) == "succession");
  BOOST_TEST(refusal(to_predecessor) == "succeeded");

  BOOST_TEST(accept(draft("job", "ask")).receiver == "clerk3");
  BOOST_TEST(conversations->status().at(0).executor == "clerk1");
  const std::string reply = draft("job", "tell");
  BOOST_TEST(refusal(reply, "clerk1") == "succeeded");
  BOOST_TEST(refusal(replaced(reply, "idref=\"clerk1\"", "idref=\"clerk3\"")) == "party-changed");
  BOOST_TEST(accept(opening("job", "consult", "x", "mechanic1")).sender == "clerk3");
  accept(draft("x", "advise", {{"Answer", "yes"}}));
  BOOST_TEST(accept(draft("job", "tell"), "clerk3").sender == "clerk3");
}

BOOST_AUTO_TEST_CASE(a_substitute_sends_until_that_is_revoked) {
  reach_order();
  accept(opening("job", "assign", "x", "mechanic1"));
  accept(opening("job", "assign", "y", "mechanic1"));
  BOOST_TEST(refusal(draft("x", "repaired"), "mechanic2") == "wrong-sender");
  BOOST_TEST(refusal(project_message({{"clerk2", relation("substituting", "mechanic1")}})) ==
             "succession");
  accept(project_message({{"mechanic2", relation("substituting", "mechanic1")}}));
  BOOST_TEST(conversations->next("x").at(0).senders.at(1) == "mechanic2");
  BOOST_TEST(accept(draft("x", "repaired"), "mechanic2").sender == "mechanic2");
  accept(project_message());
  BOOST_TEST(refusal(draft("y", "repaired"), "mechanic2") == "wrong-sender");
}

BOOST_AUTO_TEST_CASE(only_the_project_message_brings_people) {
  open();
  const std::string first = opening("Job", "", "job", "clerk1");
  BOOST_TEST(refusal(replaced(replaced(first, "idref=\"clerk1\"", "idref=\"stranger\""),
                              "id=\"clerk1\"", "id=\"stranger\"")) == "unknown-person");
  BOOST_TEST(refusal(replaced(first, "idref=\"asClerk\"", "idref=\"asCustomer\"")) == "wrong-role");
  BOOST_TEST(refusal(replaced(first, "idref=\"asClerk\"", "idref=\"job\"")) == "wrong-reference");
  BOOST_TEST(refusal(replaced(first, "idref=\"asClerk\"", "idref=\"gone\"")) ==
             "dangling-reference");
}

BOOST_AUTO_TEST_CASE(subtransactions_need_no_first_message_flag) {
  define("assign firstMessage=\n consult firstMessage=");
  BOOST_TEST(findings() == "");
  reach_order();
  const std::string elsewhere = opening("job", "assign", "job2", "mechanic1");
  BOOST_TEST(refusal(replaced(elsewhere, ">m3<", ">m9<")) == "wrong-origin");
  accept(opening("job", "assign", "x", "mechanic1"));
  accept(draft("x", "repaired"));
  BOOST_TEST(accept(draft("job", "finish")).transaction == "job");
}

BOOST_AUTO_TEST_CASE(a_party_that_has_promised_goes_on_by_itself) {
  define(
      R"(MessageInTransactionType confirm message=Done transaction=Job initiatorToExecutor=false previous=place
    MessageInTransactionType approve message=Done transaction=Repair initiatorToExecutor=true previous=repaired
    assign previous=confirm
    finish previous=approve)");
  BOOST_TEST(findings() == "");
  reach_order();
  accept(draft("job", "confirm"));
  BOOST_TEST(conversations->status().at(0).turn == "clerk1");
  BOOST_TEST(refusal(conversations->draft({.transaction = "job",
                                           .initiator = "clerk2",
                                           .executor = "mechanic1",
                                           .unchecked = true})) == "wrong-sender");
  BOOST_TEST(accept(opening("job", "assign", "x", "mechanic1")).sender == "clerk1");
  accept(draft("x", "repaired"));
  accept(draft("x", "approve"));
  BOOST_TEST(conversations->next("x").at(0).senders.at(0) == "clerk1");
  BOOST_TEST(accept(draft("job", "finish")).receiver == "customer1");
}

BOOST_AUTO_TEST_CASE(a_draft_is_refused_for_what_accept_would_refuse) {
  define("Lines maxOccurs=2\n propose appendixTypes=Photo\n Offer appendixMandatory=true");
  open();
  accept(opening("Job", "", "job", "clerk1", {{"Vehicle", "van"}}));
  const auto code_of = [&](const Values& values, const Values& appendices = {{"Photo", "a.jpg"}}) {
    interaction::DraftRequest request{
        .transaction = "job", .values = values, .appendices = appendices};
    request.values.insert(request.values.begin(), {"Quote/Lines/Price", "1"});
    const std::string code = error_of([&] { (void)conversations->draft(request); }).code();
    request.unchecked = true;
    BOOST_TEST(refusal(conversations->draft(request)) == code);
    return code;
  };
  for (const char* price : {"12,50", "", "-1", "1e3"}) {
    BOOST_TEST(code_of({{"Quote/Lines/Price", price}}) == "invalid-message");
  }
  BOOST_TEST(code_of({{"dateSend", "yesterday"}}) == "invalid-message");
  BOOST_TEST(code_of({{"Vehicle", "bus"}}) == "fixed-element");
  BOOST_TEST(code_of({{"initiatorToExecutor", "true"}}) == "wrong-direction");
  BOOST_TEST(code_of({{"Quote/Lines[2]/Price", "1"}, {"Quote/Lines[3]/Price", "1"}}) ==
             "row-count");
  BOOST_TEST(code_of({}, {{"Invoice", "b.pdf"}}) == "appendix-type");

  Diagnostics warnings;
  BOOST_TEST(
      contains(conversations->draft({.transaction = "job", .diagnostics = &warnings}), "<price/>"));
  BOOST_TEST(warnings.all().at(0).code == "appendix-missing");
  BOOST_TEST(warnings.all().at(1).message == "still to be filled in: Price");
}

BOOST_AUTO_TEST_CASE(an_empty_boolean_in_a_message_is_false) {
  define("Text baseType=bool");
  open();
  Diagnostics warnings;
  conversations->accept(Input::from_text(opening("Job", "", "job", "clerk1")),
                        {.diagnostics = &warnings});
  BOOST_TEST(warnings.all().at(0).code == "empty-boolean");
  BOOST_TEST(!conversations->messages().all("Subject").front().get("vehicle").as_boolean());
}

BOOST_AUTO_TEST_CASE(whatever_is_offered_can_be_drafted_and_is_accepted) {
  define("Money baseType=STRING xsdRestriction=\n finish openSecondaryTransactionsAllowed=false");
  open();
  std::mt19937 random(29481);
  std::set<std::string> steps_taken;
  for (int turn = 0; turn < 200; ++turn) {
    const std::vector<interaction::TransactionStatus> running = conversations->status();
    const std::size_t back = random() % 5;
    const std::string from = back < running.size() ? running[running.size() - 1 - back].id : "";
    std::vector<interaction::NextMessage> possible = conversations->next(from);
    const bool starts = possible.empty();
    possible = starts ? conversations->next() : possible;
    const interaction::NextMessage& next = possible.at(random() % possible.size());
    const interaction::SentMessage sent =
        accept(conversations->draft({.transaction = starts ? "" : from,
                                     .step = next.step,
                                     .follows = next.follows,
                                     .initiator = next.senders.front(),
                                     .executor = next.receivers.back()}),
               next.senders.front());
    BOOST_TEST(sent.receiver == next.receivers.back());
    steps_taken.insert(sent.step);
  }
  BOOST_TEST(steps_taken.size() >= 10U);
  BOOST_TEST(interaction::Conversations(transaction).status().size() ==
             conversations->status().size());
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
