#include "core/system/atomic_file.hpp"
#include "core/text/numbers.hpp"
#include "core/text/text.hpp"
#include "standards/iso29481_2/framework/read_framework.hpp"
#include "standards/iso29481_2/promotion/classes.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/iso29481_2/framework.hpp>
#include <expressdb/part28/part28.hpp>

#include <fmt/core.h>

#include <set>

// What XML needs and EXPRESS cannot say goes into remarks, as `xml:key=value` words that part28
// reads, so that the dictionary alone decides the XSD.
namespace expressdb::interaction {
namespace {

std::string xml_hint(std::string_view key, std::string_view value) {
  const auto is_plain = [](char c) { return c > ' ' && c < '\x7F' && c != '%' && c != '*'; };
  return fmt::format("xml:{}={}", key, percent_encoded(value, is_plain));
}

std::string string_literal(std::string_view text) {
  if (std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~' && c != '\''; })) {
    return fmt::format("'{}'", text);
  }
  std::string encoded = "\"";
  while (!text.empty()) {
    encoded += fmt::format("{:08X}", static_cast<std::uint32_t>(take_utf8(text).value_or(U'?')));
  }
  return encoded + '"';
}

/// Empty unless EXPRESS can write the number.
std::string number_literal(std::string_view text) {
  text = trim(text);
  const bool plain = !text.empty() && is_digit(text[text.size() > 1 && text[0] == '-' ? 1 : 0]) &&
                     text.size() < 16 && parse_number<double>(text);
  return plain ? std::string(text) : "";
}

/// The facets that EXPRESS can express, as the conditions of a WHERE clause.
std::vector<std::string> where_conditions(const ValueType& type) {
  static const std::map<std::string_view, std::string_view> text_limits{
      {"length", "LENGTH(SELF) ="},
      {"minLength", "LENGTH(SELF) >="},
      {"maxLength", "LENGTH(SELF) <="}};
  static const std::map<std::string_view, std::string_view> number_limits{
      {"minInclusive", "SELF >="},
      {"maxInclusive", "SELF <="},
      {"minExclusive", "SELF >"},
      {"maxExclusive", "SELF <"}};
  const bool is_text = type.base->name == "STRING";
  const auto changes_text = [](const Facet& facet) { return facet.name == "whiteSpace"; };
  if ((!is_text && type.base->express == "STRING") ||
      std::ranges::any_of(type.facets, changes_text)) {
    return {};
  }
  const auto& limits = is_text ? text_limits : number_limits;
  std::vector<std::string> conditions;
  std::vector<std::string> choices;
  for (const auto& [name, value] : type.facets) {
    if (name == "enumeration") {
      choices.push_back(is_text ? string_literal(value) : number_literal(value));
    } else if (limits.contains(name) && !number_literal(value).empty()) {
      conditions.push_back(fmt::format("{} {}", limits.at(name), number_literal(value)));
    }
  }
  if (!choices.empty() && std::ranges::none_of(choices, &std::string::empty)) {
    conditions.push_back("SELF IN [" + join(choices, ", ") + "]");
  }
  return conditions;
}

class ExpressWriter {
public:
  explicit ExpressWriter(const ClassTable& table) : table_(table) {}

  std::string write(const std::string& name, const std::string& title,
                    const std::string& target_namespace) {
    describe(title);
    remark(xml_hint("name", table_.root) + " " + xml_hint("namespace", target_namespace));
    out_ += fmt::format("SCHEMA {};\n\n", name);
    write_types();
    for (const Class& promoted : table_.classes) {
      if (!promoted.is_abstract() || !promoted.candidates.empty()) {
        write_entity(promoted);
      }
    }
    return out_ + "END_SCHEMA;\n";
  }

private:
  void remark(const std::string& text, std::string_view indent = {}) {
    out_ += fmt::format("{}-- {}\n", indent, text);
  }

  void describe(const std::string& description, std::string_view indent = {}) {
    std::string text = printable(description);
    // A description must not pass for a hint.
    for (std::size_t at = 0; (at = text.find("xml:", at)) != std::string::npos;) {
      text.insert(at += 4, " ");
    }
    if (!text.empty()) {
      remark(text, indent);
    }
  }

