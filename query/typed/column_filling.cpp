#include "query/typed/column_filling.hpp"

#include "core/text/text.hpp"
#include "query/cell.hpp"
#include "runtime/model/model_state.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace expressdb {
namespace {

using report::ColumnKind;

/// Exporters write such numbers as their C library prints them: `-1.#IND`, `1.#INF`.
std::optional<double> unwritable_real(std::string_view token) {
  const std::string upper = to_upper(token);
  const auto has = [&](const char* part) { return upper.find(part) != std::string::npos; };
  if (upper.starts_with('#') || upper.starts_with('<') || upper.starts_with('@')) {
    return std::nullopt;
  }
  if (has("INF")) {
    return (upper.starts_with('-') ? -1 : 1) * std::numeric_limits<double>::infinity();
  }
  return has("IND") || has("NAN") ? std::optional(std::nan("")) : std::nullopt;
}

bool add_if_real(report::ColumnValues& values, ValueView value) {
  const ValueKind kind = value.kind();
  const std::optional<double> number =
      kind == ValueKind::real || kind == ValueKind::integer ? value.as_real()
      : kind == ValueKind::verbatim                         ? unwritable_real(value.as_verbatim())
                                                            : std::nullopt;
  if (number) {
    values.add_real(*number);
  }
  return number.has_value();
}

bool add_if_integer(report::ColumnValues& values, ValueView value) {
  constexpr double exact = 0x1p53;
  if (value.kind() == ValueKind::reference) {
    // An entity that an expression constructed has no number.
    const InstanceId id = value.as_reference();
    id <= max_instance_id ? values.add_integer(static_cast<std::int64_t>(id)) : values.add_null();
  } else if (value.kind() == ValueKind::integer) {
    values.add_integer(value.as_integer());
  } else if (value.kind() == ValueKind::real && std::abs(value.as_real()) <= exact &&
             std::trunc(value.as_real()) == value.as_real()) {
    values.add_integer(static_cast<std::int64_t>(value.as_real()));
  } else {
    return false;
  }
  return true;
}

bool add_if_fitting(report::ColumnValues& values, ValueView typed, Model model, Logicals logicals) {
  const ValueView value = typed.untyped();
  const ValueKind kind = value.kind();
  if (kind == ValueKind::unset || kind == ValueKind::derived) {
    values.add_null();
  } else if (values.type().list_depth != 0) {
    if (kind != ValueKind::list || !std::ranges::all_of(value.as_list(), [&](ValueView element) {
          return add_if_fitting(values.elements(), element, model, logicals);
        })) {
      return false;
    }
    values.end_list();
  } else if (kind == ValueKind::logical && logicals == Logicals::as_items &&
             values.type().kind == ColumnKind::text) {
    values.add_text(value.as_enumeration());
  } else if (values.type().kind == ColumnKind::text) {
    kind == ValueKind::string   ? values.add_text(value.as_string())
    : kind == ValueKind::binary ? values.add_text(value.as_binary().bits())
                                : values.add(cell_of(value, model, false));
  } else if (values.type().kind != ColumnKind::boolean) {
    return values.type().kind == ColumnKind::real ? add_if_real(values, value)
                                                  : add_if_integer(values, value);
  } else if (kind == ValueKind::logical) {
    value.as_logical() == Logical::unknown ? values.add_null()
                                           : values.add_boolean(value.as_boolean());
  } else {
    return false;
  }
  return true;
}

} // namespace

void add_value(report::ColumnValues& values, ValueView value, Instance owner,
               std::string_view column, Logicals logicals) {
  const Model model = owner.model();
  if (add_if_fitting(values, value, model, logicals)) {
    return;
  }
  const auto source = model.properties().find("source");
  const std::optional<Record> record = model.record(owner.id());
  throw InputError(
      "column-type",
      fmt::format("#{}: the column {} is of type {}, and cannot hold {}; ask for it as text",
                  owner.id(), column, to_string(values.type()), abbreviated(to_string(value), 60)),
      {source != model.properties().end() ? source->second : "", record ? record->line : 0});
}

UnchangedModel::UnchangedModel(Model model)
    : model_(model), revision_(detail::ModelUse(model.link())->revision) {}

void UnchangedModel::require() const {
  if (detail::ModelUse(model_.link())->revision != revision_) {
    throw UsageError(
        "changed-during-query",
        "the model was changed while rows were being read from it; read them all first");
  }
}

} // namespace expressdb
