#pragma once

#include "standards/iso29481_2/conversations/document.hpp"

namespace expressdb::interaction {

/// Whether the items of a class belong to the project and not to one message or transaction.
[[nodiscard]] bool is_project_wide(const Class& type);

/// Who takes part in the project: all its project-wide items. A person is a PersonInRole's id.
struct Participants {
  [[nodiscard]] const Definition* role_of(const std::string& person) const;
  /// The last of a chain of successors.
  [[nodiscard]] std::string holder_of(std::string person) const;
  /// Who may send for a party: its holder, then the holder's substitutes.
  [[nodiscard]] std::vector<std::string> acting_for(const std::string& party) const;
  /// Those who have no successor and are no substitute.
  [[nodiscard]] std::vector<std::string> in_role(const Definition* role) const;

  /// The items of a document that are new or that replace known ones. Refuses the document if it
  /// contradicts what is known, or breaks a rule of succession.
  [[nodiscard]] Refs<Item> news_in(const Document& document, bool is_project_message,
                                   Diagnostics& warnings) const;
  void learn(const Refs<Item>& news);

  Document known;
  /// Once there is a project-specific message, only such messages change who takes part.
  bool settled = false;
};

} // namespace expressdb::interaction
