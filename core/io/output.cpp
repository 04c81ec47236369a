#include "core/io/output.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>
#include <zip.h>
#include <zlib.h>

#include <algorithm>
#include <array>

namespace expressdb {
namespace {

enum class Packing : std::uint8_t { gzip, zip };

struct PackedExtension {
  std::string_view packed;
  std::string_view plain;
  Packing packing;
};

constexpr std::array<PackedExtension, 5> packed_extensions = {{{".gz", "", Packing::gzip},
                                                               {".stpz", ".stp", Packing::gzip},
                                                               {".stpxz", ".stpx", Packing::gzip},
                                                               {".zip", "", Packing::zip},
                                                               {".ifczip", ".ifc", Packing::zip}}};

const PackedExtension* packed_extension_of(const std::filesystem::path& path) {
  const std::string extension = to_lower(path.extension().string());
  const auto* found = std::ranges::find(packed_extensions, extension, &PackedExtension::packed);
  return found != packed_extensions.end() ? found : nullptr;
}

class PlainOutput final : public Output {
public:
  explicit PlainOutput(const std::filesystem::path& path) : file_(path) {}
  void write(std::string_view bytes) override { file_.write(bytes); }
  void commit() override { file_.commit(); }

private:
  AtomicFile file_;
};

class GzipOutput final : public Output {
public:
  explicit GzipOutput(const std::filesystem::path& path) : file_(path) {
    constexpr int gzip_window = MAX_WBITS + 16;
    if (deflateInit2(&stream_, Z_DEFAULT_COMPRESSION, Z_DEFLATED, gzip_window, MAX_MEM_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  ~GzipOutput() override { deflateEnd(&stream_); }

  void write(std::string_view bytes) override {
    while (!bytes.empty()) {
      const std::string_view piece = bytes.substr(0, 1U << 24);
      pack(piece, Z_NO_FLUSH);
      bytes.remove_prefix(piece.size());
    }
  }
  void commit() override {
    pack({}, Z_FINISH);
    file_.commit();
  }

private:
  void pack(std::string_view bytes, int flush) {
    stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
    stream_.avail_in = static_cast<uInt>(bytes.size());
    do {
      stream_.next_out = reinterpret_cast<Bytef*>(packed_.data());
      stream_.avail_out = static_cast<uInt>(packed_.size());
      deflate(&stream_, flush);
      file_.write({packed_.data(), packed_.size() - stream_.avail_out});
    } while (stream_.avail_out == 0);
  }

  AtomicFile file_;
  z_stream stream_{};
  std::array<char, 1U << 16> packed_{};
};

// libzip pulls its input and seeks in its output, so both pass through temporary files.
class ZipOutput final : public Output {
public:
  explicit ZipOutput(const std::filesystem::path& path)
      : path_(path), file_(path), content_(folder_.path() / "content") {}

  void write(std::string_view bytes) override { content_.write(bytes); }
  void commit() override {
    content_.commit();
    const std::filesystem::path archive = folder_.path() / "archive";
    pack(archive);
    const FileDescriptor packed = open_for_reading(archive);
    std::string piece(std::size_t{1} << 20, '\0');
    while (const std::size_t size = read_fully(packed.get(), piece.data(), piece.size(), archive)) {
      file_.write({piece.data(), size});
    }
    file_.commit();
  }

private:
  void pack(const std::filesystem::path& archive_path) const {
    zip_t* archive = zip_open(archive_path.c_str(), ZIP_CREATE, nullptr);
    if (archive == nullptr) {
      throw_system_error("make a temporary file", archive_path);
    }
    zip_source_t* source = zip_source_file(archive, (folder_.path() / "content").c_str(), 0, -1);
    const bool added =
        source != nullptr && zip_file_add(archive, unpacked_name(path_).filename().c_str(), source,
                                          ZIP_FL_ENC_GUESS) == 0;
    if (!added) {
      zip_source_free(source);
    }
    constexpr zip_uint32_t usual_level = 6;
    if (!added || zip_set_file_compression(archive, 0, ZIP_CM_DEFLATE, usual_level) != 0 ||
        zip_close(archive) != 0) {
      const std::string cause = zip_strerror(archive);
      zip_discard(archive);
      throw SystemError("system", fmt::format("cannot pack the file: {}", cause), {path_.string()});
    }
  }

  std::filesystem::path path_;
  AtomicFile file_;
  TemporaryFolder folder_;
  AtomicFile content_;
};

} // namespace

std::filesystem::path unpacked_name(const std::filesystem::path& path) {
  const PackedExtension* extension = packed_extension_of(path);
  return extension != nullptr ? std::filesystem::path(path).replace_extension(extension->plain)
                              : path;
}

std::unique_ptr<Output> open_output(const std::filesystem::path& path) {
  const PackedExtension* extension = packed_extension_of(path);
  if (extension == nullptr) {
    return std::make_unique<PlainOutput>(path);
  }
  if (extension->packing == Packing::gzip) {
    return std::make_unique<GzipOutput>(path);
  }
  return std::make_unique<ZipOutput>(path);
}

} // namespace expressdb
