#include "standards/iso29481_2/comparison/breaking.hpp"

#include "core/text/numbers.hpp"
#include "standards/iso29481_2/conversations/content.hpp"

#include <fmt/core.h>

namespace expressdb::interaction {
namespace {

template <class Target>
const Target* with_id(const Refs<Target>& definitions, const std::string& id) {
  const auto found = std::ranges::find(definitions, id, &Definition::id);
  return found == definitions.end() ? nullptr : *found;
}

/// Those of `all` whose ids `others` lacks.
template <class Target>
Refs<Target> except(Refs<Target> all, const Refs<Target>& others) {
  std::erase_if(all, [&](const Target* each) { return with_id(others, each->id) != nullptr; });
  return all;
}

/// Of the elements of a block or message, which XML has in order.
template <class Element>
std::string break_in_sequence(const Refs<Element>& before, const Refs<Element>& after,
                              const Refs<Element>& required) {
  if (const Refs<Element> gone = except(before, after); !gone.empty()) {
    return fmt::format("messages that have {} are refused", quoted_ids(gone));
  }
  if (!required.empty()) {
    return fmt::format("messages must now have {}", quoted_ids(required));
  }
  const Refs<Element> kept = except(after, except(after, before));
  return std::ranges::equal(before, kept, {}, &Definition::id, &Definition::id)
             ? ""
             : "messages have these elements in another order";
}

std::string break_in_blocks(const Definition& before, const Definition& after) {
  Refs<ComplexElement> required = except(after.complex_elements, before.complex_elements);
  const auto has_rows = [](const ComplexElement* element) { return element->min_rows > 0; };
  std::erase_if(required, [&](const ComplexElement* element) {
    return !has_rows(element) && (after.entity == "ComplexElementType" ||
                                  std::ranges::none_of(element->complex_elements, has_rows));
  });
  return break_in_sequence(before.complex_elements, after.complex_elements, required);
}

/// Nothing if its type or restriction is ill-formed.
std::optional<ValueType> values_of(const UserType& type) {
  const BaseType* base = find_base_type(type.base_type);
  base = base != nullptr ? base : find_base_type_by_alias(type.base_type);
  try {
    return base == nullptr
               ? std::nullopt
               : std::optional(ValueType{{}, base, read_facets(*base, type.restriction)});
  } catch (const InputError&) {
    return std::nullopt;
  }
}

bool is_at_most(const std::string& left, const std::string& right) {
  const std::optional<double> first = parse_number<double>(left);
  const std::optional<double> second = parse_number<double>(right);
  return first && second ? first <= second : left <= right;
}

bool has_facet(const ValueType& type, const Facet& facet) {
  return std::ranges::any_of(type.facets, [&](const Facet& other) {
    return other.name == facet.name && other.value == facet.value;
  });
}

/// Whether a facet of the later type is sure to pass all values of the earlier.
bool passes_all(const Facet& facet, const ValueType& before, const ValueType& after) {
  std::vector<Facet> earlier = before.facets;
  std::erase_if(earlier, [&](const Facet& other) { return other.name != facet.name; });
  return !earlier.empty() && std::ranges::all_of(earlier, [&](const Facet& other) {
    if (facet.name.starts_with("min")) {
      return is_at_most(facet.value, other.value);
    }
    return facet.name.starts_with("max") || facet.name.ends_with("Digits")
               ? is_at_most(other.value, facet.value)
               : has_facet(after, other);
  });
}

std::string break_in_values(const UserType& earlier, const UserType& later) {
  const std::optional<ValueType> before = values_of(earlier);
  const std::optional<ValueType> after = values_of(later);
  if (!before || !after) {
    return after ? "" : fmt::format("'{}' is ill-formed", later.id);
  }
  const bool widens = before->base == after->base ||
                      (after->base->name == "STRING" && after->facets.empty()) ||
                      (before->base->name == "INTEGER" && after->base->name == "DECIMAL");
  if (!widens) {
    return fmt::format("values must now be {}", after->base->name);
  }
  const auto tighter = std::ranges::find_if_not(
      after->facets, [&](const Facet& facet) { return passes_all(facet, *before, *after); });
  return tighter == after->facets.end() ? ""
                                        : fmt::format("values may fail the new {}", tighter->name);
}

std::string break_in_appendices(const Refs<Definition>& before, const Refs<Definition>& after) {
  return after.empty() || (!before.empty() && except(before, after).empty())
             ? ""
             : fmt::format("appendices must now be {}", quoted_ids(after));
}

std::string break_in_element(const ComplexElement& before, const ComplexElement& after,
                             std::string_view attribute) {
  if (attribute == "simpleelements") {
    return break_in_sequence(before.simple_elements, after.simple_elements,
                             except(after.simple_elements, before.simple_elements));
  }
  if (attribute == "minoccurs" && after.min_rows > before.min_rows) {
    return "messages with fewer rows are refused";
  }
  const bool is_lower = after.max_rows && (!before.max_rows || *after.max_rows < *before.max_rows);
  return attribute == "maxoccurs" && is_lower ? "messages with more rows are refused" : "";
}

bool always_holds(const SendCondition* condition) {
  return condition->after.empty() && condition->before.empty();
}

bool implies(const SendCondition& before, const SendCondition& after) {
  return always_holds(&after) ||
         (!always_holds(&before) && except(before.after, after.after).empty() &&
          (before.before.empty() ||
           (!after.before.empty() && except(after.before, before.before).empty())));
}

std::string break_in_conditions(const Refs<SendCondition>& before,
                                const Refs<SendCondition>& after) {
  for (const SendCondition* later : after) {
    const auto is_as_strict = [&](const SendCondition* earlier) {
      return implies(*earlier, *later);
    };
    if (!always_holds(later) && std::ranges::none_of(before, is_as_strict)) {
      return fmt::format("'{}' holds back messages that could be sent", later->id);
    }
  }
  return {};
}

std::string break_in_step(const Step& before, const Step& after, std::string_view attribute) {
  if (attribute == "message" || attribute == "transaction") {
    return fmt::format("messages take this step with another {} type", attribute);
  }
  if (attribute == "initiatortoexecutor" && before.to_executor != after.to_executor) {
    return "messages go the other way";
  }
  if (attribute == "previous") {
    if (const Refs<Step> gone = except(before.previous, after.previous); !gone.empty()) {
      return fmt::format("it can no longer follow {}", quoted_ids(gone));
    }
    return before.previous.empty() ? "it no longer starts a main transaction" : "";
  }
  if (attribute == "firstmessage" && before.opens != after.opens) {
    return after.opens ? "it now opens a transaction" : "it no longer opens a transaction";
  }
  if (attribute == "opensecondarytransactionsallowed" && after.open_secondary_allowed == false) {
    return "answers must now wait for all subtransactions";
  }
  if (attribute == "appendixtypes") {
    return break_in_appendices(allowed_appendices(before), allowed_appendices(after));
  }
  return attribute == "conditions" ? break_in_conditions(before.conditions, after.conditions) : "";
}

/// Walks the fields that one step has in both versions.
class FixingFinder {
public:
  FixingFinder(const Framework& earlier, const Step& before, const Framework& later,
               const Step& after, std::map<std::string, std::string>& found)
      : step_(after), earlier_(earlier, before), later_(later, after), found_(found) {
    for (const ComplexElement* block : after.message->complex_elements) {
      const auto passes_it_on = [&](const Step* previous) {
        return lists(previous->message->complex_elements, block);
      };
      if (std::ranges::any_of(after.previous, passes_it_on)) {
        visit(with_id(before.message->complex_elements, block->id), block);
      }
    }
  }

private:
  /// Blocks that share blocks can make any number of paths.
  static constexpr std::size_t most_paths = 10'000;

