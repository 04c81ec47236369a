#pragma once

#include "standards/iso29481_2/conversations/project.hpp"

// What a project keeps beside its messages: the project-specific messages, and the files of
// appendices.
namespace expressdb::interaction {

inline constexpr const char* records_model = "messages/records";

struct ProjectMessage {
  std::size_t version = 1;
  /// How many messages had been accepted before it.
  std::size_t earlier_messages = 0;
  /// A timestamp, or empty if it is not known.
  std::string accepted{};
  std::string text{};
};

/// Makes the model of records unless the project has it. The other functions that write need it.
void prepare_records(Transaction& transaction, Project& project);

/// In the order of acceptance.
[[nodiscard]] std::vector<ProjectMessage> project_messages(const Project& project);
void record_project_message(const Project& project, const ProjectMessage& message);

[[nodiscard]] std::optional<StoredFile>
attached_file(const Project& project, const std::string& message, const std::string& appendix);
void record_attached_file(const Project& project, const std::string& message,
                          const std::string& appendix, const StoredFile& file);

} // namespace expressdb::interaction
