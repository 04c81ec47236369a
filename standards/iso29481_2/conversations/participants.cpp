#include "standards/iso29481_2/conversations/participants.hpp"

#include <fmt/core.h>

namespace expressdb::interaction {
namespace {

bool is_person(const Item& item) {
  return item.type->kind == "PersonInRole";
}

void require_same_person(const Document& document, const Item& item, const Participants& people) {
  const Item& known = people.known.items.at(item.id);
  const Definition* role = document.follow(item, "role").type->definition;
  if (role != people.role_of(item.id)) {
    document.refuse("wrong-role",
                    fmt::format("'{}' has the role '{}' in this project, not '{}'", item.id,
                                people.role_of(item.id)->id, role->id),
                    item.line_of("role"));
  }
  if (item.link("contactPerson") != known.link("contactPerson")) {
    document.refuse("id-reused",
                    fmt::format("PersonInRole '{}' is '{}' in this project, not '{}'", item.id,
                                known.link("contactPerson"), item.link("contactPerson")),
                    item.line_of("contactPerson"));
  }
}

/// Whether a document's copy of a known person takes the place of the known one.
bool replaces_person(const Document& document, const Item& item, const Participants& people,
                     bool is_project_message, Diagnostics& warnings) {
  require_same_person(document, item, people);
  const Item& known = people.known.items.at(item.id);
  const std::string successor = known.link("successor");
  if (people.settled && !is_project_message) {
    for (const char* relation : {"successor", "substituting"}) {
      if (!item.link(relation).empty() && item.link(relation) != known.link(relation)) {
        warnings.add(document.problem(
            "people-differ",
            fmt::format("the {} of '{}' is ignored: only a project-specific message changes it",
                        relation, item.id),
            item.line_of(relation), Severity::warning));
      }
    }
    return false;
  }
  if (successor.empty() || item.link("successor") == successor) {
    return true;
  }
  if (is_project_message || !item.link("successor").empty()) {
    document.refuse(
        "succession",
        fmt::format("'{}' has been succeeded by '{}', and that is permanent", item.id, successor),
        item.line_of("successor"));
  }
  return false;
}

void check_relations(const Document& document, const Item& person, const Participants& people) {
  for (const char* relation : {"successor", "substituting"}) {
    const std::string other = person.link(relation);
    if (other == person.id) {
      document.refuse("succession", fmt::format("'{}' is its own {}", other, relation),
                      person.line_of(relation));
    }
    if (!other.empty() && people.role_of(other) != people.role_of(person.id)) {
      document.refuse("succession",
                      fmt::format("'{}' has the role '{}', but its {} '{}' has the role '{}'",
                                  person.id, people.role_of(person.id)->id, relation, other,
                                  people.role_of(other)->id),
                      person.line_of(relation));
    }
  }
  if (!people.known.items.at(people.holder_of(person.id)).link("successor").empty()) {
    document.refuse("succession", fmt::format("the successors of '{}' form a loop", person.id),
                    person.line_of("successor"));
  }
}

} // namespace

bool is_project_wide(const Class& type) {
  for (const std::string_view kind : {"Project", "Person", "Organisation", "Role", "PersonInRole",
                                      "OrganisationSequencePrefix"}) {
    if (type.kind == kind) {
      return true;
    }
  }
  return false;
}

const Definition* Participants::role_of(const std::string& person) const {
  const Item* item = known.find(person);
  const Item* role = item != nullptr ? known.find(item->link("role")) : nullptr;
  return role != nullptr ? role->type->definition : nullptr;
}

std::string Participants::holder_of(std::string person) const {
  // Bounded, so that a loop can be found by its last having a successor.
  for (std::size_t left = known.items.size(); left > 0; --left) {
    std::string successor = known.items.at(person).link("successor");
    if (successor.empty()) {
      break;
    }
    person = std::move(successor);
  }
  return person;
}

std::vector<std::string> Participants::acting_for(const std::string& party) const {
  std::vector<std::string> acting{holder_of(party)};
  for (const Item* person : known.of_kind("PersonInRole")) {
    if (person->link("substituting") == acting.front() && person->link("successor").empty()) {
      acting.push_back(person->id);
    }
  }
  return acting;
}

std::vector<std::string> Participants::in_role(const Definition* role) const {
  std::vector<std::string> found;
  for (const Item* person : known.of_kind("PersonInRole")) {
    if (role_of(person->id) == role && person->link("successor").empty() &&
        person->link("substituting").empty()) {
      found.push_back(person->id);
    }
  }
  return found;
}

Refs<Item> Participants::news_in(const Document& document, bool is_project_message,
                                 Diagnostics& warnings) const {
  const bool may_change = is_project_message || !settled;
  Refs<Item> news;
  for (const auto& [id, item] : document.items) {
    if (!is_project_wide(*item.type)) {
      continue;
    }
    const Item* before = known.find(id);
    if (before == nullptr) {
      if (is_person(item) && !may_change) {
        document.refuse("unknown-person",
                        fmt::format("the project-specific message has no PersonInRole '{}'", id),
                        item.line);
      }
      news.push_back(&item);
    } else if (before->type != item.type) {
      document.refuse("id-reused",
                      fmt::format("'{}' is a {} in this project, not a {}", id, before->type->name,
                                  item.type->name),
                      item.line);
    } else if (!same_content(*before, item) &&
               (is_person(item)
                    ? replaces_person(document, item, *this, is_project_message, warnings)
                    : may_change)) {
      news.push_back(&item);
    }
  }
  Refs<Item> persons = news;
  std::erase_if(persons, [](const Item* item) { return !is_person(*item); });
  if (!persons.empty()) {
    for (const Item* person : persons) {
      [[maybe_unused]] const Item& only_role = document.follow(*person, "role");
    }
    Participants afterwards = *this;
    afterwards.learn(news);
    for (const Item* person : persons) {
      check_relations(document, *person, afterwards);
    }
  }
  return news;
}

void Participants::learn(const Refs<Item>& news) {
  for (const Item* item : news) {
    known.put(*item);
  }
}

} // namespace expressdb::interaction
