#include "standards/iec82045/transmittal/package_reader.hpp"

#include "core/text/text.hpp"
#include "standards/iec82045/files/contents.hpp"
#include "standards/iec82045/reading/files.hpp"
#include "standards/iec82045/transmittal/package.hpp"
#include "standards/iec82045/xml/path.hpp"

#include <fmt/core.h>
#include <nettle/base64.h>

namespace expressdb::documents {
namespace {

/// What a DocumentFile holds, as a stretch of a temporary file.
struct Embedded {
  std::uint64_t start = 0;
  std::uint64_t size = 0;
  bool is_base64 = true;
  /// The beginning, which is all of a file's name.
  std::string text{};
};

/// Builds the tree, but keeps the content of files out of memory.
class PackageParser final : public xml::Handler {
public:
  void start(const xml::StartTag& tag) override {
    tree.start(tag);
    if (++depth_ == 2 && equal_ignoring_case(tag.name, "DocumentFile")) {
      files.push_back({written_});
      base64_decode_init(&decoder_);
      is_in_file_ = true;
    }
  }

  void text(std::string_view piece) override {
    if (!is_in_file_) {
      tree.text(piece);
      return;
    }
    constexpr std::size_t longest_name = 4096;
    Embedded& file = files.back();
    file.text += piece.substr(0, longest_name - file.text.size());
    const std::size_t before = decoded_.size();
    std::size_t count = 0;
    decoded_.resize(before + BASE64_DECODE_LENGTH(piece.size()));
    file.is_base64 = file.is_base64 &&
                     base64_decode_update(&decoder_, &count,
                                          reinterpret_cast<std::uint8_t*>(decoded_.data() + before),
                                          piece.size(), piece.data()) != 0;
    decoded_.resize(before + count);
    file.size += count;
    written_ += count;
    if (decoded_.size() >= std::size_t{1} << 20) {
      flush();
    }
  }

  void end() override {
    tree.end();
    if (--depth_ == 1 && std::exchange(is_in_file_, false)) {
      files.back().is_base64 &= base64_decode_final(&decoder_) != 0;
      flush();
    }
  }

  [[nodiscard]] std::function<ByteStream()> opener(const Embedded& file) const {
    return [contents = contents_, start = file.start, size = file.size]() -> ByteStream {
      return [=, done = std::uint64_t{0}](char* buffer, std::size_t room) mutable {
        seek(contents->get(), start + done, temporary_file_name);
        const std::size_t count =
            read_fully(contents->get(), buffer, std::min<std::uint64_t>(room, size - done),
                       temporary_file_name);
        done += count;
        return count;
      };
    };
  }

  xml::TreeBuilder tree;
  std::vector<Embedded> files;

private:
  void flush() {
    write_fully(contents_->get(), decoded_, temporary_file_name);
    decoded_.clear();
  }

  std::size_t depth_ = 0;
  bool is_in_file_ = false;
  base64_decode_ctx decoder_{};
  std::string decoded_;
  std::uint64_t written_ = 0;
  std::shared_ptr<FileDescriptor> contents_ =
      std::make_shared<FileDescriptor>(open_temporary_file());
};

const ZipMember& metadata_member(const ZipReader& zip, const std::string& file) {
  if (const ZipMember* ours = zip.find(package_metadata_name)) {
    return *ours;
  }
  std::vector<const ZipMember*> found;
  for (const ZipMember& member : zip.members()) {
    if (to_lower(member.name).ends_with(".xml")) {
      std::string start(std::size_t{1} << 16, '\0');
      start.resize(zip.open(member)(start.data(), start.size()));
      if (Input input = Input::from_text(std::move(start)); recognises(input)) {
        found.push_back(&member);
      }
    }
  }
  if (found.size() != 1) {
    throw InputError(
        "not-documents",
        fmt::format("a transmittal has one file of IEC 82045-2 XML, and this zip file has {}",
                    found.size()),
        {file});
  }
  return *found.front();
}

/// The files of a zip file, as its XML names them.
class PackedFiles {
public:
  PackedFiles(const ZipReader& zip, const ZipMember& metadata)
      : zip_(zip), folder_(metadata.name.substr(0, metadata.name.rfind('/') + 1)) {
    for (const ZipMember& member : zip.members()) {
      by_base_name_.emplace(folded(base_name(member.name)), &member);
    }
    used_ = {&metadata, zip.find(folder_ + "cover.html")};
  }

