#include "standards/iso29481_2/promotion/classes.hpp"

#include "core/text/text.hpp"
#include "express/reserved_words.hpp"

#include <fmt/core.h>

#include <set>

namespace expressdb::interaction {
namespace {

constexpr std::size_t deepest_nesting = 32;

/// Gives each name of one scope an EXPRESS identifier of its own.
class Identifiers {
public:
  std::string claim(std::string_view wanted) {
    std::string stem;
    for (const char c : wanted) {
      stem += is_letter(c) || is_digit(c) ? c : '_';
    }
    if (stem.empty() || !is_letter(stem.front())) {
      stem.insert(0, "x");
    }
    if (express::is_reserved_word(stem)) {
      stem += '_';
    }
    std::string name = stem;
    for (int number = 2; !taken_.insert(to_upper(name)).second; ++number) {
      name = fmt::format("{}_{}", stem, number);
    }
    return name;
  }

private:
  std::set<std::string> taken_;
};

std::string with_initial(std::string name, char (*convert)(char)) {
  name.front() = convert(name.front());
  return name;
}

/// `Message` for MessageTemplate and MessageType alike.
std::string kind_named(std::string name) {
  for (const std::string_view ending : {"Template", "TypeInstance", "Type"}) {
    if (name.ends_with(ending)) {
      name.resize(name.size() - ending.size());
      break;
    }
  }
  return name == "Organization" ? "Organisation" : name;
}

class TableBuilder {
public:
  TableBuilder(const Framework& framework, const Schema& templates, ClassTable& table)
      : framework_(framework), templates_(templates), table_(table) {}

  void build() {
    table_.root = templates_.name == "ISO_29481_Part_2B" ? "ISO29481_Part_2B" : templates_.name;
    for (const std::string_view taken : {"DATETIME", "DATE", "TIME", "ANYURI", "DECIMAL"}) {
      identifiers_.claim(taken);
    }
    identifiers_.claim(templates_.name);
    declare_templates();
    for (const Definition* definition : framework_.all) {
      declare_class(*definition);
    }
    for (const UserType& type : framework_.user_types) {
      declare_value_type(type);
    }
    for (EntityId entity = 0; entity < templates_.entities.size(); ++entity) {
      fill_template(entity);
    }
    for (Class& promoted : table_.classes) {
      if (promoted.definition != nullptr) {
        fill_class(promoted);
      }
    }
    check_ids();
    for (const ComplexElement& element : framework_.complex_elements) {
      nesting_of(element);
    }
  }

private:
  void report(Severity severity, const char* code, const Definition& subject,
              const std::string& problem, std::string advice) {
    table_.findings.push_back(finding(severity, code, subject, problem, std::move(advice)));
  }

  void declare_templates() {
    if (templates_.find_entity("MessageTemplate") == no_id) {
      throw InputError(
          "not-templates",
          fmt::format("schema {} holds no templates: it has no MessageTemplate", templates_.name));
    }
    for (const Entity& entity : templates_.entities) {
      Class& base = table_.classes.emplace_back();
      base.name = entity.name;
      base.express_name = identifiers_.claim(entity.name);
      base.kind = kind_named(entity.name);
      if (base.kind == base.name) {
        base.candidates.push_back(&base);
        table_.by_name[base.name] = &base;
      }
      bases_[base.kind] = &base;
    }
  }

  void declare_class(const Definition& definition) {
    const auto base = bases_.find(kind_named(definition.entity));
    if (base == bases_.end()) {
      return;
    }
    Class& promoted = table_.classes.emplace_back();
    promoted.kind = base->first;
    promoted.name = promoted.is_row() ? with_initial(definition.id, to_upper) : definition.id;
    promoted.express_name = identifiers_.claim(promoted.name);
    promoted.definition = &definition;
    promoted.base = base->second;
    base->second->candidates.push_back(&promoted);
    table_.by_definition[&definition] = &promoted;
    table_.by_name.emplace(promoted.name, &promoted);
  }

