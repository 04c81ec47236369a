#pragma once

#include "standards/iso29481_2/conversations/project.hpp"

namespace expressdb::interaction {

/// A message or project-specific message that is valid under one of the versions.
struct ValidDocument {
  Version* version = nullptr;
  Document document{};
  /// Its message named no step, and has been given any one.
  bool lacks_step = false;
};

/// Mends, with a warning, what VISI's tools let pass. Throws `InputError` if it is still not valid.
[[nodiscard]] ValidDocument read_valid_document(Project& project, xml::Node root,
                                                const std::string& file, Diagnostics& warnings);

} // namespace expressdb::interaction
