#include "core/text/text.hpp"
#include "runtime/model/indexing.hpp"
#include "runtime/model/names.hpp"
#include "runtime/model/record_edits.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb {
namespace {

AttributeId attribute_named(detail::ModelState& model, InstanceId id, std::string_view name) {
  detail::require_stored(id);
  const Shape& shape = *model.stored_record(id).shape;
  return detail::member_named(model.required_schema(), shape.members, name, shape.name);
}

void set_value(detail::ModelState& model, InstanceId id, AttributeId attribute,
               const Value& value) {
  const Record record = detail::changeable_record(model, id);
  const Member member = detail::stored_member(model.required_schema(), record, attribute);
  const Attribute& form = model.type_check().form_giver(member);
  detail::require_own_instances(model.link(), value);
  const ValueView old = record.values[record.shape->position_of(member.original)];
  const std::string_view encoded = value.view().encoded();
  detail::require_of_type(model, record, form, form.type, value,
                          value_format::tag_of(encoded) == value_format::long_list
                              ? detail::differing_parts(old.encoded(), encoded).second
                              : encoded);
  detail::put_value(model, record, member, value);
}

/// A LIST, SET or BAG of an instance, and an element for it.
class AggregateEdit {
public:
  AggregateEdit(detail::ModelState& model, InstanceId id, AttributeId attribute,
                const Value& element)
      : model_(model), stored_(begin(model, id)),
        member_(detail::stored_member(model.required_schema(), stored_, attribute)),
        form_(model.type_check().form_giver(member_)), type_(model.schema()->resolve(form_.type)),
        place_{id, stored_.shape->position_of(member_.original)}, element_(element) {
    if (!type_.is_aggregate() || type_.kind == TypeKind::array) {
      throw UsageError("not-a-list",
                       fmt::format("{}.{} is {}; only a LIST, SET or BAG can grow and shrink",
                                   stored_.shape->name, form_.name,
                                   model.schema()->describe(form_.type)));
    }
    detail::require_own_instances(model.link(), element);
  }

  bool append() {
    detail::require_of_type(model_, stored_, form_, type_.target, element_, element_.encoded());
    const Schema& schema = *model_.schema();
    const bool is_set =
        schema.resolve(schema.attributes[member_.effective].type).kind == TypeKind::set;
    ValueWriter out;
    if (model_.is_long_list(stored_, place_.position)) {
      if (is_set && is_in_long_list()) {
        return false;
      }
      model_.type_check().write_as(type_.target, element_, out);
      model_.append_to_long_list(place_, *out.values().begin());
      return true;
    }
    const ValueSequence old = elements();
    if (is_set && std::find(old.begin(), old.end(), element_) != old.end()) {
      return false;
    }
    const std::size_t start = out.begin_list();
    out.buffer().append(old.encoded());
    model_.type_check().write_as(type_.target, element_, out);
    out.end_list(start, old.size() + 1);
    put(out);
    return true;
  }

  bool remove() {
    if (element_.kind() == ValueKind::reference &&
        detail::is_long_flat_list(model_, stored_, place_.position)) {
      const bool is_there = is_in_long_list();
      if (is_there) {
        model_.remove_from_long_list(place_, element_.as_reference());
      }
      return is_there;
    }
    const ValueSequence old = elements();
    ValueWriter out;
    const std::size_t start = out.begin_list();
    std::size_t count = 0;
    for (const ValueView each : old) {
      if (!(each == element_)) {
        out.copy(each);
        ++count;
      }
    }
    if (count == old.size()) {
      return false;
    }
    out.end_list(start, count);
    put(out);
    return true;
  }

private:
  static Record begin(detail::ModelState& model, InstanceId id) {
    detail::require_stored(id);
    model.begin_change();
    return model.stored_record(id);
  }

  [[nodiscard]] ValueSequence elements() const {
    const ValueView value = model_.required_record(place_.id).values[place_.position];
    if (!value.is_unset() && value.kind() != ValueKind::list) {
      throw InputError("attribute-type", fmt::format("{}.{} of #{} holds {}, which is no aggregate",
                                                     stored_.shape->name, form_.name, place_.id,
                                                     abbreviated(to_string(value), 60)));
    }
    return value.is_unset() ? ValueSequence() : value.as_list();
  }

