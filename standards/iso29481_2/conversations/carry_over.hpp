#pragma once

#include "standards/iso29481_2/conversations/project.hpp"

// The people of a project are the same under every version of its framework, as far as that
// version has their types and roles.
namespace expressdb::interaction {

/// What one version is to learn of the people.
struct PeopleUpdate {
  Version* version = nullptr;
  Participants people{};
  /// The ids of the items that are new or changed.
  std::vector<std::string> news{};
};

/// Changes nothing. Throws `InputError`, with `file` as the place, if `people` contradicts what the
/// version knows.
[[nodiscard]] PeopleUpdate plan_update(const Participants& people, Version& version,
                                       const std::string& file);
void apply_update(MutableModel journal, PeopleUpdate update);

/// For a version that has just been added. Warns of those who cannot come along.
void carry_people_over(MutableModel journal, const Version& previous, Version& version,
                       Diagnostics& warnings);

} // namespace expressdb::interaction
