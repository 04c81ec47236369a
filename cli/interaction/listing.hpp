#pragma once

#include "cli/common/command.hpp"
#include "cli/common/json.hpp"

#include <expressdb/iso29481_2/conversations.hpp>

namespace expressdb::cli {

/// A command that reads the conversations of a database and prints rows, as a table or as JSON.
class ConversationListing : public Command {
public:
  void declare(Arguments& arguments) override;
  Exit run(Console& console) final;

protected:
  struct Column {
    /// Null in JSON if empty.
    Column(std::string column_key, const std::string& value);
    Column(std::string column_key, const std::vector<std::string>& values);

    std::string key;
    std::string text;
    Json json;
  };
  using Row = std::vector<Column>;

  [[nodiscard]] virtual std::vector<Row> rows(const interaction::Conversations& conversations) = 0;
  /// Said in place of a table with no rows.
  [[nodiscard]] virtual std::string nothing() const = 0;

private:
  static void print_table(const std::vector<Row>& rows, Console& console);

  std::string database_;
  bool json_ = false;
};

} // namespace expressdb::cli
