#include "core/dictionary/archive.hpp"
#include "core/system/process.hpp"
#include "core/text/text.hpp"
#include "runtime/model/header_format.hpp"

#include <expressdb/core/version.hpp>

#include <algorithm>
#include <charconv>

namespace expressdb {

void fields(ArchiveWriter& archive, const Value& value) {
  archive(std::string(value.view().encoded()));
}
void fields(ArchiveReader& archive, Value& value) {
  std::string encoded;
  archive(encoded);
  value = ValueSequence(encoded)[0];
}
void fields(auto& archive, Is<HeaderEntry> auto& entry) {
  archive(entry.name, entry.values, entry.line);
}
void fields(auto& archive, Is<Anchor> auto& anchor) {
  archive(anchor.name, anchor.value, anchor.tags);
}
void fields(auto& archive, Is<ExternalReference> auto& reference) {
  archive(reference.name, reference.uri);
}
void fields(auto& archive, Is<FileHeader> auto& header) {
  archive(header.entries, header.sections, header.anchors, header.references, header.signatures);
}

std::string detail::encode_header(const FileHeader& header) {
  ArchiveWriter archive;
  archive(header);
  return std::string(archive.bytes());
}

FileHeader detail::decode_header(std::string_view bytes) {
  FileHeader header;
  ArchiveReader archive(bytes);
  archive(header);
  return header;
}

FileHeader FileHeader::for_schema(std::string_view schema_name) {
  const Value one_blank = Value::list({Value("")});
  const std::string program = "ExpressDB " + std::string(version());
  return {.entries = {{"FILE_DESCRIPTION", {one_blank, "2;1"}},
                      {"FILE_NAME", {"", utc_timestamp(), one_blank, one_blank, program, "", ""}},
                      {"FILE_SCHEMA", {Value::list({Value(to_upper(schema_name))})}}}};
}

const HeaderEntry* FileHeader::find(std::string_view name) const {
  const auto found = std::ranges::find(entries, name, &HeaderEntry::name);
  return found == entries.end() ? nullptr : &*found;
}

void FileHeader::set(HeaderEntry entry) {
  const auto found = std::ranges::find(entries, entry.name, &HeaderEntry::name);
  (found == entries.end() ? entries.emplace_back() : *found) = std::move(entry);
}

std::vector<std::string> FileHeader::schema_names() const {
  std::vector<std::string> names;
  const auto add = [&](ValueView name) {
    if (name.kind() == ValueKind::string) {
      names.emplace_back(name.as_string());
    }
  };
  if (const HeaderEntry* entry = find("FILE_SCHEMA")) {
    for (const Value& value : entry->values) {
      if (value.kind() == ValueKind::list) {
        std::ranges::for_each(value.as_list(), add);
      } else {
        add(value);
      }
    }
  }
  return names;
}

std::vector<InstanceId> FileHeader::external_ids() const {
  std::vector<InstanceId> ids;
  for (const ExternalReference& reference : references) {
    const std::string& name = reference.name;
    InstanceId id = 0;
    if (name.starts_with('#') &&
        std::from_chars(name.data() + 1, name.data() + name.size(), id).ec == std::errc()) {
      ids.push_back(id);
    }
  }
  std::ranges::sort(ids);
  return ids;
}

} // namespace expressdb
