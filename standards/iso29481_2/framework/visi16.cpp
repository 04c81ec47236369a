#include "standards/iso29481_2/framework/visi16.hpp"

#include "standards/iso29481_2/framework/editions.hpp"

#include <expressdb/express/compile.hpp>

#include <fmt/core.h>

#include <map>
#include <set>

namespace expressdb::interaction {
namespace {

/// An attribute is named `Entity.name` or, for that of any entity, `name`.
struct Adaptation {
  std::string_view name;
  std::set<std::string> optional;
  /// Declarations to put after an attribute, and in place of one.
  std::map<std::string, std::string> after{};
  std::map<std::string, std::string> instead{};
  /// A declaration to put after an entity.
  std::map<std::string, std::string> after_entity{};
};

SchemaPtr adapted(const Schema& base, const Adaptation& changes) {
  std::string text =
      fmt::format("SCHEMA {};\n-- {} as adapted to VISI, version 1.6\n", changes.name, base.name);
  for (const DefinedType& type : base.defined_types) {
    text += fmt::format("TYPE {} = {}; END_TYPE;\n", type.name, base.describe(type.underlying));
  }
  for (EntityId entity = 0; entity < base.entities.size(); ++entity) {
    text += fmt::format("ENTITY {};\n", base.entities[entity].name);
    for (const Member member : base.slots(entity)) {
      const Attribute& attribute = base.attributes[member.effective];
      const std::string path = base.entities[entity].name + "." + attribute.name;
      const bool optional = attribute.optional || changes.optional.contains(attribute.name) ||
                            changes.optional.contains(path);
      text += changes.instead.contains(path)
                  ? fmt::format("  {}\n", changes.instead.at(path))
                  : fmt::format("  {} : {}{};\n", attribute.name, optional ? "OPTIONAL " : "",
                                base.describe(attribute.type));
      if (changes.after.contains(path)) {
        text += fmt::format("  {}\n", changes.after.at(path));
      }
    }
    text += "END_ENTITY;\n";
    if (changes.after_entity.contains(base.entities[entity].name)) {
      text += changes.after_entity.at(base.entities[entity].name);
    }
  }
  return express::compile_text(text + "END_SCHEMA;\n", "visi-1.6.exp");
}

} // namespace

SchemaPtr visi16_framework_schema(const Schema& part_2a) {
  return adapted(
      part_2a,
      {.name = visi_framework_schema,
       .optional = {"startDate", "endDate", "state", "dateLaMu", "userLaMu", "interfaceType",
                    "requiredNotify", "received", "send", "group"},
       .after = {{"ComplexElementType.simpleElements", "minOccurs, maxOccurs : OPTIONAL INTEGER;"},
                 {"MessageType.code", "appendixMandatory : OPTIONAL BOOLEAN;"},
                 {"MessageInTransactionType.appendixTypes",
                  "conditions : OPTIONAL SET [1:?] OF MessageInTransactionTypeCondition;"}},
       .instead = {{"ElementCondition.complexElement",
                    "complexElements : OPTIONAL SET [0:2] OF ComplexElementType;"}},
       .after_entity = {
           {"MessageInTransactionType",
            "ENTITY MessageInTransactionTypeCondition;\n"
            "  sendAfter, sendBefore : OPTIONAL SET [1:?] OF MessageInTransactionType;\n"
            "  state : OPTIONAL STRING;\n"
            "  dateLaMu : OPTIONAL DATETIME;\n"
            "  userLaMu, helpInfo : OPTIONAL STRING;\n"
            "END_ENTITY;\n"}}});
}

SchemaPtr visi16_templates(const Schema& part_2b) {
  return adapted(
      part_2b, {.name = visi_templates_schema,
                .optional = {"state", "dateLaMu", "userLaMu", "dateRead", "documentIdentification",
                             "documentVersion", "documentReference", "appendixGroup", "group",
                             "AppendixTemplate.startDate", "AppendixTemplate.endDate",
                             "MessageInTransactionTemplate.dateSend"}});
}

} // namespace expressdb::interaction
