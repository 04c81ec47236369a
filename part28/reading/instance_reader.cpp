#include "part28/reading/instance_reader.hpp"

#include "core/text/text.hpp"
#include "part28/binding/lexical.hpp"
#include "part28/binding/untyped.hpp"
#include "part28/reading/arrangement.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::part28 {
namespace {

/// Kinds of unmapped elements that get a message of their own.
constexpr std::size_t max_unmapped_topics = 200;

} // namespace

InstanceReader::InstanceReader(Population& population, const Schema& schema, Binding binding)
    : population_(population), schema_(schema), binding_(binding),
      vocabulary_(schema, population.loader()), frames_((2 * xml::max_depth) + 2),
      array_sizes_(frames_.size()) {}

InstanceReader::Frame& InstanceReader::push(Role role, std::string_view name, std::uint64_t line) {
  return frames_.at(depth_++) = {.role = role, .name = name, .line = line};
}

void InstanceReader::start(const xml::StartTag& tag) {
  if (is_open() && top().role == Role::skipped) {
    ++top().passed;
    return;
  }
  if (!text_.empty()) {
    report_stray_text();
  }
  if (untyped_.is_open()) {
    untyped_.start(tag);
    return;
  }
  if (tag.namespace_uri == untyped_namespace && (!is_open() || top().role == Role::instance)) {
    push(Role::untyped, tag.name, tag.line);
    untyped_.start(tag);
    return;
  }
  const Markers markers(tag);
  if (!is_open()) {
    start_outermost(tag, markers);
  } else if (top().role == Role::reference) {
    start_in_reference(tag, markers);
  } else if (top().role == Role::instance || top().role == Role::part ||
             start_implied_instance(&tag)) {
    start_attribute(tag, markers);
  } else {
    start_item(tag, markers);
  }
}

void InstanceReader::text(std::string_view piece) {
  const Frame& frame = top();
  const bool keeps_space =
      frame.role == Role::value && frame.count == 0 && frame.type->kind <= TypeKind::binary;
  if (frame.role == Role::untyped) {
    untyped_.text(piece);
  } else if (frame.role != Role::skipped &&
             (keeps_space || !text_.empty() || !std::ranges::all_of(piece, is_space))) {
    text_ += piece;
  }
}

void InstanceReader::end() {
  if (top().passed != 0) {
    --top().passed;
    return;
  }
  if (top().role == Role::untyped) {
    untyped_.end();
    if (!untyped_.is_open()) {
      --depth_;
      end_untyped();
    }
    return;
  }
  if (top().role == Role::value && text_.empty()) {
    static_cast<void>(start_implied_instance(nullptr));
  }
  for (bool more = true; more; --depth_) {
    more = top().shares_element;
    if (top().role == Role::value) {
      end_value();
    } else if (!text_.empty()) {
      report_stray_text();
    }
    if (top().role == Role::instance) {
      end_instance();
    }
  }
}

std::uint64_t InstanceReader::forget_open() {
  const std::uint64_t line = is_open() ? frames_.front().line : 0;
  depth_ = open_instances_ = 0;
  positions_.clear();
  text_.clear();
  untyped_.clear();
  population_.values(true).clear();
  return line;
}

void InstanceReader::start_outermost(const xml::StartTag& tag, const Markers& markers) {
  if (!start_referent(tag, markers, vocabulary_.meaning(tag.name).entity, false)) {
    keep_unknown(tag, markers);
  }
}

/// Starts an instance or a reference to one, if the element is either.
bool InstanceReader::start_referent(const xml::StartTag& tag, const Markers& markers,
                                    EntityId entity, bool shares_element) {
  if (!markers.type.empty()) {
    entity = vocabulary_.entity(markers.type);
  }
  if (markers.reference) {
    const InstanceId id = population_.numbering().refer(*markers.reference, tag.line);
    deliver(id, &markers, tag.line);
    Frame& frame = push(Role::reference, tag.name, tag.line);
    frame.shares_element = shares_element;
    frame.entity = entity;
    frame.id = id;
    report_other_attributes(tag, markers);
    return true;
  }
  Slots* slots =
      entity != no_id ? &vocabulary_.slots(entity) : vocabulary_.complex_slots(markers.entities);
  if (slots == nullptr) {
    return false;
  }
  const InstanceId id = population_.numbering().define(markers.id, tag.line);
  const bool is_linked = is_open() && top().role == Role::inverse;
  deliver(id, &markers, tag.line);
  push(Role::instance, tag.name, tag.line).shares_element = shares_element;
  open_instance(*slots, id, tag.line);
  current().text_id = text_id_of(markers.id);
  current().waits |= is_linked;
  if (markers.has_others) {
    read_xml_attributes(tag, markers);
  }
  return true;
}

