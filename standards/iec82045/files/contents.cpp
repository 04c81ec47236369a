#include "standards/iec82045/files/contents.hpp"

#include "core/io/sha256.hpp"
#include "core/system/output_guard.hpp"
#include "core/text/text.hpp"
#include "core/zip/file_names.hpp"
#include "standards/iec82045/acts.hpp"
#include "standards/iec82045/erasure.hpp"

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

using Placement = DocumentRepresentationCarrierRelationship;

constexpr std::string_view checksum_mark = "sha256:";

std::string checksum_at(Placement placement) {
  const std::string address = placement.address_of_document_representation_on_carrier();
  return address.starts_with(checksum_mark) ? to_lower(address.substr(checksum_mark.size())) : "";
}

std::optional<DigitalFile> file_called(DocumentVersion version, std::string_view name) {
  const std::vector<DigitalFile> files = digital_files_of(version);
  auto found = std::ranges::find(files, name, file_name_of);
  if (found == files.end()) {
    found = std::ranges::find_if(files, [&](DigitalFile file) {
      return folded(base_name(file_name_of(file))) == folded(name);
    });
  }
  return found != files.end() ? std::optional(*found) : std::nullopt;
}

} // namespace

std::vector<DigitalFile> digital_files_of(DocumentVersion version) {
  std::vector<DigitalFile> files;
  for (const StoredDocumentRepresentation representation : version.available_as()) {
    if (const auto file = representation.as<DigitalFile>()) {
      files.push_back(*file);
    }
  }
  return files;
}

std::string file_name_of(DigitalFile file) {
  const std::string name = file.file_name().value_or("");
  return name.empty() ? file.id_() : name;
}

std::string_view base_name(std::string_view path) {
  return path.substr(path.find_last_of("/\\") + 1);
}

bool is_database_or_lock(const std::filesystem::path& path) {
  // By its name, as closing a descriptor of the lock file would give up the locks of this process.
  constexpr std::string_view lock_ending = "-lock";
  std::string name = link_target(path);
  name.resize(name.size() - (name.ends_with(lock_ending) ? lock_ending.size() : 0));
  return starts_as_database(open_if_regular(name));
}

std::string checksum_of(DigitalFile file) {
  for (const Placement placement : referring<Placement>(file)) {
    if (std::string checksum = checksum_at(placement); !checksum.empty()) {
      return checksum;
    }
  }
  return {};
}

FileReport report_on(DocumentVersion version, DigitalFile file) {
  FileReport report{FileState::missing, file_name_of(file), version, checksum_of(file)};
  if (const auto content = find_stored_file(version.model(), report.sha256)) {
    report.state = FileState::stored;
    report.size = content->size;
  }
  return report;
}

void free_unused_contents(MutableModel model, std::set<std::string> checksums) {
  checksums.erase("");
  if (checksums.empty()) {
    return;
  }
  for (const Placement placement : model.all<Placement>()) {
    checksums.erase(checksum_at(placement));
  }
  for (const std::string& checksum : checksums) {
    remove_stored_file(model, checksum);
  }
}

DigitalFile ContentRecorder::add_file(DocumentVersion version, std::string_view name) {
  const std::vector<DigitalFile> others = digital_files_of(version);
  std::string id = as_token(name);
  while (
      std::ranges::any_of(others, [&](DigitalFile other) { return as_token(other.id_()) == id; })) {
    id += '_';
  }
  const auto file = resources_.create<DigitalFile>();
  file.set_id(id);
  file.set_file_name(printable(name));
  file.set_type_of_data("");
  file.set_stored_at(resources_.date(""));
  for_writing(resources_.model, version).append("available_as", file);
  return file;
}

