#include "cli/interaction/listing.hpp"

#include "cli/common/table.hpp"
#include "core/text/text.hpp"

namespace expressdb::cli {

ConversationListing::Column::Column(std::string column_key, const std::string& value)
    : key(std::move(column_key)), text(value), json(value.empty() ? Json() : Json(value)) {}

ConversationListing::Column::Column(std::string column_key, const std::vector<std::string>& values)
    : key(std::move(column_key)), text(join(values, ",")),
      json(Json::array({values.begin(), values.end()})) {}

void ConversationListing::declare(Arguments& arguments) {
  arguments.required("DB", database_, "A database of conversations");
  arguments.flag("--json", json_, "Prints JSON");
}

Exit ConversationListing::run(Console& console) {
  const Snapshot snapshot = Database::open(database_, OpenMode::read_only).read();
  const std::vector<Row> found = rows(interaction::Conversations(snapshot));
  if (json_) {
    std::vector<Json> objects;
    for (const Row& row : found) {
      std::vector<std::pair<std::string, Json>> members;
      for (const Column& column : row) {
        members.emplace_back(column.key, column.json);
      }
      objects.push_back(Json::object(members));
    }
    console.print_line(Json::array(objects).text());
  } else if (found.empty()) {
    console.print_line(nothing());
  } else {
    print_table(found, console);
  }
  return Exit::done;
}

void ConversationListing::print_table(const std::vector<Row>& rows, Console& console) {
  TablePrinter table(console);
  for (std::size_t index = 0; index <= rows.size(); ++index) {
    std::vector<std::string> cells;
    for (const Column& column : rows[index == 0 ? 0 : index - 1]) {
      cells.push_back(index == 0 ? column.key : column.text.empty() ? "-" : column.text);
    }
    table.add(std::move(cells));
  }
  table.finish();
}

} // namespace expressdb::cli
