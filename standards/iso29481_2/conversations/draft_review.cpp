#include "standards/iso29481_2/conversations/draft_review.hpp"

#include "core/io/sha256.hpp"
#include "core/system/files.hpp"
#include "core/text/text.hpp"
#include "standards/iso29481_2/conversations/admission.hpp"
#include "standards/iso29481_2/conversations/attachments.hpp"

#include <fmt/core.h>

namespace expressdb::interaction {

void DraftReview::warn(std::string code, std::string message) const {
  if (request_.diagnostics != nullptr && !request_.unchecked) {
    request_.diagnostics->add({Severity::warning, std::move(code), std::move(message)});
  }
}

void DraftReview::check_value(const std::string& path, const Slot& slot, const std::string& value) {
  if (const std::string fault = request_.unchecked ? "" : checker_.fault(slot, value);
      !fault.empty()) {
    throw InputError("invalid-message",
                     fmt::format("{} cannot be '{}': {}", path, abbreviated(value, 80), fault));
  }
}

void DraftReview::settle_file(const Document& document, Item& appendix,
                              const std::string& location) const {
  Cell* checksum = appendix.cell("checksum");
  const bool needs_checksum = checksum != nullptr && appendix.text("checksum").empty();
  if (open_if_regular(location)) {
    const AppendixFile file{location,
                            [&] { return stream_file(std::filesystem::path(".") / location); }};
    if (needs_checksum) {
      checksum->text = sha256_of(file.open());
    } else if (!request_.unchecked) {
      verify_checksum(document, appendix, file);
    }
  } else if (needs_checksum && !request_.unchecked) {
    throw InputError("file-not-found",
                     fmt::format("there is no file '{}' to take the checksum of; for one that lies "
                                 "elsewhere, set its checksum",
                                 location));
  } else if (!is_web_location(location)) {
    warn("file-not-found", fmt::format("there is no file '{}' to attach", location));
  }
}

void DraftReview::find_blanks(const Item& item, std::vector<std::string>& names) {
  for (std::size_t index = 0; index < item.cells.size(); ++index) {
    const Slot& slot = item.type->slots[index];
    const Cell& cell = item.cells[index];
    const std::string& name = slot.element != nullptr ? slot.element->id : slot.name;
    if (cell.text == "" && std::ranges::find(names, name) == names.end() &&
        !checker_.fault(slot, {}).empty()) {
      names.push_back(name);
    }
    for (const Item& row : cell.rows) {
      find_blanks(row, names);
    }
  }
}

void DraftReview::check_message(Document& document, const Item& message) {
  if (request_.unchecked) {
    return;
  }
  try {
    Diagnostics unheard;
    [[maybe_unused]] const Admission tried =
        admit({project_, version_, version_.people, document, message},
              settle_step(document, message, unheard), {});
  } catch (const InputError& refusal) {
    if (refusal.code() != "appendix-missing") {
      throw;
    }
    warn(refusal.code(), refusal.diagnostics().front().message);
  }
  std::vector<std::string> blanks;
  for (const auto& [id, item] : document.items) {
    find_blanks(item, blanks);
  }
  if (!blanks.empty()) {
    warn("unfilled-field", "still to be filled in: " + join(blanks, ", "));
  }
}

} // namespace expressdb::interaction
