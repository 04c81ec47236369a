#include "runtime/validation/value_check.hpp"

#include "core/text/text.hpp"
#include "runtime/evaluator/comparison.hpp"
#include "runtime/evaluator/conversion.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::validation {
namespace {

constexpr unsigned deepest_value = 100;
/// Selects can hold aggregates of themselves, so only the first is looked into.
constexpr unsigned deepest_select = deepest_value / 2;

std::string shown(std::string_view value) {
  return abbreviated(to_string(value_format::view_of(value)), 60);
}

std::string declaration_text(const Attribute& attribute, const Schema& schema) {
  return fmt::format("{} : {}{}", attribute.name, attribute.optional ? "OPTIONAL " : "",
                     schema.describe(attribute.type));
}

bool takes_instance(const DefinedType& select, const Shape& shape) {
  return std::ranges::any_of(select.selectable_entities,
                             [&](EntityId entity) { return shape.is_a(entity); });
}

bool has_width(const Type& type) {
  return (type.kind == TypeKind::string || type.kind == TypeKind::binary) &&
         (type.upper.value || type.upper.expression.root != no_id);
}

/// Whether all that a term can give, or a statement return, is an initializer whose number of
/// elements is within the bounds of the type.
bool gives_list_within(const evaluator::Term& term, const Type& type,
                       evaluator::Evaluator& evaluator) {
  evaluator.check_depth();
  const auto all_do = [&](std::span<evaluator::Term* const> terms) {
    return std::ranges::all_of(terms, [&](const evaluator::Term* each) {
      return gives_list_within(*each, type, evaluator);
    });
  };
  const std::span<evaluator::Term* const> operands = term.operands;
  switch (term.op) {
  case Op::aggregate:
    return std::ranges::count(operands, Op::repeated, &evaluator::Term::op) == 0 &&
           std::ssize(operands) >= type.lower.value.value_or(0) &&
           std::ssize(operands) <= type.upper.value.value_or(INT64_MAX);
  case Op::call: {
    const evaluator::Routine& routine = evaluator.preparer().routine(term.id);
    const TypeId result = routine.algorithm->result;
    return result != no_id && evaluator.schema().resolve(result).kind == TypeKind::list &&
           gives_list_within(*routine.body, type, evaluator);
  }
  case Op::block:
  case Op::return_to: return all_do(operands);
  case Op::if_else: return all_do(operands.subspan(1));
  case Op::assign: return true;
  default: return term.is_constant && !term.constant.exists();
  }
}

/// Part 21 edition 3 can name a value that is defined elsewhere.
bool stands_for_a_value(std::string_view token) {
  return token.starts_with('@') || token.starts_with('#') || token.starts_with('<');
}

} // namespace

ValueCheck::ValueCheck(RuleRunner& runner)
    : runner_(runner), reader_(runner.evaluator().reader()), schema_(runner.evaluator().schema()),
      type_check_(schema_), reports_structure_(asks_for(runner.options(), FindingKind::structure)),
      external_ids_(reader_.model().header().external_ids()), forms_(schema_.types.size()) {}

CheckedAttribute ValueCheck::prepare(AttributeId attribute) {
  const Attribute& declared = schema_.attributes[attribute];
  const TypeId first_type = schema_.attributes[schema_.original(attribute)].type;
  const Type* innermost = &schema_.resolve(first_type);
  for (unsigned depth = 0; innermost->is_aggregate() && depth < 100; ++depth) {
    innermost = &schema_.resolve(innermost->target);
  }
  const FindingKind kind =
      declared.kind == AttributeKind::inverse ? FindingKind::inverse : FindingKind::structure;
  return {&declared,
          &runner_.rule(kind, schema_.entities[declared.owner].name + "." + declared.name,
                        declaration_text(declared, schema_)),
          declared.redeclares != no_id ? innermost->kind : TypeKind::generic};
}