  void visit(const ComplexElement* before, const ComplexElement* after) {
    if (before == nullptr || lists(later_path_, after) || ++paths_ > most_paths) {
      return;
    }
    earlier_path_.push_back(before);
    later_path_.push_back(after);
    for (const SimpleElement* field : after->simple_elements) {
      const SimpleElement* old = with_id(before->simple_elements, field->id);
      if (old != nullptr && earlier_.editing(earlier_path_, old) != Editing::fixed &&
          later_.editing(later_path_, field) == Editing::fixed) {
        for (const ElementCondition* cause :
             {earlier_.deciding(earlier_path_, old), later_.deciding(later_path_, field)}) {
          if (cause != nullptr) {
            found_.emplace(cause->id,
                           fmt::format("'{}' is now FIXED at '{}'", field->id, step_.id));
          }
        }
      }
    }
    for (const ComplexElement* inner : after->complex_elements) {
      visit(with_id(before->complex_elements, inner->id), inner);
    }
    earlier_path_.pop_back();
    later_path_.pop_back();
  }

  const Step& step_;
  EditingRules earlier_;
  EditingRules later_;
  std::map<std::string, std::string>& found_;
  Refs<ComplexElement> earlier_path_;
  Refs<ComplexElement> later_path_;
  std::size_t paths_ = 0;
};

/// False for what only other definitions can bring into a message, if none does.
bool is_in_use(const Definition& definition) {
  const std::string& entity = definition.entity;
  return definition.used || (entity != "MessageType" && entity != "ComplexElementType" &&
                             entity != "SimpleElementType" && entity != "UserDefinedType" &&
                             entity != "MessageInTransactionTypeCondition");
}

template <class Kind>
const Kind& as_kind(const Definition& definition) {
  return static_cast<const Kind&>(definition);
}

} // namespace

std::string break_by_removal(const Definition& definition) {
  const bool is_named_in_messages =
      definition.entity != "UserDefinedType" && !definition.entity.ends_with("Condition");
  return is_named_in_messages && is_in_use(definition)
             ? fmt::format("messages that have '{}' are refused", definition.id)
             : "";
}

std::string break_by_change(const Definition& before, const Definition& after,
                            std::string_view attribute) {
  const std::string& entity = before.entity;
  if (!is_in_use(before) || !is_in_use(after) || entity == "ElementCondition") {
    return {};
  }
  if (attribute == "complexelements") {
    return break_in_blocks(before, after);
  }
  if (entity == "ComplexElementType") {
    return break_in_element(as_kind<ComplexElement>(before), as_kind<ComplexElement>(after),
                            attribute);
  }
  if (entity == "MessageInTransactionType") {
    return break_in_step(as_kind<Step>(before), as_kind<Step>(after), attribute);
  }
  if (entity == "SimpleElementType" && attribute == "userdefinedtype") {
    return break_in_values(*as_kind<SimpleElement>(before).type,
                           *as_kind<SimpleElement>(after).type);
  }
  if (entity == "UserDefinedType" && (attribute == "basetype" || attribute == "xsdrestriction")) {
    return break_in_values(as_kind<UserType>(before), as_kind<UserType>(after));
  }
  if (entity == "MessageInTransactionTypeCondition" && attribute.starts_with("send")) {
    return break_in_conditions({&as_kind<SendCondition>(before)}, {&as_kind<SendCondition>(after)});
  }
  if (entity == "MessageType" && attribute == "appendixmandatory") {
    return as_kind<MessageType>(after).appendix_mandatory ? "messages must now have an appendix"
                                                          : "";
  }
  if (entity == "MessageType" && attribute == "appendixtypes") {
    return break_in_appendices(as_kind<MessageType>(before).appendix_types,
                               as_kind<MessageType>(after).appendix_types);
  }
  if (entity == "TransactionType" && attribute == "appendixtypes") {
    return break_in_appendices(as_kind<TransactionType>(before).appendix_types,
                               as_kind<TransactionType>(after).appendix_types);
  }
  return entity == "TransactionType" && (attribute == "initiator" || attribute == "executor")
             ? fmt::format("the {} must have another role", attribute)
             : "";
}

std::map<std::string, std::string> breaks_by_fixing(const Framework& before,
                                                    const Framework& after) {
  std::map<std::string, const Step*> earlier;
  for (const Step& step : before.steps) {
    earlier[step.id] = &step;
  }
  std::map<std::string, std::string> found;
  for (const Step& step : after.steps) {
    if (earlier.contains(step.id)) {
      [[maybe_unused]] const FixingFinder walked(before, *earlier.at(step.id), after, step, found);
    }
  }
  return found;
}

} // namespace expressdb::interaction
