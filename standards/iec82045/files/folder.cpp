// Which version each file of a folder belongs to.
#include "core/io/sha256.hpp"
#include "core/text/text.hpp"
#include "standards/iec82045/files/contents.hpp"

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

/// What operating systems and office programs leave in a folder.
bool is_litter(const std::string& name) {
  return name.starts_with('.') || name.starts_with("~$") || name == "__MACOSX" ||
         equal_ignoring_case(name, "Thumbs.db") || equal_ignoring_case(name, "desktop.ini");
}

/// Relative to the folder, sorted.
std::vector<std::string> files_within(const std::filesystem::path& folder) try {
  std::vector<std::string> names;
  for (std::filesystem::recursive_directory_iterator entry(folder), end; entry != end; ++entry) {
    if (is_litter(entry->path().filename())) {
      entry.disable_recursion_pending();
    } else if (std::error_code broken_link; entry->is_regular_file(broken_link)) {
      names.push_back(entry->path().lexically_relative(folder));
    }
  }
  std::ranges::sort(names);
  return names;
} catch (const std::filesystem::filesystem_error& error) {
  throw SystemError("system", "cannot read the folder: " + error.code().message(),
                    {(error.path1().empty() ? folder : error.path1()).string()});
}

std::string comparable(std::string_view path) {
  std::string name = folded(path);
  std::ranges::replace(name, '\\', '/');
  return name;
}

/// A version, and its file if that is registered.
struct Claim {
  DocumentVersion version;
  std::optional<DigitalFile> file{};
};

struct FolderFile {
  std::string name;
  std::vector<Claim> claims{};
  bool is_ambiguous = false;
};

constexpr std::string_view name_separators = " _-.,()[]";

/// The versions that the rest of a file's name stands for, after the document's id.
std::vector<DocumentVersion> versions_after(Document document, std::string_view rest) {
  std::vector<DocumentVersion> versions = versions_of(document);
  const auto skip_separators = [](std::string_view text) {
    return text.substr(std::min(text.find_first_not_of(name_separators), text.size()));
  };
  rest = skip_separators(rest);
  if (rest.empty()) {
    return versions;
  }
  const auto names = [&](const std::string& id, std::initializer_list<std::string_view> words) {
    const std::string own = folded(id);
    return !own.empty() && std::ranges::any_of(words, [&](std::string_view word) {
      const std::string_view after =
          rest.starts_with(word) ? skip_separators(rest.substr(word.size())) : "";
      const std::string_view tail = after.substr(std::min(own.size(), after.size()));
      // Version 1 is not 1.2.
      const bool goes_on = tail.size() > 1 && tail[0] == '.' && is_digit(tail[1]);
      return after.starts_with(own) && !goes_on &&
             (tail.empty() || name_separators.find(tail[0]) != std::string_view::npos);
    });
  };
  std::erase_if(versions, [&](DocumentVersion version) {
    const auto revision = version.revision();
    return !names(name_of(version), {"", "v", "ver", "version"}) &&
           !(revision && names(revision->revision_index(), {"", "r", "rev", "revision"}));
  });
  return versions;
}

class FolderMatch {
public:
  FolderMatch(Model model, const std::filesystem::path& folder) : folder_(folder) {
    for (std::string& name : files_within(folder)) {
      if (!is_database_or_lock(folder / name)) {
        by_path_.emplace(comparable(name), files_.size());
        by_base_name_.emplace(comparable(base_name(name)), files_.size());
        files_.push_back({std::move(name)});
      }
    }
    for (const Document document : model.all<Document>()) {
      documents_.push_back(document);
      claim_registered(document);
      for (const DocumentId id : ids_of(document)) {
        const Identity identity = identity_of(id);
        by_id_.emplace(plain(identity.id + (identity.part.empty() ? "" : '/' + identity.part)),
                       document);
      }
    }
    for (FolderFile& file : files_) {
      if (file.claims.empty() && !file.is_ambiguous) {
        claim_by_name(file);
      }
    }
  }

  /// Calls `store` for what is unattached or changed, with its report.
  std::vector<FileReport>
  report(const std::function<void(const Claim&, const std::string&, FileReport&)>& store) {
    std::vector<FileReport> reports;
    for (const FolderFile& file : files_) {
      if (file.claims.empty() || file.is_ambiguous) {
        reports.push_back({file.is_ambiguous ? FileState::ambiguous : FileState::unregistered,
                           printable(file.name)});
        continue;
      }
      for (auto& [claim, report] : compare(file)) {
        if (report.state != FileState::stored) {
          store(claim, file.name, report);
        }
        served_.insert(claim.version.id());
        reports.push_back(std::move(report));
      }
    }
    std::ranges::move(absent_, std::back_inserter(reports));
    for (const Document document : documents_) {
      const std::vector<DocumentVersion> versions = versions_of(document);
      if (!versions.empty() && !served_.contains(versions.back().id()) &&
          digital_files_of(versions.back()).empty()) {
        reports.push_back({FileState::missing, "", versions.back()});
      }
    }
    return reports;
  }

private:
  /// A file's name cannot have all that an id can.
  static std::string plain(std::string_view name) {
    std::string text = folded(name);
    std::ranges::replace_if(
        text, [](char c) { return std::string_view("/\\:_ ").find(c) != std::string_view::npos; },
        '-');
    return text;
  }

