#include "core/system/atomic_file.hpp"
#include "core/text/text.hpp"
#include "standards/iso29481_3/idmxml/layout.hpp"
#include "standards/iso29481_3/specification/components.hpp"
#include "xml/writer.hpp"

#include <expressdb/iso29481_3/idm.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::idm {
namespace {

using iso29481_3::IdmElement;

/// A layout can come from any Part 21 file, so its names and comments are not trusted.
void require_writable(const Node& node) {
  const bool has_name =
      node.is_text() || node.kind == Kind::comment ||
      (xml::is_name(node.name.substr(0, node.name.find(':'))) && xml::is_name(node.local_name()));
  if (!has_name || node.kind == Kind::document ||
      (node.kind == Kind::comment && (node.text + '-').find("--") != std::string::npos) ||
      (node.kind == Kind::instruction && node.text.find("?>") != std::string::npos)) {
    throw InputError("idm-layout",
                     "an XmlNode of the model cannot be written as XML: '" +
                         abbreviated(printable(has_name ? node.text : node.name), 60) + "'");
  }
  for_each_within(node, require_writable);
}

std::vector<Value> values_of(Instance instance, std::string_view attribute) {
  const Value value = instance.get(attribute);
  if (value.kind() == ValueKind::list) {
    return {value.as_list().begin(), value.as_list().end()};
  }
  return value.is_unset() ? std::vector<Value>() : std::vector{value};
}

std::vector<std::string> keys_of_instance(Instance instance) {
  return keys_of(instance.type_name(), [&](std::string_view target) {
    if (implied_attribute_of(target).empty()) {
      return spelling_of(instance.get(target));
    }
    const auto inner = instance.follow(attribute_of(target));
    return inner ? spelling_of(inner->get(implied_attribute_of(target))) : "";
  });
}

void erase_slots_within(Node& parent, std::string_view attribute) {
  const auto is_implied = [&](const Node& node) {
    return attribute_of(node.holds) == attribute && !implied_attribute_of(node.holds).empty();
  };
  for (std::vector<Node>* nodes : {&parent.attributes, &parent.children}) {
    std::erase_if(*nodes, [&](const Node& node) {
      return is_implied(node) || std::ranges::any_of(node.children, is_implied);
    });
  }
}

/// Fills the layouts of a model's instances with their present values.
class DocumentBuilder {
public:
  DocumentBuilder(Model model, const WriteOptions& options) : model_(model), options_(options) {}

  Node build() {
    const iso29481_3::Component outermost = outermost_component(model_);
    Node document = layout_of(outermost);
    if (document.kind != Kind::document) {
      document.name = component_element(entity_of(outermost));
      document = {.children = {std::move(document)}, .kind = Kind::document};
    }
    fill_instance(root_element(document), outermost, 0);
    for_each_within(document, require_writable);
    warn_of_losses();
    return document;
  }

private:
  /// An instance whose slots are being filled.
  struct Filling {
    Instance instance;
    std::size_t depth;
    std::map<std::string_view, std::vector<Value>> values{};
    /// By attribute, how many of its values are written.
    std::map<std::string, std::size_t, std::less<>> used{};
    bool splits_time = false;
  };

  static EntityId entity_of(Instance instance) {
    if (!instance.shape().fits || instance.shape().is_complex || !instance.as<IdmElement>()) {
      throw InputError("idm-layout", fmt::format("#{} ({}) cannot be written as idmXML",
                                                 instance.id(), instance.type_name()));
    }
    return instance.shape().part_entities.front();
  }

  Node layout_of(Instance instance) {
    entity_of(instance);
    const auto stored = instance.as<IdmElement>()->as_written();
    if (!stored) {
      return {};
    }
    Node layout = load_layout(*stored);
    if (!options_.standard) {
      return layout;
    }
    note_unknown_content(layout, instance);
    return {};
  }