void ContentRecorder::record(DocumentVersion version, DigitalFile file, const StoredFile& content) {
  const std::string day = day_for(version, act_);
  const Mutable<DigitalFile> changed = for_writing(resources_.model, file);
  const std::string before = checksum_of(file);
  auto placements = referring<Placement>(changed);
  std::erase_if(placements, [](Placement placement) { return checksum_at(placement).empty(); });
  if (placements.empty()) {
    const auto placement = placements.emplace_back(resources_.create<Placement>());
    placement.set_document_representation(file);
    placement.set_on_carrier(
        resources_.carrier(Node{"Carrier"}
                               .set("CarrierId", database_carrier)
                               .add(Node{"Medium"}.set("MediumType", "database"))));
  }
  placements.front().set_address_of_document_representation_on_carrier(std::string(checksum_mark) +
                                                                       content.sha256);
  resources_.set_date(changed, "stored_at", day);
  const bool replaces = !before.empty() && before != content.sha256;
  if (replaces) {
    replaced_.insert(before);
  }
  resources_.log(version, resources_.role(act_.by, RoleType::custodian), day,
                 fmt::format("File {} {}", file_name_of(file),
                             replaces ? "replaced; its checksum was " + before : "attached"));
}

std::string_view to_string(FileState state) {
  constexpr std::array<std::string_view, 7> names{
      "stored", "attached", "unattached", "changed", "missing", "unregistered", "ambiguous"};
  return names.at(static_cast<std::size_t>(state));
}

std::vector<FileReport> files_of(DocumentVersion version) {
  std::vector<FileReport> reports;
  for (const DigitalFile file : digital_files_of(version)) {
    reports.push_back(report_on(version, file));
  }
  return reports;
}

FileReport attach_file(Mutable<DocumentVersion> version, const std::filesystem::path& file,
                       Changed changed, const Act& act) {
  if (is_database_or_lock(file)) {
    throw UsageError("usage", "a database cannot be attached", {file.string()});
  }
  const MutableModel model = version.model();
  const std::string name = printable(file.filename().string());
  const std::optional<DigitalFile> known = file_called(version, name);
  const FileReport before = known ? report_on(version, *known) : FileReport{FileState::missing};
  const StoredFile content = store_file(model, stream_file(file));
  if (before.state == FileState::stored && before.sha256 == content.sha256) {
    return report_on(version, *known);
  }
  if (!before.sha256.empty() && before.sha256 != content.sha256 && changed == Changed::keep) {
    free_unused_contents(model, {content.sha256});
    return {FileState::changed, name, version, before.sha256, before.size};
  }
  ContentRecorder recorder(model, act);
  recorder.record(version, known ? *known : recorder.add_file(version, name), content);
  recorder.finish();
  return {FileState::attached, name, version, content.sha256, content.size};
}

void remove_file(Mutable<DocumentVersion> version, std::string_view name, std::string_view reason,
                 const Act& act) {
  require_plain_text(reason);
  const std::optional<DigitalFile> file = file_called(version, name);
  if (!file) {
    refuse_change(fmt::format("{} has no file {}", label_of(version), name));
  }
  log_act(
      version, act,
      fmt::format("File {} removed{}{}", file_name_of(*file), reason.empty() ? "" : ": ", reason));
  take_from(version, for_writing(version.model(), *file));
}

std::vector<FileReport> save_files(const std::vector<DocumentVersion>& versions,
                                   const std::filesystem::path& folder, Changed changed) {
  std::vector<FileReport> reports;
  FileNames names;
  for (const DocumentVersion version : versions) {
    for (FileReport& report : files_of(version)) {
      if (report.state == FileState::stored) {
        report.name = names.take(report.name);
      }
      reports.push_back(std::move(report));
    }
  }
  std::vector<const FileReport*> unwritten;
  for (const FileReport& report : reports) {
    if (report.state != FileState::stored) {
      continue;
    }
    const std::filesystem::path target = folder / report.name;
    std::error_code absent;
    const std::filesystem::file_status found = std::filesystem::symlink_status(target, absent);
    // A link could lead out of the folder.
    if (std::filesystem::exists(found) && !std::filesystem::is_regular_file(found)) {
      throw UsageError("file-exists", "a link or a folder has this name", {target.string()});
    }
    if (!std::filesystem::exists(found) || changed == Changed::replace) {
      unwritten.push_back(&report);
    } else if (sha256_of(stream_file(target)) != report.sha256) {
      throw UsageError("file-exists", "another file has this name; --replace takes its place",
                       {target.string()});
    }
  }
  make_folder(folder);
  for (const FileReport* report : unwritten) {
    save_stored_file(report->version->model(), report->sha256, folder / report->name);
  }
  return reports;
}

} // namespace expressdb::documents
