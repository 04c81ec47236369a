#include "tests/standards/iso29481_2/workshop.hpp"

#include "core/text/text.hpp"

#include <expressdb/express/compile.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

namespace expressdb::test {
namespace {

constexpr std::string_view workshop_schema = R"(SCHEMA workshop_framework;
ENTITY Described ABSTRACT SUPERTYPE;
  description : OPTIONAL STRING;
  complexElements : OPTIONAL SET OF ComplexElementType;
  appendixTypes : OPTIONAL SET OF AppendixType;
END_ENTITY;
ENTITY ProjectType SUBTYPE OF (Described); namespace : STRING; END_ENTITY;
ENTITY PersonType SUBTYPE OF (Described); END_ENTITY;
ENTITY RoleType SUBTYPE OF (Described); END_ENTITY;
ENTITY AppendixType SUBTYPE OF (Described); END_ENTITY;
ENTITY TransactionPhaseType SUBTYPE OF (Described); END_ENTITY;
ENTITY MessageType SUBTYPE OF (Described); appendixMandatory : OPTIONAL BOOLEAN; END_ENTITY;
ENTITY UserDefinedType; baseType : STRING; xsdRestriction : OPTIONAL STRING; END_ENTITY;
ENTITY SimpleElementType SUBTYPE OF (Described); userDefinedType : UserDefinedType; END_ENTITY;
ENTITY ComplexElementType SUBTYPE OF (Described);
  simpleElements : OPTIONAL SET OF SimpleElementType;
  minOccurs, maxOccurs : OPTIONAL INTEGER;
END_ENTITY;
ENTITY TransactionType SUBTYPE OF (Described);
  initiator, executor : RoleType;
  subTransactions : OPTIONAL SET OF TransactionType;
END_ENTITY;
ENTITY MessageInTransactionType SUBTYPE OF (Described);
  initiatorToExecutor, firstMessage, openSecondaryTransactionsAllowed : OPTIONAL BOOLEAN;
  message : MessageType;
  transaction : TransactionType;
  transactionPhase : OPTIONAL TransactionPhaseType;
  previous : OPTIONAL SET OF MessageInTransactionType;
  conditions : OPTIONAL SET OF MessageInTransactionTypeCondition;
END_ENTITY;
ENTITY MessageInTransactionTypeCondition;
  sendAfter, sendBefore : OPTIONAL SET OF MessageInTransactionType;
END_ENTITY;
ENTITY ElementCondition SUBTYPE OF (Described);
  condition : STRING;
  simpleElement : OPTIONAL SimpleElementType;
  messageInTransaction : OPTIONAL MessageInTransactionType;
END_ENTITY;
END_SCHEMA;)";

constexpr std::string_view workshop_templates = R"(SCHEMA workshop_messages;
TYPE DATETIME = STRING; END_TYPE;
ENTITY MessageTemplate;
  dateSend : DATETIME;
  initiatingTransactionMessageID : OPTIONAL STRING;
  initiatorToExecutor : BOOLEAN;
  messageInTransaction : MessageInTransactionTemplate;
  transaction : TransactionTemplate;
  template : ComplexElementTemplate;
END_ENTITY;
ENTITY MessageInTransactionTemplate; END_ENTITY;
ENTITY TransactionTemplate; number_ : INTEGER; initiator, executor : PersonInRole; END_ENTITY;
ENTITY AppendixTemplate; fileLocation : STRING; message : MessageTemplate; END_ENTITY;
ENTITY PersonInRole; successor, substituting : OPTIONAL PersonInRole; role : RoleTemplate; END_ENTITY;
ENTITY RoleTemplate; END_ENTITY;
ENTITY ComplexElementTemplate; template : STRING; END_ENTITY;
END_SCHEMA;)";

