#include "cli/common/row_output.hpp"
#include "cli/common/source.hpp"

namespace expressdb::cli {
namespace {

class DbIndexCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("DB", path_, "The database");
    arguments.optional("ATTRIBUTE", attributes_,
                       "Written Entity.Attribute; with none, the indexes are listed");
    arguments.optional("--model", model_, "The model's name in the database");
    output_.declare(arguments);
  }

  Exit run(Console& console) override {
    if (!attributes_.empty()) {
      change_database(path_, OpenMode::existing, console,
                      [&](Transaction& transaction) { add_indexes(transaction.model(model_)); });
    }
    const Snapshot snapshot = Database::open(path_, OpenMode::read_only).read();
    const Model model = snapshot.model(model_);
    Rows indexes({"attribute"});
    indexes.layout.shows_headings = false;
    for (const AttributeId id : model.indexed_attributes()) {
      const Attribute& attribute = model.schema()->attributes[id];
      indexes.add({model.schema()->entities[attribute.owner].name + "." + attribute.name});
    }
    output_.print(console, indexes);
    return Exit::done;
  }

private:
  void add_indexes(MutableModel model) const {
    for (const std::string& attribute : attributes_) {
      const std::size_t dot = attribute.find('.');
      if (dot == std::string::npos) {
        throw UsageError("unknown-attribute", "write '" + attribute + "' as Entity.Attribute");
      }
      model.add_index(attribute.substr(0, dot), attribute.substr(dot + 1));
    }
  }

  std::string path_;
  std::vector<std::string> attributes_;
  std::string model_;
  RowOutput output_;
};

const Registration<DbIndexCommand>
    db_index_registration({"db index", "Indexes the values of attributes, for queries by equality",
                           "expressdb db index house.xdb IfcRoot.Name"});

} // namespace
} // namespace expressdb::cli
