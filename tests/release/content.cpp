#include "content.hpp"

#include <sstream>

namespace release {
namespace {

using namespace expressdb;

void write_entry(std::ostream& text, const HeaderEntry& entry) {
  text << entry.name << to_string(Value::list(entry.values)) << " line " << entry.line << '\n';
}

void write_header(std::ostream& text, const FileHeader& header) {
  for (const HeaderEntry& entry : header.entries) {
    write_entry(text, entry);
  }
  for (const std::vector<Value>& section : header.sections) {
    text << "section " << to_string(Value::list(section)) << '\n';
  }
  for (const Anchor& anchor : header.anchors) {
    text << "anchor " << anchor.name << ' ' << to_string(anchor.value) << '\n';
    for (const HeaderEntry& tag : anchor.tags) {
      write_entry(text, tag);
    }
  }
  for (const ExternalReference& reference : header.references) {
    text << "reference " << reference.name << ' ' << reference.uri << '\n';
  }
  for (const std::string& signature : header.signatures) {
    text << "signature " << signature << '\n';
  }
}

void write_dictionary(std::ostream& text, const Schema& schema) {
  for (const SourceFile& source : schema.sources) {
    text << "source " << source.name << ' ' << source.text.size() << '\n';
  }
  for (const Entity& entity : schema.entities) {
    text << "entity " << entity.name;
    for (const EntityId supertype : entity.supertypes) {
      text << " < " << schema.entities[supertype].name;
    }
    for (const AttributeId attribute : entity.attributes) {
      text << "; " << schema.attributes[attribute].name << ": "
           << schema.describe(schema.attributes[attribute].type);
    }
    for (const WhereRule& rule : entity.where_rules) {
      text << "; " << rule.condition.text;
    }
    text << '\n';
  }
}

void write_record(std::ostream& text, Model model, const Record& record) {
  text << to_string(record) << " '" << record.text_id << "' line " << record.line << " section "
       << record.section;
  model.visit_referrers(record.id, [&](Referrer referrer) {
    text << " <" << referrer.source << '.' << referrer.position;
    return true;
  });
  if (!record.text_id.empty()) {
    text << " named " << model.find_by_text_id(record.text_id).value().id();
  }
  for (const AttributeId attribute : model.indexed_attributes()) {
    if (const std::uint32_t at = record.shape->position_of(attribute); at != no_id) {
      text << " equals " << model.find_by_value(attribute, record.values[at]).size();
    }
  }
  text << '\n';
}

} // namespace

std::string content_of(Model model) {
  std::ostringstream text;
  text << "model " << model.name() << " of " << model.schema_name() << ' ' << model.size() << '\n';
  for (const auto& [key, value] : model.properties()) {
    text << "property " << key << ' ' << value << '\n';
  }
  write_header(text, model.header());
  if (model.schema()) {
    write_dictionary(text, *model.schema());
  }
  for (const AttributeId attribute : model.indexed_attributes()) {
    text << "index " << model.schema()->attributes[attribute].name << '\n';
  }
  for (const Shape* shape : model.shapes()) {
    text << "shape " << shape->name << ' ' << model.count(*shape) << ' '
         << model.ids_of(std::span(&shape, 1)).size() << '\n';
  }
  model.scan([&](const Record& record) { write_record(text, model, record); });
  return text.str();
}

} // namespace release
