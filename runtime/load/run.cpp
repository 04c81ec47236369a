#include "runtime/load/run.hpp"

#include "core/text/text.hpp"
#include "runtime/model/indexing.hpp"
#include "runtime/model/record_format.hpp"
#include "runtime/model/shape_table.hpp"
#include "runtime/store/index_block.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::detail {
namespace {

[[gnu::noinline]] void warn_of_shape(const RunContext& context, const Record& record,
                                     Diagnostics& warnings) {
  const Schema& schema = *context.schema;
  const Shape& shape = *record.shape;
  const auto warn = [&](std::string code, std::string message, std::string_view topic) {
    warnings.add_summed(
        {Severity::warning, std::move(code), std::move(message), {context.file, record.line}},
        topic);
  };
  for (std::size_t index = 0; index < shape.parts.size(); ++index) {
    const ShapePart& part = shape.parts[index];
    const EntityId entity = shape.part_entities[index];
    if (entity == no_id) {
      warn("unknown-entity",
           fmt::format("#{}: schema {} has no entity {}", record.id, schema.name,
                       abbreviated(part.name, 100)),
           part.name);
      continue;
    }
    const auto declared = std::ranges::count_if(shape.members, [&](const Member& member) {
      const Attribute& attribute = schema.attributes[member.original];
      return attribute.kind == AttributeKind::stored &&
             (!shape.is_complex || attribute.owner == entity);
    });
    if (declared != part.value_count) {
      warn("attribute-count",
           fmt::format("#{}: {} has {}, but {} given", record.id, schema.entities[entity].name,
                       counted(static_cast<std::size_t>(declared), "attribute"),
                       part.value_count == 1 ? "1 is" : fmt::format("{} are", part.value_count)),
           part.name);
    }
  }
}

[[gnu::noinline]] void warn_of_value(const RunContext& context, const Record& record,
                                     std::uint32_t position, TypeId type, Diagnostics& warnings) {
  const std::string slot = slot_name(context.schema, *record.shape, position);
  warnings.add_summed(
      {Severity::warning,
       "attribute-type",
       fmt::format("#{}: {} takes {}, not {}", record.id, slot, context.schema->describe(type),
                   abbreviated(to_string(record.values[position]), 60)),
       {context.file, record.line}},
      slot);
}

} // namespace

Run::Run(std::string_view bytes) {
  ByteReader reader(bytes);
  count_ = reader.fixed<std::uint64_t>();
  has_short_ids_ = reader.fixed<bool>();
  ids_ = reader.take(count_ * (has_short_ids_ ? sizeof(std::uint32_t) : sizeof(InstanceId))).data();
  offsets_ = reader.take((count_ + 1) * sizeof(std::uint32_t)).data();
  records_ = reader.take(offset(count_)).data();
  for (const Table table : index_tables) {
    indexes_.of(table) = reader.take(reader.fixed<std::uint64_t>());
  }
}