  /// Null if there is none.
  std::function<ByteStream()> opener(std::string name) {
    std::ranges::replace(name, '\\', '/');
    const ZipMember* member = zip_.find(folder_ + name);
    if (const std::string key = folded(base_name(name));
        member == nullptr && by_base_name_.count(key) == 1) {
      member = by_base_name_.find(key)->second;
    }
    if (member == nullptr) {
      return nullptr;
    }
    used_.insert(member);
    return [&zip = zip_, member] { return zip.open(*member); };
  }

  void warn_of_unused(const std::string& file, Diagnostics& warnings) const {
    for (const ZipMember& member : zip_.members()) {
      if (!used_.contains(&member)) {
        warnings.add_summed({Severity::warning,
                             "file-unregistered",
                             printable(member.name) + " belongs to no document, and is not stored",
                             {file}});
      }
    }
  }

private:
  const ZipReader& zip_;
  std::string folder_;
  std::multimap<std::string, const ZipMember*> by_base_name_;
  std::set<const ZipMember*> used_;
};

/// Takes the DocumentFile elements out of the root. Each belongs to the Document before it.
std::vector<Enclosure> take_enclosures(Node& root, const PackageParser& parser, PackedFiles* packed,
                                       const std::string& file) {
  std::vector<Enclosure> enclosures;
  std::size_t documents = 0;
  auto embedded = parser.files.begin();
  for (Node& child : root.children) {
    documents += child.is("Document") ? 1 : 0;
    if (!equal_ignoring_case(child.local_name(), "DocumentFile")) {
      continue;
    }
    const Embedded& content = *embedded++;
    const std::string text(trim(content.text));
    std::string location = value_at(child, "@Location|@xlink:href|@href");
    const bool is_name =
        !content.is_base64 && text.size() < 260 && text.find('.') != std::string::npos;
    if (documents == 0 || (!content.is_base64 && !is_name)) {
      throw InputError("bad-package",
                       documents == 0
                           ? "this DocumentFile follows no Document"
                           : "this DocumentFile holds neither base64 nor the name of a file",
                       {file, child.line});
    }
    Enclosure enclosure{documents - 1, std::exchange(child, {})};
    location = location.empty() && is_name ? text : location;
    enclosure.element.set("Location", location);
    if (location.empty() && (content.size > 0 || enclosure.element["Size"] == "0")) {
      enclosure.open = parser.opener(content);
    } else if (packed != nullptr) {
      enclosure.open = packed->opener(value_at(enclosure.element, "@Location|@FileName"));
    }
    if (enclosure.open || !enclosure.element.attributes.empty()) {
      enclosures.push_back(std::move(enclosure));
    }
  }
  std::erase_if(root.children, [](const Node& child) { return child.absent(); });
  return enclosures;
}

} // namespace

Package::Package(const std::filesystem::path& path, const std::string& encoding,
                 Diagnostics& warnings)
    : file(path), name(file.name()) {
  std::optional<PackedFiles> packed;
  std::optional<Input> member;
  if (const ZipReader* zip = file.zip()) {
    const ZipMember& metadata = metadata_member(*zip, name);
    name = fmt::format("{} ({})", name, printable(metadata.name));
    member = Input::from_text(zip->read(metadata), name);
    packed.emplace(*zip, metadata);
  }
  Input& input = member ? *member : file.input();
  if (!xml::looks_like_xml(input)) {
    throw InputError("not-documents",
                     "a transmittal or a receipt is a zip file or XML, and this is neither",
                     {name});
  }
  PackageParser parser;
  xml::parse(input, parser, {encoding});
  Node root = tidied(parser.tree.take(), max_document_depth, name);
  enclosures = take_enclosures(root, parser, packed ? &*packed : nullptr, name);
  request = root.first("ServiceRequest").content();
  std::erase_if(root.children, [](const Node& child) { return child.is("ServiceRequest"); });
  documents = documents_in(std::move(root), name, warnings);
  if (!packed) {
    return;
  }
  for (std::size_t index = 0; parser.files.empty() && index < documents.size(); ++index) {
    for (const Node& named : select(documents[index], "/DigitalFile")) {
      enclosures.push_back(
          {index, named, packed->opener(value_at(named, "@FileName|@xlink:href"))});
    }
  }
  packed->warn_of_unused(file.name(), warnings);
}

} // namespace expressdb::documents
