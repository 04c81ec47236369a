#include "core/io/sha256.hpp"
#include "core/system/process.hpp"
#include "core/text/text.hpp"
#include "core/zip/file_names.hpp"
#include "standards/iso29481_2/archive/index.hpp"
#include "standards/iso29481_2/archive/moment.hpp"
#include "standards/iso29481_2/archive/package.hpp"
#include "standards/iso29481_2/conversations/attachments.hpp"
#include "standards/iso29481_2/conversations/records.hpp"

#include <expressdb/iso29481_2/archive.hpp>
#include <expressdb/part28/part28.hpp>

#include <fmt/core.h>

// The layout is the example in appendix 11 of VISI's guide.
namespace expressdb::interaction {
namespace {

/// At most 50 characters, with a space for each that no file name may have.
std::string name_part(std::string_view text) {
  constexpr std::size_t most_characters = 50;
  constexpr std::size_t most_bytes = 120;
  std::string part;
  for (std::size_t count = 0; count < most_characters && part.size() < most_bytes && !text.empty();
       ++count) {
    const char32_t character = take_utf8(text).value_or(U' ');
    const bool is_unfit = character < U' ' ||
                          std::u32string_view(U"<>:\"/\\|?*").find(character) != std::string::npos;
    append_utf8(part, is_unfit ? U' ' : character);
  }
  return std::string(trim(part));
}

/// A framework that came from Part 21 has no ids but those that its messages know it by.
std::string framework_text(const Version& version) {
  Transaction scratch = Database::temporary().write();
  const MutableModel copy = scratch.create_model("framework", version.definitions.schema());
  for (const Instance instance : version.definitions.all()) {
    copy.put(instance.record());
  }
  for (const Definition* definition : version.framework.all) {
    copy.at(definition->instance).set_text_id(definition->id);
  }
  for (const auto& [key, value] : version.definitions.properties()) {
    copy.set_property(key, value);
  }
  return part28::to_text(copy, {.binding = part28::Binding::iso29481_2});
}

class Archiver {
public:
  Archiver(const Snapshot& snapshot, Diagnostics& warnings)
      : project_(snapshot), warnings_(warnings) {}

  ArchiveSummary write(const std::filesystem::path& path) {
    add_project_files();
    for (const Entry& entry : project_.ledger.entries()) {
      add_message(entry);
    }
    add_text("Index.xml", write_index(index_));
    write_package(files_, path);
    return {index_.frameworks.size(), index_.project_messages.size(), index_.messages.size(),
            stored_};
  }

private:
  IndexedFile add_text(const std::string& name, const std::string& text) {
    files_.push_back({name, text.size(), [text] { return stream_text(text); }});
    return {name, sha256_of(text)};
  }

  /// Each is later than the one before, so that their names give their order.
  std::string next_project_folder(const std::string& timestamp) {
    const std::deque<Entry>& entries = project_.ledger.entries();
    const std::string& known = !timestamp.empty() ? timestamp
                               : entries.empty()  ? utc_timestamp()
                                                  : entries.front().date;
    latest_ = std::max(parse_moment(known).value_or(Moment()), latest_ + std::chrono::seconds(1));
    return "Project/" + compact_text(latest_) + "/";
  }

  std::string add_framework(const Version& version) {
    std::string folder = next_project_folder(version.added);
    IndexedFile& listed =
        index_.frameworks.emplace_back(add_text(folder + "Raamwerk.xml", framework_text(version)));
    listed.id = version.target_namespace;
    listed.accepted = version.added;
    for (const auto& [name, schema] :
         {std::pair{"_2.exp", version.definitions.schema()}, {"_5.exp", version.templates}}) {
      std::string text;
      for (const auto& source : schema->sources) {
        text += source.text;
      }
      if (!text.empty()) {
        add_text(folder + name, text);
      }
    }
    return folder;
  }

