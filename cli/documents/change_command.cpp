#include "cli/documents/change_command.hpp"

#include "core/system/process.hpp"
#include "core/text/text.hpp"

#include <fmt/core.h>

namespace expressdb::cli {

void ChangeCommand::declare(Arguments& arguments) {
  declare_own(arguments);
  arguments.optional("--by", by_,
                     fmt::format("Who does it, {}. Default: the login name", party_help));
  arguments.optional("--on", on_, "When it was done, as YYYY-MM-DD, in place of today");
  arguments.optional("--model", model_, "The model's name in the database");
}

void ChangeCommand::declare_database(Arguments& arguments) {
  arguments.required("DB", path_, "The database");
}

Exit ChangeCommand::run(Console& console) {
  const documents::Date day = date_argument(on_);
  const OpenMode mode = may_create() ? OpenMode::create_if_missing : OpenMode::existing;
  change_database(path_, mode, console, [&](Transaction& transaction) {
    const MutableModel model = may_create()
                                   ? archive_for_writing(transaction, model_)
                                   : transaction.model(archive_model_name(transaction, model_));
    change(model, {documents::party_named(model, actor_name(by_)), day}, console);
  });
  console.report(warnings);
  report(console);
  return Exit::done;
}

void ChangeCommand::report(Console& console) {
  console.print_line(printable(said));
}

void VersionCommand::declare_own(Arguments& arguments) {
  declare_database(arguments);
  arguments.required("ID", name_, document_id_help);
  declare_change(arguments);
  arguments.optional("--at", version_,
                     fmt::format("This version or revision, in place of the newest{}",
                                 prefers_released() ? " that is released" : ""));
}

void VersionCommand::change(MutableModel model, const documents::Act& act, Console& /*console*/) {
  const auto document = documents::find_document(model, name_);
  const auto released =
      prefers_released() && version_.empty() ? documents::released_version(document) : std::nullopt;
  const Version version = released ? Version(model.link(), released->id())
                                   : documents::find_version(document, version_);
  const std::string done = change_version(version, act);
  said = version_label(version) + ": " + done;
}

void DispatchOptions::declare(Arguments& arguments) {
  arguments.optional("--to", recipients,
                     fmt::format("A recipient, {}; may be repeated", party_help));
  arguments.optional("--list", list, "A subscription list, whose subscribers are recipients");
  arguments.optional("--purpose", dispatch.purpose, "What it is sent for");
  arguments.optional("--action", dispatch.required_action, "What the recipients are to do");
}

documents::Dispatch DispatchOptions::resolved(MutableModel model) const {
  documents::Dispatch result = dispatch;
  for (const std::string& name : recipients) {
    result.recipients.push_back(
        documents::party_named(model, name, documents::PartyKind::organization));
  }
  if (!list.empty()) {
    result.list = documents::find_subscription_list(model, list);
  }
  return result;
}

MutableModel archive_for_writing(Transaction& transaction, const std::string& chosen) {
  std::string name = archive_model_name(transaction, chosen);
  name = name.empty() ? "documents" : name;
  return transaction.has_model(name) ? transaction.model(name)
                                     : transaction.create_model(name, iec82045::schema());
}

std::string actor_name(const std::string& given) {
  const std::string user = environment_variable("USER");
  return !given.empty() ? given : !user.empty() ? user : environment_variable("LOGNAME");
}

std::map<std::string, std::string> assignments_in(const std::vector<std::string>& arguments,
                                                  Sign sign) {
  std::map<std::string, std::string> values;
  for (const std::string& argument : arguments) {
    const std::size_t at = sign == Sign::first ? argument.find('=') : argument.rfind('=');
    if (at == std::string::npos) {
      throw UsageError("usage",
                       fmt::format("'{}' has no = between its two parts", printable(argument)));
    }
    values[std::string(trim(argument.substr(0, at)))] = trim(argument.substr(at + 1));
  }
  return values;
}

std::string version_label(iec82045::DocumentVersion version) {
  return fmt::format("{} version {}", documents::name_of(version.version_of()),
                     documents::name_of(version));
}

std::string import_counts(const documents::ImportSummary& summary) {
  return fmt::format("added {} and {}{}", counted(summary.documents_added, "document"),
                     counted(summary.versions_added, "version"),
                     summary.versions_changed == 0
                         ? ""
                         : "; changed " + counted(summary.versions_changed, "version"));
}

} // namespace expressdb::cli
