#pragma once

#include <expressdb/core/input.hpp>
#include <expressdb/runtime/database.hpp>
#include <expressdb/schemas/iec82045.hpp>

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

/// IEC 82045-2, document metadata. This header: Annex B XML and registers, and the Annex A model.
namespace expressdb::documents {

/// The text of the DTD that input is checked against and output follows.
[[nodiscard]] std::string_view dtd();

/// Whether the input begins as a document or a set of documents does. It consumes nothing.
[[nodiscard]] bool recognises(Input& input);

/// How to read `01/02/2024`. If that is `unknown`, other dates of the file must tell.
enum class DateOrder : std::uint8_t { unknown, day_first, month_first, year_first };

/// How to read a register: a table with a row for each version.
struct RegisterOptions {
  /// The identifier of Table 4 for each heading that is none itself; empty to pass a column over.
  std::map<std::string, std::string> columns{};
  DateOrder dates = DateOrder::unknown;
  /// These two are found out unless given.
  std::string sheet{};
  std::string separator{};
  /// Of the documents, where no column gives it.
  std::string domain{};
  /// Whom the logbook names for changes to versions that were there, as `party_named` takes it.
  std::string by{};
};

/// A value of a version that changes or, with no identifier, a new version and its title.
struct Change {
  std::string document{};
  std::string version{};
  std::string identifier{};
  std::string from{};
  std::string to{};
};

struct ImportOptions {
  /// Makes every warning an error.
  bool strict = false;
  /// Wins over the XML declaration; an iconv name.
  std::string encoding{};
  /// Gets the warnings.
  Diagnostics* diagnostics = nullptr;
  RegisterOptions registers{};
  /// Gets all that is added and changed. Roll the transaction back for a dry run.
  std::vector<Change>* changes = nullptr;
};

struct ImportSummary {
  std::size_t documents_read = 0;
  std::size_t documents_added = 0;
  std::size_t versions_added = 0;
  std::size_t versions_changed = 0;
};

/// Adds documents to a model of `iec82045::schema()`. One that is there already gains what is new,
/// and takes the file's value where the two differ. If it throws, roll the transaction back.
ImportSummary import_xml(MutableModel model, std::vector<Input> inputs,
                         const ImportOptions& options = {});
ImportSummary import_xml(MutableModel model, Input input, const ImportOptions& options = {});
/// Likewise for files of XML and registers (CSV, xlsx, ods), which it tells by their content.
ImportSummary import_files(MutableModel model, const std::vector<std::filesystem::path>& paths,
                           const ImportOptions& options = {});

struct ExportOptions {
  /// Empty for all.
  std::vector<iec82045::Document> documents{};
  /// Gets the warnings.
  Diagnostics* diagnostics = nullptr;
};

/// One document as a `Document`, several in a `MetadataForASetOfDocuments`. The file appears whole
/// or not at all; `-` is standard output. Throws `InputError` if the model has no document.
void export_xml(Model model, const std::filesystem::path& path, const ExportOptions& options = {});
[[nodiscard]] std::string to_xml(Model model, const ExportOptions& options = {});

} // namespace expressdb::documents
