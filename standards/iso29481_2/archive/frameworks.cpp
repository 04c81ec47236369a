#include "standards/iso29481_2/archive/frameworks.hpp"

#include "standards/iso29481_2/conversations/project.hpp"
#include "standards/iso29481_2/framework/editions.hpp"
#include "standards/iso29481_2/framework/read_framework.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/iso29481_2/framework.hpp>
#include <expressdb/part28/part28.hpp>

#include <fmt/core.h>

namespace expressdb::interaction {
namespace {

struct ArchivedFramework {
  const ArchivedDocument* document;
  Model model;
  SchemaPtr templates;
  std::string target_namespace;
};

class FrameworkImporter {
public:
  FrameworkImporter(const Survey& survey, const ImportOptions& options, Diagnostics& warnings)
      : survey_(survey), options_(options), warnings_(warnings) {}

  std::size_t import_into(Transaction& transaction) {
    std::map<std::string, Model> known;
    if (has_conversations(transaction)) {
      for (const FrameworkVersion& version : Conversations(transaction).frameworks()) {
        known.emplace(version.message_namespace, version.framework);
      }
    }
    const std::size_t before = known.size();
    for (const auto& [document, model, templates, uri] : read_in_order()) {
      const auto [same, is_new] = known.emplace(uri, model);
      if (is_new) {
        add_version(transaction, model, templates, uri, time_added(*document), warnings_);
      } else if (!compare(same->second, model).empty()) {
        throw InputError("namespace-reused",
                         fmt::format("this framework differs from another with the namespace '{}', "
                                     "so their messages cannot be told apart",
                                     uri),
                         {survey_.place_of(*document->file)});
      }
    }
    return known.size() - before;
  }

private:
  static std::string time_added(const ArchivedDocument& document) {
    return document.listed != nullptr ? document.listed->accepted
           : document.time            ? timestamp_of(*document.time)
                                      : "";
  }

  std::vector<ArchivedFramework> read_in_order() {
    std::vector<ArchivedFramework> frameworks;
    frameworks.reserve(survey_.frameworks.size());
    for (const ArchivedDocument& document : survey_.frameworks) {
      frameworks.push_back(read(document));
    }
    if (std::ranges::all_of(survey_.frameworks, [](const ArchivedDocument& document) {
          return document.listed != nullptr || document.time;
        })) {
      return frameworks;
    }
    // With nothing else to go by, the one that came into use last is the newest.
    std::map<std::string, std::size_t> first_use;
    for (const ArchivedDocument& message : survey_.messages) {
      first_use.emplace(message.root_namespace, first_use.size());
    }
    std::ranges::stable_sort(frameworks, {}, [&](const ArchivedFramework& framework) {
      const auto found = first_use.find(framework.target_namespace);
      return found != first_use.end() ? found->second : first_use.size();
    });
    return frameworks;
  }

  /// The only schema in the file's folder that has the entity, or null.
  SchemaPtr schema_beside(const PackedFile& file, std::string_view entity) {
    std::vector<SchemaPtr> found;
    for (const PackedFile* source : survey_.express_files) {
      if (source->folder() != file.folder()) {
        continue;
      }
      SchemaPtr& schema = compiled_[source->content()];
      schema =
          schema ? schema : express::compile_text(source->content(), survey_.place_of(*source));
      if (schema->find_entity(entity) != no_id && std::ranges::find(found, schema) == found.end()) {
        found.push_back(schema);
      }
    }
    return found.size() == 1 ? found.front() : nullptr;
  }

  ArchivedFramework read(const ArchivedDocument& document) {
    const PackedFile& file = *document.file;
    SchemaPtr schema = options_.framework_schema ? options_.framework_schema
                                                 : schema_beside(file, "MessageInTransactionType");
    if (!schema) {
      schema = framework_schema_for(version_of_namespace(survey_.tree_of(file).namespace_uri),
                                    options_.library, nullptr);
    }
    const Model model = part28::read(
        scratch_, std::to_string(++read_), Input::from_text(file.content(), survey_.place_of(file)),
        {.schema = schema ? schema : options_.library.load("ISO_29481_Part_2A"),
         .encoding = options_.encoding,
         .diagnostics = &warnings_});
    SchemaPtr templates =
        options_.templates ? options_.templates : schema_beside(file, "MessageTemplate");
    if (!templates) {
      Diagnostics said;
      templates = require_templates(model, options_.library, &said);
      for (const Diagnostic& warning : said.all()) {
        if (std::ranges::find(warnings_.all(), warning.message, &Diagnostic::message) ==
            warnings_.all().end()) {
          warnings_.add(warning);
        }
      }
    }
    return {&document, model, templates,
            document.listed != nullptr ? document.listed->id
                                       : read_framework(model).message_namespace};
  }

  const Survey& survey_;
  const ImportOptions& options_;
  Diagnostics& warnings_;
  Transaction scratch_ = Database::temporary().write();
  std::size_t read_ = 0;
  /// By their text.
  std::map<std::string, SchemaPtr> compiled_;
};

} // namespace

std::size_t import_frameworks(Transaction& transaction, const Survey& survey,
                              const ImportOptions& options, Diagnostics& warnings) {
  return FrameworkImporter(survey, options, warnings).import_into(transaction);
}

} // namespace expressdb::interaction
