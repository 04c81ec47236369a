#include "standards/iec82045/parties.hpp"

#include "core/text/text.hpp"
#include "standards/iec82045/reading/resources.hpp"
#include "standards/iec82045/xml/path.hpp"

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

std::string id_of(Party party) {
  if (const auto person = party.as<Person>()) {
    return person->id_().value_or("");
  }
  const auto organization = party.as<Organization>();
  return organization ? organization->id_().value_or("") : "";
}

/// The two names of `Person (Organization)`; for any other text, that and nothing.
std::pair<std::string_view, std::string_view> person_and_employer(std::string_view name) {
  const std::size_t opening = name.find('(');
  if (opening == std::string_view::npos || !name.ends_with(')')) {
    return {name, ""};
  }
  return {trim(name.substr(0, opening)), trim(name.substr(opening + 1, name.size() - opening - 2))};
}

bool is_called(Party party, const std::string& folded_name) {
  return folded(name_of(party)) == folded_name || folded(id_of(party)) == folded_name;
}

} // namespace

bool names_agree(std::string_view left, std::string_view right) {
  const auto is_within = [](const std::string& part, const std::string& whole) {
    const std::vector<std::string_view> words = split(whole, " .,");
    return std::ranges::all_of(split(part, " .,"), [&](std::string_view word) {
      const bool is_initial = part.find(std::string(word) + '.') != std::string::npos;
      return std::ranges::any_of(words, [&](std::string_view other) {
        return is_initial ? other.starts_with(word) : other == word;
      });
    });
  };
  return left == right || is_within(folded(left), folded(right)) ||
         is_within(folded(right), folded(left));
}

std::vector<Party> parties_named(Model model, std::string_view name) {
  std::vector<Party> found;
  const auto gather = [&](std::string_view own, std::string_view employer) {
    const std::string sought = folded(own);
    for (const Party party : model.all<Party>()) {
      if (!sought.empty() && is_called(party, sought) &&
          (employer.empty() || std::ranges::any_of(employers_of(party), [&](Party firm) {
             return is_called(firm, folded(employer));
           }))) {
        found.push_back(party);
      }
    }
  };
  gather(trim(name), "");
  if (const auto [person, employer] = person_and_employer(trim(name));
      found.empty() && !employer.empty()) {
    person.empty() ? gather(employer, "") : gather(person, employer);
  }
  return found;
}

bool is_same_party(Party left, Party right) {
  const auto differ = [](const std::string& one, const std::string& other) {
    return !one.empty() && !other.empty() && one != other;
  };
  if (left == right) {
    return true;
  }
  if (folded(name_of(left)) != folded(name_of(right)) || differ(id_of(left), id_of(right))) {
    return false;
  }
  const std::vector<Organization> ours = employers_of(left);
  const std::vector<Organization> theirs = employers_of(right);
  return ours.empty() || theirs.empty() ||
         std::ranges::find_first_of(ours, theirs, is_same_party) != ours.end();
}

bool acts_for(Party party, const std::optional<Party>& recipient) {
  return recipient && (is_same_party(party, *recipient) ||
                       std::ranges::any_of(employers_of(party), [&](Party employer) {
                         return is_same_party(employer, *recipient);
                       }));
}

bool Actor::acts_for(const std::optional<Party>& recipient) {
  if (recipient && !answers_.contains(recipient->id())) {
    answers_[recipient->id()] = documents::acts_for(party_, recipient);
  }
  return recipient && answers_.at(recipient->id());
}

bool is_party_element(const Node& element, Party party) {
  const std::string employer = value_at(element, "Person/Organization");
  const std::vector<Organization> employers =
      employer.empty() ? std::vector<Organization>() : employers_of(party);
  return is_called(party, folded(describe(element))) &&
         (employers.empty() || std::ranges::any_of(employers, [&](Party firm) {
            return is_called(firm, folded(employer));
          }));
}

std::string full_name_of(Party party) {
  const std::vector<Organization> employers = employers_of(party);
  return employers.empty() ? name_of(party)
                           : fmt::format("{} ({})", name_of(party), name_of(employers.front()));
}

Party party_named(MutableModel model, std::string_view name, PartyKind if_new) {
  require_plain_text(name);
  const std::vector<Party> known = parties_named(model, name);
  for (const Party one : known) {
    for (const Party other : known) {
      if (!is_same_party(one, other)) {
        throw InputError("ambiguous-party",
                         printable(fmt::format("'{}' may be {} or {}; add the organization in "
                                               "brackets, or give an id that only one has",
                                               name, full_name_of(one), full_name_of(other))));
      }
    }
  }
  if (!known.empty()) {
    return known.front();
  }
  const auto [person, employer] = person_and_employer(trim(name));
  const bool is_person = employer.empty() ? if_new == PartyKind::person : !person.empty();
  if (!is_person) {
    return Resources(model).party(
        Node{"Organization"}.set("OrganizationName", employer.empty() ? person : employer));
  }
  Node element = Node{"Person"}.set("PersonName", person);
  if (!employer.empty()) {
    const Party firm = party_named(model, fmt::format("({})", employer));
    element.add(Node{"Organization"}
                    .set("OrganizationId", id_of(firm))
                    .set("OrganizationName", name_of(firm)));
  }
  return Resources(model).party(element);
}

} // namespace expressdb::documents
