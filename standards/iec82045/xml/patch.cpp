#include "standards/iec82045/xml/patch.hpp"

#include "standards/iec82045/parties.hpp"
#include "standards/iec82045/xml/dtd.hpp"
#include "standards/iec82045/xml/path.hpp"

#include <fmt/core.h>
#include <xxhash.h>

#include <algorithm>
#include <map>
#include <set>

namespace expressdb::documents {
namespace {

constexpr std::size_t unpaired = SIZE_MAX;

/// A patch is made for XML that has a stand-in for each required value that is not known, and is
/// also applied to XML that has none.
std::string without_stand_ins(std::string key) {
  const std::string word = ' ' + std::string(unknown_value);
  for (std::size_t at = key.find(word); at != std::string::npos; at = key.find(word, at + 1)) {
    if (at + word.size() == key.size() || key[at + word.size()] == ' ') {
      key.erase(at + 1, unknown_value.size());
    }
  }
  return key;
}

std::map<std::string, std::size_t> positions_by_key(const Node& parent) {
  std::map<std::string, std::size_t> positions;
  for (std::string& key : child_keys(parent)) {
    positions.emplace(std::move(key), positions.size());
  }
  return positions;
}

std::string fingerprint(const Node& node) {
  const std::string text = compact_text(node);
  return fmt::format("{:08x}", XXH32(text.data(), text.size(), 0));
}

std::set<std::string_view> values_within(const Node& node) {
  std::set<std::string_view> values;
  for (const Node& part : select(node, "/")) {
    values.insert(part.content());
    for (const Node& attribute : part.attributes) {
      values.insert(attribute.text);
    }
  }
  values.erase("");
  return values;
}

/// For each child of `to`, the child of `from` that it is made of: the one with its key, or else
/// the one of its name that shares most values with it.
std::vector<std::size_t> pair_children(const Node& from, const Node& to) {
  std::map<std::string, std::size_t> free = positions_by_key(from);
  std::vector<std::size_t> sources;
  for (const std::string& key : child_keys(to)) {
    const auto entry = free.extract(key);
    sources.push_back(entry ? entry.mapped() : unpaired);
  }
  std::map<std::size_t, std::set<std::string_view>> candidates;
  for (const auto& [key, position] : free) {
    candidates[position] = values_within(from.children[position]);
  }
  for (std::size_t index = 0; index < sources.size(); ++index) {
    if (sources[index] != unpaired) {
      continue;
    }
    const std::set<std::string_view> values = values_within(to.children[index]);
    std::size_t most = 0;
    for (const auto& [position, offered] : candidates) {
      if (from.children[position].name != to.children[index].name) {
        continue;
      }
      const std::size_t shared =
          std::ranges::count_if(offered, [&](auto value) { return values.contains(value); });
      // Under half in common, they are two things that happen to share a value.
      if (shared > most && 2 * shared >= std::min(offered.size(), values.size())) {
        most = shared;
        sources[index] = position;
      }
    }
    candidates.erase(sources[index]);
  }
  return sources;
}

void note_value(Node& patch, const std::string& name, const std::string* was,
                const std::string* to) {
  if (was != nullptr && to != nullptr && *was == *to) {
    return;
  }
  Node step{"set"};
  step.set("name", name).set("was", was != nullptr ? *was : "");
  if (to != nullptr) {
    step.put("to", *to);
  }
  patch.add(std::move(step));
}

void apply_value(Node& node, const Node& step, Patching how) {
  const std::string_view name = step["name"];
  const std::string* found = name.empty() ? &node.text : node.find(name);
  const std::string* was = step.find("was");
  const std::string* to = step.find("to");
  const bool outdated =
      as_token(found != nullptr ? *found : "") != as_token(was != nullptr ? *was : "");
  // A role that the XML did not give is one that the model had to make up.
  if (outdated || (how == Patching::adding_only && step["to"].empty() && name != "Role")) {
    return;
  }
  if (name.empty()) {
    node.text = to != nullptr ? *to : "";
  } else if (to != nullptr) {
    node.put(name, *to);
  } else {
    node.remove(name);
  }
}

/// Whether two elements with one key are about different parties that happen to share an id.
bool are_other_parties(const Node& left, const Node& right) {
  const auto clash = [](const Node& one, const Node& other) {
    const std::vector<std::string> ours = names_in(one);
    const std::vector<std::string> theirs = names_in(other);
    return !ours.empty() && !theirs.empty() &&
           std::ranges::find_first_of(ours, theirs, names_agree) == ours.end();
  };
  if (left.is("Person") || left.is("Organization")) {
    return clash(left, right) || clash(left.first("Organization"), right.first("Organization"));
  }
  return (left.is("Party") || left.is("Recipient") || left.is("Subscriber")) &&
         !left.children.empty() && !right.children.empty() &&
         are_other_parties(left.children.front(), right.children.front());
}

bool has_unreadable_date(const Node& node) {
  const std::string* date = node.find(node.is("LogBookEntry") ? "Date" : "SetDate");
  return date != nullptr && !parse_date(*date);
}

void blank_dates(Node& node) {
  if (node.find("SetDate") != nullptr || node.is("LogBookEntry")) {
    node.put(node.is("LogBookEntry") ? "Date" : "SetDate", "");
  }
  std::ranges::for_each(node.children, blank_dates);
}

std::string key_without_dates(Node node) {
  blank_dates(node);
  return key_of(node);
}

/// Whether `incoming` says what `known` does, with a date that can be read. A register may also
/// have left open who set a status.
bool mends_date(const Node& known, const Node& incoming) {
  if (known.name != incoming.name || known.is("DocumentVersion") || !lacks_readable_date(known) ||
      lacks_readable_date(incoming)) {
    return false;
  }
  return key_without_dates(known) == key_without_dates(incoming) ||
         (known.is("LifeCycleStatus") && value_at(known, "Party").empty() &&
          known["StatusValue"] == incoming["StatusValue"]);
}

} // namespace

bool lacks_readable_date(const Node& node) {
  return has_unreadable_date(node) || std::ranges::any_of(node.children, lacks_readable_date);
}

Node make_patch(const Node& from, const Node& to) {
  Node patch{"edit"};
  note_value(patch, "", &from.text, &to.text);
  for (const Node& attribute : to.attributes) {
    note_value(patch, attribute.name, from.find(attribute.name), &attribute.text);
  }
  for (const Node& attribute : from.attributes) {
    if (to.find(attribute.name) == nullptr) {
      note_value(patch, attribute.name, &attribute.text, nullptr);
    }
  }
  if (from.children == to.children) {
    return patch;
  }

  const std::vector<std::string> keys = child_keys(from);
  const std::vector<std::size_t> sources = pair_children(from, to);
  const bool rearranged =
      std::ranges::count(sources, unpaired) > 0 || !std::ranges::is_sorted(sources);
  if (rearranged) {
    patch.put("order", "listed");
  }
  for (std::size_t index = 0; index < sources.size(); ++index) {
    const Node& child = to.children[index];
    const bool added = sources[index] == unpaired;
    Node step = added ? make_patch({}, child) : make_patch(from.children[sources[index]], child);
    step.name = added ? "add" : step.children.empty() ? "keep" : "edit";
    step.put(added ? "name" : "of", added ? child.name : keys[sources[index]]);
    if (rearranged || step.name == "edit") {
      patch.add(std::move(step));
    }
  }
  const std::set<std::size_t> used(sources.begin(), sources.end());
  for (std::size_t index = 0; index < keys.size(); ++index) {
    if (!used.contains(index)) {
      patch.add(Node{"drop"}.set("of", keys[index]).set("was", fingerprint(from.children[index])));
    }
  }
  return patch;
}

void apply_patch(Node& node, const Node& patch, Patching how) {
  const std::map<std::string, std::size_t> positions = positions_by_key(node);
  const bool listed = patch.find("order") != nullptr;
  std::vector<Node> others = std::exchange(node.children, {});
  for (const Node& step : patch.children) {
    const std::string* key = step.find("of");
    auto found = key != nullptr ? positions.find(*key) : positions.end();
    if (key != nullptr && found == positions.end()) {
      found = positions.find(without_stand_ins(*key));
    }
    if (step.is("set")) {
      apply_value(node, step, how);
    } else if (step.is("add")) {
      apply_patch(node.children.emplace_back(Node{std::string(step["name"])}), step, how);
    } else if (found == positions.end()) {
      continue;
    } else if (Node& child = others[found->second]; !step.is("drop")) {
      apply_patch(child, step, how);
      if (listed) {
        node.add(std::exchange(child, {}));
      }
    } else if (how == Patching::exact && fingerprint(child) == step["was"]) {
      child = {};
    }
  }
  std::erase_if(others, [](const Node& child) { return child.absent(); });
  if (!listed || how == Patching::adding_only) {
    std::ranges::move(others, std::back_inserter(node.children));
    return;
  }
  // What the model has gained since the patch was made.
  for (Node& child : others) {
    if (std::ranges::find(node.children, child) == node.children.end()) {
      insert_child(node, std::move(child));
    }
  }
}

void merge_into(Node& node, const Node& incoming) {
  for (const Node& attribute : incoming.attributes) {
    node.put(attribute.name, attribute.text);
  }
  if (!incoming.text.empty()) {
    node.text = incoming.text;
  }
  const std::map<std::string, std::size_t> positions = positions_by_key(node);
  const std::vector<std::string> keys = child_keys(incoming);
  std::vector<bool> is_matched(node.children.size());
  Nodes unmatched;
  for (std::size_t index = 0; index < keys.size(); ++index) {
    const Node& child = incoming.children[index];
    const auto found = positions.find(keys[index]);
    if (found != positions.end() && !are_other_parties(node.children[found->second], child)) {
      is_matched[found->second] = true;
      merge_into(node.children[found->second], child);
    } else {
      unmatched.emplace_back(child);
    }
  }
  Nodes added;
  for (const Node& child : unmatched) {
    const bool is_displaced = positions.contains(key_of(child));
    std::size_t index = 0;
    for (; index < node.children.size(); ++index) {
      const Node& known = node.children[index];
      if (!is_matched[index] &&
          (mends_date(known, child) ||
           (is_displaced && key_of(known) == key_of(child) && !are_other_parties(known, child)))) {
        break;
      }
    }
    if (index == node.children.size()) {
      added.emplace_back(child);
      continue;
    }
    is_matched[index] = true;
    Node& known = node.children[index];
    if (known.is("LifeCycleStatus")) {
      std::erase_if(known.children,
                    [](const Node& part) { return part.is("Party") && describe(part).empty(); });
    }
    merge_into(known, child);
  }
  for (const Node& child : added) {
    insert_child(node, child);
  }
}

} // namespace expressdb::documents
