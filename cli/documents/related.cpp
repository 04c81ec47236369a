#include "cli/documents/archive_command.hpp"
#include "core/text/text.hpp"

namespace expressdb::cli {
namespace {

class DocumentsRelatedCommand final : public ArchiveQuestion {
  void declare_question(Arguments& arguments) override {
    arguments.required("ID", name_, document_id_help);
  }

  Rows answer(Model model) override {
    const auto version = [](const documents::RelationEnd& end) {
      return end.version ? documents::name_of(*end.version) : "";
    };
    Rows found({"document", "version", "relation", "target", "target_version", "description"});
    for (const auto& [subject, type, object, description] :
         documents::relations_of(documents::find_document(model, name_))) {
      found.add({subject.name, version(subject), to_lower(iec82045::to_string(type)), object.name,
                 version(object), description});
    }
    return found;
  }

  std::string name_;
};

const Registration<DocumentsRelatedCommand> documents_related_command(
    {.name = "documents related",
     .summary = "List what supersedes or refers to a document, and the reverse",
     .example = "expressdb documents related archive.xdb PS4-E-001"});

} // namespace
} // namespace expressdb::cli
