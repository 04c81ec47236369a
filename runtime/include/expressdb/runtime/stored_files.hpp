#pragma once

#include <expressdb/core/byte_stream.hpp>
#include <expressdb/runtime/model.hpp>

// Files of any size that a database keeps beside a model. They are known by their checksum, which
// the model's instances record along with any name. They come and go with the transaction, follow
// a model that is renamed, pass to one that takes its place, and are freed when it is dropped.
namespace expressdb {

struct StoredFile {
  /// In lower-case hexadecimal.
  std::string sha256{};
  std::uint64_t size = 0;

  friend bool operator==(const StoredFile&, const StoredFile&) = default;
};

/// Stores all of the stream, in bounded memory. Equal content is kept once for a model. Like an
/// import, this ends the life of the transaction's `Record`s and `ValueView`s, and throws
/// `UsageError` within a callback of a scan.
StoredFile store_file(MutableModel model, const ByteStream& content);
/// False if the model has no such file. Whether instances still name it is the caller's concern.
bool remove_stored_file(MutableModel model, std::string_view sha256);

/// By checksum.
[[nodiscard]] std::vector<StoredFile> stored_files(Model model);
/// The checksum may have either letter case.
[[nodiscard]] std::optional<StoredFile> find_stored_file(Model model, std::string_view sha256);

/// The stream holds no resources, and throws `UsageError` after the transaction. Throws
/// `InputError` if the model has no such file.
[[nodiscard]] ByteStream open_stored_file(Model model, std::string_view sha256);
/// Writes the target whole or not at all.
void save_stored_file(Model model, std::string_view sha256, const std::filesystem::path& target);

} // namespace expressdb
