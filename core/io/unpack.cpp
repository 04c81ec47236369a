#include "core/io/byte_source.hpp"
#include "core/text/text.hpp"

#include <fmt/core.h>
#include <zip.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <vector>

namespace expressdb {
namespace {

[[noreturn]] void throw_bad_archive(std::string message, const std::string& name) {
  throw InputError("bad-archive", std::move(message), {name});
}

// Real models pack to between a third and a thirtieth of their size.
void check_expansion(std::uint64_t packed, std::uint64_t unpacked, const std::string& name) {
  constexpr std::uint64_t always_allowed = std::uint64_t{64} << 20;
  constexpr std::uint64_t max_ratio = 250;
  if (unpacked > always_allowed && unpacked / max_ratio > packed) {
    throw InputError("limit-exceeded",
                     fmt::format("the file unpacks to more than {} times its size; if you trust "
                                 "it, unpack it first",
                                 max_ratio),
                     {name});
  }
}

class GzipSource final : public ByteSource {
public:
  GzipSource(ByteSourcePtr packed, std::string name)
      : packed_(std::move(packed)), name_(std::move(name)) {
    constexpr int gzip_window = MAX_WBITS + 16;
    if (inflateInit2(&stream_, gzip_window) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  ~GzipSource() override { inflateEnd(&stream_); }

  [[nodiscard]] std::optional<double> fraction_read() const override {
    return packed_->fraction_read();
  }

private:
  std::size_t produce(char* buffer, std::size_t size) override {
    const auto room = static_cast<uInt>(std::min<std::size_t>(size, 1U << 24));
    stream_.next_out = reinterpret_cast<Bytef*>(buffer);
    stream_.avail_out = room;
    while (stream_.avail_out == room && refill()) {
      inflate_some();
    }
    unpacked_size_ += room - stream_.avail_out;
    check_expansion(packed_size_, unpacked_size_, name_);
    return room - stream_.avail_out;
  }

  bool refill() {
    if (stream_.avail_in == 0) {
      stream_.next_in = reinterpret_cast<Bytef*>(held_.data());
      stream_.avail_in = static_cast<uInt>(packed_->read(held_.data(), held_.size()));
      packed_size_ += stream_.avail_in;
    }
    return stream_.avail_in != 0 || in_member_;
  }

  void inflate_some() {
    if (!in_member_ && *stream_.next_in == 0) { // padding, as tape and tar tools leave it
      ++stream_.next_in;
      --stream_.avail_in;
      return;
    }
    const int status = inflate(&stream_, Z_NO_FLUSH);
    in_member_ = status != Z_STREAM_END;
    if (status == Z_STREAM_END) {
      inflateReset(&stream_);
    } else if (status == Z_BUF_ERROR) {
      throw_bad_archive("the gzip file is cut short", name_);
    } else if (status != Z_OK) {
      throw_bad_archive(fmt::format("the gzip file is damaged: {}",
                                    stream_.msg != nullptr ? stream_.msg : zError(status)),
                        name_);
    }
  }

  ByteSourcePtr packed_;
  std::string name_;
  z_stream stream_{};
  std::array<char, 1U << 16> held_{};
  bool in_member_ = false;
  std::uint64_t packed_size_ = 0;
  std::uint64_t unpacked_size_ = 0;
};

/// How surely a member of a zip file is the model, from least to most.
enum class Candidacy : std::uint8_t { none, any_xml, model };

Candidacy candidacy_by_name(const std::string& member) {
  constexpr std::array<std::string_view, 8> extensions = {".ifc", ".ifcxml", ".stp",  ".step",
                                                          ".p21", ".spf",    ".stpx", ".p28"};
  const std::string extension = to_lower(std::filesystem::path(member).extension().string());
  return std::ranges::count(extensions, extension) != 0 ? Candidacy::model
         : extension == ".xml"                          ? Candidacy::any_xml
                                                        : Candidacy::none;
}

/// A folder, or what macOS adds to each file.
bool is_no_content(const std::string& member) {
  return member.ends_with('/') || member.starts_with("__MACOSX/") || member.starts_with("._") ||
         member.find("/._") != std::string::npos;
}

class ZipSource final : public ByteSource {
public:
  ZipSource(const FileDescriptor& file, std::string name) : name_(std::move(name)) {
    packed_size_ = file.status().size;
    int code = 0;
    FileDescriptor copy = file.duplicate();
    archive_.reset(zip_fdopen(copy.get(), 0, &code));
    if (!archive_) {
      throw_bad_archive("the zip file is damaged or cut short", name_);
    }
    copy.disown();
    const zip_uint64_t index = choose_member();
    zip_stat_t member{};
    zip_stat_index(archive_.get(), index, 0, &member);
    size_ = member.size;
    member_.reset(zip_fopen_index(archive_.get(), index, 0));
    if (!member_) {
      throw_bad_archive(fmt::format("cannot unpack: {}", zip_strerror(archive_.get())), name_);
    }
  }

  [[nodiscard]] std::optional<double> fraction_read() const override {
    return static_cast<double>(done_) / static_cast<double>(std::max({size_, done_, 1UL}));
  }

private:
  struct ZipMember {
    zip_uint64_t index;
    std::string name;
    Candidacy candidacy;
  };

  /// Whether an XML file has one of the roots that ISO 10303-28 and ifcXML give a model.
  [[nodiscard]] bool has_model_root(zip_uint64_t index) const {
    const decltype(member_) file(zip_fopen_index(archive_.get(), index, 0), zip_fclose);
    std::string start(4096, '\0');
    start.resize(file ? std::max<zip_int64_t>(zip_fread(file.get(), start.data(), start.size()), 0)
                      : 0);
    std::erase(start, '\0'); // of a wide encoding
    constexpr std::array<std::string_view, 3> roots{"ifcXML", "iso_10303_28", "uos"};
    return std::ranges::any_of(roots, [&](std::string_view root) {
      const std::size_t at = start.find(root);
      return at != std::string::npos && at != 0 && (start[at - 1] == '<' || start[at - 1] == ':');
    });
  }

  static std::string names_of(std::span<const ZipMember> members) {
    std::vector<std::string> names;
    for (const ZipMember& member : members) {
      names.push_back(printable(member.name));
    }
    return abbreviated(join(names, ", "), 200);
  }

  zip_uint64_t choose_member() {
    std::vector<ZipMember> members;
    const auto count = static_cast<zip_uint64_t>(zip_get_num_entries(archive_.get(), 0));
    for (zip_uint64_t index = 0; index < count; ++index) {
      const char* written = zip_get_name(archive_.get(), index, 0);
      const std::string member = written != nullptr ? written : "/";
      if (member == "ISO-10303.p21") { // the root that ISO 10303-21 prescribes
        return index;
      }
      if (!is_no_content(member)) {
        const Candidacy named = candidacy_by_name(member);
        const bool is_model = named == Candidacy::any_xml && has_model_root(index);
        members.push_back({index, member, is_model ? Candidacy::model : named});
      }
    }
    if (members.size() != 1) {
      std::erase_if(members, [](const auto& each) { return each.candidacy == Candidacy::none; });
    }
    if (members.empty()) {
      throw_bad_archive("the zip file holds no Part 21 or XML file", name_);
    }
    std::ranges::stable_sort(members, std::greater(), &ZipMember::candidacy);
    if (members.size() > 1 && members[1].candidacy == members[0].candidacy) {
      throw_bad_archive(fmt::format("the zip file holds several data files ({}); unpack the one "
                                    "you mean",
                                    names_of(members)),
                        name_);
    }
    if (members.size() > 1) {
      warnings.add({Severity::warning,
                    "archive-extras",
                    fmt::format("{} is read as the zip file's one model, and not {}",
                                names_of(std::span(members).first(1)),
                                names_of(std::span(members).subspan(1))),
                    {name_}});
    }
    return members.front().index;
  }

  std::size_t produce(char* buffer, std::size_t size) override {
    const zip_int64_t count = zip_fread(member_.get(), buffer, size);
    if (count < 0) {
      throw_bad_archive(
          fmt::format("the zip file is damaged: {}", zip_file_strerror(member_.get())), name_);
    }
    done_ += static_cast<std::uint64_t>(count);
    check_expansion(packed_size_, done_, name_);
    return static_cast<std::size_t>(count);
  }

  std::string name_;
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive_{nullptr, zip_discard};
  std::unique_ptr<zip_file_t, decltype(&zip_fclose)> member_{nullptr, zip_fclose};
  std::uint64_t packed_size_ = 0;
  std::uint64_t size_ = 0;
  std::uint64_t done_ = 0;
};

} // namespace

ByteSourcePtr gunzip(ByteSourcePtr packed, std::string name) {
  return std::make_unique<GzipSource>(std::move(packed), std::move(name));
}

ByteSourcePtr unzip(const FileDescriptor& archive, std::string name) {
  return std::make_unique<ZipSource>(archive, std::move(name));
}

} // namespace expressdb