const std::vector<Rule*>& ValueCheck::rules_of(DefinedTypeId type) {
  const auto [entry, is_new] = type_rules_.try_emplace(type);
  if (is_new) {
    const DefinedType& declared = schema_.defined_types[type];
    runner_.add_where_rules(declared.name, {.type = declared.underlying}, declared.where_rules,
                            entry->second);
  }
  return entry->second;
}

void ValueCheck::gather_inner_rules(const DefinedType& select, Form& form,
                                    std::vector<DefinedTypeId>& seen) {
  for (const TypeId alternative : select.alternatives) {
    const Type& resolved = schema_.resolve(alternative);
    if (resolved.kind != TypeKind::select) {
      continue;
    }
    for (const Type* type = &schema_.types[alternative];
         type->kind == TypeKind::defined && std::ranges::find(seen, type->target) == seen.end();
         type = &schema_.types[schema_.defined_types[type->target].underlying]) {
      seen.push_back(type->target);
      for (Rule* rule : rules_of(type->target)) {
        form.inner_rules.emplace_back(&schema_.defined_types[resolved.target], rule);
      }
      gather_inner_rules(schema_.defined_types[type->target], form, seen);
    }
  }
}

ValueCheck::Form& ValueCheck::work_out_form(TypeId type) {
  Form& form = *(forms_[type] = std::make_unique<Form>(Form{&schema_.resolve(type)}));
  std::vector<DefinedTypeId> seen;
  for (const Type* named = &schema_.types[type]; named->kind == TypeKind::defined;
       named = &schema_.types[schema_.defined_types[named->target].underlying]) {
    seen.push_back(named->target);
    std::ranges::copy(rules_of(named->target), std::back_inserter(form.rules));
  }
  if (form.resolved->kind == TypeKind::select) {
    gather_inner_rules(schema_.defined_types[form.resolved->target], form, seen);
  }
  return form;
}

void ValueCheck::report(const Record& record, const Rule& rule, std::string message) {
  if (reports_structure_ || rule.kind != FindingKind::structure) {
    runner_.log().add(finding_at(record, rule.kind, rule.name, std::move(message), rule.text));
  }
}

bool ValueCheck::fault(std::string message) {
  // One finding for an attribute, however many of its elements are wrong.
  if (!std::exchange(has_fault_, true)) {
    report(*record_, *attribute_->rule, std::move(message));
  }
  return false;
}

void ValueCheck::check_stored(const Record& record, const CheckedAttribute& attribute,
                              std::string_view value) {
  record_ = &record;
  attribute_ = &attribute;
  has_fault_ = false;
  const ValueKind kind = value_format::kind_of(value);
  if (attribute.declared->kind == AttributeKind::derived) {
    if (kind != ValueKind::derived) {
      fault("is derived, so the file must have * in place of " + shown(value));
    }
  } else if (kind == ValueKind::derived) {
    fault("is not derived, so the file cannot have * for it");
  } else if (kind != ValueKind::unset) {
    check(attribute.declared->type, value, 0);
  } else if (!attribute.declared->optional) {
    fault("is required, and has no value");
  }
}

bool ValueCheck::check(TypeId type, std::string_view value, unsigned depth) {
  if (depth > value_format::max_nesting + 1) {
    throw_damaged("values are nested too deeply");
  }
  Form& form = form_of(type);
  if (!check_form(type, form, value, depth)) {
    return false;
  }
  if (!form.rules.empty() || !form.inner_rules.empty()) {
    check_rules(form, reader_.decode(value, type));
  }
  return true;
}

