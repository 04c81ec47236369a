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

/// A new message, and where it asks to be let in.
struct Applicant {
  const Project& project;
  const Version& version;
  /// With those that the message brings.
  const Participants& people;
  const Document& document;
  const Item& message;
};

struct Provenance {
  /// Each may be empty. Only an archive tells the receiver.
  std::string sender{};
  std::string receiver{};
  /// It was sent at an earlier time, when those who have since been succeeded could still act.
  bool is_archived = false;
};

/// Finds the place of a message in the conversation, or refuses it.
[[nodiscard]] Admission admit(const Applicant& applicant, const Step& step,
                              const Provenance& provenance);

/// The only step that a message which names none can take. Refuses it if there are more or none.
[[nodiscard]] const Step& infer_step(const Applicant& applicant, const Provenance& provenance);

} // namespace expressdb::interaction
