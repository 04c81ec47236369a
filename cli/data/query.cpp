#include "cli/common/row_output.hpp"
#include "cli/common/source.hpp"
#include "core/text/text.hpp"

#include <expressdb/query/query.hpp>

namespace expressdb::cli {
namespace {

class QueryCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SOURCE", path_, "A database or a data file");
    arguments.required("ENTITY", text_.entity, "The entity to search, with its subtypes");
    arguments.optional("--where", text_.where, "An EXPRESS condition on each instance");
    arguments.optional("--select", selected_, "EXPRESS expressions, with commas between them");
    arguments.optional("--order-by", orderings_, "Likewise; each may end in ASC or DESC");
    arguments.optional("--limit", text_.limit, "The most instances to find");
    arguments.flag("--count", counts_, "Prints only the number found");
    arguments.flag("--explain", explains_, "Prints how the query would run, and do not run it");
    output_.declare(arguments);
    options_.declare(arguments);
  }

  Exit run(Console& console) override {
    const Source source(path_, options_, console);
    text_.select = join(selected_, ", ");
    text_.order_by = join(orderings_, ", ");
    const Query question = query(source.model(), text_);
    if (!source.model().schema()) {
      console.note("without the schema, subtypes of " + text_.entity + " are not counted");
    }
    if (explains_) {
      output_.print_text(console, question.explain());
    } else if (counts_) {
      output_.print_text(console, std::to_string(question.count()) + '\n');
    } else {
      report::RowWriter writer = output_.open(console, {row_columns(question)});
      add_rows(question, writer);
      writer.finish();
    }
    return Exit::done;
  }

private:
  std::string path_;
  QueryText text_;
  std::vector<std::string> selected_;
  std::vector<std::string> orderings_;
  bool counts_ = false;
  bool explains_ = false;
  RowOutput output_;
  SourceOptions options_;
};

const Registration<QueryCommand> query_command(
    {.name = "query",
     .summary = "Finds instances and lists values, with EXPRESS expressions",
     .example = "expressdb query house.xdb IfcWall --where \"Name LIKE 'Wand*'\" --select "
                "\"GlobalId, SIZEOF(HasOpenings)\""});

} // namespace
} // namespace expressdb::cli
