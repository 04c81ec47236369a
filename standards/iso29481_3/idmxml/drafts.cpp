#include "standards/iso29481_3/idmxml/drafts.hpp"

#include "core/text/text.hpp"
#include "standards/iso29481_3/idmxml/second_edition.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace expressdb::idm {
namespace {

/// `<member>` for `member/.`, `<summary><description>`, `<member id>` and `'guid'` for `@guid`.
std::string shown_path(std::string_view path) {
  if (path == ".") {
    return "text";
  }
  if (path.starts_with('@')) {
    return fmt::format("attribute '{}'", path.substr(1));
  }
  std::string shown = "<";
  path.remove_suffix(path.ends_with("/.") ? 2 : 0);
  for (const char c : path) {
    if (c == '@') {
      shown.replace(shown.size() - 2, 2, " ");
    } else {
      shown += c == '/' ? "><" : std::string(1, c);
    }
  }
  return shown + '>';
}

std::string shown_text(std::string_view text) {
  return '\'' + abbreviated(printable(text), 60) + '\'';
}

bool belongs_to_xml(const Node& attribute) {
  const std::string& name = attribute.name;
  return attribute.is_declaration() || name.ends_with(":schemaLocation") ||
         name.ends_with(":noNamespaceSchemaLocation");
}

/// Turns a document into drafts, in place: what remains of each element is its layout.
class DraftReader {
public:
  explicit DraftReader(std::string file) : file_(std::move(file)) {}

  Drafts read(Input input, const ReadOptions& options) {
    xml::ParseOptions parsing{options.encoding};
    if (options.recover) {
      parsing.recover = [&](Diagnostic fault) { result_.deviations.push_back(std::move(fault)); };
    }
    Node document = xml::read_tree(std::move(input), parsing, xml::Keep::everything);
    Node& root = root_element(document);
    const EntityId entity = component_entity(root.local_name());
    if (entity == no_id) {
      throw InputError("not-idm",
                       fmt::format("this is not idmXML: its root is <{}>, not <idm>", root.name),
                       {file_, root.line});
    }
    root_namespace_ = root.namespace_uri;
    check_root(root);
    read_instance(root, entity, 0);
    resolve_references();
    for (InstanceId id = 1; id <= result_.instances.size(); ++id) {
      check_counts(id);
      forget_standard_layout(draft(id));
    }
    Draft& outermost = draft(1);
    if (document.children.size() > 1 || root.name != component_element(entity)) {
      move_content(outermost.layout.value_or(Node{}), root);
      outermost.layout = std::move(document);
    }
    std::ranges::stable_sort(result_.deviations, {},
                             [](const Diagnostic& deviation) { return deviation.place.line; });
    return std::move(result_);
  }

private:
  struct Reference {
    InstanceId source;
    const Binding* binding;
    Node* node;
  };

  Draft& draft(InstanceId id) { return result_.instances[id - 1]; }

  void warn(std::string_view code, std::uint64_t line, std::string message) {
    result_.deviations.push_back(
        {Severity::warning, std::string(code), std::move(message), {file_, line}});
  }

  void check_root(const Node& root) {
    if (root.local_name() != "idm") {
      warn("idm-variant", root.line, fmt::format("the root is <{}>, not <idm>", root.name));
    }
    if (!root.namespace_uri.empty()) {
      warn("idm-namespace", root.line,
           fmt::format("the elements are in the namespace {}; the published XSD has none",
                       printable(root.namespace_uri)));
    }
  }

  InstanceId add_draft(EntityId entity, std::uint64_t line, InstanceId parent, std::string name) {
    const InstanceId id = result_.instances.size() + 1;
    result_.instances.push_back({.entity = entity, .line = line, .parent = parent, .last = id});
    element_names_.push_back(std::move(name));
    return id;
  }