  void note_unknown_content(const Node& parent, Instance instance) {
    for_each_within(parent, [&](const Node& node) {
      const bool is_declaration = node.name.starts_with("xmlns") || node.name.starts_with("xsi:");
      if (!node.is_slot() && !node.content().empty() && !is_declaration) {
        ++left_out_[node.is_attribute() ? "attribute '" + node.name + "'"
                    : node.is_text()
                        ? "text of <" + (parent.name.empty() ? instance.type_name() : parent.name) +
                              ">"
                        : "comment or instruction"];
      }
      note_unknown_content(node, instance);
    });
  }

  void fill_instance(Node& element, Instance instance, std::size_t depth) {
    const EntityId entity = entity_of(instance);
    const auto& bindings = bindings_of(entity);
    const auto is_recursive = [](const Binding& each) { return each.target.starts_with("sub_"); };
    if (std::ranges::any_of(bindings, is_recursive)) {
      descent_.enter(instance, depth);
    }
    written_.insert(instance.id());

    Filling filling{instance, depth};
    for (const Binding& binding : bindings) {
      if (binding.is_usual) {
        filling.values[binding.target] = values_of(instance, binding.target);
      }
    }
    if (options_.standard) {
      keep_to_standard(filling, entity);
    }
    claim_implied(element, filling);
    complete_layout(element, entity, element.name.substr(0, element.name.find(':') + 1),
                    [&](const Binding& binding) { return filling.values[binding.target].size(); });
    fill_content(element, filling);
  }

  /// The published XSD is narrower than the tables, and has no place for a description's text.
  void keep_to_standard(Filling& filling, EntityId entity) {
    auto& values = filling.values;
    const auto text = [&](std::string_view attribute) {
      return values[attribute].empty() ? "" : values[attribute].front().as_string();
    };
    if (filling.instance.is_a("Description")) {
      if (!text("content").empty()) {
        values["title"] = {text("title") + (text("title").empty() ? "" : ": ") + text("content")};
      }
      values["content"].clear();
    } else if (!text("guid").empty()) {
      values["guid"] = {to_lower(text("guid"))};
    } else if (text("change_date_time").size() == 10) {
      values["change_date_time"] = {text("change_date_time") + "T00:00:00"};
    }
    for (const Binding& binding : bindings_of(entity)) {
      if (binding.is_usual && !binding.is_standard && !values[binding.target].empty()) {
        ++left_out_[fmt::format("{}.{}", filling.instance.type_name(), binding.target)];
        values[binding.target].clear();
      }
    }
  }

  /// An implied instance stays within its owner's attributes only while these can hold all of it.
  void claim_implied(Node& layout, Filling& filling) {
    const auto slots = slots_of(layout);
    for (const auto& slot : slots) {
      filling.splits_time |= slot.first.ends_with("/time");
      if (implied_attribute_of(slot.first).empty()) {
        continue;
      }
      const std::string attribute(attribute_of(slot.first));
      const auto found = filling.values.find(attribute);
      bool fits = found != filling.values.end() && !found->second.empty();
      if (fits) {
        const Instance first = model_.at(found->second.front().as_reference());
        fits = std::ranges::all_of(bindings_of(entity_of(first)), [&](const Binding& binding) {
          return values_of(first, binding.attribute()).empty() ||
                 slots.contains(fmt::format("{}.{}", attribute, binding.attribute()));
        });
        fits = fits && !first.as<IdmElement>()->as_written();
        written_.insert(first.id());
      }
      if (fits) {
        filling.used[attribute] = 1;
      } else {
        erase_slots_within(layout, attribute);
      }
    }
  }

  /// Slots with no value go, and so do the elements that this leaves empty.
  bool fill_content(Node& parent, Filling& filling) {
    const bool was_empty = parent.attributes.empty() && parent.children.empty();
    for (std::vector<Node>* nodes : {&parent.attributes, &parent.children}) {
      for (Node& node : std::exchange(*nodes, {})) {
        if (node.is_slot() ? fill_slot(node, filling) : fill_content(node, filling)) {
          nodes->push_back(std::move(node));
        }
      }
    }
    return was_empty || !parent.attributes.empty() || !parent.children.empty();
  }

