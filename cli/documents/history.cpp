#include "cli/documents/archive_command.hpp"

namespace expressdb::cli {
namespace {

class DocumentsHistoryCommand final : public ArchiveQuestion {
  void declare_question(Arguments& arguments) override {
    arguments.required("ID", name_, document_id_help);
  }

  Rows answer(Model model) override {
    Rows found({"version", "date", "event", "party", "remark"});
    for (const auto& [date, party, remark] : documents::removals_of(model, name_)) {
      found.add({"", date, "logbook", party, remark});
    }
    std::vector<documents::Event> events;
    try {
      events = documents::history(documents::find_document(model, name_));
    } catch (const InputError& error) {
      if (found.rows.empty() || error.code() != "unknown-document") {
        throw;
      }
    }
    for (const auto& event : events) {
      found.add(
          {documents::name_of(event.version), event.date, event.what, event.party, event.remark});
    }
    return found;
  }

  std::string name_;
};

const Registration<DocumentsHistoryCommand>
    documents_history_command({.name = "documents history",
                               .summary = "List a document's statuses, revisions and logbook",
                               .example = "expressdb documents history archive.xdb PS4-E-101"});

} // namespace
} // namespace expressdb::cli