bool ValueCheck::check_form(TypeId type, Form& form, std::string_view value, unsigned depth) {
  const Type& expected = *form.resolved;
  const ValueKind kind = value_format::kind_of(value);
  if (kind == ValueKind::list && expected.is_aggregate()) {
    return check_elements(expected, value, depth);
  }
  if (kind == ValueKind::verbatim && stands_for_a_value(value_format::text_of(value))) {
    return false;
  }
  if (kind == ValueKind::real && expected.kind == TypeKind::integer &&
      (attribute_->written_as == TypeKind::number || attribute_->written_as == TypeKind::real) &&
      reader_.decode(value, type).is(evaluator::Kind::integer)) {
    return true;
  }
  if (kind == ValueKind::typed && attribute_->written_as == TypeKind::select &&
      expected.kind != TypeKind::select && schema_.types[type].kind == TypeKind::defined) {
    DefinedTypeId named = reader_.defined_type_named(value_format::type_name_of(value));
    while (named != no_id && named != schema_.types[type].target) {
      const Type& base = schema_.types[schema_.defined_types[named].underlying];
      named = base.kind == TypeKind::defined ? base.target : no_id;
    }
    if (named != no_id) {
      // The named type has all the rules of the expected one.
      check_typed(value, depth);
      return false;
    }
  }
  if (kind == ValueKind::verbatim || !type_check_.fits(type, value)) {
    return fault(fmt::format("expected {}, found {}", schema_.describe(type), shown(value)));
  }
  if (kind == ValueKind::reference) {
    return check_reference(type, form, value_format::reference_of(value));
  }
  if (kind == ValueKind::typed) {
    return check_typed(value, depth);
  }
  if ((kind == ValueKind::string || kind == ValueKind::binary) && has_width(expected)) {
    check_width(expected,
                kind == ValueKind::string ? count_characters(value_format::text_of(value))
                                          : value_format::view_of(value).as_binary().size(),
                [&] { return shown(value); });
  }
  return true;
}

bool ValueCheck::check_typed(std::string_view value, unsigned depth) {
  const DefinedTypeId named = reader_.defined_type_named(value_format::type_name_of(value));
  if (named == no_id || !check(schema_.defined_types[named].underlying,
                               value_format::typed_value_of(value), depth + 1)) {
    return false;
  }
  for (Rule* rule : rules_of(named)) {
    runner_.check(*rule, reader_.decode(value, no_id), *record_, attribute_->declared->name);
  }
  return true;
}

bool ValueCheck::check_reference(TypeId type, Form& form, InstanceId target) {
  const evaluator::Layout* layout = reader_.layout_at(target);
  if (layout == nullptr) {
    return !std::ranges::binary_search(external_ids_, target) &&
           fault(fmt::format("refers to #{}, which does not exist", target));
  }
  const Type& expected = *form.resolved;
  bool is_taken = expected.kind != TypeKind::entity || layout->shape->is_a(expected.target);
  if (expected.kind == TypeKind::select) {
    form.takes.resize(std::max<std::size_t>(form.takes.size(), layout->number + 1));
    std::int8_t& known = form.takes[layout->number];
    if (known == 0) {
      known = takes_instance(schema_.defined_types[expected.target], *layout->shape) ? 1 : -1;
    }
    is_taken = known > 0;
  }
  return is_taken || fault(fmt::format("expected {}, found #{} {}", schema_.describe(type), target,
                                       layout->shape->name));
}

bool ValueCheck::check_elements(const Type& type, std::string_view value, unsigned depth) {
  bool all_fit = true;
  std::size_t size = 0;
  for (std::string_view rest = value_format::elements_of(value); !rest.empty(); ++size) {
    const std::string_view element = value_format::take(rest);
    if (!type.optional_elements || value_format::kind_of(element) != ValueKind::unset) {
      all_fit = check(type.target, element, depth + 1) && all_fit;
    }
  }
  if (!has_fault_) {
    check_size(*record_, *attribute_->rule, type, size);
  }
  if (size > 1 && (type.unique || type.kind == TypeKind::set)) {
    check_distinct(value_format::elements_of(value));
  }
  return all_fit;
}

std::optional<std::int64_t> ValueCheck::bound_of(const Record& record, Rule& rule,
                                                 const Bound& bound) {
  std::optional<std::int64_t> number = bound.value;
  if (!number && (bound.expression.root != no_id || !bound.expression.defect.empty())) {
    runner_.attempt(rule, record, [&] {
      evaluator::Frame frame(runner_.evaluator(), 0);
      frame.self = evaluator::Datum::of_instance(record.id);
      frame.enter();
      number = runner_.evaluator().value_of(bound);
    });
  }
  return number;
}

