// The part of `InstanceReader` that reads what stands within the element of an attribute.
#include "core/text/text.hpp"
#include "part28/binding/lexical.hpp"
#include "part28/binding/mapping.hpp"
#include "part28/reading/arrangement.hpp"
#include "part28/reading/instance_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace expressdb::part28 {
namespace {

/// Lists and typed values within one another, leaving room for the levels of a tagless list.
constexpr unsigned max_read_nesting = value_format::max_nesting / 2;

} // namespace

void InstanceReader::open_value(const xml::StartTag& tag, const Markers& markers,
                                const Type& type) {
  const unsigned nesting = top().role == Role::value ? top().nesting + top().levels + 1 : 0;
  if (nesting > max_read_nesting) {
    throw InputError("xml-limit", "values are nested too deeply", {population_.file(), tag.line});
  }
  ValueWriter& out = current().values;
  Frame& frame = push(Role::value, tag.name, tag.line);
  frame.type = &type;
  frame.is_nil = markers.is_nil;
  frame.nesting = nesting;
  frame.start = out.buffer().size();
  frame.first_position = positions_.size();
  if (type.is_aggregate()) {
    frame.list_start = out.begin_list();
    array_sizes_[depth_ - 1] = markers.array_size;
  } else if (const std::string_view bits = markers.extra_bits; !bits.empty()) {
    frame.extra_bits = SIZE_MAX;
    std::from_chars(bits.data(), bits.data() + bits.size(), frame.extra_bits);
  }
}

/// The type of the next item, which is that of an inner aggregate's elements if the document lists
/// those with no element around them.
const Type& InstanceReader::item_type(const Meaning& meaning, unsigned& levels) {
  const Type* outer = top().type;
  levels = 1;
  if (!outer->is_aggregate()) {
    return *outer;
  }
  const bool names_aggregate =
      meaning.defined_type != no_id &&
      schema_.resolve(schema_.defined_types[meaning.defined_type].underlying).is_aggregate();
  for (;; ++levels) {
    const Type& inner = schema_.resolve(outer->target);
    const bool is_named = schema_.types[outer->target].kind == TypeKind::defined;
    if (!inner.is_aggregate() || meaning.is_sequence || (is_named && names_aggregate) ||
        levels == max_read_nesting / 2) {
      return inner;
    }
    outer = &inner;
  }
}

void InstanceReader::start_item(const xml::StartTag& tag, const Markers& markers) {
  Frame& frame = top();
  const Meaning& meaning = vocabulary_.meaning(tag.name);
  const Type* named = meaning.defined_type != no_id
                          ? &schema_.resolve(schema_.defined_types[meaning.defined_type].underlying)
                          : meaning.simple_type;
  if (named != nullptr && frame.count == 0 && !markers.reference &&
      (named->kind == TypeKind::select ? !frame.type->is_aggregate()
                                       : named == frame.type && named->is_aggregate() &&
                                             frame.slot != nullptr && frame.passed == 0)) {
    ++frame.passed; // It only repeats what the attribute's type says.
    return;
  }
  unsigned levels = 1;
  const Type& expected = item_type(meaning, levels);
  if (frame.count != 0 && frame.role == Role::value &&
      (!frame.type->is_aggregate() || levels != frame.levels)) {
    skip(tag, fmt::format("<{}> has no room for it", frame.name));
    return;
  }
  frame.levels = levels;
  const bool is_value = (named != nullptr || meaning.is_sequence) && frame.role == Role::value;
  if (markers.is_nil && !markers.reference && markers.id.empty() && frame.role == Role::value) {
    count_item(frame, markers.position);
    current().values.unset();
    push(Role::reference, tag.name, tag.line);
    return;
  }
  if (!is_value) {
    if (markers.reference && meaning.entity == no_id && !meaning.is_reference &&
        !meaning.is_complex) {
      population_.warn("syntax-reference", tag.line,
                       fmt::format("<{}> names no entity of {}; it is read as a reference",
                                   tag.name, schema_.name),
                       {});
    }
    if (!start_referent(tag, markers, meaning.entity, false)) {
      keep_unknown(tag, markers);
    }
    return;
  }
  if (markers.reference || (named == nullptr && !expected.is_aggregate())) {
    skip(tag, markers.reference ? "only instances can be referred to"
                                : fmt::format("<{}> holds no aggregates", frame.name));
    return;
  }
  count_item(frame, markers.position);
  const bool is_told = is_simple(expected) || expected.is_aggregate();
  if (!is_told && meaning.defined_type != no_id && named->kind != TypeKind::select) {
    current().values.type_name(to_upper(schema_.defined_types[meaning.defined_type].name));
  }
  open_value(tag, markers, is_told ? expected : *named);
  report_other_attributes(tag, markers);
}

