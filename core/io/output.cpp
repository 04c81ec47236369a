#include "core/io/output.hpp"

#include "core/text/text.hpp"
#include "core/zip/zip_writer.hpp"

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

// libzip pulls its input, so that passes through a temporary file.
class ZipOutput final : public Output {
public:
  explicit ZipOutput(const std::filesystem::path& path)
      : name_(unpacked_name(path).filename()), zip_(path, ZipWriter::Effort::usual) {}

  void write(std::string_view bytes) override {
    write_fully(content_.get(), bytes, temporary_file_name);
  }
  void commit() override {
    zip_.add(name_, content_.status().size, [file = content_.get()]() -> ByteStream {
      seek(file, 0, temporary_file_name);
      return [file](char* buffer, std::size_t size) {
        return read_fully(file, buffer, size, temporary_file_name);
      };
    });
    zip_.commit();
  }

private:
  std::string name_;
  ZipWriter zip_;
  FileDescriptor content_ = open_temporary_file();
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
