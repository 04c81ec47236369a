#include "runtime/query/sort_key.hpp"

#include "core/text/text.hpp"
#include "runtime/evaluator/model_reader.hpp"

#include <algorithm>

namespace expressdb {
namespace {

void append_big_endian(std::string& key, std::uint64_t number, int bytes = 8) {
  while (bytes-- > 0) {
    key += static_cast<char>(number >> (8 * bytes));
  }
}

void append_key_text(std::string& key, std::string_view text) {
  for (const char c : text) {
    key += c;
    key.append(c == '\0' ? 1 : 0, '\xFF');
  }
  key.append(2, '\0');
}

void append_key_number(std::string& key, const evaluator::Datum& number) {
  constexpr std::uint64_t sign = std::uint64_t{1} << 63;
  const auto bits = std::bit_cast<std::uint64_t>(number.real() + 0.0);
  append_big_endian(key, (bits & sign) != 0 ? ~bits : bits | sign);
  // What a double leaves out of a large integer.
  const long double rest = number.is(evaluator::Kind::integer)
                               ? static_cast<long double>(number.integer()) - number.real()
                               : 0;
  append_big_endian(key, static_cast<std::uint64_t>(rest + 0x8000), 2);
}

void append_item_position(std::string& key, const evaluator::Datum& item, const Schema& schema) {
  append_big_endian(key, item.type(), 2);
  if (item.type() != evaluator::Datum::untyped) {
    const Type& type = schema.resolve(schema.defined_types[item.type()].underlying);
    if (type.kind == TypeKind::enumeration) {
      const std::vector<std::string>& items = schema.defined_types[type.target].items;
      const auto found = std::ranges::find_if(
          items, [&](const std::string& name) { return equal_ignoring_case(name, item.text()); });
      append_big_endian(key, static_cast<std::uint64_t>(found - items.begin()), 4);
    }
  }
}

void append_ascending(std::string& key, const evaluator::Datum& datum, KeyUse use,
                      const Schema& schema, unsigned depth) {
  using evaluator::Kind;
  key += static_cast<char>(1 + static_cast<int>(datum.is_number() ? Kind::real : datum.kind()));
  if (datum.is_number()) {
    append_key_number(key, datum);
  } else if (datum.is(Kind::logical)) {
    key += static_cast<char>(datum.logical());
  } else if (datum.is(Kind::instance)) {
    append_big_endian(key, datum.id());
  } else if (datum.has_characters() || datum.is(Kind::enumeration)) {
    if (datum.is(Kind::enumeration) && use != KeyUse::grouping) {
      append_item_position(key, datum, schema);
    }
    append_key_text(key, datum.text());
  } else if (datum.exists() && depth < 100) {
    const bool is_aggregate = datum.is(Kind::aggregate);
    if (!is_aggregate) {
      append_key_text(key, datum.constructed().layout->shape->name);
    }
    for (const evaluator::Datum& part :
         is_aggregate ? datum.aggregate().elements() : datum.constructed().values) {
      append_ascending(key, part, use, schema, depth + 1);
    }
    key += '\0';
  }
}

} // namespace

void append_key(std::string& key, const evaluator::Datum& datum, KeyUse use, const Schema& schema) {
  key += datum.exists() ? '\0' : '\1';
  const std::size_t start = key.size();
  append_ascending(key, datum, use, schema, 0);
  if (use == KeyUse::descending) {
    for (char& byte : std::span(key).subspan(start)) {
      byte = static_cast<char>(~byte);
    }
  }
}

} // namespace expressdb
