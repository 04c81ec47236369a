#include "core/io/output.hpp"
#include "core/text/text.hpp"
#include "standards/iec82045/reading/files.hpp"
#include "standards/iec82045/rendering/renderer.hpp"
#include "xml/writer.hpp"

#include <expressdb/iec82045/exchange.hpp>

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

struct ModelAttribute {
  std::string_view entity;
  std::string_view name;
};

constexpr ModelAttribute attributes_without_element[] = {{"project", "planned_start_date"},
                                                         {"project", "planned_end_date"},
                                                         {"project", "actual_start_date"},
                                                         {"project", "actual_end_date"},
                                                         {"contract", "planned_start_date"},
                                                         {"contract", "planned_end_date"},
                                                         {"contract", "actual_start_date"},
                                                         {"contract", "actual_end_date"},
                                                         {"effectivity", "domain"},
                                                         {"effectivity", "country"},
                                                         {"effectivity", "organization"},
                                                         {"person", "digital_signature"},
                                                         {"electronic_address", "mobile_number"}};

/// One warning for all that the model states and the DTD has no element for.
void warn_of_unwritten_attributes(Model model, Diagnostics& warnings) {
  std::vector<std::string> names;
  for (const ModelAttribute& attribute : attributes_without_element) {
    if (std::ranges::any_of(model.all(attribute.entity), [&](const Instance& instance) {
          const Value value = instance.get(attribute.name);
          return value.kind() == ValueKind::list ? !value.as_list().empty() : !value.is_unset();
        })) {
      names.push_back(fmt::format("{}.{}", attribute.entity, attribute.name));
    }
  }
  if (std::ranges::any_of(model.all<Description>(), [](Description description) {
        return description.type_of() == DescriptionEnumerationType::proposal ||
               description.type_of() == DescriptionEnumerationType::experience;
      })) {
    names.emplace_back("descriptions of type Proposal or Experience");
  }
  if (!names.empty()) {
    warnings.add({Severity::warning, "documents-left-out",
                  "the DTD has no place for this model's " + join(names, ", ")});
  }
}

void write_documents(Model model, Output& output, const ExportOptions& options) {
  std::vector<Document> documents = options.documents;
  if (documents.empty()) {
    std::ranges::copy(model.all<Document>(), std::back_inserter(documents));
  }
  if (documents.empty()) {
    throw InputError("unknown-document", "the model has no document to export");
  }
  xml::Writer writer;
  if (documents.size() > 1) {
    writer.open(set_element).element("ServiceRequest", "");
  }
  Renderer renderer;
  for (const Document document : documents) {
    std::vector<std::string> left_out;
    writer.tree(renderer.exported(document, left_out));
    output.write(writer.buffer().view());
    writer.buffer().clear();
    for (const std::string& what : left_out) {
      if (options.diagnostics != nullptr) {
        options.diagnostics->add_summed(
            {Severity::warning, "documents-left-out",
             fmt::format("{}: the DTD has no place for {}", printable(name_of(document)), what)},
            what);
      }
    }
  }
  if (options.diagnostics != nullptr) {
    warn_of_unwritten_attributes(model, *options.diagnostics);
  }
  output.write(writer.finish());
  output.commit();
}

} // namespace

void export_xml(Model model, const std::filesystem::path& path, const ExportOptions& options) {
  if (Database::recognises(path)) {
    throw UsageError("output-is-database", "this is a database, which XML will not replace",
                     {path});
  }
  write_documents(model, *open_output(path), options);
}

std::string to_xml(Model model, const ExportOptions& options) {
  StringOutput output;
  write_documents(model, output, options);
  return std::move(output.text);
}

} // namespace expressdb::documents
