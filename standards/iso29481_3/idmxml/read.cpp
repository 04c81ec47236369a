#include "core/text/text.hpp"
#include "runtime/load/loader.hpp"
#include "standards/iso29481_3/idmxml/bindings.hpp"
#include "standards/iso29481_3/idmxml/drafts.hpp"

#include <expressdb/iso29481_3/idm.hpp>

#include <algorithm>

namespace expressdb::idm {
namespace {

// The two list the same kinds in the same order.
static_assert(static_cast<int>(iso29481_3::XmlNodeKind::instruction) ==
              static_cast<int>(Kind::instruction));

/// Appends the drafts of an XmlNode and of those within it, and returns a reference to it.
Value add_node_drafts(std::deque<Draft>& drafts, const Node& node) {
  Draft& stored = drafts.emplace_back(
      Draft{.entity = iso29481_3::schema()->find_entity("XmlNode"), .line = node.line});
  const InstanceId id = drafts.size();
  stored.values["kind"] = {
      Value::enumeration(to_string(static_cast<iso29481_3::XmlNodeKind>(node.kind)))};
  if (!node.name.empty()) {
    stored.values["name"] = {node.name};
  }
  if (node.kind > Kind::element && node.text != as_usual) {
    stored.values["text"] = {node.text};
  }
  if (node.is_slot()) {
    stored.values["holds"] = {node.holds};
  }
  for_each_within(node, [&](const Node& inner) {
    stored.values["nodes"].push_back(add_node_drafts(drafts, inner));
  });
  return Value::reference(id);
}

/// One warning for each message, with a note that gives the lines of its repeats.
Diagnostics summed_by_message(const std::vector<Diagnostic>& deviations) {
  std::map<std::string_view, std::vector<std::string>> lines;
  for (const Diagnostic& deviation : deviations) {
    lines[deviation.message].push_back(std::to_string(deviation.place.line));
  }
  Diagnostics summed;
  for (const Diagnostic& deviation : deviations) {
    const std::vector<std::string> all = std::exchange(lines[deviation.message], {});
    if (all.empty()) {
      continue;
    }
    Diagnostic first = deviation;
    if (all.size() > 1) {
      first.notes.push_back({(all.size() == 2 ? "also on line " : "also on lines ") +
                             join(std::span(all).subspan(1), ", ")});
    }
    summed.add(std::move(first));
  }
  return summed;
}

} // namespace

bool recognises(Input& input) {
  std::string start(input.peek(std::size_t{64} << 10));
  // Names are ASCII, so a wide encoding only puts zero bytes between their letters.
  std::erase(start, '\0');
  const std::size_t first = start.find_first_not_of(" \t\r\n\xEF\xBB\xBF\xFE\xFF");
  if (first == std::string::npos || start[first] != '<') {
    return false;
  }
  for (std::size_t at = first; at != std::string::npos; at = start.find('<', at + 1)) {
    const std::string_view rest = std::string_view(start).substr(at + 1);
    if (rest.starts_with("!--")) {
      at = std::min(start.find("-->", at), start.size());
    } else if (!rest.starts_with('!') && !rest.starts_with('?')) {
      const std::string_view name = rest.substr(0, rest.find_first_of(" \t\r\n/>"));
      return component_entity(name.substr(name.find(':') + 1)) != no_id;
    }
  }
  return false;
}

MutableModel store_drafts(Transaction& transaction, const std::string& model_name,
                          const std::string& file, std::deque<Draft> drafts,
                          const ReadOptions& options, Diagnostics warnings) {
  const SchemaPtr& schema = iso29481_3::schema();
  Loader loader(transaction, model_name, schema, file, options, std::move(warnings));
  Batch batch;
  // The drafts of layouts are appended while this runs.
  for (InstanceId id = 1; id <= drafts.size(); ++id) {
    Draft& draft = drafts[id - 1];
    if (draft.layout) {
      draft.values["as_written"] = {add_node_drafts(drafts, *draft.layout)};
    }
    const Shape& shape = loader.shape_of(std::span(&draft.entity, 1));
    for (const Member slot : shape.slots) {
      const Attribute& attribute = schema->attributes[slot.original];
      const std::vector<Value>& values = draft.values[attribute.name];
      if (schema->resolve(attribute.type).is_aggregate() &&
          !(attribute.optional && values.empty())) {
        batch.values().copy(Value::list(values));
      } else {
        batch.values().copy(values.empty() ? ValueView() : values.front().view());
      }
    }
    batch.add(id, shape, draft.line);
    draft = {};
    if (batch.is_full()) {
      loader.store(batch);
    }
  }
  loader.store(batch);
  return loader.finish(FileHeader::for_schema(schema->name));
}

MutableModel read(Transaction& transaction, const std::string& model_name, Input input,
                  const ReadOptions& options) {
  const std::string file = input.name();
  Drafts drafts = read_drafts(std::move(input), options);
  Diagnostics warnings = summed_by_message(drafts.deviations);
  return store_drafts(transaction, model_name, file, std::move(drafts.instances), options,
                      std::move(warnings));
}

} // namespace expressdb::idm