constexpr const char* workshop_definitions = R"(
ProjectType Workshop namespace=urn:workshop
RoleType Customer
RoleType Clerk
RoleType Mechanic
RoleType Storekeeper
AppendixType Photo
AppendixType Invoice
TransactionPhaseType Ordered
TransactionType Job initiator=Customer executor=Clerk
TransactionType Advice initiator=Clerk executor=Mechanic
TransactionType Repair initiator=Clerk executor=Mechanic
TransactionType Stock initiator=Mechanic executor=Storekeeper
UserDefinedType Text baseType=STRING
UserDefinedType Money baseType=decimal xsdRestriction=<xs:minInclusive~value="0"/>
SimpleElementType Vehicle userDefinedType=Text
SimpleElementType Question userDefinedType=Text
SimpleElementType Answer userDefinedType=Text
SimpleElementType Task userDefinedType=Text
SimpleElementType Price userDefinedType=Money
ComplexElementType Subject simpleElements=Vehicle
ComplexElementType Asked simpleElements=Question
ComplexElementType Answered simpleElements=Answer
ComplexElementType Lines simpleElements=Task,Price
ComplexElementType Quote complexElements=Lines
MessageType Enquiry complexElements=Subject
MessageType Offer complexElements=Subject,Quote
MessageType Inquiry complexElements=Asked
MessageType Reply complexElements=Asked,Answered
MessageType Order complexElements=Quote
MessageType Done complexElements=Quote
MessageType Declined complexElements=Quote
MessageInTransactionType enquire message=Enquiry transaction=Job initiatorToExecutor=true
MessageInTransactionType propose message=Offer transaction=Job initiatorToExecutor=false
MessageInTransactionType ask message=Inquiry transaction=Job initiatorToExecutor=true
MessageInTransactionType tell message=Reply transaction=Job initiatorToExecutor=false
MessageInTransactionType place message=Order transaction=Job initiatorToExecutor=true
MessageInTransactionType finish message=Done transaction=Job initiatorToExecutor=false
MessageInTransactionType decline message=Declined transaction=Job initiatorToExecutor=false
MessageInTransactionType consult message=Inquiry transaction=Advice firstMessage=true
MessageInTransactionType advise message=Reply transaction=Advice initiatorToExecutor=false
MessageInTransactionType assign message=Order transaction=Repair firstMessage=true
MessageInTransactionType repaired message=Done transaction=Repair initiatorToExecutor=false
MessageInTransactionType unable message=Declined transaction=Repair initiatorToExecutor=false
MessageInTransactionType lookUp message=Inquiry transaction=Stock firstMessage=true
MessageInTransactionType found message=Reply transaction=Stock initiatorToExecutor=false
propose previous=enquire
ask previous=propose,tell,decline
tell previous=ask,advise
place previous=propose,tell,decline transactionPhase=Ordered
finish previous=repaired
decline previous=unable
consult previous=ask
advise previous=consult,found
assign previous=place
repaired previous=assign,found
unable previous=assign
lookUp previous=consult,assign,found
found previous=lookUp
ElementCondition freeOrder condition=FREE messageInTransaction=place
)";

Value parsed_value(Model model, const Type& type, std::string text) {
  if (type.is_aggregate()) {
    std::vector<Value> members;
    std::istringstream ids(text);
    for (std::string id; std::getline(ids, id, ',');) {
      members.push_back(model.find_by_text_id(id).value());
    }
    return Value::list(members);
  }
  std::ranges::replace(text, '~', ' ');
  switch (type.kind) {
  case TypeKind::entity: return model.find_by_text_id(text).value();
  case TypeKind::boolean: return text == "true";
  case TypeKind::integer: return std::stoi(text);
  default: return text;
  }
}

SchemaPtr workshop_framework_schema() {
  static const SchemaPtr schema = express::compile_text(workshop_schema);
  return schema;
}

} // namespace

std::string replaced(std::string text, const std::string& part, const std::string& replacement) {
  BOOST_TEST_REQUIRE(contains(text, part));
  return text.replace(text.find(part), part.size(), replacement);
}

Workshop::Workshop() : framework(transaction.create_model("draft", workshop_framework_schema())) {
  define(workshop_definitions);
}

SchemaPtr Workshop::templates() {
  static const SchemaPtr schema = express::compile_text(workshop_templates);
  return schema;
}