void InstanceReader::open_instance(Slots& slots, InstanceId id, std::uint64_t line) {
  if (open_instances_++ == instances_.size()) {
    instances_.emplace_back();
  }
  OpenInstance& instance = current();
  instance.slots = &slots;
  instance.id = top().id = id;
  instance.text_id.clear();
  instance.line = line;
  instance.values.clear();
  instance.extents.assign(slots.absent().size(), {});
  instance.waits = binding_ == Binding::ifcxml4 || id > max_instance_id;
  met_known_ = true;
}

/// Hands an instance to the attribute whose element is open, if there is one.
void InstanceReader::deliver(InstanceId id, const Markers* markers, std::uint64_t line) {
  if (!is_open()) {
    return;
  }
  Frame& frame = top();
  const std::string_view position = markers != nullptr ? markers->position : std::string_view();
  if (frame.role == Role::value) {
    count_item(frame, position);
    current().values.reference(id);
    current().waits |= id > max_instance_id;
    return;
  }
  std::vector<std::int64_t> numbers;
  const bool is_placed = append_integers(numbers, position) && !numbers.empty();
  ++frame.count;
  population_.link({.source = id,
                    .target = frame.id,
                    .attribute = schema_.attributes[frame.slot->member.original].inverts,
                    .position = is_placed ? static_cast<std::uint32_t>(numbers.front()) : 0,
                    .line = line});
}

void InstanceReader::read_xml_attributes(const xml::StartTag& tag, const Markers& markers) {
  OpenInstance& instance = current();
  std::uint64_t taken = markers.taken;
  for (const xml::AttributeView& attribute : tag.attributes) {
    if ((std::exchange(taken, taken >> 1) & 1) != 0) {
      continue;
    }
    const Slot* slot = instance.slots->find(attribute.name);
    if (slot != nullptr && slot->position != no_id) {
      const std::size_t start = instance.values.buffer().size();
      read_text(attribute.value,
                {.name = attribute.name,
                 .line = tag.line,
                 .type = slot->type,
                 .first_position = positions_.size()},
                {});
      assign(*slot, start, tag.line);
      continue;
    }
    const std::string& entity = instance.slots->shape().name;
    report_unmapped(tag.line, fmt::format("{}.{}", entity, attribute.name), [&] {
      return fmt::format("{} is left out: {} has no such stored attribute{}", attribute.name,
                         entity, slot != nullptr ? "" : instance.slots->hint(attribute.name));
    });
  }
}

void InstanceReader::start_attribute(const xml::StartTag& tag, const Markers& markers) {
  Slots& slots = *current().slots;
  const Slot* slot = nullptr;
  if (top().role == Role::part) {
    slot = slots.find_spelt(schema_.entities[top().entity].name + "." + std::string(tag.name));
  }
  slot = slot != nullptr ? slot : slots.find(tag.name);
  while (slot != nullptr && slot->namesake != nullptr &&
         current().extents[slot->position].size != 0) {
    slot = slot->namesake;
  }
  if (slot != nullptr && (slot->is_inverse || slot->position != no_id)) {
    start_slot(tag, markers, *slot);
    return;
  }
  const EntityId part = vocabulary_.meaning(tag.name).part;
  if (part != no_id && top().role == Role::instance && slots.shape().is_a(part)) {
    push(Role::part, tag.name, tag.line).entity = part;
    if (markers.has_others) {
      read_xml_attributes(tag, markers);
    }
    return;
  }
  const std::string& entity = slots.shape().name;
  report_unmapped(tag.line, fmt::format("{}.{}", entity, tag.name), [&] {
    return fmt::format("<{}> is left out: {} has no such stored attribute{}", tag.name, entity,
                       slot != nullptr ? "" : slots.hint(tag.name));
  });
  push(Role::skipped, tag.name, tag.line);
}

void InstanceReader::start_in_reference(const xml::StartTag& tag, const Markers& markers) {
  const EntityId entity = top().entity;
  const Slot* slot = entity != no_id ? vocabulary_.slots(entity).find(tag.name) : nullptr;
  if (slot != nullptr && slot->is_inverse) {
    start_slot(tag, markers, *slot);
  } else {
    skip(tag, "it stands within a reference to an instance that is defined elsewhere");
  }
}

