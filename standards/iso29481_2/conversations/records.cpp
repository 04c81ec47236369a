#include "standards/iso29481_2/conversations/records.hpp"

#include <expressdb/express/compile.hpp>

namespace expressdb::interaction {
namespace {

constexpr std::string_view records_schema = R"(SCHEMA interaction_records;

ENTITY ProjectMessage;
  version          : INTEGER;
  earlier_messages : INTEGER;
  accepted         : STRING;
  document         : STRING;
END_ENTITY;

-- The stored file of an appendix.
ENTITY AttachedFile;
  message  : STRING;
  appendix : STRING;
  sha256   : STRING;
END_ENTITY;

END_SCHEMA;
)";

/// No XML id has a space.
std::string attachment_id(const std::string& message, const std::string& appendix) {
  return message + " " + appendix;
}

} // namespace

void prepare_records(Transaction& transaction, Project& project) {
  if (project.records) {
    return;
  }
  const std::vector<ProjectMessage> so_far = project_messages(project);
  project.records =
      transaction.create_model(records_model, express::compile_text(records_schema, "records.exp"));
  for (const ProjectMessage& message : so_far) {
    record_project_message(project, message);
  }
}

std::vector<ProjectMessage> project_messages(const Project& project) {
  std::vector<ProjectMessage> messages;
  if (project.records) {
    for (const Instance record : project.records->all("ProjectMessage")) {
      messages.push_back({static_cast<std::size_t>(record.get("version").as_integer()),
                          static_cast<std::size_t>(record.get("earlier_messages").as_integer()),
                          record.get("accepted").as_string(), record.get("document").as_string()});
    }
  } else if (const Version& first = project.versions.front(); first.people.settled) {
    // Release 0.1 kept only what they all came to.
    messages.push_back({.text = first.write(first.people.known)});
  }
  return messages;
}

void record_project_message(const Project& project, const ProjectMessage& message) {
  const MutableInstance record = writable(*project.records).create("ProjectMessage");
  record.set("version", static_cast<std::int64_t>(message.version));
  record.set("earlier_messages", static_cast<std::int64_t>(message.earlier_messages));
  record.set("accepted", message.accepted);
  record.set("document", message.text);
}

std::optional<StoredFile> attached_file(const Project& project, const std::string& message,
                                        const std::string& appendix) {
  const std::optional<Instance> record =
      project.records ? project.records->find_by_text_id(attachment_id(message, appendix))
                      : std::nullopt;
  return record ? find_stored_file(*project.records, record->get("sha256").as_string())
                : std::nullopt;
}

void record_attached_file(const Project& project, const std::string& message,
                          const std::string& appendix, const StoredFile& file) {
  const MutableModel records = writable(*project.records);
  const std::string id = attachment_id(message, appendix);
  const std::optional<MutableInstance> lost = records.find_by_text_id(id);
  const MutableInstance record = lost ? *lost : records.create("AttachedFile");
  record.set_text_id(id);
  record.set("message", message);
  record.set("appendix", appendix);
  record.set("sha256", file.sha256);
}

} // namespace expressdb::interaction