  void declare_value_type(const UserType& type) {
    ValueType& promoted = table_.value_types[&type];
    promoted = {identifiers_.claim(type.id), find_base_type(type.base_type), {}, &type};
    // One that nothing uses does no harm to the schema.
    const Severity severity = type.used ? Severity::error : Severity::warning;
    if (const BaseType* meant = find_base_type_by_alias(type.base_type)) {
      promoted.base = meant;
      report(Severity::warning, "base-type-alias", type,
             fmt::format("has the baseType '{}', which is read as {}", type.base_type, meant->name),
             fmt::format("write {}", meant->name));
    }
    if (promoted.base == nullptr) {
      report(severity, "unknown-base-type", type,
             fmt::format("has the unknown baseType '{}'", type.base_type),
             "use STRING, BOOLEAN, INTEGER, DECIMAL, DATE, TIME or DATETIME");
      promoted.base = find_base_type("STRING");
      return;
    }
    if (promoted.base->name == "ANYURI") {
      report(Severity::warning, "unknown-base-type", type,
             "has the baseType ANYURI, which other promotors may not know",
             "use STRING, with a pattern if need be");
    }
    try {
      promoted.facets = read_facets(*promoted.base, type.restriction);
    } catch (const InputError& error) {
      report(severity, "invalid-restriction", type,
             "has an ill-formed xsdRestriction: " + error.diagnostics().front().message,
             fmt::format("write facets of xs:{} such as <xs:pattern value=\"...\"/>, with < and > "
                         "escaped",
                         promoted.base->xsd));
    }
  }

  const BaseType* base_type_of(TypeId type) const {
    const BaseType* named = find_base_type(templates_.describe(type));
    if (named != nullptr) {
      return named;
    }
    switch (templates_.resolve(type).kind) {
    case TypeKind::integer: return find_base_type("INTEGER");
    case TypeKind::boolean: return find_base_type("BOOLEAN");
    case TypeKind::real:
    case TypeKind::number: return find_base_type("DECIMAL");
    default: return find_base_type("STRING");
    }
  }

  void fill_template(EntityId entity) {
    Class& base = table_.classes[entity];
    if (base.is_row()) {
      return;
    }
    Identifiers names;
    for (const Member member : templates_.slots(entity)) {
      const Attribute& attribute = templates_.attributes[member.effective];
      Slot slot;
      slot.name = attribute.name.substr(0, attribute.name.find_last_not_of('_') + 1);
      slot.optional = attribute.optional;
      const Type* type = &templates_.resolve(attribute.type);
      slot.aggregate = type->is_aggregate();
      type = slot.aggregate ? &templates_.resolve(type->target) : type;
      if (type->kind == TypeKind::entity) {
        slot.kind = SlotKind::link;
        slot.target = &table_.classes[type->target];
        // The rows come from the framework, and a link needs something to lead to.
        if (slot.target->is_row() || slot.target->candidates.empty()) {
          continue;
        }
      } else {
        slot.type = base_type_of(attribute.type);
      }
      slot.express_name = names.claim(slot.name);
      base.slots.push_back(std::move(slot));
    }
  }

  void fill_class(Class& promoted) {
    const Definition& definition = *promoted.definition;
    promoted.slots = promoted.base->slots;
    Identifiers names;
    std::map<std::string, const Definition*> owners;
    for (const Slot& slot : promoted.slots) {
      names.claim(slot.name);
      owners[slot.name] = nullptr;
    }
    const auto add = [&](const Definition& element, Slot slot) {
      slot.name = with_initial(element.id, to_lower);
      const auto [owner, is_new] = owners.emplace(slot.name, &element);
      if (!is_new && owner->second != &element) {
        report(Severity::error, "name-collision", definition,
               fmt::format("would have two different elements named '{}'", slot.name),
               fmt::format("give {} '{}' another id", element.entity, element.id));
      } else if (!is_new && slot.kind == SlotKind::rows) {
        return;
      }
      slot.express_name = names.claim(slot.name);
      promoted.slots.push_back(std::move(slot));
    };
    for (const ComplexElement* element : definition.complex_elements) {
      Slot rows;
      rows.kind = SlotKind::rows;
      rows.optional = true;
      rows.target = &table_.of(*element);
      add(*element, rows);
    }
    if (promoted.is_row()) {
      for (const SimpleElement* element : promoted.defined_by<ComplexElement>().simple_elements) {
        Slot text;
        text.type = table_.value_types.at(element->type).base;
        text.element = element;
        add(*element, text);
      }
    }
  }

