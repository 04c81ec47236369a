#include "express/resolve/builder.hpp"
#include "express/syntax/remarks.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::express {
namespace {

std::string_view described(AttributeKind kind) {
  return kind == AttributeKind::stored    ? "an explicit"
         : kind == AttributeKind::derived ? "a derived"
                                          : "an inverse";
}

/// The name that an `attribute_name` gives the attribute.
Syntax given_name(Syntax attribute_name) {
  const Syntax own = attribute_name.child(Rule::name);
  return own ? own : attribute_name.first().first().next();
}

/// False only where `narrow` surely admits values that `wide` does not.
bool may_specialise(const Schema& schema, TypeFacts& facts, StaticType narrow, StaticType wide) {
  while (facts.family(narrow) == Family::aggregate && facts.family(wide) == Family::aggregate) {
    narrow = facts.element_of(narrow);
    wide = facts.element_of(wide);
  }
  if (narrow.kind == TypeKind::entity && wide.kind == TypeKind::entity) {
    return schema.is_kind_of(narrow.target, wide.target);
  }
  return compatible(facts.family(narrow), facts.family(wide));
}

/// Whether an attribute of the type can refer to the entity, through any aggregates.
bool may_refer_to(TypeFacts& facts, StaticType type, EntityId entity) {
  while (facts.family(type) == Family::aggregate) {
    type = facts.element_of(type);
  }
  return facts.family(type) == Family::any || facts.may_be(type, entity);
}

} // namespace

void DictionaryBuilder::define_supertypes(Syntax syntax, EntityId id) {
  entity_declarations_.push_back(syntax);
  std::vector<EntityId>& supertypes = schema_.entities[id].supertypes;
  for (const Syntax name : syntax.child(Rule::subtype_clause).first().children()) {
    const EntityId supertype = need_entity(name, Problem::unknown_supertype);
    if (supertype == no_id) {
      orphans_.push_back(id);
    } else if (std::ranges::count(supertypes, supertype) != 0) {
      report(Problem::duplicate_item, name,
             fmt::format("'{}' is listed twice; remove one", name.text()));
    } else {
      supertypes.push_back(supertype);
      bases_[current_].push_back(scopes_.find(name.text(), current_));
    }
  }
}

bool DictionaryBuilder::has_unknown_supertype(EntityId id) const {
  return std::ranges::any_of(orphans_,
                             [&](EntityId orphan) { return schema_.is_kind_of(id, orphan); });
}

void DictionaryBuilder::define_attributes(Syntax syntax, EntityId id) {
  for (Syntax each = syntax.first(); each; each = each.next()) {
    Attribute attribute{.owner = id};
    if (each.is(Rule::inverse_attribute)) {
      attribute.kind = AttributeKind::inverse;
      const EntityId source = need_entity(each.child(Rule::name), Problem::unknown_type);
      attribute.type = plain_type(source == no_id ? TypeKind::generic : TypeKind::entity, source);
      if (each.has("OF")) {
        const Syntax bounds = each.child(Rule::bounds);
        attribute.type = add_type({each.has("SET") ? TypeKind::set : TypeKind::bag, attribute.type},
                                  bounds.first(), bounds.first().next());
      }
    } else if (each.is(Rule::explicit_attribute) || each.is(Rule::derived_attribute)) {
      attribute.kind =
          each.is(Rule::derived_attribute) ? AttributeKind::derived : AttributeKind::stored;
      attribute.type = type(each.child(Rule::type));
      attribute.optional = each.has("OPTIONAL");
    }
    for (const Syntax name : each.children(Rule::attribute_name)) {
      add_attribute(each, name, attribute);
    }
  }
}

