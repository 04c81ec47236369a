#include "standards/step/products.hpp"

#include <fmt/core.h>

namespace expressdb::step {

std::optional<Record> Products::described_by(const Record& record) const {
  for (const Field& way : ways_) {
    if (way.is_in(record)) {
      return words_.follow(record, way);
    }
  }
  // Without a placement, the two are shapes of one product, and only one of them says of which.
  std::optional<Record> definition;
  for (const Field* side : {&first_shape_, &second_shape_}) {
    const std::optional<InstanceId> shape = reference_in(side->of(record));
    if (shape && !definition && !record.shape->is_a(placing_)) {
      words_.model.visit_referrers(*shape, [&](Referrer user) {
        const std::optional<Record> found = words_.model.record(user.source);
        definition = found && words_.shape.is_in(*found) ? found : std::nullopt;
        return !definition;
      });
    }
  }
  return definition;
}

std::optional<Record> Products::product_of(const Record& record) const {
  // More steps than any sound file needs, and an end to a cycle.
  constexpr unsigned most_steps = 12;
  std::optional<Record> described = record;
  for (unsigned step = 0; described && step < most_steps && words_.product.entity != no_id;
       ++step) {
    if (words_.product_id.is_in(*described)) {
      return described;
    }
    described = described_by(*described);
  }
  return std::nullopt;
}

std::string Products::label_of(const Record& product) const {
  constexpr std::size_t longest = 80;
  const std::string number = abbreviated(trim(number_of(product)), longest);
  const std::string name = abbreviated(trim(text_in(words_.product_name.of(product))), longest);
  if (number.empty() || name.empty() || name == number) {
    return fmt::format("part '{}'", number.empty() ? name : number);
  }
  return fmt::format("part '{}' ('{}')", number, name);
}

} // namespace expressdb::step
