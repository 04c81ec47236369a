#pragma once

#include "standards/iso29481_2/conversations/project.hpp"

namespace expressdb::interaction {

/// The step that a message takes. Refuses the document unless the step has the message's type,
/// transaction and direction. The document then names the step with one voice.
const Step& settle_step(Document& document, const Item& message, Diagnostics& warnings);

struct Admission {
  Entry entry;
  Thread thread;
};

/// Finds the place of a new message in the conversation, or refuses it. `people` includes those
/// that the message brings.
[[nodiscard]] Admission admit(const Project& project, const Participants& people,
                              const Document& document, const Item& message, const Step& step,
                              const std::string& sender);

} // namespace expressdb::interaction