  InstanceId read_instance(Node& element, EntityId entity, InstanceId parent) {
    const InstanceId id = add_draft(entity, element.line, parent, element.name);
    // Moving a vector leaves its elements where they are, so references to them stay good.
    Node& layout =
        draft(id).layout.emplace(Node{.attributes = std::exchange(element.attributes, {}),
                                      .children = std::exchange(element.children, {})});
    read_content(id, layout, "", element.name);
    draft(id).last = result_.instances.size();
    return id;
  }

  /// `start` is the path of `parent` within the instance's element.
  void read_content(InstanceId id, Node& parent, const std::string& start,
                    const std::string& parent_name) {
    std::set<const Binding*> wrappers;
    const Node* previous = nullptr;
    const Binding* furthest = nullptr;
    for_each_within(parent, [&](Node& node) {
      const bool is_foreign =
          node.is_element() && !node.namespace_uri.empty() && node.namespace_uri != root_namespace_;
      std::string step;
      if (node.is_element()) {
        step = is_foreign ? node.name : node.local_name();
      } else if (node.is_text() && !(start.empty() && node.content().empty())) {
        step = ".";
      } else if (node.is_attribute() && !belongs_to_xml(node)) {
        step = '@' + node.name;
      } else {
        return;
      }
      const std::string path = start + step;
      const Binding* binding = is_foreign ? nullptr : binding_through(draft(id).entity, path);
      if (binding == nullptr) {
        if (is_of_second_edition(schema_.entities[draft(id).entity].name, path)) {
          warn("idm-variant", node.line,
               fmt::format("{} in <{}> is of the second edition; it is kept as it is",
                           shown_path(step), parent_name));
        } else if (!node.is_text() || !node.content().empty()) {
          warn("idm-unknown", node.line,
               fmt::format("the standard has no {} in <{}>; it is kept as it is", shown_path(step),
                           parent_name));
        }
        return;
      }
      if (node.is_element() && binding->is_standard) {
        if (furthest != nullptr && binding < furthest && !may_alternate(*binding, *furthest)) {
          warn("idm-order", node.line,
               fmt::format("<{}> belongs before <{}>", node.name, previous->name));
        } else {
          furthest = binding;
          previous = &node;
        }
      }
      if (binding->path.size() == path.size()) {
        read_bound(id, node, *binding, path);
        return;
      }
      if (!wrappers.insert(binding).second && binding->is_standard &&
          !binding->repeats_at(path + '/')) {
        warn("idm-repeated", node.line,
             fmt::format("<{}> may have only one <{}>", parent_name, node.name));
      }
      read_wrapper(id, node, *binding, path);
    });
  }

  static bool may_alternate(const Binding& one, const Binding& other) {
    return one.path == "pm" && other.path == "im";
  }

  void read_wrapper(InstanceId id, Node& element, const Binding& binding, const std::string& path) {
    const bool is_empty = element.attributes.empty() && element.children.empty();
    if (is_empty && binding_through(draft(id).entity, path + "/.") != nullptr) {
      element.add({.line = element.line, .kind = Kind::characters});
    } else if (is_empty) {
      warn("idm-empty", element.line,
           fmt::format("<{}> has no {}", element.name,
                       shown_path(binding.path.substr(path.size() + 1))));
    }
    read_content(id, element, path + '/', element.name);
  }

  void read_bound(InstanceId id, Node& node, const Binding& binding, const std::string& path) {
    if (!binding.is_standard || path != binding.path) {
      const Binding& usual = *std::ranges::find(bindings_of(draft(id).entity), binding.attribute(),
                                                &Binding::attribute);
      warn("idm-variant", node.line,
           usual.is_standard
               ? fmt::format("{} in <{}> is read as {}{}", shown_path(path), element_names_[id - 1],
                             binding.target == usual.target ? "" : "part of ",
                             shown_path(usual.path))
               : fmt::format("the standard has no {} in <{}>; it is read as its {}",
                             shown_path(path), element_names_[id - 1], usual.target));
    }
    if (!binding.is_value()) {
      if (has_room(id, binding.target, binding.is_list, node)) {
        const InstanceId child = read_instance(node, binding.entity, id);
        draft(id).values[binding.target].push_back(Value::reference(child));
        node.holds = binding.target;
      }
    } else if (!implied_attribute_of(binding.target).empty()) {
      read_implied(id, node, binding);
    } else if (binding.target != binding.attribute()) {
      read_half_of_date(id, node, binding);
    } else if (binding.entity != no_id) {
      references_.push_back({id, &binding, &node});
    } else if (!(binding.is_list && node.content().empty()) &&
               has_room(id, binding.target, binding.is_list, node)) {
      read_value(id, node, binding.target, binding.target);
    }
  }

