#include "cli/documents/archive_command.hpp"

namespace expressdb::cli {
namespace {

class DocumentsEffectiveCommand final : public ArchiveQuestion {
  void declare_question(Arguments& arguments) override {
    arguments.optional("ID", name_, std::string(document_id_help) + "; all if left out");
    arguments.optional("--on", date_, "The date, as YYYY-MM-DD, in place of today");
    arguments.optional("--purpose", query_.purpose, "Only releases for this purpose");
    arguments.optional("--country", query_.country, "What holds in this country");
    arguments.optional("--party", query_.party, "What holds for this person or organization");
    arguments.optional("--domain", query_.domain, "What holds in this field or place");
  }

  Rows answer(Model model) override {
    query_.on = date_argument(date_);
    Rows found({"document", "version", "revision", "title"});
    for (const iec82045::DocumentVersion version :
         documents::versions_in_effect(documents_named(model, name_), query_, remarks)) {
      const auto revision = version.revision();
      found.add({documents::name_of(version.version_of()), documents::name_of(version),
                 revision ? revision->revision_index() : "", documents::title_of(version)});
    }
    return found;
  }

  std::string name_;
  std::string date_;
  documents::EffectQuery query_;
};

const Registration<DocumentsEffectiveCommand> documents_effective_command(
    {.name = "documents effective",
     .summary = "Find the released version in effect on a date",
     .example = "expressdb documents effective archive.xdb PS4-E-101 --on 2024-02-20"});

} // namespace
} // namespace expressdb::cli
