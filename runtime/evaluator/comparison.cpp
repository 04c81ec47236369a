#include "runtime/evaluator/comparison.hpp"

#include "core/text/text.hpp"
#include "core/values/bytes.hpp"
#include "runtime/evaluator/evaluator.hpp"

#include <algorithm>

namespace expressdb::evaluator {
namespace {

template <class Ordered>
int three_way(Ordered left, Ordered right) {
  return left < right ? -1 : right < left ? 1 : 0;
}

int order_of_numbers(const Datum& left, const Datum& right) {
  if (left.kind() == right.kind()) {
    return left.is(Kind::integer) ? three_way(left.integer(), right.integer())
                                  : three_way(left.real(), right.real());
  }
  const auto exact = [](const Datum& number) {
    return number.is(Kind::integer) ? static_cast<long double>(number.integer()) : number.real();
  };
  return three_way(exact(left), exact(right));
}

/// With no evaluator it compares entities by identity.
class Equality {
public:
  explicit Equality(Evaluator* evaluator) : evaluator_(evaluator) {}

  Logical of(const Datum& left, const Datum& right, unsigned depth) {
    if (!left.exists() || !right.exists()) {
      return Logical::unknown;
    }
    if (depth > 1000) {
      throw BudgetSpent("the values to compare are nested too deeply");
    }
    if (evaluator_ == nullptr && left.is_selected() && right.is_selected() &&
        left.type() != right.type()) {
      return Logical::false_;
    }
    if (left.is_number() && right.is_number()) {
      return known(order_of_numbers(left, right) == 0);
    }
    if (left.is_entity() && right.is_entity()) {
      return of_entities(left, right, depth + 1);
    }
    if (left.kind() != right.kind()) {
      return Logical::false_;
    }
    switch (left.kind()) {
    case Kind::logical: return known(left.logical() == right.logical());
    case Kind::aggregate: return of_aggregates(left.aggregate(), right.aggregate(), depth + 1);
    default:
      return known(left.is_name() || right.is_name()
                       ? equal_ignoring_case(left.text(), right.text())
                       : left.text() == right.text());
    }
  }

private:
  static Logical known(bool equal) { return equal ? Logical::true_ : Logical::false_; }

  Logical of_entities(const Datum& left, const Datum& right, unsigned depth) {
    if (left.kind() == right.kind() &&
        (left.is(Kind::instance) ? left.id() == right.id()
                                 : &left.constructed() == &right.constructed())) {
      return Logical::true_;
    }
    if (evaluator_ == nullptr) {
      return Logical::false_;
    }
    evaluator_->spend(1);
    const Layout* left_layout = evaluator_->reader().layout_of(left);
    const Layout* right_layout = evaluator_->reader().layout_of(right);
    if (left_layout == nullptr || right_layout == nullptr) {
      return Logical::unknown;
    }
    if (left_layout->shape->entities != right_layout->shape->entities) {
      return Logical::false_;
    }
    // Two cycles are equal if nothing on the way round differs.
    const std::size_t open_before = open_pairs_.size();
    if (left.is(Kind::instance) && right.is(Kind::instance)) {
      const std::pair pair(left.id(), right.id());
      if (std::ranges::find(open_pairs_, pair) != open_pairs_.end()) {
        return Logical::true_;
      }
      open_pairs_.push_back(pair);
    }
    Logical result = Logical::true_;
    for (const Access& access : left_layout->accesses) {
      if (access.kind == AttributeKind::stored && result != Logical::false_) {
        const Datum one = evaluator_->read(left, access);
        const Datum other = evaluator_->attribute(right, access.member.original);
        if (one.exists() || other.exists()) {
          result = std::min(result, of(one, other, depth));
        }
      }
    }
    open_pairs_.resize(open_before);
    return result;
  }

