#include "standards/iso29481_3/idmxml/layout.hpp"

#include "core/text/text.hpp"
#include "standards/iso29481_3/specification/components.hpp"

#include <algorithm>

namespace expressdb::idm {
namespace {

using iso29481_3::XmlNode;

Node load_node(XmlNode stored, Descent& descent, std::size_t depth = 0) {
  descent.enter(stored, depth);
  Node node{.name = stored.name().value_or(""),
            .kind = static_cast<Kind>(stored.kind()),
            .holds = stored.holds().value_or("")};
  if (node.kind > Kind::element) {
    node.text = stored.text().value_or(std::string(node.is_slot() ? as_usual : ""));
  }
  for (const XmlNode& stored_inner : given(stored, &XmlNode::nodes)) {
    Node inner = load_node(stored_inner, descent, depth + 1);
    (inner.is_attribute() ? node.attributes : node.children).push_back(std::move(inner));
  }
  return node;
}

void count_slots(const Node& parent, std::map<std::string, std::size_t>& counts) {
  for_each_within(parent, [&](const Node& node) {
    if (node.is_slot()) {
      ++counts[node.holds];
    }
    count_slots(node, counts);
  });
}

/// Puts an element after the last that the standard order has before it or beside it.
Node& insert_in_order(Node& parent, Node element, EntityId entity, const std::string& parent_path) {
  const auto rank = [&](const Node& node) {
    return binding_through(entity, parent_path + std::string(node.local_name()));
  };
  const Binding* own = rank(element);
  auto place = parent.children.end();
  for (; place != parent.children.begin(); --place) {
    const Binding* other = place[-1].is_element() ? rank(place[-1]) : nullptr;
    if (other != nullptr && (other <= own || other->attribute() == own->attribute())) {
      break;
    }
  }
  return *parent.children.insert(place, std::move(element));
}

void add_slot(Node& layout, EntityId entity, std::string_view prefix, const Binding& binding) {
  Node* parent = &layout;
  std::string walked;
  std::string_view rest = binding.path;
  for (std::size_t slash = 0; (slash = rest.find('/')) != std::string_view::npos;) {
    const std::string name(rest.substr(0, slash));
    const auto is_wrapper = [&](const Node& node) {
      return node.is_element() && !node.is_slot() && equal_ignoring_case(node.local_name(), name);
    };
    const auto found = binding.repeats_at(walked + name + '/')
                           ? parent->children.end()
                           : std::ranges::find_if(parent->children, is_wrapper);
    parent = found != parent->children.end()
                 ? &*found
                 : &insert_in_order(*parent, {.name = std::string(prefix) + name}, entity, walked);
    walked += name + '/';
    rest.remove_prefix(slash + 1);
  }

  Node slot{.holds = std::string(binding.target)};
  if (!binding.is_value()) {
    slot.name = std::string(prefix) + std::string(rest);
    insert_in_order(*parent, std::move(slot), entity, walked);
    return;
  }
  slot.kind = rest == "." ? Kind::characters : Kind::attribute;
  slot.name = rest.substr(1);
  slot.text = as_usual;
  std::vector<Node>& siblings = slot.is_text() ? parent->children : parent->attributes;
  // A value takes the place of a text that could not be read.
  std::erase_if(siblings, [&](const Node& node) {
    return node.kind == slot.kind && node.name == slot.name && !node.is_slot();
  });
  const auto place = slot.is_text() ? siblings.begin() : siblings.end();
  siblings.insert(place, std::move(slot));
}

} // namespace

Node load_layout(XmlNode stored) {
  Descent descent;
  return load_node(stored, descent);
}

Node& root_element(Node& document) {
  if (std::ranges::count_if(document.children, &Node::is_element) != 1) {
    throw InputError("idm-layout",
                     "an XmlNode of the model is a document without exactly one element");
  }
  return *std::ranges::find_if(document.children, &Node::is_element);
}

std::map<std::string, std::size_t> slots_of(const Node& layout) {
  std::map<std::string, std::size_t> counts;
  count_slots(layout, counts);
  return counts;
}

void complete_layout(Node& layout, EntityId entity, std::string_view prefix,
                     const std::function<std::size_t(const Binding&)>& count) {
  const auto slots = slots_of(layout);
  for (const Binding& binding : bindings_of(entity)) {
    if (!binding.is_usual) {
      continue;
    }
    std::size_t whole = 0;
    bool in_parts = false;
    for (const auto& [target, number] : slots) {
      if (target == binding.target) {
        whole = number;
      } else if (attribute_of(target) == binding.target) {
        in_parts = true;
      }
    }
    const std::size_t wanted = count(binding);
    for (std::size_t placed = whole + (in_parts ? 1 : 0); placed < wanted; ++placed) {
      add_slot(layout, entity, prefix, binding);
    }
  }
}

} // namespace expressdb::idm
