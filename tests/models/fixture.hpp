#pragma once

#include "core/text/text.hpp"
#include "tests/support/support.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/part21/part21.hpp>
#include <expressdb/runtime/diff.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <random>

namespace expressdb::test {

inline const std::string plan_schema = R"(SCHEMA plan;
  TYPE label = STRING; END_TYPE;
  TYPE colour = ENUMERATION OF (red, green, blue); END_TYPE;
  ENTITY point; x : REAL; y : REAL; END_ENTITY;
  ENTITY path; points : LIST OF point; END_ENTITY;
  ENTITY part; code : label; outline : OPTIONAL path; paint : OPTIONAL colour;
    UNIQUE ur1 : code; END_ENTITY;
  ENTITY door SUBTYPE OF (part); INVERSE hung_by : hinge FOR leaf; END_ENTITY;
  ENTITY hinge; leaf : door; END_ENTITY;
  ENTITY screw SUBTYPE OF (part); WHERE packed : SIZEOF(USEDIN(SELF, 'PLAN.KIT.PARTS')) > 0; END_ENTITY;
  ENTITY tag; marks : part; END_ENTITY;
  ENTITY kit; parts : SET OF part; END_ENTITY;
  ENTITY knot; weight : INTEGER; next : OPTIONAL knot; others : SET OF knot; END_ENTITY;
END_SCHEMA;)";

inline std::string plan_file(const std::string& data) {
  return "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');"
         "FILE_SCHEMA(('PLAN'));ENDSEC;DATA;" +
         data + "ENDSEC;END-ISO-10303-21;";
}

inline std::string data_of(Model model) {
  std::string text;
  model.scan([&](const Record& record) { text += to_string(record); });
  return text;
}

inline std::string summary_of(const Difference& difference) {
  std::vector<std::string> parts;
  for (const Instance instance : difference.removed) {
    parts.push_back(fmt::format("-{}", instance.id()));
  }
  for (const Instance instance : difference.added) {
    parts.push_back(fmt::format("+{}", instance.id()));
  }
  for (const ChangedInstance& change : difference.changed) {
    parts.push_back(fmt::format("{}>{}", change.before.id(), change.after.id()));
    for (const ChangedAttribute& attribute : change.attributes) {
      parts.back() += '.' + attribute.name;
    }
  }
  return join(parts, " ");
}

/// Gives every `#n` outside strings another number, at random.
inline std::string renumbered(const std::string& text, std::mt19937& random) {
  std::map<std::string, std::uint64_t> numbers;
  std::vector<std::uint64_t> free(std::ranges::count(text, '#'));
  std::iota(free.begin(), free.end(), 1);
  std::ranges::shuffle(free, random);
  std::string out;
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    out += text[at];
    in_string = in_string != (text[at] == '\'');
    if (text[at] == '#' && !in_string && is_digit(text[at + 1])) {
      const std::size_t end = text.find_first_not_of("0123456789", at + 1);
      const auto entry = numbers.try_emplace(text.substr(at, end - at), free[numbers.size()]).first;
      out += std::to_string(entry->second);
      at = end - 1;
    }
  }
  return out;
}

struct Models : Scratch {
  MutableModel read_text(const std::string& name, std::string text) {
    return part21::read(txn, name, Input::from_text(std::move(text)),
                        {.schema = schema, .replace = true});
  }
  MutableModel read(const std::string& name, const std::string& data) {
    return read_text(name, plan_file(data));
  }

  SchemaPtr schema = express::compile_text(plan_schema, "plan.exp");
  Database db = Database::temporary();
  Transaction txn = db.write();
  std::mt19937 random{7};
};

} // namespace expressdb::test
