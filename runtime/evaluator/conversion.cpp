#include "runtime/evaluator/conversion.hpp"

#include "core/text/text.hpp"
#include "core/values/value_text.hpp"
#include "core/values/value_writer.hpp"
#include "runtime/model/evaluator_support.hpp"

#include <fmt/core.h>

namespace expressdb::evaluator {
namespace {

void write_datum(ValueWriter& out, const Datum& datum, TypeId type, Evaluator& evaluator,
                 unsigned depth);

InstanceId keep_constructed(const Constructed& entity, Evaluator& evaluator, unsigned depth) {
  ValueWriter out;
  const Shape& shape = *entity.layout->shape;
  for (std::size_t at = 0; at < shape.slots.size(); ++at) {
    const Attribute& attribute = evaluator.schema().attributes[shape.slots[at].effective];
    if (attribute.kind == AttributeKind::derived) {
      out.derived();
    } else {
      write_datum(out, entity.values[at], attribute.type, evaluator, depth + 1);
    }
  }
  return keep_transient(evaluator.reader().model(), shape, out.values());
}

void write_datum(ValueWriter& out, const Datum& datum, TypeId type, Evaluator& evaluator,
                 unsigned depth) {
  if (depth >= value_format::max_nesting / 2) {
    throw BudgetSpent("the result is nested too deeply");
  }
  const Type* declared = type == no_id ? nullptr : evaluator.reader().typing(type).resolved;
  if (declared != nullptr && declared->kind == TypeKind::select && datum.type() != Datum::untyped) {
    const DefinedType& named = evaluator.schema().defined_types[datum.type()];
    out.type_name(to_upper(named.name));
    declared = evaluator.reader().typing(named.underlying).resolved;
  }
  switch (datum.kind()) {
  case Kind::indeterminate: out.unset(); break;
  case Kind::integer: out.integer(datum.integer()); break;
  case Kind::real: out.real(datum.real()); break;
  case Kind::logical: out.logical(datum.logical()); break;
  case Kind::string: out.string(datum.text()); break;
  case Kind::binary: out.binary(Binary::from_bits(std::string(datum.text()))); break;
  case Kind::enumeration: out.enumeration(datum.text()); break;
  case Kind::instance: out.reference(datum.id()); break;
  case Kind::constructed:
    out.reference(keep_constructed(datum.constructed(), evaluator, depth));
    break;
  case Kind::aggregate: {
    evaluator.spend_on_elements(datum.aggregate().size() + 4);
    const TypeId element_type =
        declared != nullptr && declared->is_aggregate() ? declared->target : no_id;
    const std::size_t start = out.begin_list();
    for (const Datum& element : datum.aggregate().elements()) {
      write_datum(out, element, element_type, evaluator, depth + 1);
    }
    out.end_list(start, datum.aggregate().size());
    break;
  }
  }
}

std::string describe_within(const Datum& datum, unsigned depth);

std::string describe_all(const std::vector<Datum>& data, unsigned depth) {
  const std::size_t shown = depth < 3 ? std::min<std::size_t>(data.size(), 6) : 0;
  std::vector<std::string> parts;
  for (std::size_t at = 0; at < shown; ++at) {
    parts.push_back(describe_within(data[at], depth + 1));
  }
  if (shown < data.size()) {
    parts.push_back(fmt::format("... {} in all", data.size()));
  }
  return join(parts, ", ");
}

std::string describe_within(const Datum& datum, unsigned depth) {
  switch (datum.kind()) {
  case Kind::integer: return std::to_string(datum.integer());
  case Kind::real: return real_to_string(datum.real());
  case Kind::logical:
    return datum.is_true() ? "TRUE" : datum.logical() == Logical::false_ ? "FALSE" : "UNKNOWN";
  case Kind::string: return "'" + abbreviated(datum.text(), 60) + "'";
  case Kind::binary: return "%" + abbreviated(datum.text(), 60);
  case Kind::enumeration: return std::string(datum.text());
  case Kind::instance: return fmt::format("#{}", datum.id());
  case Kind::constructed:
    return fmt::format("{}({})", datum.constructed().layout->shape->name,
                       describe_all(datum.constructed().values, depth));
  case Kind::aggregate: return "[" + describe_all(datum.aggregate().elements(), depth) + "]";
  default: return "?";
  }
}

void own_texts(Datum& datum) {
  if (datum.is(Kind::aggregate)) {
    for (Datum& element : datum.own_aggregate().edit()) {
      own_texts(element);
    }
  } else if (datum.is(Kind::string) || datum.is(Kind::enumeration)) {
    Datum owned = Datum::owning(datum.kind(), std::string(datum.text()));
    owned.set_type(datum.type());
    datum = std::move(owned);
  }
}

} // namespace

Datum datum_from(const Value& value, Evaluator& evaluator) {
  Datum datum = evaluator.reader().decode(value.view().encoded(), no_id);
  own_texts(datum);
  return datum;
}

Value to_value(const Datum& datum, TypeId type, Evaluator& evaluator) {
  thread_local ValueWriter out;
  out.clear();
  write_datum(out, datum, type, evaluator, 0);
  return out.value();
}

std::string describe(const Datum& datum) {
  return describe_within(datum, 0);
}

} // namespace expressdb::evaluator
