#include "cli/documents/archive_command.hpp"

namespace expressdb::cli {
namespace {

class DocumentsUnacknowledgedCommand final : public ArchiveQuestion {
  void declare_question(Arguments& arguments) override {
    arguments.optional("ID", name_, std::string(document_id_help) + "; all if left out");
  }

  Rows answer(Model model) override {
    Rows found({"document", "version", "recipient", "sent", "received", "action"});
    for (const iec82045::Document document : documents_named(model, name_)) {
      for (const iec82045::DocumentVersion version : documents::versions_of(document)) {
        for (const documents::Delivery& delivery : documents::unacknowledged(version)) {
          const auto party = delivery.recipient.is_party();
          const auto received = delivery.recipient.received_date();
          found.add({documents::name_of(document), documents::name_of(version),
                     party ? documents::name_of(*party) : "",
                     delivery.distribution.performed_at().calendar_date(),
                     received ? received->calendar_date() : "", delivery.required_action});
        }
      }
    }
    return found;
  }

  std::string name_;
};

const Registration<DocumentsUnacknowledgedCommand> documents_unacknowledged_command(
    {.name = "documents unacknowledged",
     .summary = "List who was sent a version and has not acknowledged it",
     .example = "expressdb documents unacknowledged archive.xdb PS4-E-101"});

} // namespace
} // namespace expressdb::cli
