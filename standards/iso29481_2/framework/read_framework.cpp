#include "standards/iso29481_2/framework/read_framework.hpp"

#include "core/text/text.hpp"
#include "standards/iso29481_2/framework/editions.hpp"
#include "standards/iso29481_2/framework/flow.hpp"

#include <fmt/core.h>

#include <unordered_map>

namespace expressdb::interaction {
namespace {

/// Unset where the version has no such attribute.
Value attribute_of(Instance instance, std::string_view name) {
  const AttributeId attribute = instance.find_attribute(name);
  return attribute == no_id ? Value() : Value(instance.get(attribute).view().untyped());
}

std::string text_of(Instance instance, std::string_view name) {
  const Value value = attribute_of(instance, name);
  return value.kind() == ValueKind::string ? std::string(trim(value.view().as_string())) : "";
}

std::optional<bool> flag_of(Instance instance, std::string_view name) {
  const Value value = attribute_of(instance, name);
  if (value.kind() != ValueKind::logical || value.as_logical() == Logical::unknown) {
    return std::nullopt;
  }
  return value.as_boolean();
}

std::optional<std::int64_t> integer_of(Instance instance, std::string_view name) {
  const Value value = attribute_of(instance, name);
  return value.kind() == ValueKind::integer ? std::optional(value.as_integer()) : std::nullopt;
}

std::optional<Editing> editing_named(std::string_view name) {
  for (const auto& [word, editing] :
       {std::pair{"FREE", Editing::free}, {"FIXED", Editing::fixed}, {"EMPTY", Editing::empty}}) {
    if (equal_ignoring_case(name, word)) {
      return editing;
    }
  }
  return std::nullopt;
}

class FrameworkReader {
public:
  FrameworkReader(Model model, Framework& framework) : model_(model), framework_(framework) {}

  void read() {
    declare_all();
    for (const Instance instance : model_.all()) {
      if (const auto found = definitions_.find(instance.id()); found != definitions_.end()) {
        subject_ = found->second;
        framework_.all.push_back(subject_);
        fill(instance);
      }
    }
  }

private:
  void declare_all() {
    declare(framework_.plain,
            {"ProjectType", "PersonType", "OrganisationType", "OrganizationType", "AppendixType",
             "GroupType", "RoleType", "TransactionPhaseType", "OrganisationSequencePrefixType"});
    declare(framework_.user_types, {"UserDefinedType"});
    declare(framework_.simple_elements, {"SimpleElementType"});
    declare(framework_.complex_elements, {"ComplexElementType"});
    declare(framework_.messages, {"MessageType"});
    declare(framework_.transactions, {"TransactionType"});
    declare(framework_.steps, {"MessageInTransactionType"});
    declare(framework_.send_conditions, {"MessageInTransactionTypeCondition"});
    declare(framework_.element_conditions, {"ElementCondition"});
  }

  template <class Kind>
  void declare(std::vector<Kind>& table, std::initializer_list<const char*> entities) {
    std::vector<std::pair<InstanceId, const char*>> found;
    for (const char* name : entities) {
      if (const EntityId entity = model_.schema()->find_entity(name); entity != no_id) {
        for (const InstanceId id : model_.ids_of(entity)) {
          found.emplace_back(id, name);
        }
      }
    }
    table.resize(found.size());
    for (std::size_t index = 0; index < found.size(); ++index) {
      identify(table[index], model_.at(found[index].first), found[index].second);
    }
  }

  void identify(Definition& definition, Instance instance, const char* entity) {
    definition.entity = entity;
    definition.id = instance.text_id();
    if (definition.id.empty()) {
      definition.id = fmt::format("{}_{}", entity, instance.id());
    }
    definition.description = text_of(instance, "description");
    definition.place = {source_name(model_), instance.record().line};
    definition.instance = instance.id();
    definitions_[instance.id()] = &definition;
  }

  void fill(Instance from) {
    const std::string& entity = subject_->entity;
    subject_->complex_elements =
        many<ComplexElement>(from, "complexElements", "ComplexElementType");
    if (entity == "ProjectType" && framework_.title.empty()) {
      framework_.title = subject_->title();
      framework_.message_namespace = text_of(from, "namespace");
    } else if (entity == "UserDefinedType") {
      subject<UserType>().base_type = text_of(from, "baseType");
      subject<UserType>().restriction = text_of(from, "xsdRestriction");
    } else if (entity == "SimpleElementType") {
      subject<SimpleElement>().type =
          required<UserType>(from, "userDefinedType", "UserDefinedType");
    } else if (entity == "ComplexElementType") {
      auto& element = subject<ComplexElement>();
      element.simple_elements = many<SimpleElement>(from, "simpleElements", "SimpleElementType");
      element.min_rows = integer_of(from, "minOccurs").value_or(0);
      element.max_rows = integer_of(from, "maxOccurs");
    } else if (entity == "MessageType") {
      subject<MessageType>().appendix_types = many(from, "appendixTypes", "AppendixType");
      subject<MessageType>().appendix_mandatory = flag_of(from, "appendixMandatory") == true;
    } else if (entity == "TransactionType") {
      fill_transaction(from, subject<TransactionType>());
    } else if (entity == "MessageInTransactionType") {
      fill_step(from, subject<Step>());
    } else if (entity == "MessageInTransactionTypeCondition") {
      subject<SendCondition>().after = many<Step>(from, "sendAfter", "MessageInTransactionType");
      subject<SendCondition>().before = many<Step>(from, "sendBefore", "MessageInTransactionType");
    } else if (entity == "ElementCondition") {
      fill_condition(from, subject<ElementCondition>());
    } else if (entity == "OrganisationSequencePrefixType") {
      subject_->used = true;
    }
  }

