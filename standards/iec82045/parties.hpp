#pragma once

#include "standards/iec82045/navigation.hpp"
#include "standards/iec82045/xml/annex_b.hpp"

// Telling people and organizations apart by their names.
namespace expressdb::documents {

/// Whether the words of one are among those of the other, as in `J. Smith` and `John Smith`. An
/// empty name agrees with any.
[[nodiscard]] bool names_agree(std::string_view left, std::string_view right);

/// Those that have the name or id in any letter case, or are `Person (Organization)`.
[[nodiscard]] std::vector<Party> parties_named(Model model, std::string_view name);
/// Whether the two differ in nothing that both state.
[[nodiscard]] bool is_same_party(Party left, Party right);
/// Whether `party` is the recipient, or one of its people.
[[nodiscard]] bool acts_for(Party party, const std::optional<Party>& recipient);

/// For `acts_for` of many deliveries, as finding the employers of a party with many takes long.
class Actor {
public:
  explicit Actor(Party party) : party_(party) {}
  [[nodiscard]] bool acts_for(const std::optional<Party>& recipient);

private:
  Party party_;
  std::map<InstanceId, bool> answers_;
};

/// Whether a Party element names it.
[[nodiscard]] bool is_party_element(const Node& element, Party party);
/// `Person (Organization)`.
[[nodiscard]] std::string full_name_of(Party party);

} // namespace expressdb::documents
