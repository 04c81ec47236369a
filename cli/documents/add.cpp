#include "cli/documents/change_command.hpp"

namespace expressdb::cli {
namespace {

class DocumentsAddCommand final : public ChangeCommand {
  void declare_own(Arguments& arguments) override {
    declare_database(arguments);
    arguments.required("ID", document_.id, document_id_help);
    arguments.required("VERSION", document_.version, "The id of the new version");
    arguments.flag("--new", is_new_, "The document is new too");
    arguments.optional("--title", document_.title, "In place of that of the newest version");
    arguments.optional("--domain", document_.domain, "Of the id of a new document");
  }

  [[nodiscard]] bool may_create() const override { return is_new_; }

  void change(MutableModel model, const documents::Act& act, Console& /*console*/) override {
    const auto version =
        is_new_ ? documents::add_document(model, document_, act)
                : documents::add_version(known_document(model), document_.version, act);
    if (!document_.title.empty()) {
      documents::correct(version, {{"Title", document_.title}}, act);
    }
    said = version_label(version) + ": added";
  }

  [[nodiscard]] Mutable<iec82045::Document> known_document(MutableModel model) const try {
    return documents::find_document(
        model, (document_.domain.empty() ? "" : document_.domain + ':') + document_.id);
  } catch (const InputError& error) {
    Diagnostic fault = error.diagnostics().front();
    fault.notes.push_back({"a document that is new needs --new"});
    throw InputError(std::move(fault));
  }

  documents::NewDocument document_;
  bool is_new_ = false;
};

const Registration<DocumentsAddCommand>
    documents_add_command({.name = "documents add",
                           .summary = "Add a version, or with --new a document",
                           .example = "expressdb documents add archive.xdb PS4-E-101 4"});

} // namespace
} // namespace expressdb::cli
