#include "cli/interaction/listing.hpp"

namespace expressdb::cli {
namespace {

class InteractionAppendices final : public ConversationListing {
public:
  void declare(Arguments& arguments) override {
    ConversationListing::declare(arguments);
    arguments.optional("MESSAGE", message_, "Only those of this message");
    arguments.optional("--save", folder_, "Writes their files into this folder");
  }

private:
  Rows answer(const interaction::Conversations& conversations) override {
    const std::vector<interaction::Appendix> appendices = conversations.appendices(message_);
    const bool saves = !folder_.empty();
    const std::vector<std::filesystem::path> paths =
        saves ? conversations.save(appendices, folder_) : std::vector<std::filesystem::path>();
    Rows rows({"message", "appendix", "type", "name", "size", saves ? "saved" : "sha256"});
    rows.layout.no_rows = "no appendices";
    for (const auto& [message, id, type, name, location, file] : appendices) {
      report::Row row{message, id, type, name, {}, {}};
      if (file) {
        row[4] = static_cast<std::int64_t>(file->size);
        row[5] = saves ? paths[rows.rows.size()].string() : file->sha256;
      }
      rows.add(std::move(row));
    }
    return rows;
  }

  std::string message_;
  std::string folder_;
};

const Registration<InteractionAppendices> interaction_appendices(
    {.name = "interaction appendices",
     .summary = "Lists the appendices of messages, and saves their files",
     .example = "expressdb interaction appendices office.xdb model-first --save received"});

} // namespace
} // namespace expressdb::cli
