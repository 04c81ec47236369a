#include "standards/iso29481_2/archive/frameworks.hpp"
#include "standards/iso29481_2/conversations/reception.hpp"
#include "standards/iso29481_2/conversations/records.hpp"

#include <fmt/core.h>

#include <set>

namespace expressdb::interaction {
namespace {

/// Accepts the documents of an archive again. Clocks differ between parties, so a message that is
/// refused waits for others of its transaction to come in.
class Replayer {
public:
  Replayer(Transaction& transaction, const Survey& survey, Diagnostics& warnings)
      : project_(transaction), survey_(survey), warnings_(warnings) {
    prepare_records(transaction, project_);
    for (ProjectMessage& message : project_messages(project_)) {
      known_people_.insert(std::move(message.text));
    }
  }

  void replay() {
    auto people = survey_.project_messages.begin();
    for (std::size_t position = 0; position <= survey_.messages.size(); ++position) {
      for (; people != survey_.project_messages.end() && is_due(*people, position); ++people) {
        accept_people(*people);
      }
      if (position < survey_.messages.size()) {
        offer(position);
      }
    }
    // Some waited for people, or for a condition on another transaction.
    for (std::size_t left = refused_.size() + 1; refused_.size() < left;) {
      left = refused_.size();
      for (const auto& [position, reasons] : std::map(refused_)) {
        if (refused_.contains(position)) {
          offer(position);
        }
      }
    }
    for (auto& [position, reasons] : refused_) {
      std::ranges::move(reasons, std::back_inserter(problems));
    }
  }

  ArchiveSummary summary;
  std::vector<Diagnostic> problems;

private:
  [[nodiscard]] bool is_due(const ArchivedDocument& people, std::size_t position) const {
    if (position == survey_.messages.size()) {
      return true;
    }
    return people.listed != nullptr ? people.listed->earlier_messages <= position
                                    : &people == survey_.project_messages.data() ||
                                          people.time <= survey_.messages[position].time;
  }

  ValidDocument read(const ArchivedDocument& document, Diagnostics& said) {
    return read_valid_document(project_, survey_.tree_of(*document.file),
                               survey_.place_of(*document.file), said);
  }

  void accept_people(const ArchivedDocument& people) try {
    ValidDocument valid = read(people, warnings_);
    if (known_people_.contains(valid.version->write(valid.document))) {
      return;
    }
    const Arrival arrival{.accepted = people.listed != nullptr ? people.listed->accepted
                                      : people.time            ? timestamp_of(*people.time)
                                                               : ""};
    if (receive(project_, std::move(valid), arrival, warnings_).outcome ==
        Acceptance::people_updated) {
      ++summary.project_messages;
    }
  } catch (const InputError& refusal) {
    std::ranges::copy(refusal.diagnostics(), std::back_inserter(problems));
  }

  [[nodiscard]] Arrival arrival_of(const ArchivedDocument& message) const {
    Arrival arrival{.provenance = {.is_archived = true}};
    if (message.listed != nullptr) {
      arrival.provenance.sender = message.listed->sender;
      arrival.provenance.receiver = message.listed->receiver;
    }
    arrival.find_file = [this, &message](const Item& appendix) -> std::optional<AppendixFile> {
      const auto found = message.appendix_files.find(appendix.id);
      if (found == message.appendix_files.end()) {
        return std::nullopt;
      }
      return AppendixFile{survey_.place_of(*found->second), found->second->open};
    };
    return arrival;
  }

  /// Null if it is refused.
  const Entry* try_message(std::size_t position) try {
    const ArchivedDocument& message = survey_.messages[position];
    Diagnostics said;
    const Receipt receipt = receive(project_, read(message, said), arrival_of(message), said);
    for (const Diagnostic& warning : said.all()) {
      warnings_.add_summed(warning);
    }
    summary.messages += receipt.outcome == Acceptance::stored ? 1 : 0;
    summary.files += receipt.files.size();
    refused_.erase(position);
    return project_.ledger.find_entry(receipt.message.id);
  } catch (const InputError& refusal) {
    refused_[position] = refusal.diagnostics();
    return nullptr;
  }

  /// Tries a message, and then those that waited for it.
  void offer(std::size_t first) {
    for (std::set<std::size_t> ready{first}; !ready.empty();) {
      const std::size_t position = ready.extract(ready.begin()).value();
      const Entry* entry = try_message(position);
      if (entry == nullptr) {
        const ArchivedDocument& message = survey_.messages[position];
        waiting_for_[message.transaction].insert(position);
        waiting_for_[message.origin].insert(position);
        continue;
      }
      const Thread* parent = entry->thread->parent();
      for (const std::string& name : {entry->id, entry->identification, entry->thread->id,
                                      parent != nullptr ? parent->id : ""}) {
        if (const auto waiting = name.empty() ? waiting_for_.end() : waiting_for_.find(name);
            waiting != waiting_for_.end()) {
          std::ranges::copy_if(waiting->second, std::inserter(ready, ready.end()),
                               [&](std::size_t other) { return refused_.contains(other); });
          waiting_for_.erase(waiting);
        }
      }
    }
  }

  Project project_;
  const Survey& survey_;
  Diagnostics& warnings_;
  /// The project-specific messages that the database had before.
  std::set<std::string> known_people_;
  /// Messages are named by their positions in the survey.
  std::map<std::size_t, std::vector<Diagnostic>> refused_;
  /// By the id of a transaction or message.
  std::map<std::string, std::set<std::size_t>> waiting_for_;
};

} // namespace

ArchiveSummary import_archive(Transaction& transaction, const std::filesystem::path& path,
                              const ImportOptions& options) {
  Diagnostics unheard;
  Diagnostics& warnings = options.diagnostics != nullptr ? *options.diagnostics : unheard;
  const Survey survey(path, options.encoding);
  if (survey.frameworks.empty() && (survey.messages.empty() || !has_conversations(transaction))) {
    throw InputError("bad-archive", "it holds no interaction framework", {path.string()});
  }
  const std::size_t frameworks = import_frameworks(transaction, survey, options, warnings);
  Replayer replayer(transaction, survey, warnings);
  replayer.replay();
  std::vector<Diagnostic> problems = survey.problems;
  std::ranges::move(replayer.problems, std::back_inserter(problems));
  if (!problems.empty() && !options.recover) {
    problems.back().notes.push_back({.message = "nothing is imported; --recover imports the rest"});
    throw InputError(std::move(problems));
  }
  for (Diagnostic& problem : problems) {
    problem.severity = Severity::warning;
    warnings.add(std::move(problem));
  }
  for (const PackedFile* file : survey.others) {
    warnings.add_summed({Severity::warning,
                         "unused-file",
                         "this is no framework, message or appendix, and is left out",
                         {survey.place_of(*file)}});
  }
  replayer.summary.frameworks = frameworks;
  return replayer.summary;
}

} // namespace expressdb::interaction
