#pragma once

#include "xml/tree.hpp"

#include <cstdint>

// What the files of an archive do not say themselves: their order, who sent each message, and that
// none is missing. Other software writes no index, and needs none.
namespace expressdb::interaction {

inline constexpr std::string_view index_root = "expressdb_archive";

struct IndexedFile {
  /// Where it was written. A file that has been moved is known by its content or id.
  std::string name{};
  std::string sha256{};
  /// Of a message or an appendix; of a framework, the namespace of its messages.
  std::string id{};
  /// Of a framework or a project-specific message.
  std::string accepted{};
  std::size_t earlier_messages = 0;
  /// Of a message.
  std::string sender{};
  std::string receiver{};
  std::vector<IndexedFile> appendices{};
};

/// Each list is in the order of acceptance.
struct ArchiveIndex {
  std::vector<IndexedFile> frameworks{};
  std::vector<IndexedFile> project_messages{};
  std::vector<IndexedFile> messages{};
};

[[nodiscard]] std::string write_index(const ArchiveIndex& index);
[[nodiscard]] ArchiveIndex read_index(const xml::Node& root);

} // namespace expressdb::interaction