void DictionaryBuilder::add_attribute(Syntax declaration, Syntax name, Attribute attribute) {
  const Syntax given = given_name(name);
  std::vector<AttributeId>& siblings = schema_.entities[attribute.owner].attributes;
  if (name.child(Rule::name)) {
    check_name(given);
    for (const AttributeId sibling : siblings) {
      if (same_name(schema_.attributes[sibling].name, given.text()) &&
          attribute_names_[sibling].child(Rule::name)) {
        report(Problem::duplicate_attribute, given,
               fmt::format("attribute '{}' is declared twice, and only the first counts; rename "
                           "or remove one",
                           given.text()),
               "the first declaration is here", attribute_names_[sibling]);
        return;
      }
    }
  }
  attribute.name = given.text();
  attribute.remark = remark_for(declaration);
  siblings.push_back(static_cast<AttributeId>(schema_.attributes.size()));
  schema_.attributes.push_back(std::move(attribute));
  attribute_names_.push_back(name);
  attribute_declarations_.push_back(declaration);
}

void DictionaryBuilder::resolve_redeclarations(EntityId id) {
  for (const AttributeId own : schema_.entities[id].attributes) {
    Attribute& attribute = schema_.attributes[own];
    const Syntax name = attribute_names_[own];
    if (const Syntax inherited = name.child(Rule::inherited_attribute)) {
      if (const auto member = inherited_member(inherited, id, Problem::invalid_redeclaration)) {
        attribute.redeclares = member->original;
        if (!name.child(Rule::name)) {
          attribute.name = schema_.attributes[member->effective].name;
        }
        check_redeclaration(attribute, member->effective, name);
      }
      continue;
    }
    for (const EntityId supertype : schema_.entities[id].supertypes) {
      const std::optional<Member> hidden = facts_.find_member(supertype, attribute.name).member;
      if (hidden && same_name(schema_.attributes[hidden->effective].name, attribute.name)) {
        // Neither has a Part 21 slot, so nothing speaks against what the author plainly meant.
        const bool overrides = attribute.kind != AttributeKind::stored &&
                               attribute.kind == schema_.attributes[hidden->original].kind;
        attribute.redeclares = overrides ? hidden->original : attribute.redeclares;
        report(
            Problem::duplicate_attribute, name,
            fmt::format("'{0}' is also inherited{1}; to redeclare it, write 'SELF\\{2}.{0}'",
                        attribute.name,
                        overrides ? " and is read as a redeclaration" : ", so the entity has two",
                        schema_.entities[schema_.attributes[hidden->effective].owner].name),
            "the inherited attribute is here", attribute_names_[hidden->effective]);
      }
    }
  }
}

void DictionaryBuilder::check_redeclaration(const Attribute& attribute, AttributeId earlier,
                                            Syntax place) {
  const Attribute& inherited = schema_.attributes[earlier];
  const auto complain = [&](Problem problem, std::string message) {
    report(problem, place, std::move(message), "the inherited attribute is here",
           attribute_names_[earlier]);
  };
  if (attribute.kind != inherited.kind &&
      (attribute.kind != AttributeKind::derived || inherited.kind != AttributeKind::stored)) {
    complain(Problem::invalid_redeclaration,
             fmt::format("{} attribute cannot be redeclared as {} one", described(inherited.kind),
                         described(attribute.kind)));
  } else if (attribute.optional && !inherited.optional) {
    complain(Problem::widened_redeclaration,
             "a redeclaration cannot make a required attribute OPTIONAL");
  } else if (!may_specialise(schema_, facts_, facts_.of(attribute.type),
                             facts_.of(inherited.type))) {
    complain(Problem::widened_redeclaration,
             fmt::format("'{}' is not a specialisation of the inherited type '{}'",
                         schema_.describe(attribute.type), schema_.describe(inherited.type)));
  }
}