  [[nodiscard]] bool is_in_long_list() const {
    if (element_.kind() == ValueKind::reference) {
      const bool is_referred_to =
          model_.refers_to(stored_, place_.position, element_.as_reference());
      if (!is_referred_to || detail::is_long_flat_list(model_, stored_, place_.position)) {
        return is_referred_to;
      }
    } else if (!model_.list_edits.note_member(place_, stored_.values[place_.position].as_list(),
                                              element_)) {
      return false;
    }
    const ValueSequence all = elements();
    return std::find(all.begin(), all.end(), element_) != all.end();
  }

  /// The other elements are kept as they are, even if they do not have the type.
  void put(const ValueWriter& list) const {
    detail::put_value(model_, detail::changeable_record(model_, place_.id), member_,
                      *list.values().begin());
  }

  detail::ModelState& model_;
  Record stored_;
  Member member_;
  const Attribute& form_;
  const Type& type_;
  detail::ListEdits::Place place_;
  ValueView element_;
};

} // namespace

MutableModel MutableInstance::model() const {
  return MutableModel(link());
}

void MutableInstance::set(std::string_view attribute, const Value& value) const {
  const detail::ModelUse use(link(), detail::Use::change);
  set_value(*use, id(), attribute_named(*use, id(), attribute), value);
}

void MutableInstance::set(AttributeId attribute, const Value& value) const {
  const detail::ModelUse use(link(), detail::Use::change);
  set_value(*use, id(), attribute, value);
}

bool MutableInstance::append(std::string_view attribute, const Value& element) const {
  const detail::ModelUse use(link(), detail::Use::change);
  return AggregateEdit(*use, id(), attribute_named(*use, id(), attribute), element).append();
}

bool MutableInstance::append(AttributeId attribute, const Value& element) const {
  const detail::ModelUse use(link(), detail::Use::change);
  return AggregateEdit(*use, id(), attribute, element).append();
}

bool MutableInstance::remove(std::string_view attribute, const Value& element) const {
  const detail::ModelUse use(link(), detail::Use::change);
  return AggregateEdit(*use, id(), attribute_named(*use, id(), attribute), element).remove();
}

bool MutableInstance::remove(AttributeId attribute, const Value& element) const {
  const detail::ModelUse use(link(), detail::Use::change);
  return AggregateEdit(*use, id(), attribute, element).remove();
}

void MutableInstance::set_text_id(std::string_view text_id) const {
  const detail::ModelUse use(link(), detail::Use::change);
  Record changed = detail::changeable_record(*use, id());
  if (!is_utf8(text_id)) {
    throw InputError("bad-encoding", "a text id must be UTF-8");
  }
  if (const auto other = model().find_by_text_id(text_id); other && other->id() != id()) {
    throw InputError("duplicate-id",
                     fmt::format("#{} already has the id '{}'", other->id(), text_id));
  }
  changed.text_id = text_id;
  use->put(changed);
}

void MutableInstance::erase(Referrers policy) const {
  const detail::ModelUse use(link(), detail::Use::change);
  const Shape& own = *detail::changeable_record(*use, id()).shape;
  std::vector<Referrer> values = detail::referrers_of(*use, id());
  std::erase_if(values, [&](Referrer each) { return each.source == id(); });
  if (policy == Referrers::refuse && !values.empty()) {
    const auto repeats = std::ranges::unique(values, {}, &Referrer::source);
    const std::size_t more = values.size() - repeats.size() - 1;
    throw InputError("still-referenced",
                     fmt::format("#{} ({}) cannot be erased: #{} ({}){} refers to it", id(),
                                 own.name, values.front().source,
                                 Instance(link(), values.front().source).type_name(),
                                 more != 0 ? fmt::format(", like {} more,", more) : ""));
  }
  use->begin_change();
  use->whole_or_torn([&] {
    for (const Referrer value : values) {
      detail::detach(*use, value, id());
    }
    use->erase(id());
  });
}

} // namespace expressdb
