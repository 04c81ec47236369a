#include "core/zip/zip_writer.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>
#include <zip.h>
#include <zlib.h>

#include <algorithm>
#include <deque>

namespace expressdb {
namespace {

/// Something that libzip reads or writes. No exception may pass through libzip, so the first is
/// kept in `failure`.
class ZipEndpoint {
public:
  ZipEndpoint(std::exception_ptr& failure, zip_int64_t commands, std::uint64_t size)
      : size_(size), failure_(failure), commands_(commands) {}
  ZipEndpoint(const ZipEndpoint&) = delete;
  ZipEndpoint& operator=(const ZipEndpoint&) = delete;
  virtual ~ZipEndpoint() = default;

  zip_source_t* source() {
    const auto callback = [](void* self, void* data, zip_uint64_t size, zip_source_cmd_t command) {
      return static_cast<ZipEndpoint*>(self)->answer(data, size, command);
    };
    return zip_source_function_create(callback, this, nullptr);
  }

protected:
  std::uint64_t size_;
  std::uint64_t position_ = 0;

private:
  virtual std::uint64_t transfer(char* data, zip_uint64_t size, zip_source_cmd_t command) = 0;

  zip_int64_t answer(void* data, zip_uint64_t size, zip_source_cmd_t command) try {
    switch (command) {
    case ZIP_SOURCE_SUPPORTS: return commands_;
    case ZIP_SOURCE_STAT:
      zip_stat_init(static_cast<zip_stat_t*>(data));
      static_cast<zip_stat_t*>(data)->size = size_;
      static_cast<zip_stat_t*>(data)->valid = ZIP_STAT_SIZE;
      return sizeof(zip_stat_t);
    case ZIP_SOURCE_ERROR: std::fill_n(static_cast<int*>(data), 2, 0); return 2 * sizeof(int);
    default: return static_cast<zip_int64_t>(transfer(static_cast<char*>(data), size, command));
    }
  } catch (...) {
    failure_ = failure_ ? failure_ : std::current_exception();
    return -1;
  }

  std::exception_ptr& failure_;
  zip_int64_t commands_;
};

class ZipTarget final : public ZipEndpoint {
public:
  ZipTarget(std::exception_ptr& failure, int descriptor, std::filesystem::path path)
      : ZipEndpoint(failure, ZIP_SOURCE_SUPPORTS_WRITABLE, 0), descriptor_(descriptor),
        path_(std::move(path)) {}

private:
  std::uint64_t transfer(char* data, zip_uint64_t size, zip_source_cmd_t command) override {
    switch (command) {
    case ZIP_SOURCE_WRITE:
      write_fully(descriptor_, {data, size}, path_);
      position_ += size;
      size_ = std::max(size_, position_);
      return size;
    case ZIP_SOURCE_SEEK_WRITE:
      position_ = zip_source_seek_compute_offset(position_, size_, data, size, nullptr);
      seek(descriptor_, position_, path_);
      return 0;
    case ZIP_SOURCE_TELL_WRITE: return position_;
    default: return 0;
    }
  }

  int descriptor_;
  std::filesystem::path path_;
};

class ZipContent final : public ZipEndpoint {
public:
  ZipContent(std::exception_ptr& failure, std::string_view name, std::uint64_t size,
             const std::function<ByteStream()>& open)
      : ZipEndpoint(failure, ZIP_SOURCE_SUPPORTS_READABLE, size), name_(name), open_(open) {}

private:
  std::uint64_t transfer(char* data, zip_uint64_t size, zip_source_cmd_t command) override {
    if (command == ZIP_SOURCE_READ) {
      const std::size_t count = stream_(data, size);
      position_ += count;
      if (position_ > size_ || (count == 0 && position_ != size_)) {
        throw SystemError("system",
                          fmt::format("{} changed while it was packed", printable(name_)));
      }
      return count;
    }
    position_ = 0;
    stream_ = command == ZIP_SOURCE_OPEN ? open_() : nullptr;
    return 0;
  }

  std::string_view name_;
  const std::function<ByteStream()>& open_;
  ByteStream stream_;
};

/// Packing what is packed already, as most drawings and pictures are, takes long and gains nothing.
bool starts_packed(const ByteStream& stream) {
  std::string start(std::size_t{1} << 17, '\0');
  std::size_t size = 0;
  while (size < start.size()) {
    const std::size_t count = stream(start.data() + size, start.size() - size);
    if (count == 0) {
      break;
    }
    size += count;
  }
  uLongf room = size / 10 * 9;
  std::vector<Bytef> packed(room);
  return compress2(packed.data(), &room, reinterpret_cast<const Bytef*>(start.data()), size,
                   Z_BEST_SPEED) != Z_OK;
}

} // namespace

void ZipWriter::add(const std::string& name, std::uint64_t size, std::function<ByteStream()> open) {
  if (!names_.insert(name).second) {
    throw UsageError("duplicate-name", fmt::format("{} is added twice", printable(name)),
                     {path_.string()});
  }
  members_.push_back({name, size, std::move(open)});
}

void ZipWriter::add(const std::string& name, std::string content) {
  const std::size_t size = content.size();
  add(name, size, [content = std::move(content)] { return stream_text(content); });
}

void ZipWriter::pack_into(int descriptor) const {
  std::exception_ptr failure;
  ZipTarget target(failure, descriptor, path_);
  std::deque<ZipContent> contents;
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive(
      zip_open_from_source(target.source(), ZIP_TRUNCATE, nullptr), zip_discard);
  const auto require = [&](bool has_worked) {
    if (failure) {
      std::rethrow_exception(failure);
    }
    if (!has_worked) {
      throw SystemError("system",
                        fmt::format("cannot pack the file: {}",
                                    archive ? zip_strerror(archive.get()) : "out of memory"),
                        {path_.string()});
    }
  };
  require(archive != nullptr);
  for (const Member& member : members_) {
    constexpr zip_uint32_t usual_mode = 0100644U << 16;
    constexpr std::uint64_t worth_a_look = std::uint64_t{1} << 20;
    const zip_uint64_t index = contents.size();
    const bool is_packed = member.size >= worth_a_look && starts_packed(member.open());
    ZipContent& content = contents.emplace_back(failure, member.name, member.size, member.open);
    require(
        zip_file_add(archive.get(), member.name.c_str(), content.source(), 0) >= 0 &&
        zip_set_file_compression(archive.get(), index, is_packed ? ZIP_CM_STORE : ZIP_CM_DEFLATE,
                                 static_cast<zip_uint32_t>(effort_)) == 0 &&
        zip_file_set_external_attributes(archive.get(), index, 0, ZIP_OPSYS_UNIX, usual_mode) == 0);
  }
  const bool is_closed = zip_close(archive.get()) == 0;
  if (is_closed) {
    std::ignore = archive.release();
  }
  require(is_closed);
}

void ZipWriter::commit() {
  if (members_.empty()) {
    // libzip would write nothing at all.
    constexpr std::size_t end_record_fields = 18;
    file_.write("PK\x05\x06" + std::string(end_record_fields, '\0'));
  } else {
    file_.fill([&](int descriptor) { pack_into(descriptor); });
  }
  file_.commit();
}

} // namespace expressdb