  void fill_transaction(Instance from, TransactionType& transaction) {
    transaction.initiator = required(from, "initiator", "RoleType");
    transaction.executor = required(from, "executor", "RoleType");
    transaction.result = text_of(from, "result");
    transaction.declared_subtransactions =
        many<TransactionType>(from, "subTransactions", "TransactionType");
    transaction.appendix_types = many(from, "appendixTypes", "AppendixType");
  }

  void fill_step(Instance from, Step& step) {
    step.message = required<MessageType>(from, "message", "MessageType");
    step.transaction = required<TransactionType>(from, "transaction", "TransactionType");
    step.phase = one(from, "transactionPhase", "TransactionPhaseType");
    step.group = one(from, "group", "GroupType");
    step.previous = many<Step>(from, "previous", "MessageInTransactionType");
    step.conditions = many<SendCondition>(from, "conditions", "MessageInTransactionTypeCondition");
    step.appendix_types = many(from, "appendixTypes", "AppendixType");
    step.declared_direction = flag_of(from, "initiatorToExecutor");
    step.first_message = flag_of(from, "firstMessage");
    step.open_secondary_allowed = flag_of(from, "openSecondaryTransactionsAllowed");
    framework_.has_first_message = from.find_attribute("firstMessage") != no_id;
  }

  void fill_condition(Instance from, ElementCondition& condition) {
    condition.condition = text_of(from, "condition");
    condition.editing = editing_named(condition.condition);
    if (const auto* single = one<ComplexElement>(from, "complexElement", "ComplexElementType")) {
      condition.complex_elements.push_back(single);
    }
    condition.simple_element = one<SimpleElement>(from, "simpleElement", "SimpleElementType");
    condition.step = one<Step>(from, "messageInTransaction", "MessageInTransactionType");
  }

  template <class Kind>
  Kind& subject() {
    return static_cast<Kind&>(*subject_);
  }

  Refs<Definition> targets(Instance from, std::string_view attribute, std::string_view entity) {
    const Value value = attribute_of(from, attribute);
    Refs<Definition> found;
    const auto add = [&](ValueView reference) {
      const auto target = reference.kind() == ValueKind::reference
                              ? definitions_.find(reference.as_reference())
                              : definitions_.end();
      if (target == definitions_.end() || target->second->entity != entity) {
        report_gap(fmt::format("refers in {} to something that is no {}", attribute, entity),
                   attribute, entity);
        return;
      }
      target->second->used |= subject_->entity != "ElementCondition";
      found.push_back(target->second);
    };
    if (value.kind() == ValueKind::list) {
      std::ranges::for_each(value.as_list(), add);
    } else if (!value.is_unset()) {
      add(value);
    }
    return found;
  }

  template <class Kind = Definition>
  Refs<Kind> many(Instance from, std::string_view attribute, std::string_view entity) {
    Refs<Kind> found;
    for (const Definition* target : targets(from, attribute, entity)) {
      found.push_back(static_cast<const Kind*>(target));
    }
    return found;
  }

  template <class Kind = Definition>
  const Kind* one(Instance from, std::string_view attribute, std::string_view entity) {
    const Refs<Definition> found = targets(from, attribute, entity);
    return found.empty() ? nullptr : static_cast<const Kind*>(found.front());
  }

  template <class Kind = Definition>
  const Kind* required(Instance from, std::string_view attribute, std::string_view entity) {
    const std::size_t gaps_before = framework_.gaps.size();
    const Kind* found = one<Kind>(from, attribute, entity);
    if (found == nullptr && framework_.gaps.size() == gaps_before) {
      report_gap(fmt::format("has no {}", attribute), attribute, entity);
    }
    return found;
  }

  void report_gap(const std::string& problem, std::string_view attribute, std::string_view entity) {
    framework_.gaps.push_back(
        finding(Severity::error, "missing-reference", *subject_, problem,
                fmt::format("let {} refer to a {} of this framework", attribute, entity)));
  }

  Model model_;
  Framework& framework_;
  std::unordered_map<InstanceId, Definition*> definitions_;
  Definition* subject_ = nullptr;
};

} // namespace

Framework read_framework(Model model) {
  if (!model.schema() || model.schema()->find_entity("MessageInTransactionType") == no_id) {
    throw InputError(
        "not-a-framework",
        fmt::format("this is no interaction framework: its schema {} {}", model.schema_name(),
                    model.schema() ? "has no MessageInTransactionType" : "is not at hand"),
        {source_name(model)});
  }
  Framework framework;
  FrameworkReader(model, framework).read();
  if (framework.message_namespace.empty()) {
    framework.message_namespace = document_namespace(model);
  }
  if (framework.title.empty()) {
    framework.title = "Interaction framework";
  }
  framework.visi_version = visi_version(model);
  if (!framework.visi_version.empty() &&
      !document_namespace(model).ends_with(demo_namespace_ending)) {
    framework.alternation =
        framework.visi_version < "1.6" ? Alternation::demanded : Alternation::usual;
  }
  if (framework.gaps.empty()) {
    trace_flow(framework);
  }
  return framework;
}

} // namespace expressdb::interaction