  void write_types() {
    std::set<std::string_view> written;
    for (const Class& promoted : table_.classes) {
      for (const Slot& slot : promoted.slots) {
        if (slot.kind == SlotKind::text && slot.element == nullptr &&
            slot.type->name != slot.type->express && written.insert(slot.type->name).second) {
          write_type({std::string(slot.type->name), slot.type});
        }
      }
    }
    for (const auto& [definition, type] : table_.value_types) {
      if (definition->used) {
        describe(definition->description);
        write_type(type);
      }
    }
  }

  void write_type(const ValueType& type) {
    remark(xml_hint("type", type.base->xsd));
    for (const Facet& facet : type.facets) {
      remark(xml_hint("facet", facet.name + "=" + facet.value));
    }
    out_ += fmt::format("TYPE {} = {};\n", type.express_name, type.base->express);
    int number = 0;
    for (const std::string& condition : where_conditions(type)) {
      ++number;
      out_ += fmt::format("{}  WR{} : {};\n", number == 1 ? "WHERE\n" : "", number, condition);
    }
    out_ += "END_TYPE;\n\n";
  }

  void write_entity(const Class& promoted) {
    std::string relation;
    if (promoted.base != nullptr) {
      describe(promoted.definition->description);
      relation = fmt::format(" SUBTYPE OF ({})", promoted.base->express_name);
    } else if (promoted.is_abstract()) {
      remark(xml_hint("group", promoted.kind + "TypeInstanceSet"));
      relation = " ABSTRACT SUPERTYPE";
    }
    if (promoted.express_name != promoted.name || promoted.name.ends_with('_')) {
      remark(xml_hint("name", promoted.name));
    }
    out_ += fmt::format("ENTITY {}{};\n", promoted.express_name, relation);
    const std::size_t inherited = promoted.base != nullptr ? promoted.base->slots.size() : 0;
    for (const Slot& slot : std::span(promoted.slots).subspan(inherited)) {
      write_attribute(promoted, slot);
    }
    out_ += "END_ENTITY;\n\n";
  }

  void write_attribute(const Class& owner, const Slot& slot) {
    if (slot.element != nullptr) {
      describe(slot.element->description, "  ");
    }
    if (slot.express_name != slot.name || slot.name.ends_with('_')) {
      remark(xml_hint("name", slot.name), "  ");
    }
    // The published promotor lets this one reference repeat, and messages may rely on that.
    if (owner.name == "AppendixGroup" && slot.name == "group" && slot.optional) {
      remark(xml_hint("repeated", "true"), "  ");
    }
    out_ += fmt::format("  {} : {}{};\n", slot.express_name, slot.optional ? "OPTIONAL " : "",
                        type_of(slot));
  }

  [[nodiscard]] std::string type_of(const Slot& slot) const {
    if (slot.kind == SlotKind::text) {
      return slot.element != nullptr ? table_.value_types.at(slot.element->type).express_name
                                     : std::string(slot.type->name);
    }
    const char* aggregate = slot.kind == SlotKind::rows ? "LIST [1:?] OF "
                            : slot.aggregate            ? "SET [1:?] OF "
                                                        : "";
    return aggregate + slot.target->express_name;
  }

  const ClassTable& table_;
  std::string out_;
};

} // namespace

SchemaPtr promote(Model framework, const Schema& templates, const std::string& target_namespace,
                  Diagnostics* warnings) {
  const Framework definitions = read_framework(framework);
  const ClassTable table(definitions, templates);
  table.require_sound();
  for (const Diagnostic& found : table.findings) {
    if (warnings != nullptr && found.code == "base-type-alias") {
      warnings->add(found);
    }
  }
  const std::string& uri =
      target_namespace.empty() ? definitions.message_namespace : target_namespace;
  if (uri.empty()) {
    throw InputError("no-namespace", "the framework has no ProjectType with a namespace for its "
                                     "messages; add one, or give the namespace");
  }
  return express::compile_text(ExpressWriter(table).write(templates.name, definitions.title, uri),
                               "interaction.exp");
}

void write_schema(const Schema& interaction_schema, const std::filesystem::path& path) {
  if (to_lower(path.extension().string()) == ".exp") {
    write_file(path, interaction_schema.sources.at(0).text);
  } else {
    part28::write_xml_schema(interaction_schema, path, {.binding = part28::Binding::iso29481_2});
  }
}

} // namespace expressdb::interaction
