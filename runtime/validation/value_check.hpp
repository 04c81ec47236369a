#pragma once

#include "runtime/model/type_check.hpp"
#include "runtime/validation/rule_runner.hpp"

namespace expressdb::validation {

/// An attribute whose values are to be checked.
struct CheckedAttribute {
  const Attribute* declared = nullptr;
  /// `Owner.name`, with the declaration as its text.
  Rule* rule = nullptr;
  /// If it is redeclared, the innermost type that it first had, which is what a file writes.
  TypeKind written_as = TypeKind::generic;
};

/// Checks values against their types: form, references, bounds, widths, uniqueness, and the WHERE
/// rules of defined types.
class ValueCheck {
public:
  explicit ValueCheck(RuleRunner& runner);

  [[nodiscard]] CheckedAttribute prepare(AttributeId attribute);
  void check_stored(const Record& record, const CheckedAttribute& attribute,
                    std::string_view value);
  /// Whether the value of a derived attribute can break a bound, a width or a WHERE rule.
  bool can_be_broken(const Attribute& derived);
  /// Those constraints, on the value that a derivation gives.
  void check_derived(const Record& record, const CheckedAttribute& attribute,
                     const evaluator::Access& access);
  /// The number of elements of an aggregate or an inverse attribute.
  void check_size(const Record& record, Rule& rule, const Type& type, std::size_t size);

private:
  struct Form {
    const Type* resolved = nullptr;
    std::vector<Rule*> rules{};
    /// Of a select, by shape: 1 if it takes such instances, -1 if not, 0 if not yet known.
    std::vector<std::int8_t> takes{};
    /// Of a select, the rules of the selects within it, each with its select.
    std::vector<std::pair<const DefinedType*, Rule*>> inner_rules{};
  };

  Form& form_of(TypeId type) { return forms_[type] ? *forms_[type] : work_out_form(type); }
  Form& work_out_form(TypeId type);
  bool is_constrained(TypeId type, unsigned depth);
  const std::vector<Rule*>& rules_of(DefinedTypeId type);
  void gather_inner_rules(const DefinedType& select, Form& form, std::vector<DefinedTypeId>& seen);

  /// False if the value is not of the type's form, so that its rules have no meaning.
  bool check(TypeId type, std::string_view value, unsigned depth);
  bool check_form(TypeId type, Form& form, std::string_view value, unsigned depth);
  bool check_reference(TypeId type, Form& form, InstanceId target);
  bool check_elements(const Type& type, std::string_view value, unsigned depth);
  bool check_typed(std::string_view value, unsigned depth);
  void check_width(const Type& type, std::size_t length, const std::function<std::string()>& show);
  void check_distinct(std::string_view elements);
  void check_rules(const Form& form, const evaluator::Datum& value);
  void check_computed(TypeId type, const evaluator::Datum& value, unsigned depth);
  std::optional<std::int64_t> bound_of(const Record& record, Rule& rule, const Bound& bound);
  bool fault(std::string message);
  void report(const Record& record, const Rule& rule, std::string message);

  RuleRunner& runner_;
  evaluator::ModelReader& reader_;
  const Schema& schema_;
  detail::TypeCheck type_check_;
  bool reports_structure_;
  std::vector<InstanceId> external_ids_;
  std::vector<std::unique_ptr<Form>> forms_;
  std::unordered_map<DefinedTypeId, std::vector<Rule*>> type_rules_;
  std::vector<std::pair<std::uint64_t, std::string_view>> hashed_elements_;
  // What is being checked.
  const Record* record_ = nullptr;
  const CheckedAttribute* attribute_ = nullptr;
  bool has_fault_ = false;
};

} // namespace expressdb::validation