void InstanceReader::start_slot(const xml::StartTag& tag, const Markers& markers,
                                const Slot& slot) {
  if (slot.is_inverse) {
    const InstanceId owner = top().role == Role::reference ? top().id : current().id;
    Frame& frame = push(Role::inverse, tag.name, tag.line);
    frame.id = owner;
    frame.type = slot.type;
    frame.is_nil = markers.is_nil;
  } else {
    open_value(tag, markers, *slot.type);
  }
  top().slot = &slot;
  if (!markers.reference && !markers.has_others && markers.id.empty() &&
      (markers.type.empty() || markers.is_nil)) {
    return;
  }
  const Type& item = slot.type->is_aggregate() ? schema_.resolve(slot.type->target) : *slot.type;
  if (item.kind != TypeKind::entity && item.kind != TypeKind::select) {
    report_other_attributes(tag, markers);
    return;
  }
  // The id of an aggregate, or the name of its type, starts no instance.
  if (slot.type->is_aggregate() && !markers.reference && !markers.has_others &&
      vocabulary_.entity(markers.type) == no_id) {
    return;
  }
  if (!start_referent(tag, markers, item.kind == TypeKind::entity ? item.target : no_id, true) &&
      (markers.has_others || !markers.type.empty())) {
    keep_unknown(tag, markers);
    top().shares_element = true;
  }
}

/// An instance in a single tag may show itself only by its first child, or by having none.
bool InstanceReader::start_implied_instance(const xml::StartTag* child) {
  const Frame& frame = top();
  if (binding_ != Binding::ifcxml4 || frame.slot == nullptr || frame.count != 0 || frame.is_nil) {
    return false;
  }
  const bool may_be_listed = frame.type->is_aggregate() && child != nullptr;
  const Type& type = may_be_listed ? schema_.resolve(frame.type->target) : *frame.type;
  if (type.kind != TypeKind::entity) {
    return false;
  }
  if (child == nullptr ? schema_.entities[type.target].is_abstract
                       : vocabulary_.meaning(child->name).entity != no_id ||
                             vocabulary_.slots(type.target).find(child->name) == nullptr) {
    return false;
  }
  const InstanceId id = population_.numbering().define({}, frame.line);
  deliver(id, nullptr, frame.line);
  push(Role::instance, frame.name, frame.line).shares_element = true;
  open_instance(vocabulary_.slots(type.target), id, frame.line);
  return true;
}

/// Makes what was written since `start` the value of an attribute.
void InstanceReader::assign(const Slot& slot, std::size_t start, std::uint64_t line) {
  OpenInstance& instance = current();
  ValueWriter& out = instance.values;
  Extent& extent = instance.extents[slot.position];
  if (extent.size == 0) {
    extent = {start, out.buffer().size() - start};
    return;
  }
  const std::string_view earlier = out.buffer().view().substr(extent.start, extent.size);
  const std::string_view later = out.buffer().view().substr(start);
  if (value_format::kind_of(earlier) != ValueKind::list ||
      value_format::kind_of(later) != ValueKind::list) {
    const std::string name =
        instance.slots->shape().name + "." + schema_.attributes[slot.member.original].name;
    report_unmapped(line, name, [&] { return fmt::format("a second {} is left out", name); });
    return;
  }
  // A single tag is repeated for each member of an aggregate.
  instance.continuations.emplace_back(slot.position, Extent{start, later.size()});
}

void InstanceReader::join_continuations() {
  OpenInstance& instance = current();
  std::map<std::uint32_t, std::vector<Extent>> lists;
  for (const auto& [position, extent] : std::exchange(instance.continuations, {})) {
    lists.try_emplace(position, 1, instance.extents[position]).first->second.push_back(extent);
  }
  ValueWriter& out = instance.values;
  for (const auto& [position, pieces] : lists) {
    scratch_.clear();
    for (const Extent piece : pieces) {
      scratch_ += value_format::elements_of(out.buffer().view().substr(piece.start, piece.size));
    }
    const std::size_t start = out.buffer().size();
    const std::size_t list = out.begin_list();
    out.buffer().append(scratch_);
    out.end_list(list, ValueSequence(scratch_).size());
    instance.extents[position] = {start, out.buffer().size() - start};
  }
}

