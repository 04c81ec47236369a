#include "core/io/output.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>
#include <zip.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <ostream>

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

class StreamOutput final : public Output {
public:
  explicit StreamOutput(std::ostream& stream) : stream_(stream) {}
  void write(std::string_view bytes) override {
    require_good(stream_.write(bytes.data(), std::ssize(bytes)));
  }
  void commit() override { require_good(stream_.flush()); }

private:
  static void require_good(const std::ostream& stream) {
    if (!stream) {
      throw SystemError("system", "cannot write to the stream");
    }
  }

  std::ostream& stream_;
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

/// A temporary file with no name, as libzip reads or writes it.
struct ZipScratch {
  FileDescriptor file = open_temporary_file();
  bool is_archive = false;
  std::uint64_t position = 0;
  std::exception_ptr failure{};

  zip_int64_t serve(void* data, zip_uint64_t size, zip_source_cmd_t command) {
    const auto result = [](std::uint64_t number) { return static_cast<zip_int64_t>(number); };
    switch (command) {
    case ZIP_SOURCE_SUPPORTS:
      return is_archive ? ZIP_SOURCE_SUPPORTS_WRITABLE : ZIP_SOURCE_SUPPORTS_READABLE;
    case ZIP_SOURCE_STAT:
      zip_stat_init(static_cast<zip_stat_t*>(data));
      static_cast<zip_stat_t*>(data)->size = file.status().size;
      static_cast<zip_stat_t*>(data)->valid = ZIP_STAT_SIZE;
      return sizeof(zip_stat_t);
    case ZIP_SOURCE_OPEN: seek(file.get(), 0, temporary_file_name); return 0;
    case ZIP_SOURCE_READ:
      return result(read_fully(file.get(), static_cast<char*>(data), size, temporary_file_name));
    case ZIP_SOURCE_WRITE:
      write_fully(file.get(), {static_cast<char*>(data), size}, temporary_file_name);
      position += size;
      return result(size);
    case ZIP_SOURCE_SEEK_WRITE:
      position = zip_source_seek_compute_offset(position, file.status().size, data, size, nullptr);
      seek(file.get(), position, temporary_file_name);
      return 0;
    case ZIP_SOURCE_TELL_WRITE: return result(position);
    case ZIP_SOURCE_ERROR: std::fill_n(static_cast<int*>(data), 2, 0); return 2 * sizeof(int);
    default: return 0;
    }
  }

  zip_source_t* source() {
    const auto callback = [](void* self, void* data, zip_uint64_t size,
                             zip_source_cmd_t command) -> zip_int64_t {
      try {
        return static_cast<ZipScratch*>(self)->serve(data, size, command);
      } catch (...) {
        static_cast<ZipScratch*>(self)->failure = std::current_exception();
        return -1;
      }
    };
    return zip_source_function_create(callback, this, nullptr);
  }
};

// libzip pulls its input and seeks in its output, so both pass through temporary files.
class ZipOutput final : public Output {
public:
  explicit ZipOutput(const std::filesystem::path& path) : path_(path), file_(path) {}

  void write(std::string_view bytes) override {
    write_fully(content_.file.get(), bytes, temporary_file_name);
  }
  void commit() override {
    ZipScratch packed{.is_archive = true};
    zip_t* const archive = zip_open_from_source(packed.source(), ZIP_TRUNCATE, nullptr);
    constexpr zip_uint32_t usual_level = 6;
    constexpr zip_uint32_t usual_mode = 0100644U << 16;
    if (archive == nullptr ||
        zip_file_add(archive, unpacked_name(path_).filename().c_str(), content_.source(),
                     ZIP_FL_ENC_GUESS) != 0 ||
        zip_set_file_compression(archive, 0, ZIP_CM_DEFLATE, usual_level) != 0 ||
        zip_file_set_external_attributes(archive, 0, 0, ZIP_OPSYS_UNIX, usual_mode) != 0 ||
        zip_close(archive) != 0) {
      const std::string cause = archive != nullptr ? zip_strerror(archive) : "out of memory";
      zip_discard(archive);
      if (packed.failure || content_.failure) {
        std::rethrow_exception(packed.failure ? packed.failure : content_.failure);
      }
      throw SystemError("system", fmt::format("cannot pack the file: {}", cause), {path_.string()});
    }
    read_in_pieces(packed.file.get(), [&](std::string_view piece) { file_.write(piece); });
    file_.commit();
  }

private:
  std::filesystem::path path_;
  AtomicFile file_;
  ZipScratch content_;
};

} // namespace

std::filesystem::path unpacked_name(const std::filesystem::path& path) {
  const PackedExtension* extension = packed_extension_of(path);
  return extension != nullptr ? std::filesystem::path(path).replace_extension(extension->plain)
                              : path;
}

std::unique_ptr<Output> open_output(std::ostream& stream) {
  return std::make_unique<StreamOutput>(stream);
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
