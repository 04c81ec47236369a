#include "core/text/text.hpp"
#include "standards/iso29481_2/comparison/breaking.hpp"
#include "standards/iso29481_2/framework/read_framework.hpp"

#include <expressdb/iso29481_2/framework.hpp>

#include <fmt/core.h>

#include <set>

namespace expressdb::interaction {
namespace {

struct ShownAttribute {
  std::string name;
  std::string text;

  bool operator==(const ShownAttribute& other) const { return text == other.text; }
};

/// Those that are set, by their names in lower case, since versions of VISI differ in that.
using ShownAttributes = std::map<std::string, ShownAttribute>;

/// One of the two versions.
class ComparedVersion {
public:
  explicit ComparedVersion(Model model) : framework(read_framework(model)), model_(model) {
    framework.require_complete();
    for (const Definition* definition : framework.all) {
      by_id_[definition->id] = definition;
      ids_[definition->instance] = definition->id;
    }
  }

  /// The one with the id and entity of a definition of the other version, or null.
  [[nodiscard]] const Definition* counterpart(const Definition& other) const {
    const auto found = by_id_.find(other.id);
    return found != by_id_.end() && found->second->entity == other.entity ? found->second : nullptr;
  }

  [[nodiscard]] ShownAttributes attributes_of(const Definition& definition) const {
    const Record record = model_.at(definition.instance).record();
    ShownAttributes shown;
    auto slot = record.shape->slots.begin();
    for (const ValueView value : record.values) {
      const AttributeId id = slot == record.shape->slots.end() ? no_id : (slot++)->effective;
      if (id == no_id) {
        continue;
      }
      const std::string& name = model_.schema()->attributes[id].name;
      const std::string key = name == "complexElement" ? "complexelements" : to_lower(name);
      // Messages have their elements in the order of these two sets.
      if (std::string text = shown_value(value.untyped(), key.ends_with("elements"));
          !text.empty()) {
        shown[key] = {name, std::move(text)};
      }
    }
    return shown;
  }

  /// Equal for definitions that differ in their ids alone.
  [[nodiscard]] std::string content_of(const Definition& definition) const {
    std::string content = definition.entity;
    for (const auto& [key, attribute] : attributes_of(definition)) {
      content += fmt::format("\n{} {} {}", key, attribute.text.size(), attribute.text);
    }
    return content;
  }

  Framework framework;

private:
  [[nodiscard]] std::string shown_value(ValueView value, bool is_ordered) const {
    switch (value.kind()) {
    case ValueKind::unset: return {};
    case ValueKind::string: return std::string(trim(value.as_string()));
    case ValueKind::logical: return value.as_logical() == Logical::true_ ? "true" : "false";
    case ValueKind::reference:
      return ids_.contains(value.as_reference()) ? ids_.at(value.as_reference()) : "?";
    case ValueKind::list: {
      std::vector<std::string> members;
      for (const ValueView member : value.as_list()) {
        members.push_back(shown_value(member, is_ordered));
      }
      if (!is_ordered) {
        std::ranges::sort(members);
      }
      return join(members, ",");
    }
    default: return expressdb::to_string(value);
    }
  }

  Model model_;
  std::map<std::string, const Definition*> by_id_;
  std::map<InstanceId, std::string> ids_;
};

class VersionComparer {
public:
  VersionComparer(Model before, Model after)
      : before_(before), after_(after),
        fixing_(breaks_by_fixing(before_.framework, after_.framework)) {}

  std::vector<FrameworkChange> compare() {
    compare_standards();
    const std::map<const Definition*, const Definition*> new_names = renamings();
    std::set<const Definition*> renamed;
    for (const Definition* old : before_.framework.all) {
      if (const Definition* now = after_.counterpart(*old)) {
        compare_attributes(*old, *now);
      } else if (new_names.contains(old)) {
        renamed.insert(new_names.at(old));
        add({ChangeKind::renamed, old->entity, old->id, "id", old->id, new_names.at(old)->id,
             break_by_removal(*old)});
      } else {
        add({ChangeKind::removed, old->entity, old->id, {}, {}, {}, break_by_removal(*old)});
      }
    }
    for (const Definition* now : after_.framework.all) {
      if (before_.counterpart(*now) == nullptr && !renamed.contains(now)) {
        add({ChangeKind::added, now->entity, now->id});
      }
    }
    return std::move(changes_);
  }

private:
  void add(FrameworkChange change) {
    const bool only_describes = change.attribute == "description" || change.attribute == "helpInfo";
    if (change.entity == "ElementCondition" && !only_describes && fixing_.contains(change.id)) {
      change.breaks = fixing_.at(change.id);
    }
    changes_.push_back(std::move(change));
  }

  void compare_standards() {
    const auto standard = [](const Framework& framework) {
      return framework.visi_version.empty() ? "ISO 29481-2" : "VISI " + framework.visi_version;
    };
    if (standard(before_.framework) != standard(after_.framework)) {
      add({ChangeKind::changed,
           "Framework",
           {},
           "standard",
           standard(before_.framework),
           standard(after_.framework),
           "messages may need other templates"});
    }
  }

  /// Of those that only one version has, the pairs that are alike and like no other.
  [[nodiscard]] std::map<const Definition*, const Definition*> renamings() const {
    std::map<std::string, std::pair<Refs<Definition>, Refs<Definition>>> alike;
    for (const Definition* old : before_.framework.all) {
      if (after_.counterpart(*old) == nullptr) {
        alike[before_.content_of(*old)].first.push_back(old);
      }
    }
    for (const Definition* now : after_.framework.all) {
      if (before_.counterpart(*now) == nullptr) {
        alike[after_.content_of(*now)].second.push_back(now);
      }
    }
    std::map<const Definition*, const Definition*> pairs;
    for (const auto& [content, sides] : alike) {
      if (sides.first.size() == 1 && sides.second.size() == 1) {
        pairs[sides.first.front()] = sides.second.front();
      }
    }
    return pairs;
  }

  void compare_attributes(const Definition& old, const Definition& now) {
    ShownAttributes before = before_.attributes_of(old);
    ShownAttributes after = after_.attributes_of(now);
    for (const auto& [key, attribute] : after) {
      before.try_emplace(key, ShownAttribute{attribute.name, {}});
    }
    for (const auto& [key, attribute] : before) {
      if (attribute != after[key]) {
        add({ChangeKind::changed, old.entity, old.id, attribute.name, attribute.text,
             after[key].text, break_by_change(old, now, key)});
      }
    }
  }

  ComparedVersion before_;
  ComparedVersion after_;
  std::map<std::string, std::string> fixing_;
  std::vector<FrameworkChange> changes_;
};

} // namespace

std::string_view to_string(ChangeKind kind) {
  switch (kind) {
  case ChangeKind::added: return "added";
  case ChangeKind::removed: return "removed";
  case ChangeKind::renamed: return "renamed";
  case ChangeKind::changed: break;
  }
  return "changed";
}

std::vector<FrameworkChange> compare(Model before, Model after) {
  return VersionComparer(before, after).compare();
}

} // namespace expressdb::interaction
