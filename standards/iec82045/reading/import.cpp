#include "standards/iec82045/reading/import.hpp"

#include "core/io/mishap.hpp"
#include "standards/iec82045/reading/files.hpp"
#include "standards/iec82045/reading/importer.hpp"
#include "standards/iec82045/registers/register_file.hpp"
#include "standards/iec82045/registers/register_import.hpp"
#include "standards/iec82045/sheets/data_file.hpp"
#include "xml/parser.hpp"

namespace expressdb::documents {

void pass_on(const Diagnostics& warnings, const ImportOptions& options) {
  if (options.strict && warnings.has(Severity::warning)) {
    std::vector<Diagnostic> errors = warnings.all();
    for (Diagnostic& error : errors) {
      error.severity = error.severity == Severity::warning ? Severity::error : error.severity;
    }
    throw InputError(std::move(errors));
  }
  if (options.diagnostics != nullptr) {
    options.diagnostics->merge(warnings);
  }
}

namespace {

using XmlFiles = std::vector<std::pair<std::string, std::vector<Node>>>;

ImportSummary import_trees(MutableModel model, XmlFiles files, const ImportOptions& options,
                           Diagnostics& warnings) {
  if (options.strict && warnings.has(Severity::warning)) {
    pass_on(warnings, options);
  }
  Importer importer(model, warnings, options.changes);
  for (auto& [file, documents] : files) {
    for (Node& document : documents) {
      importer.take(std::move(document), file);
    }
  }
  return importer.finish();
}

ImportSummary import_each(MutableModel model, const std::vector<std::filesystem::path>& paths,
                          const ImportOptions& options, Diagnostics& warnings) {
  XmlFiles files;
  std::vector<Register> registers;
  for (const std::filesystem::path& path : paths) {
    DataFile file(path);
    if (!file.is_workbook()) {
      refuse_mishap(file.input());
    }
    if (!file.is_workbook() && xml::looks_like_xml(file.input())) {
      files.emplace_back(file.name(),
                         read_documents(std::move(file.input()), options.encoding, warnings));
    } else {
      registers.push_back(read_register(file, options, warnings));
    }
  }
  ImportSummary summary =
      files.empty() ? ImportSummary() : import_trees(model, std::move(files), options, warnings);
  for (Register& one : registers) {
    const ImportSummary part = import_register(model, std::move(one), options, warnings);
    summary.documents_read += part.documents_read;
    summary.documents_added += part.documents_added;
    summary.versions_added += part.versions_added;
    summary.versions_changed += part.versions_changed;
  }
  return summary;
}

} // namespace

ImportSummary import_xml(MutableModel model, std::vector<Input> inputs,
                         const ImportOptions& options) {
  Diagnostics warnings;
  XmlFiles files;
  for (Input& input : inputs) {
    std::string name = input.name();
    files.emplace_back(std::move(name),
                       read_documents(std::move(input), options.encoding, warnings));
  }
  const ImportSummary summary = import_trees(model, std::move(files), options, warnings);
  pass_on(warnings, options);
  return summary;
}

ImportSummary import_xml(MutableModel model, Input input, const ImportOptions& options) {
  std::vector<Input> inputs;
  inputs.push_back(std::move(input));
  return import_xml(model, std::move(inputs), options);
}

ImportSummary import_files(MutableModel model, const std::vector<std::filesystem::path>& paths,
                           const ImportOptions& options) {
  Diagnostics warnings;
  ImportSummary summary;
  try {
    summary = import_each(model, paths, options, warnings);
  } catch (const InputError& error) {
    // A column that was passed over is often the cause.
    std::vector<Diagnostic> all = warnings.all();
    std::erase_if(all, [](const Diagnostic& warning) { return warning.code != "register-column"; });
    std::ranges::copy(error.diagnostics(), std::back_inserter(all));
    throw InputError(std::move(all));
  }
  pass_on(warnings, options);
  return summary;
}

} // namespace expressdb::documents