void InstanceReader::count_item(Frame& frame, std::string_view position) {
  ++frame.count;
  if (!position.empty()) {
    const std::size_t before = positions_.size();
    if (!append_integers(positions_, position) || positions_.size() != before + frame.levels) {
      positions_.resize(before);
    }
  }
}

void InstanceReader::report_other_attributes(const xml::StartTag& tag, const Markers& markers) {
  if (markers.has_others) {
    const std::size_t first = std::countr_one(markers.taken);
    const std::string_view name = tag.attributes[first].name;
    report_unmapped(tag.line, fmt::format("{}@{}", tag.name, name), [&] {
      return fmt::format("{} is left out: <{}> defines no instance here", name, tag.name);
    });
  }
}

void InstanceReader::report_stray_text() {
  if (!trim(text_).empty()) {
    report_unmapped(top().line, fmt::format("{}/", top().name), [&] {
      return fmt::format("the text '{}' in <{}> is left out", abbreviated(trim(text_), 40),
                         top().name);
    });
  }
  text_.clear();
}

void InstanceReader::end_value() {
  const Frame& frame = top();
  ValueWriter& out = current().values;
  if (frame.count != 0) {
    if (!text_.empty()) {
      report_stray_text();
    }
    if (frame.type->is_aggregate()) {
      end_aggregate(frame, array_sizes_[depth_ - 1]);
    }
  } else {
    out.buffer().truncate(frame.start);
    if (!frame.is_nil || !trim(text_).empty()) {
      read_text(text_, frame, array_sizes_[depth_ - 1]);
    } else if (frame.slot == nullptr) {
      out.unset();
    }
    text_.clear();
  }
  positions_.resize(frame.first_position);
  if (frame.slot != nullptr && out.buffer().size() != frame.start) {
    assign(*frame.slot, frame.start, frame.line);
  }
}

void InstanceReader::end_aggregate(const Frame& frame, std::string_view array_size) {
  ValueWriter& out = current().values;
  const Arrangement arrangement{schema_, *frame.type, frame.levels,
                                std::span(positions_).subspan(frame.first_position), array_size};
  if (!arrangement.is_plain()) {
    scratch_ = out.buffer().view().substr(frame.list_start);
    out.buffer().truncate(frame.list_start - value_format::list_header);
    if (arrangement.write(out, ValueSequence(scratch_, frame.count))) {
      return;
    }
    population_.warn("syntax-aggregate", frame.line,
                     fmt::format("neither pos nor arraySize tells the places of the {} of {}; "
                                 "they are kept as one list",
                                 counted(frame.count, "item"), frame.name),
                     frame.name);
    static_cast<void>(out.begin_list());
    out.buffer().append(scratch_);
  }
  out.end_list(frame.list_start, frame.count);
}

void InstanceReader::read_text(std::string_view content, const Frame& frame,
                               std::string_view array_size) {
  if (!frame.type->is_aggregate()) {
    read_simple(content, *frame.type, frame, Spelling::whole);
    return;
  }
  Frame list = frame;
  const Type* item = &schema_.resolve(frame.type->target);
  for (list.levels = 1; item->is_aggregate() && list.levels < max_read_nesting / 2; ++list.levels) {
    item = &schema_.resolve(item->target);
  }
  list.list_start = current().values.begin_list();
  for (std::string_view word = take_word(content); !word.empty(); word = take_word(content)) {
    read_simple(word, *item, frame, Spelling::word);
    ++list.count;
  }
  end_aggregate(list, array_size);
}

void InstanceReader::read_simple(std::string_view content, const Type& type, const Frame& frame,
                                 Spelling spelling) {
  // VISI has laid down that no value means false.
  if (binding_ == Binding::iso29481_2 && type.kind == TypeKind::boolean && trim(content).empty()) {
    population_.warn("empty-boolean", frame.line,
                     fmt::format("{} is empty, and is read as false", frame.name), frame.name);
    content = "false";
  }
  const Parsed parsed =
      parse_simple(current().values, content, type.kind, spelling, frame.extra_bits);
  if (parsed == Parsed::value) {
    return;
  }
  const std::string_view outcome =
      parsed == Parsed::blank           ? "is empty, and is read as unset"
      : parsed == Parsed::decimal_comma ? "is read as a number with a decimal comma"
      : parsed == Parsed::not_finite    ? "is no finite number"
                                        : "is no value of its type, and is kept as text";
  population_.warn(
      "syntax-value", frame.line,
      fmt::format("'{}' in {} {}", abbreviated(trim(content), 40), frame.name, outcome), outcome);
}

} // namespace expressdb::part28