  bool has_room(InstanceId id, std::string_view attribute, bool is_list, const Node& node) {
    if (is_list || draft(id).values[attribute].empty()) {
      return true;
    }
    warn("idm-repeated", node.line,
         fmt::format("<{}> has its {} already; the second is kept as it is", element_names_[id - 1],
                     attribute));
    return false;
  }

  void read_value(InstanceId id, Node& node, std::string_view attribute, std::string_view target) {
    const std::string_view text = node.is_text() ? node.content() : node.text;
    const auto value = value_spelt(*stored_attribute(draft(id).entity, attribute), text);
    if (!value) {
      warn("idm-value", node.line,
           fmt::format("{} is not a possible {} of <{}>; it is kept as it is", shown_text(text),
                       attribute, element_names_[id - 1]));
      unreadable_.emplace(id, attribute);
      return;
    }
    const std::string usual = spelling_of(*value);
    if (usual != text && !text.empty() && text != "0" && text != "1") {
      warn("idm-spelling", node.line, fmt::format("{} is read as '{}'", shown_text(text), usual));
    }
    draft(id).values[attribute].push_back(*value);
    make_slot(node, target, usual);
  }

  static void make_slot(Node& node, std::string_view target, std::string_view usual_spelling) {
    node.holds = target;
    if (node.text == usual_spelling) {
      node.text = as_usual;
    }
  }

  /// Attributes come before elements, so an implied instance is the first of its list.
  void read_implied(InstanceId id, Node& node, const Binding& binding) {
    if (node.text.empty()) {
      return;
    }
    std::vector<Value>& siblings = draft(id).values[binding.attribute()];
    if (siblings.empty()) {
      siblings.push_back(
          Value::reference(add_draft(binding.entity, node.line, id, element_names_[id - 1])));
    }
    const InstanceId implied = siblings.front().as_reference();
    const std::string_view attribute = implied_attribute_of(binding.target);
    if (has_room(implied, attribute, false, node)) {
      read_value(implied, node, attribute, binding.target);
    }
  }

  void read_half_of_date(InstanceId id, Node& node, const Binding& binding) {
    const auto slots = slots_of(*draft(id).layout);
    if (node.text.empty() || slots.contains(std::string(binding.attribute())) ||
        slots.contains(std::string(binding.target))) {
      return;
    }
    std::vector<Value>& values = draft(id).values[binding.attribute()];
    const std::string other = values.empty() ? "" : values.front().as_string();
    values = {binding.target.ends_with("/date") ? node.text + other : other + 'T' + node.text};
    node.holds = binding.target;
    node.text = as_usual;
  }

  std::vector<std::string> keys_of_draft(InstanceId id) {
    const auto first = [&](InstanceId of, std::string_view attribute) {
      const auto found = draft(of).values.find(attribute);
      return found == draft(of).values.end() || found->second.empty() ? Value()
                                                                      : found->second.front();
    };
    return keys_of(schema_.entities[draft(id).entity].name, [&](std::string_view target) {
      const Value value = first(id, attribute_of(target));
      return spelling_of(value.kind() == ValueKind::reference
                             ? first(value.as_reference(), implied_attribute_of(target))
                             : value);
    });
  }

  /// Keys such as `author-1` recur in a file. The one in the innermost common element is meant.
  InstanceId nearest(InstanceId source, const std::vector<InstanceId>& candidates) {
    for (InstanceId around = source; around != 0; around = draft(around).parent) {
      const auto found = std::ranges::lower_bound(candidates, around);
      if (found != candidates.end() && *found <= draft(around).last) {
        return *found;
      }
    }
    return 0;
  }