void InstanceReader::end_instance() {
  OpenInstance& instance = current();
  if (!instance.continuations.empty()) {
    join_continuations();
  }
  const std::span<const Slots::Absent> absent = instance.slots->absent();
  for (std::size_t position = 0; position < absent.size(); ++position) {
    // An inverse attribute elsewhere may yet give it.
    instance.waits |=
        instance.extents[position].size == 0 && absent[position] == Slots::Absent::required;
  }
  ValueWriter& out = population_.values(instance.waits);
  for (std::size_t position = 0; position < absent.size(); ++position) {
    if (const Extent extent = instance.extents[position]; extent.size != 0) {
      out.buffer().append({instance.values.buffer().data() + extent.start, extent.size});
    } else if (absent[position] == Slots::Absent::derived) {
      out.derived();
    } else {
      out.unset();
    }
  }
  population_.add(instance.id, instance.slots->shape(), instance.line, instance.text_id,
                  instance.waits);
  --open_instances_;
}

void InstanceReader::end_untyped() {
  const xml::Node element = untyped_.take();
  if (!is_open()) {
    read_untyped_instance(element);
    return;
  }
  OpenInstance& instance = current();
  const std::string name = element.attribute("attribute").value_or("");
  const Slot* slot = instance.slots->find_spelt(name);
  if (slot == nullptr || slot->position == no_id) {
    report_unmapped(element.line, name, [&] {
      return fmt::format("the untyped value is left out: {} has no stored attribute '{}'",
                         instance.slots->shape().name, name);
    });
    return;
  }
  const std::size_t start = instance.values.buffer().size();
  read_untyped(instance.values, element, population_.file(), population_.numbering());
  instance.waits = true;
  assign(*slot, start, element.line);
}

void InstanceReader::read_untyped_instance(const xml::Node& element) {
  const std::string id = element.attribute("id").value_or("");
  const bool is_complex = element.attribute("complex") == "true";
  std::vector<ShapePart> parts;
  for (const xml::Node& part : element.children) {
    parts.push_back({to_upper(part.attribute("entity").value_or("")),
                     static_cast<std::uint32_t>(part.children.size())});
    for (const xml::Node& value : part.children) {
      read_untyped(population_.values(true), value, population_.file(), population_.numbering());
    }
  }
  if (parts.empty() || (parts.size() > 1 && !is_complex) ||
      !std::ranges::all_of(parts, is_user_keyword, &ShapePart::name)) {
    throw InputError("xml-value",
                     fmt::format("<{}> is no well-formed untyped instance", element.name),
                     {population_.file(), element.line});
  }
  population_.add(population_.numbering().define(id, element.line),
                  population_.loader().shape(parts, is_complex), element.line, text_id_of(id),
                  true);
  met_known_ = true;
}

/// Keeps an instance of an unknown entity, with no values, so that references to it hold.
void InstanceReader::keep_unknown(const xml::StartTag& tag, const Markers& markers) {
  const std::string_view name = markers.type.empty() ? tag.name : markers.type;
  met_unknown_ = true;
  if (!is_keyword(name) || (markers.id.empty() && markers.type.empty() && !markers.has_others)) {
    report_unmapped(tag.line, std::string(name), [&] {
      return fmt::format("<{}> is left out: {} has no entity or type {}{}", tag.name, schema_.name,
                         name, vocabulary_.entity_hint(name));
    });
  } else {
    report_unmapped(tag.line, std::string(name), [&] {
      return fmt::format("the content of <{}> is left out: {} has no entity {}{}", tag.name,
                         schema_.name, markers.entities.empty() ? name : markers.entities,
                         vocabulary_.entity_hint(name));
    });
    const InstanceId id = population_.numbering().define(markers.id, tag.line);
    const ShapePart part{to_upper(name), 0};
    deliver(id, &markers, tag.line);
    population_.add(id, population_.loader().shape({&part, 1}, false), tag.line,
                    text_id_of(markers.id), true);
  }
  push(Role::skipped, tag.name, tag.line);
}

std::string_view InstanceReader::text_id_of(std::string_view id) const {
  return binding_ == Binding::iso29481_2 || !number_in_id(id) ? id : std::string_view();
}

void InstanceReader::skip(const xml::StartTag& tag, std::string_view why) {
  report_unmapped(tag.line, fmt::format("{}/{}", top().name, tag.name),
                  [&] { return fmt::format("<{}> is left out: {}", tag.name, why); });
  push(Role::skipped, tag.name, tag.line);
}

void InstanceReader::report_unmapped(std::uint64_t line, const std::string& topic,
                                     const std::function<std::string()>& message) {
  const std::string key =
      unmapped_.size() < max_unmapped_topics || unmapped_.contains(topic) ? topic : std::string();
  population_.warn("syntax-unmapped", line, unmapped_.insert(key).second ? message() : "", key);
}

} // namespace expressdb::part28