void Workshop::define(const std::string& lines) const {
  const Schema& schema = *framework.schema();
  std::istringstream all(lines);
  for (std::string line; std::getline(all, line);) {
    std::istringstream words(line);
    std::string word;
    if (!(words >> word)) {
      continue;
    }
    std::optional<MutableInstance> subject = framework.find_by_text_id(word);
    if (!subject) {
      subject = framework.create(word);
      words >> word;
      subject->set_text_id(word);
    }
    while (words >> word) {
      const std::string name = word.substr(0, word.find('='));
      const std::string text = word.substr(name.size() + 1);
      const Type& type = schema.resolve(schema.attributes.at(subject->find_attribute(name)).type);
      subject->set(name, text.empty() ? Value() : parsed_value(framework, type, text));
    }
  }
}

std::string Workshop::findings() const {
  std::vector<std::string> found;
  for (const Diagnostic& finding : interaction::check(framework, *templates())) {
    BOOST_TEST(!finding.notes.at(0).message.empty());
    const std::string id = finding.message.substr(finding.message.find('\'') + 1);
    found.push_back(finding.code + " " + id.substr(0, id.find('\'')));
  }
  std::ranges::sort(found);
  return join(found, ", ");
}

void Workshop::open() {
  conversations = interaction::MutableConversations::init(transaction, framework, templates());
  accept(project_message());
}

std::string Workshop::project_message(const Values& relations) {
  std::string text = R"(<workshop_messages xmlns="urn:workshop">)";
  for (const std::string role : {"Customer", "Clerk", "Mechanic", "Storekeeper"}) {
    text += fmt::format(R"(<{0} id="as{0}"/>)", role);
    for (const char* number : {"1", "2", "3"}) {
      const std::string id = to_lower(role) + number;
      text += fmt::format("<PersonInRole id=\"{}\">", id);
      for (const auto& [person, relation] : relations) {
        text += person == id ? relation : "";
      }
      text += fmt::format("<role><{0}Ref idref=\"as{0}\"/></role></PersonInRole>\n", role);
    }
  }
  return text + "</workshop_messages>";
}

std::string Workshop::opening(const std::string& from, const std::string& step,
                              const std::string& name, const std::string& executor,
                              const Values& values) {
  return conversations->draft({.transaction = from,
                               .step = step,
                               .initiator = from == "Job" ? "customer1" : "",
                               .executor = executor,
                               .message_id = fmt::format("m{}", ++drafted_),
                               .transaction_id = name,
                               .values = values,
                               .unchecked = true});
}

std::string Workshop::draft(const std::string& transaction_id, const std::string& step,
                            const Values& values) {
  return opening(transaction_id, step, "", "", values);
}

interaction::SentMessage Workshop::accept(const std::string& message, const std::string& sender) {
  return conversations->accept(Input::from_text(message), {.sender = sender}).message;
}

std::string Workshop::refusal(const std::string& message, const std::string& sender) {
  const std::uint64_t instances = conversations->messages().size();
  const std::size_t messages = conversations->history().size();
  const Error error = error_of([&] { accept(message, sender); });
  BOOST_TEST(conversations->messages().size() == instances);
  BOOST_TEST(interaction::Conversations(transaction).history().size() == messages);
  return error.code();
}

std::string Workshop::offered(const std::string& transaction_id) const {
  std::vector<std::string> steps;
  // Read afresh, so that what was stored is tested too.
  for (const interaction::NextMessage& next :
       interaction::Conversations(transaction).next(transaction_id)) {
    steps.push_back(next.step);
  }
  return join(steps, " ");
}

void Workshop::reach_offer() {
  open();
  accept(opening("Job", "enquire", "job", "clerk1", {{"Vehicle", "van"}}));
  accept(draft("job", "propose",
               {{"Quote/Lines/Task", "brakes"},
                {"Quote/Lines/Price", "80.50"},
                {"Quote/Lines[2]/Task", "lights"},
                {"Quote/Lines[2]/Price", "12"}}));
}

void Workshop::reach_order() {
  reach_offer();
  accept(draft("job", "place"));
}

} // namespace expressdb::test