  bool fill_slot(Node& slot, Filling& filling) {
    const std::string_view attribute = attribute_of(slot.holds);
    const auto found = filling.values.find(attribute);
    if (found == filling.values.end() || found->second.empty()) {
      return false;
    }
    const std::vector<Value>& values = found->second;
    if (const std::string_view inner = implied_attribute_of(slot.holds); !inner.empty()) {
      const Instance implied = model_.at(values.front().as_reference());
      const Attribute* declared = stored_attribute(entity_of(implied), inner);
      return declared != nullptr && spell(slot, *declared, implied.get(inner));
    }
    if (attribute != slot.holds) {
      const std::string whole = values.front().as_string();
      const std::size_t time = filling.splits_time ? whole.find('T') : std::string::npos;
      slot.text = slot.holds.ends_with("/date") ? whole.substr(0, time)
                  : time == std::string::npos   ? ""
                                                : whole.substr(time + 1);
      return !slot.text.empty();
    }
    const std::size_t index = filling.used[slot.holds]++;
    if (index >= values.size()) {
      return false;
    }
    if (!slot.is_element()) {
      return spell(slot, *stored_attribute(entity_of(filling.instance), attribute), values[index]);
    }
    const Instance part = model_.at(values[index].as_reference());
    const auto& bindings = bindings_of(entity_of(filling.instance));
    if (!part.shape().is_a(std::ranges::find(bindings, attribute, &Binding::target)->entity)) {
      throw InputError("idm-layout",
                       fmt::format("#{} ({}) cannot be the {} of #{}", part.id(), part.type_name(),
                                   attribute, filling.instance.id()));
    }
    Node layout = layout_of(part);
    move_content(std::move(layout.kind == Kind::document ? root_element(layout) : layout), slot);
    fill_instance(slot, part, filling.depth + 1);
    return true;
  }

  /// The spelling that was read stays for as long as it means the value.
  bool spell(Node& slot, const Attribute& attribute, const Value& value) const {
    if (value.kind() == ValueKind::reference) {
      std::vector<std::string> keys = keys_of_instance(model_.at(value.as_reference()));
      std::erase(keys, "");
      if (keys.empty()) {
        throw InputError("idm-reference", fmt::format("#{} has no key by which {} could name it",
                                                      value.as_reference(), attribute.name));
      }
      const auto is_spelt = [&](const std::string& key) { return trim(key) == slot.content(); };
      if (std::ranges::none_of(keys, is_spelt)) {
        // A GUID, which comes with its lower-case spelling, is written so in its specId too.
        const bool is_guid = keys.size() > 1 && keys[1] == to_lower(keys[0]);
        slot.text = keys[options_.standard && is_guid ? 1 : 0];
      }
    } else if (slot.text == as_usual || value_spelt(attribute, slot.content()) != value) {
      slot.text = spelling_of(value);
    }
    return !value.is_unset();
  }

  void warn_of_losses() {
    for (const IdmElement element : model_.all<IdmElement>()) {
      if (!written_.contains(element.id())) {
        ++left_out_[element.type_name() + " outside the specification"];
      }
    }
    for (const auto& [what, count] : left_out_) {
      if (options_.diagnostics != nullptr) {
        options_.diagnostics->add({Severity::warning, "idm-left-out",
                                   fmt::format("left out: {} ({})", what, counted(count, "time"))});
      }
    }
  }

  Model model_;
  const WriteOptions& options_;
  Descent descent_;
  std::set<InstanceId> written_;
  std::map<std::string, std::size_t> left_out_;
};

} // namespace

std::string to_text(Model model, const WriteOptions& options) {
  return xml::Writer().tree(DocumentBuilder(model, options).build()).finish();
}

void write(Model model, const std::filesystem::path& path, const WriteOptions& options) {
  write_file(path, to_text(model, options));
}

} // namespace expressdb::idm
