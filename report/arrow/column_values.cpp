#include "report/form.hpp"

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/report/typed_rows.hpp>

#include <fmt/core.h>

#include <array>
#include <bit>

namespace expressdb::report {
namespace {

void append_bit(std::vector<std::uint8_t>& bits, std::size_t position, bool value) {
  if (position % 8 == 0) {
    bits.push_back(0);
  }
  bits.back() |= static_cast<std::uint8_t>(value ? 1U << (position % 8) : 0U);
}

bool bit_at(const std::vector<std::uint8_t>& bits, std::size_t position) {
  return position / 8 < bits.size() && (bits[position / 8] >> (position % 8) & 1) != 0;
}

} // namespace

std::string to_string(ColumnType type) {
  constexpr std::array names{"boolean", "integer", "real", "text"};
  return type.list_depth == 0 ? names[static_cast<std::size_t>(type.kind)]
                              : "list of " + to_string({type.kind, type.list_depth - 1});
}

ColumnValues::ColumnValues(ColumnType type) : type_(type) {
  if (type.list_depth != 0) {
    elements_ = std::make_unique<ColumnValues>(ColumnType{type.kind, type.list_depth - 1});
  }
}

void ColumnValues::require(ColumnType type) const {
  if (type != type_) [[unlikely]] {
    throw UsageError("column-type",
                     fmt::format("a column of type {} cannot hold a value of type {}",
                                 to_string(type_), to_string(type)));
  }
}

void ColumnValues::count(bool is_there) {
  append_bit(presence_, size_++, is_there);
  null_count_ += is_there ? 0 : 1;
}

void ColumnValues::add_offset(std::size_t end) {
  if (end > INT32_MAX) {
    throw InputError("value-too-large", "a batch of rows has more than 2 GiB in one column");
  }
  offsets_.push_back(static_cast<std::int32_t>(end));
}

void ColumnValues::add_null() {
  if (elements_ || type_.kind == ColumnKind::text) {
    add_offset(offsets_.back());
  } else if (type_.kind == ColumnKind::boolean) {
    append_bit(booleans_, size_, false);
  } else {
    numbers_.push_back(0);
  }
  count(false);
}

void ColumnValues::add_boolean(bool value) {
  require({ColumnKind::boolean});
  append_bit(booleans_, size_, value);
  count(true);
}

void ColumnValues::add_integer(std::int64_t value) {
  require({ColumnKind::integer});
  numbers_.push_back(static_cast<std::uint64_t>(value));
  count(true);
}

void ColumnValues::add_real(double value) {
  require({ColumnKind::real});
  numbers_.push_back(std::bit_cast<std::uint64_t>(value));
  count(true);
}

void ColumnValues::add_text(std::string_view value) {
  require({ColumnKind::text});
  add_offset(text_.size() + value.size());
  text_ += value;
  count(true);
}

void ColumnValues::add(const Cell& cell) {
  if (std::holds_alternative<std::monostate>(cell)) {
    add_null();
  } else if (const auto* text = std::get_if<std::string>(&cell)) {
    add_text(*text);
  } else if (type_.kind == ColumnKind::text || std::holds_alternative<Nested>(cell)) {
    add_text(text_of(cell));
  } else if (const auto* truth = std::get_if<bool>(&cell)) {
    add_boolean(*truth);
  } else if (const auto* real = std::get_if<double>(&cell)) {
    add_real(*real);
  } else {
    const auto* number = std::get_if<InstanceNumber>(&cell);
    const std::int64_t whole =
        number != nullptr ? static_cast<std::int64_t>(number->value) : std::get<std::int64_t>(cell);
    type_.kind == ColumnKind::real ? add_real(static_cast<double>(whole)) : add_integer(whole);
  }
}

ColumnValues& ColumnValues::elements() {
  require({type_.kind, std::max(type_.list_depth, 1U)});
  return *elements_;
}

void ColumnValues::end_list() {
  add_offset(elements().size());
  count(true);
}

Cell ColumnValues::cell_at(std::size_t row) const {
  if (elements_ || !bit_at(presence_, row)) {
    return {};
  }
  switch (type_.kind) {
  case ColumnKind::boolean: return bit_at(booleans_, row);
  case ColumnKind::integer: return static_cast<std::int64_t>(numbers_[row]);
  case ColumnKind::real: return std::bit_cast<double>(numbers_[row]);
  default: return text_.substr(offsets_[row], offsets_[row + 1] - offsets_[row]);
  }
}

std::optional<std::pair<std::size_t, std::size_t>> ColumnValues::list_at(std::size_t row) const {
  if (!elements_ || !bit_at(presence_, row)) {
    return std::nullopt;
  }
  return std::pair(offsets_[row], offsets_[row + 1]);
}

std::vector<const void*> ColumnValues::buffers() const {
  // Some readers refuse a null address, even for no bytes.
  static constexpr std::uint64_t nothing = 0;
  const void* const presence = null_count_ == 0 ? nullptr : presence_.data();
  if (elements_) {
    return {presence, offsets_.data()};
  }
  if (type_.kind == ColumnKind::text) {
    return {presence, offsets_.data(), text_.data()};
  }
  if (size_ == 0) {
    return {presence, &nothing};
  }
  if (type_.kind == ColumnKind::boolean) {
    return {presence, booleans_.data()};
  }
  return {presence, numbers_.data()};
}

} // namespace expressdb::report
