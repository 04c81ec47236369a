#pragma once

#include "tests/support/support.hpp"

#include <expressdb/iso29481_2/conversations.hpp>
#include <expressdb/iso29481_2/framework.hpp>

#include <optional>

namespace expressdb::test {

using Values = std::vector<std::pair<std::string, std::string>>;

/// Replaces the first occurrence, which must exist.
[[nodiscard]] std::string replaced(std::string text, const std::string& part,
                                   const std::string& replacement);

/// A repair workshop, in a schema with the features of the later VISI versions. A customer asks a
/// clerk, who asks mechanics, who ask storekeepers.
class Workshop {
public:
  Workshop();

  /// Each line is `[Entity] id attribute=value...`, and with an entity it adds a definition.
  /// References are ids joined by commas, and `~` stands for a space.
  void define(const std::string& lines) const;
  [[nodiscard]] static SchemaPtr templates();

  /// `code id` of each finding, sorted and joined by `, `.
  [[nodiscard]] std::string findings() const;

  /// Begins conversations among `customer1`, `clerk1`, `mechanic1` and so on, three in each role.
  void open();
  /// `relations` has the successor or substituting element of a person.
  [[nodiscard]] static std::string project_message(const Values& relations = {});

  /// The first message of the transaction `name`. These two also write what will be refused.
  [[nodiscard]] std::string opening(const std::string& from, const std::string& step,
                                    const std::string& name, const std::string& executor,
                                    const Values& values = {});
  [[nodiscard]] std::string draft(const std::string& transaction_id, const std::string& step,
                                  const Values& values = {});
  interaction::SentMessage accept(const std::string& message, const std::string& sender = {});
  /// The code of the refusal, which must have changed nothing.
  [[nodiscard]] std::string refusal(const std::string& message, const std::string& sender = {});
  /// The steps that `next` offers.
  [[nodiscard]] std::string offered(const std::string& transaction_id) const;

  /// `job` has an offer, or beyond that an order.
  void reach_offer();
  void reach_order();

  Transaction transaction = Database::temporary().write();
  MutableModel framework;
  std::optional<interaction::MutableConversations> conversations;

private:
  int drafted_ = 0;
};

} // namespace expressdb::test
