#include "core/system/files.hpp"
#include "core/text/text.hpp"
#include "standards/iso29481_2/framework/definitions.hpp"
#include "xml/tree.hpp"

#include <expressdb/iso29481_2/framework.hpp>
#include <expressdb/part28/part28.hpp>

// All VISI versions give their schemas the same two names. A framework shows its version in its
// namespace, and a schema file in a remark at its head.
namespace expressdb::interaction {
namespace {

constexpr std::string_view visi_framework_schema = "visiXML_VISI_Systematics";
constexpr std::string_view visi_templates_schema = "visiXML_MessageSchema";

std::string version_of_namespace(const std::string& uri) {
  for (const auto& [date, version] : {std::pair{"20071218", "1.2"},
                                      {"20110819", "1.3"},
                                      {"20140331", "1.4"},
                                      {"20150331", "1.5"},
                                      {"20160331", "1.6"},
                                      {"20220930", "1.7"},
                                      {"20250101", "1.8"}}) {
    if (uri == std::string("http://www.visi.nl/schemas/") + date) {
      return version;
    }
  }
  return {};
}

/// From the version number to the end of its line: `1.4, work version`.
std::string version_remark(std::string_view source) {
  constexpr std::string_view word = ", version ";
  const std::size_t at = source.substr(0, source.find("ENTITY")).find(word);
  if (at == std::string_view::npos) {
    return {};
  }
  source.remove_prefix(at + word.size());
  return std::string(trim(source.substr(0, source.find_first_of("\r\n"))));
}

/// Of that version, a release before a working copy. With no version, any.
std::vector<std::string> editions_of(const express::SchemaLibrary& library, std::string_view name,
                                     const std::string& version) {
  std::vector<std::string> files;
  for (const express::LibraryEntry& entry : library.list()) {
    if (entry.file.empty() || !equal_ignoring_case(entry.name, name)) {
      continue;
    }
    const std::string remark = version_remark(read_file(entry.file));
    if (remark.starts_with(version)) {
      files.insert(remark == version ? files.begin() : files.end(), entry.file.string());
    }
  }
  return files;
}

} // namespace

std::string find_framework_schema(const std::filesystem::path& file,
                                  const express::SchemaLibrary& library) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(file, ignored)) {
    return {};
  }
  std::string version;
  try {
    if (Input input(file); part28::recognises(input)) {
      version = version_of_namespace(xml::read_tree(std::move(input)).namespace_uri);
    }
  } catch (const InputError&) {
    return {}; // Reading the file reports this, and with the caller's encoding may succeed.
  }
  if (version.empty()) {
    return {};
  }
  std::vector<std::string> files = editions_of(library, visi_framework_schema, version);
  if (files.empty() && version == "1.5") {
    // 1.5 was never released, and its published schema already calls itself 1.6.
    files = editions_of(library, visi_framework_schema, "1.6, work");
  }
  return files.empty() ? "" : files.front();
}

SchemaPtr find_templates(Model framework, const express::SchemaLibrary& library,
                         Diagnostics* warnings) {
  const SchemaPtr& schema = framework.schema();
  std::string version = version_of_namespace(document_namespace(framework));
  const bool has_visi_schema = schema && equal_ignoring_case(schema->name, visi_framework_schema);
  if (version.empty() && has_visi_schema && !schema->sources.empty()) {
    version = version_remark(schema->sources.front().text).substr(0, 3);
  }
  if (has_visi_schema || !version.empty()) {
    const std::vector<std::string> files = editions_of(library, visi_templates_schema, version);
    if (files.size() == 1 || (!files.empty() && !version.empty())) {
      return library.load(files.front());
    }
    if (warnings != nullptr) {
      warnings->add({.severity = Severity::warning,
                     .code = "default-templates",
                     .message = "the templates of this VISI version are not at hand, so those of "
                                "ISO 29481-2 are used",
                     .notes = {{.message = "give the version's _5.exp with --templates, or add it "
                                           "with `expressdb schema add`"}}});
    }
  }
  return library.load("ISO_29481_Part_2B");
}

} // namespace expressdb::interaction
