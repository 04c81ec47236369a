#include "cli/common/row_output.hpp"
#include "cli/common/source.hpp"
#include "core/text/text.hpp"

#include <expressdb/query/query.hpp>

namespace expressdb::cli {
namespace {

class QueryCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("SOURCE", paths_,
                       "Databases or data files, and last the ENTITY to search, with its subtypes");
    arguments.optional("--where", text_.where, "A condition on each instance");
    arguments.optional("--select", selected_,
                       "Expressions with commas between them, each perhaps with AS name");
    arguments.optional("--group-by", groupings_, "Likewise, for COUNT, SUM, MIN, MAX and AVG");
    arguments.optional("--order-by", orderings_, "Likewise; each may end in ASC or DESC");
    arguments.optional("--each", elements_, "Written x IN EXPR: a row for each element");
    arguments.flag("--distinct", text_.distinct, "Leaves out repeated rows");
    arguments.optional("--limit", text_.limit, "The most rows to find");
    arguments.optional("--param", parameters_, "Written NAME=VALUE, for use in the expressions");
    arguments.optional("--functions", function_file_, "A file of EXPRESS functions of your own");
    arguments.flag("--all-models", all_models_, "Searches every model of a database");
    arguments.flag("--count", counts_, "Prints only the number found");
    arguments.flag("--explain", explains_, "Prints how the query would run, and do not run it");
    output_.declare(arguments);
    options_.declare(arguments);
  }

  Exit run(Console& console) override {
    complete_text();
    std::string plans;
    std::uint64_t count = 0;
    JoinedRows joined(output_.format());
    const bool is_joined = all_models_ || paths_.size() > 1;
    for_each_source(console, [&](const std::string& label, Model model) {
      const Query question = compile_query(model, text_, console);
      if (explains_) {
        plans += (is_joined ? printable(label) + ":\n" : "") + question.explain();
      } else if (counts_) {
        count = std::min(count + question.count(), text_.limit.value_or(UINT64_MAX));
      } else if (is_joined) {
        joined.add(label, question);
      } else {
        report::RowWriter writer = output_.open(console, {row_columns(question)});
        add_rows(question, writer);
        writer.finish();
      }
    });
    if (explains_ || counts_) {
      output_.print_text(console, explains_ ? plans : std::to_string(count) + '\n');
    } else if (is_joined) {
      report::RowWriter writer = output_.open(console, {joined.columns()});
      joined.write(writer);
      writer.finish();
    }
    return Exit::done;
  }

private:
  void complete_text() {
    if (paths_.size() < 2) {
      throw UsageError("usage", "name a SOURCE and then the ENTITY to search");
    }
    if (all_models_ && !options_.model.empty()) {
      throw UsageError("usage", "--all-models and --model do not go together");
    }
    text_.entity = paths_.back();
    paths_.pop_back();
    text_.select = join(selected_, ", ");
    text_.group_by = join(groupings_, ", ");
    text_.order_by = join(orderings_, ", ");
    text_.each = join(elements_, ", ");
    text_.function_file = function_file_;
    for (const std::string& setting : parameters_) {
      auto [name, value] = parse_parameter(setting);
      text_.parameters[name] = std::move(value);
    }
  }

  void for_each_source(Console& console,
                       const std::function<void(const std::string&, Model)>& visit) const {
    for (const std::string& path : paths_) {
      if (!all_models_ || !Database::recognises(path)) {
        visit(path, Source(path, options_, console).model());
        continue;
      }
      const Snapshot snapshot = Database::open(path, OpenMode::read_only).read();
      for (const std::string& name : snapshot.model_names()) {
        options_.require_schema_of(snapshot.model(name));
        visit(paths_.size() > 1 ? path + ":" + name : name, snapshot.model(name));
      }
    }
  }

  std::vector<std::string> paths_;
  QueryText text_;
  std::vector<std::string> selected_;
  std::vector<std::string> groupings_;
  std::vector<std::string> orderings_;
  std::vector<std::string> elements_;
  std::vector<std::string> parameters_;
  std::string function_file_;
  bool all_models_ = false;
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
