#include "tests/standards/iso29481_2/workshop.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/part28/part28.hpp>
#include <expressdb/runtime/validation.hpp>

namespace expressdb::test {

BOOST_FIXTURE_TEST_SUITE(framework_test, Workshop)

BOOST_AUTO_TEST_CASE(a_sound_framework_has_no_findings) {
  BOOST_TEST(findings() == "");
}

BOOST_AUTO_TEST_CASE(each_fault_is_found_where_it_is) {
  const Values faults{
      {"AppendixType 3d", "invalid-id 3d"},
      {"AppendixType PhotoRef", "name-collision PhotoRef"},
      {"AppendixType PersonInRole", "name-collision PersonInRole"},
      {"AppendixType photo\n AppendixType a-b\n AppendixType Select",
       "renamed-id Select, renamed-id a-b, renamed-id photo"},
      {"ComplexElementType DateSend\n Offer complexElements=Subject,Quote,DateSend",
       "name-collision Offer"},
      {"TransactionType Idle initiator=Clerk executor=Clerk", "no-first-message Idle"},
      {"MessageInTransactionType more message=Reply transaction=Stock previous=found\n"
       "found previous=lookUp,more",
       "no-end Stock"},
      {"MessageInTransactionType a message=Reply transaction=Advice initiatorToExecutor=true\n"
       "MessageInTransactionType b message=Reply transaction=Advice initiatorToExecutor=false "
       "previous=a\n a previous=b",
       "unreachable-message a"},
      {"lookUp previous=consult,assign,found,ask", "previous-role lookUp"},
      {"found previous=lookUp,advise initiatorToExecutor=false", "previous-role found"},
      {"advise previous=consult,found,assign", "previous-transaction advise"},
      {"tell previous=ask,advise,propose", ""},
      {"Money baseType=real", "base-type-alias Money"},
      {"Money baseType=Int", "base-type-alias Money"},
      {"Lines complexElements=Quote", "recursive-element Lines"},
      {"Text baseType=COLOUR", "unknown-base-type Text"},
      {"Text xsdRestriction=<xs:pattern", "invalid-restriction Text"},
      {"Text xsdRestriction=<xs:pattern~value=\"[\"/>", "invalid-restriction Text"},
      {"Text xsdRestriction=<xs:totalDigits~value=\"2\"/>", "invalid-restriction Text"},
      {"Text xsdRestriction=<xs:include~value=\"2\"/>", "invalid-restriction Text"},
      {"Lines minOccurs=3 maxOccurs=2", "row-bounds Lines"},
      {"ElementCondition c condition=FIXED messageInTransaction=place",
       "contradictory-conditions c"},
      {"ElementCondition c condition=LOOSE", "unknown-condition c"},
      {"ElementCondition c condition=FREE complexElements=Lines,Quote", "unused-definition c"},
      {"MessageInTransactionTypeCondition a sendAfter=ask\n"
       "MessageInTransactionTypeCondition b sendBefore=ask\n unable conditions=a,b",
       "contradictory-conditions unable"},
      {"MessageInTransactionTypeCondition a sendAfter=finish\n finish conditions=a",
       "no-end Job, unreachable-message finish"},
      {"Job subTransactions=Advice", "unlisted-subtransaction Job"},
      {"RoleType Spare", "unused-definition Spare"},
      {"finish message=", "invalid-framework finish, missing-reference finish"}};
  for (const auto& [change, expected] : faults) {
    const Workshop shop;
    shop.define(change);
    BOOST_TEST(shop.findings() == expected);
  }
}

BOOST_AUTO_TEST_CASE(the_version_decides_whether_parties_must_alternate) {
  define("tell previous=ask,advise,propose\n consult previous=ask,propose");
  for (const auto& [date, expected] :
       Values{{"20140331", "previous-role consult, wrong-direction tell"},
              {"20160331", "no-alternation consult, no-alternation tell"},
              {"20160331/DEMO", ""}}) {
    framework.set_property("xml-namespace", "http://www.visi.nl/schemas/" + date);
    BOOST_TEST(findings() == expected);
  }
  framework.set_property("xml-namespace", "http://www.visi.nl/schemas/20140331");
  BOOST_TEST(contains(interaction::check(framework, *templates()).at(0).message,
                      "VISI 1.4 demands that parties alternate"));
  reach_offer();
  BOOST_TEST(offered("job") == "ask place");
  BOOST_TEST(error_of([&] { (void)draft("job", "tell"); }).code() == "out-of-turn");
}

BOOST_AUTO_TEST_CASE(a_comparison_says_which_changes_break_messages) {
  // Each change is `id.attribute`, with `!` if it breaks messages.
  const Values changes{
      {"Job description=Work", "Job.description"},
      {"Job executor=Mechanic", "Job.executor!"},
      {"Lines simpleElements=Price,Task", "Lines.simpleElements!"},
      {"Lines simpleElements=Task,Price,Answer", "Lines.simpleElements!"},
      {"Lines minOccurs=1 maxOccurs=9", "Lines.maxOccurs! Lines.minOccurs!"},
      {"Enquiry complexElements=Subject,Asked", "Enquiry.complexElements"},
      {"Offer complexElements=Quote,Subject", "Offer.complexElements!"},
      {"Offer complexElements=Quote", "Offer.complexElements!"},
      {"Offer appendixMandatory=false", "Offer.appendixMandatory"},
      {"Offer appendixMandatory=true appendixTypes=Photo",
       "Offer.appendixMandatory! Offer.appendixTypes!"},
      {"Money xsdRestriction=<xs:minInclusive~value=\"-5\"/>", "Money.xsdRestriction"},
      {"Money xsdRestriction=<xs:minInclusive~value=\"5\"/>", "Money.xsdRestriction!"},
      {"Money baseType=INTEGER", "Money.baseType!"},
      {"Price userDefinedType=Text", "Price.userDefinedType"},
      {"Task userDefinedType=Money", "Task.userDefinedType!"},
      {"ask previous=decline,tell,propose", ""},
      {"ask previous=propose,tell,decline,finish", "ask.previous"},
      {"ask previous=propose,tell", "ask.previous!"},
      {"ask initiatorToExecutor=false", "ask.initiatorToExecutor!"},
      {"ask message=Reply", "ask.message!"},
      {"MessageInTransactionTypeCondition once sendBefore=ask\n ask conditions=once",
       "ask.conditions! once."},
      {"freeOrder condition=EMPTY", "freeOrder.condition"},
      {"freeOrder simpleElement=Task", "freeOrder.simpleElement!"},
      {"ElementCondition c condition=FIXED simpleElement=Price messageInTransaction=place", "c.!"},
      {"ElementCondition c condition=FIXED simpleElement=Vehicle", "c."},
      {"AppendixType Sketch", "Sketch."}};
  const auto summary = [](Model before, Model after) {
    std::string text;
    for (const interaction::FrameworkChange& change : interaction::compare(before, after)) {
      text += (text.empty() ? "" : " ") + change.id + "." + change.attribute +
              (change.breaks.empty() ? "" : "!");
    }
    return text;
  };
  for (const auto& [change, expected] : changes) {
    const Workshop later;
    later.define(change);
    BOOST_TEST(summary(framework, later.framework) == expected,
               change << ": " << summary(framework, later.framework));
  }
  const Workshop later;
  later.framework.find_by_text_id("Money")->set_text_id("Amount");
  later.framework.find_by_text_id("Photo")->erase();
  BOOST_TEST(summary(framework, later.framework) == "Photo.! Money.id Price.userDefinedType");
}

BOOST_AUTO_TEST_CASE(what_cannot_be_promoted_is_refused) {
  define("Lines complexElements=Quote");
  BOOST_TEST(error_of([&] { open(); }).code() == "recursive-element");
  BOOST_TEST(!transaction.has_model("messages"));
  const Model other = transaction.create_model("other", templates());
  BOOST_TEST(error_of([&] { (void)interaction::map_svg(other); }).code() == "not-a-framework");
}

BOOST_AUTO_TEST_CASE(the_express_text_carries_all_that_the_xsd_says) {
  define(R"(UserDefinedType Size baseType=STRING xsdRestriction=<xs:enumeration~value="it's~*)~é"/>
    SimpleElementType Wheel-size userDefinedType=Size description=xml:name=other
    ComplexElementType type simpleElements=Wheel-size
    Enquiry complexElements=Subject,type)");
  const SchemaPtr promoted = interaction::promote(framework, *templates());
  const std::string xsd = part28::xml_schema(*promoted).text;
  for (const char* part : {"name=\"wheel-size\"", "name=\"Type\"", "name=\"type\"", "s *) é\"",
                           "targetNamespace=\"urn:workshop\""}) {
    BOOST_TEST(contains(xsd, part));
  }
  const Scratch scratch;
  interaction::write_schema(*promoted, scratch.path("messages.exp"));
  BOOST_TEST(part28::xml_schema(*express::compile_file(scratch.path("messages.exp"))).text == xsd);

  open();
  BOOST_TEST(refusal(opening("Job", "", "job", "clerk1", {{"Wheel-size", "17"}})) ==
             "invalid-message");
  const std::string message = opening("Job", "", "job", "clerk1", {{"Wheel-size", "it's *) é"}});
  accept(message);
  BOOST_TEST(validate(conversations->messages()).valid());
  const MutableModel read = part28::read(transaction, "read", Input::from_text(message), promoted);
  BOOST_TEST(validate(read).valid());
  read.all("Type_").front().set("wheel_size", "17");
  BOOST_TEST(validate(read).findings.size() == 1U);
}

BOOST_AUTO_TEST_CASE(descriptions_stay_text_in_the_map) {
  define(R"(Job description=<script>"\N&amp;)");
  for (const std::string& map :
       {interaction::map_html(framework), interaction::map_svg(framework)}) {
    BOOST_TEST(!contains(map, "<script"));
    BOOST_TEST(contains(map, R"(>&lt;script&gt;&quot;\N&amp;amp;</text>)"));
    BOOST_TEST(contains(map, ">from Storekeeper</text>"));
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