  void check_ids() {
    for (const Definition* definition : framework_.all) {
      const auto promoted = table_.by_definition.find(definition);
      const bool is_class = promoted != table_.by_definition.end();
      if ((is_class || definition->entity == "SimpleElementType") &&
          !xml::is_name(definition->id)) {
        report(Severity::error, "invalid-id", *definition, "has an id that cannot name an element",
               "begin it with a letter, and use only letters, digits, '_', '-' and '.'");
      } else if (is_class) {
        check_class_name(*promoted->second);
      }
    }
  }

  void check_class_name(const Class& promoted) {
    const std::string& name = promoted.name;
    const Class* rival = table_.find(name);
    if (rival == &promoted) {
      rival = name.ends_with("Ref") ? table_.find(name.substr(0, name.size() - 3)) : nullptr;
    }
    if (rival != nullptr || name == table_.root || name == "element") {
      const bool by_framework = rival != nullptr && rival->definition != nullptr;
      report(Severity::error, "name-collision", *promoted.definition,
             fmt::format("would become the class '{}', a name that {} needs", name,
                         by_framework
                             ? rival->definition->entity + " '" + rival->definition->id + "'"
                             : "every interaction schema"),
             "give it another id");
    } else if (promoted.express_name != name) {
      report(Severity::warning, "renamed-id", *promoted.definition,
             fmt::format("is named {} in EXPRESS and in queries", promoted.express_name),
             "to keep one name, use only A to Z, digits and '_', no reserved word, and ids that "
             "differ in more than letter case");
    }
  }

  /// How many levels of rows it has. What is reported counts as none, so that it is reported once.
  std::size_t nesting_of(const ComplexElement& element) {
    if (const auto known = nesting_.find(&element); known != nesting_.end()) {
      return known->second;
    }
    if (const auto again = std::ranges::find(path_, &element); again != path_.end()) {
      const Refs<ComplexElement> through(again + 1, path_.end());
      report(Severity::error, "recursive-element", element,
             "contains itself" + (through.empty() ? "" : ", through " + quoted_ids(through)),
             fmt::format("take it out of the complexElements of '{}'", path_.back()->id));
      return 0;
    }
    std::size_t levels = path_.size() > deepest_nesting ? path_.size() : 1;
    if (levels == 1) {
      path_.push_back(&element);
      for (const ComplexElement* inner : element.complex_elements) {
        levels = std::max(levels, 1 + nesting_of(*inner));
      }
      path_.pop_back();
    }
    if (levels > deepest_nesting) {
      report(Severity::error, "recursive-element", element,
             fmt::format("is among complex elements nested more than {} deep", deepest_nesting),
             "nest them less deeply");
      levels = 0;
    }
    return nesting_[&element] = levels;
  }

  const Framework& framework_;
  const Schema& templates_;
  ClassTable& table_;
  Identifiers identifiers_;
  std::map<std::string, Class*> bases_;
  std::map<const ComplexElement*, std::size_t> nesting_;
  Refs<ComplexElement> path_;
};

} // namespace

ClassTable::ClassTable(const Framework& framework, const Schema& templates) {
  framework.require_complete();
  TableBuilder(framework, templates, *this).build();
}

void ClassTable::require_sound() const {
  std::vector<Diagnostic> errors = findings;
  std::erase_if(errors, [](const Diagnostic& found) { return found.severity != Severity::error; });
  if (!errors.empty()) {
    throw InputError(std::move(errors));
  }
}

const Class* ClassTable::find(const std::string& name) const {
  const auto found = by_name.find(name);
  return found == by_name.end() ? nullptr : found->second;
}

const Class& ClassTable::of(const Definition& definition) const {
  const auto found = by_definition.find(&definition);
  if (found == by_definition.end()) {
    throw InputError("not-templates",
                     fmt::format("the templates have nothing for a {}", definition.entity));
  }
  return *found->second;
}

} // namespace expressdb::interaction