/// `SELF\supertype.name`.
std::optional<Member> DictionaryBuilder::inherited_member(Syntax inherited, EntityId id,
                                                          Problem problem) {
  const Syntax name = inherited.first();
  const bool redeclares = problem == Problem::invalid_redeclaration;
  const EntityId supertype =
      need_entity(name, redeclares ? Problem::unknown_supertype : Problem::undefined_name);
  if (supertype == no_id) {
    return std::nullopt;
  }
  if (schema_.is_kind_of(id, supertype) && (supertype != id || !redeclares)) {
    return named_member(name.next(), supertype, problem);
  }
  if (!has_unknown_supertype(id)) {
    report(problem, name,
           fmt::format("'{}' is not a supertype of '{}'", name.text(), schema_.entities[id].name));
  }
  return std::nullopt;
}

std::optional<Member> DictionaryBuilder::named_member(Syntax name, EntityId id, Problem problem) {
  const std::optional<Member> member = facts_.find_member(id, name.text()).member;
  if (!member && !has_unknown_supertype(id)) {
    report(problem, name,
           fmt::format("entity '{}' has no attribute '{}'{}", schema_.entities[id].name,
                       name.text(), facts_.member_hint(id, name.text())));
  }
  return member;
}

void DictionaryBuilder::resolve_inverse(Syntax syntax, AttributeId id) {
  Attribute& inverse = schema_.attributes[id];
  const StaticType declared = facts_.of(inverse.type);
  EntityId source = (syntax.has("OF") ? facts_.element_of(declared) : declared).target;
  Syntax name = syntax.child(Rule::inverted_attribute).first();
  if (name.is(Rule::inherited_attribute)) {
    report(Problem::irregular_inverse, name,
           fmt::format("FOR takes no SELF; this is read as 'FOR {}.{}'", name.first().text(),
                       name.first().next().text()));
    name = name.first();
  }
  if (name.next()) {
    source = need_entity(name, Problem::unknown_type);
    name = name.next();
  }
  const std::optional<Member> member =
      source == no_id ? std::nullopt : named_member(name, source, Problem::invalid_inverse);
  if (!member) {
    return;
  }
  inverse.inverts = member->original;
  const Attribute& forward = schema_.attributes[member->original];
  const auto complain = [&](Problem problem, std::string message) {
    report(problem, name, std::move(message), "it is declared here",
           attribute_names_[member->original]);
  };
  if (forward.kind != AttributeKind::stored) {
    complain(forward.kind == AttributeKind::inverse ? Problem::invalid_inverse
                                                    : Problem::inverse_mismatch,
             fmt::format("FOR must name an explicit attribute, but '{}' is {} one", name.text(),
                         described(forward.kind)));
  } else if (!may_refer_to(facts_, facts_.of(forward.type), inverse.owner) &&
             !has_unknown_supertype(inverse.owner)) {
    complain(Problem::inverse_mismatch,
             fmt::format("'{}' is of type '{}', so it never refers to '{}'", name.text(),
                         schema_.describe(forward.type), schema_.entities[inverse.owner].name));
  }
}

void DictionaryBuilder::resolve_unique_rules(Syntax syntax, EntityId id) {
  Entity& entity = schema_.entities[id];
  for (const Syntax each : syntax.children(Rule::unique_rule)) {
    const Syntax label = each.child(Rule::label);
    UniqueRule rule{std::string(label ? label.text() : "")};
    std::string defect;
    for (Syntax name = label ? label.next() : each.first(); name; name = name.next()) {
      const auto member = name.is(Rule::name)
                              ? named_member(name, id, Problem::undefined_attribute)
                              : inherited_member(name, id, Problem::undefined_attribute);
      if (member) {
        rule.attributes.push_back(member->original);
      } else {
        defect =
            fmt::format("the UNIQUE rule names the undefined attribute '{}'", name.folded_text());
      }
    }
    if (defect.empty()) {
      entity.unique_rules.push_back(std::move(rule));
    } else {
      // Only a WHERE rule can carry a defect, and so be reported as not evaluated.
      entity.where_rules.push_back(
          {rule.label, {schema_.code.add(Op::indeterminate), 0, "?", std::move(defect)}});
    }
  }
}

} // namespace expressdb::express