  Logical of_aggregates(const Aggregate& left, const Aggregate& right, unsigned depth) {
    if (left.size() != right.size() ||
        (left.kind == TypeKind::array && right.kind == TypeKind::array &&
         left.first_index() != right.first_index())) {
      return Logical::false_;
    }
    if (evaluator_ != nullptr) {
      evaluator_->spend_on_elements(left.size());
    }
    if (left.is_unordered() || right.is_unordered()) {
      return of_unordered(left, right, depth);
    }
    Logical result = Logical::true_;
    for (std::size_t at = 0; at < left.size() && result != Logical::false_; ++at) {
      result = std::min(result, of(left.elements()[at], right.elements()[at], depth));
    }
    return result;
  }

  Logical of_unordered(const Aggregate& left, const Aggregate& right, unsigned depth) {
    std::vector<bool> matched(right.size());
    Logical result = Logical::true_;
    for (const Datum& element : left.elements()) {
      std::size_t at = element.is(Kind::aggregate) ? right.size() : right.find(element);
      if (at == right.size() || matched[at]) {
        Logical best = Logical::false_;
        for (at = 0; at < right.size(); ++at) {
          best = matched[at] ? best : std::max(best, of(element, right.elements()[at], depth));
          if (best == Logical::true_) {
            break;
          }
        }
        result = std::min(result, best);
      }
      if (result == Logical::false_) {
        break;
      }
      if (at < right.size()) {
        matched[at] = true;
      }
    }
    return result;
  }

  Evaluator* evaluator_;
  std::vector<std::pair<InstanceId, InstanceId>> open_pairs_;
};

std::optional<int> order_of_items(const Datum& left, const Datum& right, const Schema& schema) {
  for (const DefinedTypeId type : {left.type(), right.type()}) {
    if (type == Datum::untyped) {
      continue;
    }
    const Type& resolved = schema.resolve(schema.defined_types[type].underlying);
    if (resolved.kind != TypeKind::enumeration) {
      continue;
    }
    const std::vector<std::string>& items = schema.defined_types[resolved.target].items;
    const auto find = [&](const Datum& item) {
      return std::ranges::find_if(
          items, [&](const std::string& name) { return equal_ignoring_case(name, item.text()); });
    };
    if (const auto one = find(left), other = find(right);
        one != items.end() && other != items.end()) {
      return three_way(one, other);
    }
  }
  return std::nullopt;
}

} // namespace

Logical instance_equal(const Datum& left, const Datum& right) {
  return Equality(nullptr).of(left, right, 0);
}

Logical value_equal(const Datum& left, const Datum& right, Evaluator& evaluator) {
  return Equality(&evaluator).of(left, right, 0);
}

std::uint64_t hash_of_value(const Datum& datum, unsigned depth) {
  switch (datum.kind()) {
  case Kind::indeterminate: return 0;
  case Kind::integer:
  case Kind::real:
    return mixed(mixed(static_cast<std::uint64_t>(datum.whole().value_or(datum.integer()))));
  case Kind::logical: return mixed(datum.id() + 1);
  case Kind::constructed: return mixed(std::hash<const void*>()(&datum.constructed()));
  case Kind::aggregate: {
    std::uint64_t sum = datum.aggregate().size();
    if (depth < 3) {
      for (const Datum& element : datum.aggregate().elements()) {
        sum += hash_of(element, depth + 1);
      }
    }
    return mixed(sum);
  }
  default: return hash_bytes(datum.text());
  }
}

std::optional<int> order_of(const Datum& left, const Datum& right, const Schema& schema) {
  if (left.is_number() && right.is_number()) {
    return order_of_numbers(left, right);
  }
  if (left.kind() != right.kind()) {
    return std::nullopt;
  }
  switch (left.kind()) {
  case Kind::logical: return three_way(left.logical(), right.logical());
  case Kind::string:
  case Kind::binary: return left.text().compare(right.text());
  case Kind::enumeration: return order_of_items(left, right, schema);
  default: return std::nullopt;
  }
}

} // namespace expressdb::evaluator
