#include "part28/binding/header.hpp"

#include "core/text/text.hpp"
#include "part28/binding/lexical.hpp"
#include "xml/xsd.hpp"

namespace expressdb::part28 {
namespace {

constexpr std::size_t time_stamp_field = 1;
constexpr std::size_t documentation_field = 7;

/// The items of a list stand on a line each.
std::string header_text(const FileHeader& header, std::size_t field) {
  const HeaderEntry* entry =
      header.find(field == documentation_field ? "FILE_DESCRIPTION" : "FILE_NAME");
  const std::size_t index = field == documentation_field ? 0 : field;
  if (entry == nullptr || index >= entry->values.size()) {
    return {};
  }
  const ValueView value = entry->values[index];
  std::vector<std::string> lines;
  for (const ValueView line :
       value.kind() == ValueKind::list ? value.as_list() : ValueSequence(value.encoded())) {
    if (line.kind() == ValueKind::string) {
      lines.push_back(escaped(line.as_string()));
    }
  }
  return join(lines, "\n");
}

Value list_of_lines(std::string_view text) {
  std::vector<Value> lines;
  for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
    end = text.find('\n');
    lines.emplace_back(unescaped(trim(text.substr(0, end))));
  }
  return Value::list(lines);
}

} // namespace

void write_header(xml::Writer& out, const FileHeader& header, const std::string& prefix) {
  for (std::size_t field = 0; field < header_fields.size(); ++field) {
    std::string text = header_text(header, field);
    if (field == time_stamp_field && !xml::is_value_of("dateTime", text)) {
      text = header_text(FileHeader::for_schema(""), field);
    } else if (field == 0 && !prefix.empty() && !xml::is_value_of("anyURI", text)) {
      text = percent_encoded(text, [](char c) {
        return std::string_view("%[]#:?@").find(c) == std::string_view::npos;
      });
    }
    out.element(prefix + std::string(header_fields.at(field)), text);
  }
}

void warn_of_unwritten_header(const FileHeader& header, Diagnostics& warnings) {
  const auto warn = [&](const std::string& what) {
    warnings.add({Severity::warning, "xml-left-out", "XML has no place for " + what});
  };
  if (header.sections.size() > 1 || !header.anchors.empty() || !header.references.empty() ||
      !header.signatures.empty()) {
    warn("the anchors, external references, signatures and division into sections of Part 21");
  }
  for (const HeaderEntry& entry : header.entries) {
    if (entry.name != "FILE_DESCRIPTION" && entry.name != "FILE_NAME" &&
        entry.name != "FILE_SCHEMA") {
      warn("the header entity " + entry.name);
    }
  }
}

FileHeader read_header(const xml::Node& element, std::string_view schema_name) {
  FileHeader header = FileHeader::for_schema(schema_name);
  const auto text_of = [&](std::size_t field) {
    const xml::Node* child = element.child(header_fields.at(field));
    return child != nullptr            ? std::string(trim(child->text))
           : field == time_stamp_field ? header_text(header, field)
                                       : std::string();
  };
  HeaderEntry file_name{.name = "FILE_NAME", .line = element.line};
  for (std::size_t field = 0; field < documentation_field; ++field) {
    const std::string_view name = header_fields.at(field);
    file_name.values.push_back(name == "author" || name == "organization"
                                   ? list_of_lines(text_of(field))
                                   : Value(unescaped(text_of(field))));
  }
  header.set(std::move(file_name));
  header.set({.name = "FILE_DESCRIPTION",
              .values = {list_of_lines(text_of(documentation_field)), "2;1"},
              .line = element.line});
  return header;
}

} // namespace expressdb::part28