void ValueCheck::check_size(const Record& record, Rule& rule, const Type& type, std::size_t size) {
  std::optional<std::int64_t> least = type.is_aggregate() ? bound_of(record, rule, type.lower) : 1;
  std::optional<std::int64_t> most = type.is_aggregate() ? bound_of(record, rule, type.upper) : 1;
  if (type.kind == TypeKind::array) {
    std::int64_t span = 0;
    const bool is_known =
        least && most && !__builtin_sub_overflow(*most, *least, &span) && span < INT64_MAX;
    least = most = is_known ? std::optional(span + 1) : std::nullopt;
  }
  const bool too_few = least && std::cmp_less(size, *least);
  if (too_few || (most && std::cmp_greater(size, *most))) {
    has_fault_ = true;
    report(record, rule,
           fmt::format("has {}, and must have {} {}",
                       counted(size, rule.kind == FindingKind::inverse ? "referrer" : "element"),
                       least == most ? "exactly"
                       : too_few     ? "at least"
                                     : "at most",
                       too_few ? *least : *most));
  }
}

void ValueCheck::check_width(const Type& type, std::size_t length,
                             const std::function<std::string()>& show) {
  const std::optional<std::int64_t> width = bound_of(*record_, *attribute_->rule, type.upper);
  const bool is_string = type.kind == TypeKind::string;
  if (width &&
      (type.fixed ? std::cmp_not_equal(length, *width) : std::cmp_greater(length, *width))) {
    fault(fmt::format("{} has {}, and must have {} {}", show(),
                      counted(length, is_string ? "character" : "bit"),
                      type.fixed ? "exactly" : "at most", *width));
  }
}

void ValueCheck::check_distinct(std::string_view elements) {
  hashed_elements_.clear();
  while (!elements.empty()) {
    const std::string_view element = value_format::take(elements);
    if (value_format::kind_of(element) != ValueKind::unset) {
      hashed_elements_.emplace_back(hash_of(reader_.decode(element, no_id)), element);
    }
  }
  std::sort(hashed_elements_.begin(), hashed_elements_.end(),
            [](const auto& one, const auto& other) { return one.first < other.first; });
  for (auto one = hashed_elements_.begin(); one != hashed_elements_.end(); ++one) {
    for (auto other = one + 1; other != hashed_elements_.end() && other->first == one->first;
         ++other) {
      if (value_format::view_of(one->second) == value_format::view_of(other->second)) {
        fault(fmt::format("has {} more than once", shown(one->second)));
        return;
      }
    }
  }
}

void ValueCheck::check_rules(const Form& form, const evaluator::Datum& value) {
  for (Rule* rule : form.rules) {
    runner_.check(*rule, value, *record_, attribute_->declared->name);
  }
  for (const auto& [select, rule] : form.inner_rules) {
    const evaluator::Layout* layout = reader_.layout_of(value);
    // A value that another alternative takes as well need not meet the rules of this one.
    const auto has_value = [&](const DefinedType& other) {
      return layout != nullptr ? takes_instance(other, *layout->shape)
                               : std::ranges::binary_search(other.selectable_types, value.type());
    };
    const auto takes_value = [&](TypeId alternative) {
      const Type& type = schema_.resolve(alternative);
      return type.kind == TypeKind::select ? has_value(schema_.defined_types[type.target])
             : layout != nullptr ? type.kind == TypeKind::entity && layout->shape->is_a(type.target)
                                 : schema_.types[alternative].target == value.type();
    };
    if (has_value(*select) &&
        std::ranges::count_if(schema_.defined_types[form.resolved->target].alternatives,
                              takes_value) == 1) {
      runner_.check(*rule, value, *record_, attribute_->declared->name);
    }
  }
}