std::size_t Run::lower_bound(InstanceId wanted) const {
  std::size_t low = 0;
  for (std::size_t high = count_; low < high;) {
    const std::size_t middle = (low + high) / 2;
    if (id(middle) < wanted) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/// A radix sort over the bits in which the keys differ.
void RunBuilder::sort_stably(std::vector<Item>& items) {
  if (std::ranges::is_sorted(items, {}, &Item::major)) {
    return;
  }
  constexpr unsigned digit_bits = 11;
  constexpr std::uint64_t digit_mask = (1U << digit_bits) - 1;
  std::uint64_t least = UINT64_MAX;
  std::uint64_t greatest = 0;
  for (const Item& item : items) {
    least = std::min(least, item.major);
    greatest = std::max(greatest, item.major);
  }
  sorting_.resize(items.size());
  for (unsigned shift = 0; shift < 64 && (greatest - least) >> shift != 0; shift += digit_bits) {
    std::array<std::uint32_t, digit_mask + 1> starts{};
    for (const Item& item : items) {
      ++starts[(item.major - least) >> shift & digit_mask];
    }
    std::uint32_t total = 0;
    for (std::uint32_t& start : starts) {
      total += std::exchange(start, total);
    }
    for (const Item& item : items) {
      sorting_[starts[(item.major - least) >> shift & digit_mask]++] = item;
    }
    items.swap(sorting_);
  }
}

[[gnu::noinline]] const std::vector<RunBuilder::SlotPlan>&
RunBuilder::plan_of(const RunContext& context, const Shape& shape) {
  if (shape.id >= plans_.size()) {
    plans_.resize(shape.id + 1);
    counts_.resize(plans_.size());
  }
  if (!plans_[shape.id]) {
    std::vector<SlotPlan>& plan = plans_[shape.id].emplace(shape.slots.size());
    for (std::size_t position = 0; position < plan.size(); ++position) {
      const Member& slot = shape.slots[position];
      // With a value too many or too few, the others may be out of place as well.
      if (shape.fits) {
        const TypeId type = plan[position].type = context.types->form_giver(slot).type;
        const auto takes_list_of = [&](const Value& element) {
          return context.types->fits(type, Value::list({element}).view().encoded());
        };
        plan[position].takes_references = takes_list_of(Value::reference(1));
        plan[position].takes_reals = takes_list_of(1.5);
      }
      if (std::ranges::binary_search(context.indexed, slot.original)) {
        plan[position].indexed = slot.original;
      }
    }
  }
  return *plans_[shape.id];
}

bool RunBuilder::examine_plain_list(const SlotPlan& slot, std::string_view list, Item reference) {
  namespace format = value_format;
  std::vector<Item>& references = items_.of(Table::references);
  const std::size_t before = references.size();
  for (std::string_view elements = format::elements_of(list); !elements.empty();) {
    const ValueKind kind = format::kind_of(elements);
    if (kind == ValueKind::reference && slot.takes_references) {
      reference.major = format::reference_of(format::take(elements));
      references.push_back(reference);
    } else if (kind == ValueKind::real && slot.takes_reals) {
      static_cast<void>(format::take(elements));
    } else {
      references.resize(before);
      return false;
    }
  }
  return slot.takes_references || slot.takes_reals;
}

// This is `for_each_entry` again, without its calls and look-ups. `db verify` compares the two.
void RunBuilder::examine(const RunContext& context, const Record& record, std::uint32_t instance) {
  namespace format = value_format;
  const Shape& shape = *record.shape;
  const std::vector<SlotPlan>& plan =
      shape.id < plans_.size() && plans_[shape.id] ? *plans_[shape.id] : plan_of(context, shape);
  ++counts_[shape.id];
  items_.of(Table::extents).push_back({shape.id, instance, 0});
  if (!record.text_id.empty()) {
    items_.of(Table::text_ids).push_back({hash_bytes(record.text_id), instance, 0});
  }
  if (!shape.fits && context.schema != nullptr) {
    warn_of_shape(context, record, warnings_);
  }
  std::vector<Item>& references = items_.of(Table::references);
  std::string_view values = record.values.encoded();
  std::uint32_t position = 0;
  for (; position < plan.size() && !values.empty(); ++position) {
    const std::string_view value = format::take(values);
    if (format::tag_of(value) <= format::derived) {
      continue;
    }
    const SlotPlan& slot = plan[position];
    const std::uint32_t tag = ShapeTable::first_slot(shape) + position;
    const ValueKind kind = format::kind_of(value);
    if (kind != ValueKind::list || !examine_plain_list(slot, value, {0, instance, tag})) {
      if (kind == ValueKind::reference) {
        references.push_back({format::reference_of(value), instance, tag});
      } else if (kind == ValueKind::list || kind == ValueKind::typed) {
        format::for_each_reference(
            value, [&](InstanceId target) { references.push_back({target, instance, tag}); });
      }
      if (slot.type != no_id && !context.types->fits(slot.type, value)) {
        warn_of_value(context, record, position, slot.type, warnings_);
      }
    }
    if (slot.indexed != no_id && is_indexed_value(value)) {
      items_.of(Table::values).push_back({value_hash(slot.indexed, value), instance, 0});
    }
  }
  if (position != plan.size() || !values.empty()) {
    throw UsageError("bad-record",
                     fmt::format("#{} has not as many values as its shape", record.id));
  }
}

void RunBuilder::write_index(std::vector<Item>& items) {
  sort_stably(items);
  const std::size_t size_at = out_.size();
  out_.append_fixed(std::uint64_t{0});
  IndexEncoder encoder(out_);
  for (const Item& item : items) {
    encoder.add({item.major, order_[item.instance].major, item.tag});
  }
  encoder.finish();
  store(out_.data() + size_at, std::uint64_t{out_.size() - size_at - sizeof(std::uint64_t)});
  items.clear();
}

// Flattened, all but its rare warnings, since GCC stops inlining in a unit as large as this
// library.
[[gnu::flatten]] void RunBuilder::build(const RunContext& context,
                                        const std::vector<Batch::Entry>& entries,
                                        std::string_view values) {
  if (values.size() > UINT32_MAX / 2) {
    throw InputError("value-too-large", "an instance cannot be larger than 2 GiB",
                     {context.file, entries.back().line});
  }
  warnings_ = {};
  std::ranges::fill(counts_, 0);
  order_.resize(entries.size());
  for (std::uint32_t index = 0; index < entries.size(); ++index) {
    order_[index] = {entries[index].id, index, 0};
  }
  sort_stably(order_);

  out_.clear();
  out_.append_fixed(std::uint64_t{entries.size()});
  const bool has_short_ids = order_.empty() || order_.back().major <= UINT32_MAX;
  out_.append_fixed(has_short_ids);
  char* ids = out_.room((order_.size() + 1) * sizeof(InstanceId));
  for (const Item& item : order_) {
    store(ids, item.major);
    ids += has_short_ids ? sizeof(std::uint32_t) : sizeof(InstanceId);
  }
  out_.end_at(ids);
  const std::size_t offsets_at = out_.size();
  const std::size_t offsets_size = (entries.size() + 1) * sizeof(std::uint32_t);
  out_.end_at(out_.room(offsets_size) + offsets_size);
  const std::size_t records_at = out_.size();
  const auto mark_offset = [&](std::size_t instance) {
    store(out_.data() + offsets_at + (instance * sizeof(std::uint32_t)),
          static_cast<std::uint32_t>(out_.size() - records_at));
  };
  bool has_duplicates = false;
  for (std::uint32_t instance = 0; instance < order_.size(); ++instance) {
    const Batch::Entry& entry = entries[order_[instance].instance];
    const char* const start = values.data() + entry.start;
    const Record record{entry.id,
                        entry.shape,
                        ValueSequence(std::string_view(start, entry.size)),
                        {start + entry.size, entry.text_id_size},
                        entry.line,
                        entry.section};
    has_duplicates |= instance != 0 && order_[instance - 1].major == entry.id;
    mark_offset(instance);
    record_format::append(out_, record);
    examine(context, record, instance);
  }
  mark_offset(order_.size());
  if (has_duplicates) {
    // Two records under one number break the order of slots that the stable sort relies on.
    std::ranges::sort(items_.of(Table::references), {}, [&](const Item& item) {
      return Triple{item.major, order_[item.instance].major, item.tag};
    });
  }
  for (std::vector<Item>& items : items_) {
    write_index(items);
  }
}

} // namespace expressdb::detail
