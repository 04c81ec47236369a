#include "standards/iso29481_2/archive/index.hpp"

#include "xml/writer.hpp"

#include <array>
#include <charconv>

namespace expressdb::interaction {
namespace {

constexpr std::array<std::pair<std::string_view, std::string IndexedFile::*>, 6> indexed_texts{
    {{"id", &IndexedFile::id},
     {"sender", &IndexedFile::sender},
     {"receiver", &IndexedFile::receiver},
     {"accepted", &IndexedFile::accepted},
     {"file", &IndexedFile::name},
     {"sha256", &IndexedFile::sha256}}};

void write_indexed(xml::Writer& out, std::string_view element,
                   const std::vector<IndexedFile>& files) {
  for (const IndexedFile& file : files) {
    out.open(element);
    for (const auto& [name, member] : indexed_texts) {
      if (!(file.*member).empty()) {
        out.attribute(name, file.*member);
      }
    }
    if (file.earlier_messages != 0) {
      out.attribute("earlier_messages", std::to_string(file.earlier_messages));
    }
    write_indexed(out, "appendix", file.appendices);
    out.close();
  }
}

std::vector<IndexedFile> read_indexed(const xml::Node& parent, std::string_view element) {
  std::vector<IndexedFile> files;
  for (const xml::Node& node : parent.all(element)) {
    IndexedFile& file = files.emplace_back();
    for (const auto& [name, member] : indexed_texts) {
      file.*member = node[name];
    }
    const std::string_view count = node["earlier_messages"];
    std::from_chars(count.begin(), count.end(), file.earlier_messages);
    file.appendices = read_indexed(node, "appendix");
  }
  return files;
}

} // namespace

std::string write_index(const ArchiveIndex& index) {
  xml::Writer out;
  out.open(index_root);
  write_indexed(out, "framework", index.frameworks);
  write_indexed(out, "project_message", index.project_messages);
  write_indexed(out, "message", index.messages);
  return out.finish();
}

ArchiveIndex read_index(const xml::Node& root) {
  return {read_indexed(root, "framework"), read_indexed(root, "project_message"),
          read_indexed(root, "message")};
}

} // namespace expressdb::interaction