  void claim_registered(Document document) {
    for (const DocumentVersion version : versions_of(document)) {
      for (const DigitalFile file : digital_files_of(version)) {
        const std::string name = file_name_of(file);
        auto found = by_path_.equal_range(comparable(name));
        if (found.first == found.second) {
          found = by_base_name_.equal_range(comparable(base_name(name)));
        }
        std::vector<std::size_t> positions;
        std::transform(found.first, found.second, std::back_inserter(positions),
                       [](const auto& entry) { return entry.second; });
        if (const auto exact =
                std::ranges::find(positions, name, [&](std::size_t at) { return files_[at].name; });
            exact != positions.end()) {
          positions = {*exact};
        }
        for (const std::size_t position : positions) {
          files_[position].claims.push_back({version, file});
          files_[position].is_ambiguous |= positions.size() > 1;
        }
        if (positions.empty()) {
          absent_.push_back(report_on(version, file));
          absent_.back().state = FileState::missing;
        }
      }
    }
  }

  /// The longest id with which the name begins decides.
  void claim_by_name(FolderFile& file) const {
    const std::string stem = folded(std::filesystem::path(file.name).stem().string());
    for (std::size_t end = stem.size(); end != std::string::npos && end != 0;
         end = stem.find_last_of(name_separators, end - 1)) {
      const auto [first, last] = by_id_.equal_range(plain(stem.substr(0, end)));
      for (auto entry = first; entry != last; ++entry) {
        for (const DocumentVersion version : versions_after(entry->second, stem.substr(end))) {
          if (file.claims.empty() || file.claims.back().version != version) {
            file.claims.push_back({version});
          }
        }
      }
      if (first != last) {
        break;
      }
    }
    const auto [first, last] = by_base_name_.equal_range(comparable(base_name(file.name)));
    file.is_ambiguous =
        file.claims.size() > 1 || (!file.claims.empty() && std::next(first) != last);
  }

  /// Where versions of a document share a file's name, the file is that of those that have its
  /// content, or else of the newest.
  std::vector<std::pair<Claim, FileReport>> compare(const FolderFile& file) {
    std::string checksum;
    std::vector<std::pair<Claim, FileReport>> results;
    std::map<InstanceId, InstanceId> newest;
    for (const Claim& claim : file.claims) {
      newest[claim.version.version_of().id()] = claim.version.id();
    }
    for (const Claim& claim : file.claims) {
      FileReport report = claim.file ? report_on(claim.version, *claim.file)
                                     : FileReport{FileState::missing, "", claim.version};
      if (checksum.empty() && !report.sha256.empty()) {
        checksum = sha256_of(stream_file(folder_ / file.name));
      }
      const bool is_same = !report.sha256.empty() && report.sha256 == checksum;
      InstanceId& taker = newest[claim.version.version_of().id()];
      if (!is_same && taker != claim.version.id()) {
        if (report.state == FileState::missing) {
          absent_.push_back(std::move(report));
        }
        continue;
      }
      taker = 0;
      report.name = printable(file.name);
      if (!is_same || report.state == FileState::missing) {
        report.state =
            is_same || report.sha256.empty() ? FileState::unattached : FileState::changed;
      }
      results.emplace_back(claim, std::move(report));
    }
    return results;
  }

  std::filesystem::path folder_;
  std::vector<FolderFile> files_;
  std::multimap<std::string, std::size_t> by_path_;
  std::multimap<std::string, std::size_t> by_base_name_;
  std::vector<Document> documents_;
  std::multimap<std::string, Document> by_id_;
  std::vector<FileReport> absent_;
  std::set<InstanceId> served_;
};

} // namespace

std::vector<FileReport> compare_folder(Model model, const std::filesystem::path& folder) {
  return FolderMatch(model, folder).report([](const Claim&, const std::string&, FileReport&) {});
}

std::vector<FileReport> attach_folder(MutableModel model, const std::filesystem::path& folder,
                                      Changed changed, const Act& act) {
  ContentRecorder recorder(model, act);
  const auto store = [&](const Claim& claim, const std::string& name, FileReport& report) {
    if (report.state == FileState::changed && changed == Changed::keep) {
      return;
    }
    const StoredFile content = store_file(model, stream_file(folder / name));
    recorder.record(claim.version,
                    claim.file ? *claim.file : recorder.add_file(claim.version, base_name(name)),
                    content);
    report = {FileState::attached, report.name, claim.version, content.sha256, content.size};
  };
  std::vector<FileReport> reports = FolderMatch(model, folder).report(store);
  recorder.finish();
  return reports;
}

} // namespace expressdb::documents
