#include "cli/documents/archive_command.hpp"

namespace expressdb::cli {
namespace {

class DocumentsEffectiveCommand final : public ArchiveQuestion {
  void declare_question(Arguments& arguments) override {
    arguments.optional("ID", name_, std::string(document_id_help) + "; all if left out");
    arguments.optional("--on", date_, "The date, as YYYY-MM-DD, in place of today");
    arguments.optional("--purpose", purpose_, "Only releases for this purpose");
  }

  Rows answer(Model model) override {
    const documents::Date date = date_argument(date_);
    Rows found({"document", "version", "revision", "title"});
    for (const iec82045::Document document : documents_named(model, name_)) {
      if (const auto version = documents::version_in_effect(document, date, purpose_)) {
        const auto revision = version->revision();
        found.add({documents::name_of(document), documents::name_of(*version),
                   revision ? revision->revision_index() : "", documents::title_of(*version)});
      }
    }
    return found;
  }

  std::string name_;
  std::string date_;
  std::string purpose_;
};

const Registration<DocumentsEffectiveCommand> documents_effective_command(
    {.name = "documents effective",
     .summary = "Find the released version in effect on a date",
     .example = "expressdb documents effective archive.xdb PS4-E-101 --on 2024-02-20"});

} // namespace
} // namespace expressdb::cli
