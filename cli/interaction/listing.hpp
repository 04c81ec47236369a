#pragma once

#include "cli/common/row_output.hpp"

#include <expressdb/iso29481_2/conversations.hpp>

namespace expressdb::cli {

/// A command that reads the conversations of a database and prints rows.
class ConversationListing : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("DB", database_, "A database of conversations");
    output_.declare(arguments);
  }

  Exit run(Console& console) final {
    const Snapshot snapshot = Database::open(database_, OpenMode::read_only).read();
    Rows found = answer(interaction::Conversations(snapshot));
    found.layout.empty_cell = "-";
    output_.print(console, found);
    return Exit::done;
  }

protected:
  [[nodiscard]] virtual Rows answer(const interaction::Conversations& conversations) = 0;

private:
  std::string database_;
  RowOutput output_;
};

} // namespace expressdb::cli