bool ValueCheck::is_constrained(TypeId type, unsigned depth) {
  const Form& form = form_of(type);
  const Type& resolved = *form.resolved;
  if (!form.rules.empty() || !form.inner_rules.empty() ||
      (reports_structure_ && has_width(resolved))) {
    return true;
  }
  if (resolved.kind == TypeKind::select) {
    return depth < deepest_select &&
           std::ranges::any_of(
               schema_.defined_types[resolved.target].selectable_types,
               [&](DefinedTypeId named) {
                 return !rules_of(named).empty() ||
                        is_constrained(schema_.defined_types[named].underlying, deepest_select);
               });
  }
  if (!resolved.is_aggregate() || depth >= deepest_value) {
    return false;
  }
  const bool has_bounds = resolved.kind == TypeKind::array || resolved.lower.value > 0 ||
                          resolved.upper.value || reader_.typing(type).has_computed_bounds;
  return (reports_structure_ && (has_bounds || resolved.unique)) ||
         is_constrained(resolved.target, depth + 1);
}

bool ValueCheck::can_be_broken(const Attribute& derived) {
  const Form& form = form_of(derived.type);
  const Type& type = *form.resolved;
  if (!is_constrained(derived.type, 0)) {
    return false;
  }
  evaluator::Evaluator& evaluator = runner_.evaluator();
  if (!evaluator.optimises() || !form.rules.empty() || type.kind != TypeKind::list || type.unique ||
      reader_.typing(derived.type).has_computed_bounds || is_constrained(type.target, 1)) {
    return true;
  }
  try {
    evaluator.begin();
    return !gives_list_within(
        evaluator.preparer().expression(derived.derivation, {.entity = derived.owner}), type,
        evaluator);
  } catch (const evaluator::Failure&) {
    return true;
  }
}

void ValueCheck::check_computed(TypeId type, const evaluator::Datum& value, unsigned depth) {
  if (!value.exists() || depth >= deepest_value) {
    return;
  }
  const Form& form = form_of(type);
  const Type& resolved = *form.resolved;
  check_rules(form, value);
  if (resolved.kind == TypeKind::select && value.type() != evaluator::Datum::untyped) {
    for (Rule* rule : rules_of(value.type())) {
      runner_.check(*rule, value, *record_, attribute_->declared->name);
    }
    check_computed(schema_.defined_types[value.type()].underlying, value, depth + 1);
  } else if (value.has_characters() && has_width(resolved)) {
    check_width(resolved, count_characters(value.text()), [&] { return describe(value); });
  } else if (value.is(evaluator::Kind::aggregate) && resolved.is_aggregate()) {
    const evaluator::Aggregate& aggregate = value.aggregate();
    // IFC2X3 declares ARRAY [0:255] for arrays that a function makes just as long as they need be.
    const bool is_shorter_array = resolved.kind == TypeKind::array && aggregate.upper &&
                                  aggregate.upper < resolved.upper.value &&
                                  aggregate.offset_of(*aggregate.upper) + 1 == aggregate.size();
    if (!has_fault_ && !is_shorter_array) {
      check_size(*record_, *attribute_->rule, resolved, aggregate.size());
    }
    for (std::size_t at = 0; at < aggregate.size(); ++at) {
      const evaluator::Datum& element = aggregate.elements()[at];
      if (resolved.unique && aggregate.find(element) < at) {
        fault(fmt::format("has {} more than once", describe(element)));
      }
      check_computed(resolved.target, element, depth + 1);
    }
  }
}

void ValueCheck::check_derived(const Record& record, const CheckedAttribute& attribute,
                               const evaluator::Access& access) {
  record_ = &record;
  attribute_ = &attribute;
  has_fault_ = false;
  evaluator::Datum value;
  runner_.attempt(*attribute.rule, record, [&] {
    value = runner_.evaluator().read(evaluator::Datum::of_instance(record.id), access);
  });
  check_computed(access.type, value, 0);
}

} // namespace expressdb::validation
