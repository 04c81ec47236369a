#pragma once

#include "standards/iso29481_2/archive/index.hpp"
#include "standards/iso29481_2/archive/moment.hpp"
#include "standards/iso29481_2/archive/package.hpp"

#include <map>

// What the files of an archive are, going by their content.
namespace expressdb::interaction {

/// A framework, a project-specific message or a message.
struct ArchivedDocument {
  const PackedFile* file = nullptr;
  /// Null if the archive has no index, or that does not list it.
  const IndexedFile* listed = nullptr;
  /// When a message was sent; otherwise by the name of the folder.
  std::optional<Moment> time{};
  std::string root_namespace{};
  /// Of a message. `origin` is its initiatingTransactionMessageID.
  std::string id{};
  std::string transaction{};
  std::string origin{};
  /// By the id of the appendix.
  std::map<std::string, const PackedFile*> appendix_files{};
};

class Survey {
public:
  Survey(const std::filesystem::path& archive, std::string encoding);
  Survey(const Survey&) = delete;
  Survey& operator=(const Survey&) = delete;

  /// For diagnostics.
  [[nodiscard]] std::string place_of(const PackedFile& file) const;
  [[nodiscard]] xml::Node tree_of(const PackedFile& file) const;

  /// In the order of the index, then of time and then of names.
  std::vector<ArchivedDocument> frameworks;
  std::vector<ArchivedDocument> project_messages;
  std::vector<ArchivedDocument> messages;
  std::vector<const PackedFile*> express_files;
  /// Those that are none of the above, and belong to no message.
  std::vector<const PackedFile*> others;
  /// What cannot be read, and what the index lists but is missing or changed.
  std::vector<Diagnostic> problems;

private:
  friend class Surveyor;

  std::string archive_;
  std::string encoding_;
  std::vector<PackedFile> files_;
  ArchiveIndex index_;
};

} // namespace expressdb::interaction
