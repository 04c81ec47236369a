#include "core/io/byte_source.hpp"
#include "core/text/text.hpp"
#include "core/zip/zip_reader.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <vector>

namespace expressdb {
namespace {

[[noreturn]] void throw_bad_archive(std::string message, const std::string& name) {
  throw InputError("bad-archive", std::move(message), {name});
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

class ZipSource final : public ByteSource {
public:
  ZipSource(const FileDescriptor& file, std::string name)
      : name_(std::move(name)), archive_(file, name_) {
    const ZipMember& member = choose_member();
    size_ = member.size;
    member_ = archive_.open(member);
  }

  [[nodiscard]] std::optional<double> fraction_read() const override {
    return static_cast<double>(done_) / static_cast<double>(std::max({size_, done_, 1UL}));
  }

private:
  struct Candidate {
    const ZipMember* member;
    Candidacy candidacy;
  };

  /// Whether an XML file has one of the roots that ISO 10303-28 and ifcXML give a model.
  [[nodiscard]] bool has_model_root(const ZipMember& member) const {
    std::string start(4096, '\0');
    start.resize(archive_.open(member)(start.data(), start.size()));
    std::erase(start, '\0'); // of a wide encoding
    constexpr std::array<std::string_view, 3> roots{"ifcXML", "iso_10303_28", "uos"};
    return std::ranges::any_of(roots, [&](std::string_view root) {
      const std::size_t at = start.find(root);
      return at != std::string::npos && at != 0 && (start[at - 1] == '<' || start[at - 1] == ':');
    });
  }

  static std::string names_of(std::span<const Candidate> members) {
    std::vector<std::string> names;
    for (const Candidate& each : members) {
      names.push_back(printable(each.member->name));
    }
    return abbreviated(join(names, ", "), 200);
  }

  const ZipMember& choose_member() {
    std::vector<Candidate> members;
    for (const ZipMember& member : archive_.members()) {
      if (member.name == "ISO-10303.p21") { // the root that ISO 10303-21 prescribes
        return member;
      }
      const Candidacy named = candidacy_by_name(member.name);
      const bool is_model = named == Candidacy::any_xml && has_model_root(member);
      members.push_back({&member, is_model ? Candidacy::model : named});
    }
    if (members.size() != 1) {
      std::erase_if(members, [](const auto& each) { return each.candidacy == Candidacy::none; });
    }
    if (members.empty()) {
      throw_bad_archive("the zip file holds no Part 21 or XML file", name_);
    }
    std::ranges::stable_sort(members, std::greater(), &Candidate::candidacy);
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
    return *members.front().member;
  }

  std::size_t produce(char* buffer, std::size_t size) override {
    const std::size_t count = member_(buffer, size);
    done_ += count;
    return count;
  }

  std::string name_;
  ZipReader archive_;
  ByteStream member_;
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
