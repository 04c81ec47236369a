#include "cli/documents/archive_command.hpp"
#include "cli/documents/file_rows.hpp"

#include <algorithm>

namespace expressdb::cli {

Rows file_rows(const std::vector<documents::FileReport>& reports, report::Format format) {
  Rows found({"state", "file", "document", "version", "size", "sha256"});
  found.layout.columns.resize(format == report::Format::table ? 5 : 6);
  for (const auto& [state, name, version, sha256, size] : reports) {
    report::Row row{std::string(documents::to_string(state)),
                    name,
                    version ? documents::name_of(version->version_of()) : "",
                    version ? documents::name_of(*version) : "",
                    size ? report::Cell(static_cast<std::int64_t>(*size)) : report::Cell(),
                    sha256};
    row.resize(found.layout.columns.size());
    found.add(std::move(row));
  }
  return found;
}

namespace {

class DocumentsFilesCommand final : public ArchiveCommand {
  void declare_own(Arguments& arguments) override {
    arguments.optional("FOLDER", folder_, "Compares this folder with what is recorded");
    output_.declare(arguments);
  }

  Exit run_on(Model model, Console& console) override {
    std::vector<documents::FileReport> reports;
    if (!folder_.empty()) {
      reports = documents::compare_folder(model, folder_);
    } else {
      for (const iec82045::DocumentVersion version : model.all<iec82045::DocumentVersion>()) {
        std::ranges::move(documents::files_of(version), std::back_inserter(reports));
      }
    }
    output_.print(console, file_rows(reports, output_.format()));
    const auto is_stored = [](const auto& report) {
      return report.state == documents::FileState::stored;
    };
    return folder_.empty() || std::ranges::all_of(reports, is_stored) ? Exit::done
                                                                      : Exit::wrong_input;
  }

  std::string folder_;
  RowOutput output_;
};

const Registration<DocumentsFilesCommand> documents_files_command(
    {.name = "documents files",
     .summary =
         "List the files, or find those of a folder that are missing, changed or unregistered",
     .example = "expressdb documents files archive.xdb drawings"});

} // namespace
} // namespace expressdb::cli
