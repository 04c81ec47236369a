#include "cli/documents/archive_command.hpp"

namespace expressdb::cli {
namespace {

class DocumentsDueCommand final : public ArchiveQuestion {
  void declare_question(Arguments& arguments) override {
    arguments.optional("--on", date_, "The date, as YYYY-MM-DD, in place of today");
  }

  Rows answer(Model model) override {
    Rows found({"carrier", "medium", "refreshed", "due", "building", "room"});
    for (const iec82045::Carrier carrier :
         documents::carriers_due(model, date_argument(date_), remarks)) {
      const auto refreshed = carrier.latest_refreshed_date();
      found.add({carrier.id_(), carrier.type_of_medium().medium_type(),
                 refreshed ? refreshed->calendar_date() : "",
                 carrier.next_refresh_date()->calendar_date(),
                 carrier.located_at().building().value_or(""),
                 carrier.located_at().room().value_or("")});
    }
    return found;
  }

  std::string date_;
};

const Registration<DocumentsDueCommand>
    documents_due_command({.name = "documents due",
                           .summary = "List the carriers that are due for a refresh",
                           .example = "expressdb documents due archive.xdb --on 2025-12-31"});

} // namespace
} // namespace expressdb::cli