  void add_project_files() {
    for (const ProjectMessage& message : project_messages(project_)) {
      std::string folder;
      while (index_.frameworks.size() < message.version) {
        folder = add_framework(project_.versions.at(index_.frameworks.size()));
      }
      folder = folder.empty() ? next_project_folder(message.accepted) : folder;
      IndexedFile& listed = index_.project_messages.emplace_back(
          add_text(folder + "Projectspecifiek bericht.xml", message.text));
      listed.accepted = message.accepted;
      listed.earlier_messages = message.earlier_messages;
    }
    while (index_.frameworks.size() < project_.versions.size()) {
      add_framework(project_.versions[index_.frameworks.size()]);
    }
  }

  std::string take_name(const std::string& folder, const std::string& wanted) {
    return folder + names_[folder].take(wanted);
  }

  void add_message(const Entry& entry) {
    const std::string text = project_.text_of(entry);
    const Document document = entry.thread->version->read(text);
    const std::string time = compact_text(parse_moment(entry.date).value_or(Moment()));
    std::string& folder = folders_[entry.thread];
    if (folder.empty()) {
      const Item& transaction = document.items.at(entry.thread->id);
      std::string subject = name_part(transaction.text("description"));
      subject = subject.empty() ? name_part(transaction.text("name")) : subject;
      folder = take_name(fmt::format("Communicatie/{}/{}/{}/", time.substr(0, 4), time.substr(4, 2),
                                     time.substr(6, 2)),
                         (subject.empty() ? name_part(transaction.type->name) : subject) + "_" +
                             transaction.id) +
               "/";
    }
    const auto name_for = [&](const std::string& title, const std::string& id,
                              const std::string& extension) {
      return take_name(folder, fmt::format("{}_{}_{}{}", time.substr(0, 13), name_part(title), id,
                                           name_part(extension)));
    };
    IndexedFile& listed = index_.messages.emplace_back(
        IndexedFile{.name = name_for(entry.step->message->id, entry.id, ".xml"),
                    .id = entry.id,
                    .sender = entry.sender,
                    .receiver = entry.receiver});
    files_.push_back({listed.name, text.size(),
                      [this, &entry] { return stream_text(project_.text_of(entry)); }});
    for (const Appendix& appendix : list_appendices(project_, entry, document)) {
      if (!appendix.file) {
        warn_of_missing(appendix);
        continue;
      }
      const std::filesystem::path original =
          safe_file_name(appendix.name.empty() ? appendix.location : appendix.name);
      const std::string& sha256 = appendix.file->sha256;
      listed.appendices.push_back(
          {name_for(original.stem().string(), appendix.id, original.extension().string()), sha256,
           appendix.id});
      files_.push_back({listed.appendices.back().name, appendix.file->size,
                        [this, sha256] { return open_stored_file(*project_.records, sha256); }});
      ++stored_;
    }
  }

  void warn_of_missing(const Appendix& appendix) {
    warnings_.add_summed(
        {.severity = Severity::warning,
         .code = "file-not-stored",
         .message =
             fmt::format("the archive lacks the file '{}' of message '{}', as the database does",
                         abbreviated(appendix.name, 200), appendix.message),
         .notes = {{.message = "`expressdb interaction appendices` lists them all"}}});
  }

  Project project_;
  Diagnostics& warnings_;
  std::vector<PackedFile> files_;
  ArchiveIndex index_;
  std::map<const Thread*, std::string> folders_;
  /// By folder.
  std::map<std::string, FileNames> names_;
  Moment latest_;
  std::size_t stored_ = 0;
};

} // namespace

std::string describe(const ArchiveSummary& summary) {
  return fmt::format("{}, {}, {}, {}", counted(summary.frameworks, "framework"),
                     counted(summary.project_messages, "project-specific message"),
                     counted(summary.messages, "message"), counted(summary.files, "file"));
}

ArchiveSummary export_archive(const Snapshot& snapshot, const std::filesystem::path& path,
                              Diagnostics* warnings) {
  Diagnostics unheard;
  return Archiver(snapshot, warnings != nullptr ? *warnings : unheard).write(path);
}

} // namespace expressdb::interaction
