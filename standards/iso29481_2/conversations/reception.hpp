#pragma once

#include "standards/iso29481_2/conversations/admission.hpp"
#include "standards/iso29481_2/conversations/attachments.hpp"
#include "standards/iso29481_2/conversations/reading.hpp"

namespace expressdb::interaction {

/// What is known of a document beside its content.
struct Arrival {
  Provenance provenance{};
  /// If it is empty, no file is looked for.
  FileFinder find_file{};
  /// Of a project-specific message, a timestamp.
  std::string accepted{};
};

/// As `MutableConversations::accept`. The project must have its records.
Receipt receive(Project& project, ValidDocument valid, const Arrival& arrival,
                Diagnostics& warnings);

} // namespace expressdb::interaction