  /// 10.3 lets a constraint have several units and rules. All but the first stay in its layout.
  bool is_further_key(InstanceId source, const Binding& binding) {
    return schema_.entities[draft(source).entity].name == "ErConstraint" &&
           !draft(source).values[binding.target].empty();
  }

  void resolve_references() {
    using Index = std::map<std::pair<EntityId, std::string>, std::vector<InstanceId>>;
    Index by_key;
    Index by_other_name;
    for (InstanceId id = 1; id <= result_.instances.size(); ++id) {
      Index* index = &by_key;
      for (const std::string& key : keys_of_draft(id)) {
        (*std::exchange(index, &by_other_name))[{draft(id).entity, std::string(trim(key))}]
            .push_back(id);
      }
    }
    for (const auto& [source, binding, node] : references_) {
      const std::string key(node->content());
      const std::string& wanted = schema_.entities[binding->entity].name;
      InstanceId target = key.empty() ? 0 : nearest(source, by_key[{binding->entity, key}]);
      if (target == 0 && !key.empty()) {
        target = nearest(source, by_other_name[{binding->entity, key}]);
        if (target != 0) {
          warn("idm-spelling", node->line,
               fmt::format("{} is not a guid of the file; it is read as the {} on line {}",
                           shown_text(key), wanted, draft(target).line));
        }
      }
      if (key.empty()) {
        warn("idm-empty", node->line,
             fmt::format("{} names no {}", shown_path(binding->path), wanted));
      } else if (target == 0) {
        warn("idm-reference", node->line,
             fmt::format("{} names the {} {}, which the file does not have",
                         shown_path(binding->path), wanted, shown_text(key)));
        unreadable_.emplace(source, binding->target);
      } else if (!is_further_key(source, *binding) &&
                 has_room(source, binding->target, binding->is_list, *node)) {
        draft(source).values[binding->target].push_back(Value::reference(target));
        make_slot(*node, binding->target, keys_of_draft(target).front());
      }
    }
  }

  void check_counts(InstanceId id) {
    Draft& checked = draft(id);
    for (const Binding& binding : bindings_of(checked.entity)) {
      if (!binding.is_standard || unreadable_.contains({id, binding.target})) {
        continue;
      }
      const Attribute& attribute = *stored_attribute(checked.entity, binding.target);
      const Type& type = schema_.resolve(attribute.type);
      const std::vector<Value>& values = checked.values[binding.target];
      if (values.empty() && (binding.is_list ? type.lower.value > 0 : !attribute.optional)) {
        warn("idm-count", checked.line,
             fmt::format("<{}> lacks the required {}", element_names_[id - 1],
                         shown_path(binding.path)));
      } else if (binding.is_list && type.upper.value == 1 && values.size() > 1) {
        warn("idm-count", draft(values[1].as_reference()).line,
             fmt::format("<{}> may have only one {}", element_names_[id - 1],
                         shown_path(binding.path)));
      }
    }
  }

  static void forget_standard_layout(Draft& read) {
    Node standard;
    complete_layout(standard, read.entity, "",
                    [&](const Binding& binding) { return read.values[binding.target].size(); });
    if (read.layout && *read.layout == standard) {
      read.layout.reset();
    }
  }

  const Schema& schema_ = *iso29481_3::schema();
  std::string file_;
  std::string root_namespace_;
  Drafts result_;
  /// Of each draft, for messages.
  std::deque<std::string> element_names_;
  std::vector<Reference> references_;
  /// The attributes that have been warned of, and are therefore not missing as well.
  std::set<std::pair<InstanceId, std::string_view>> unreadable_;
};

} // namespace

Drafts read_drafts(Input input, const ReadOptions& options) {
  DraftReader reader(input.name());
  return reader.read(std::move(input), options);
}

} // namespace expressdb::idm
