#include "standards/iso29481_2/framework/editions.hpp"

#include "core/system/files.hpp"
#include "core/text/text.hpp"
#include "standards/iso29481_2/framework/definitions.hpp"
#include "standards/iso29481_2/framework/visi16.hpp"
#include "xml/tree.hpp"

#include <expressdb/iso29481_2/framework.hpp>
#include <expressdb/part28/part28.hpp>

#include <fmt/core.h>

// All VISI versions give their schemas the same two names. A framework shows its version in its
// namespace, and a schema file in a remark at its head.
namespace expressdb::interaction {
namespace {

std::string version_of_file(const std::filesystem::path& file, const std::string& encoding) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(file, ignored)) {
    return {};
  }
  try {
    Input input(file);
    return part28::recognises(input)
               ? version_of_namespace(xml::read_tree(std::move(input), {encoding}).namespace_uri)
               : "";
  } catch (const InputError&) {
    return {}; // Reading the file reports this.
  }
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

std::string framework_schema_of(const std::string& version, const express::SchemaLibrary& library) {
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

bool has_visi_schema(Model framework) {
  return framework.schema() && equal_ignoring_case(framework.schema()->name, visi_framework_schema);
}

Diagnostic schemas_missing(const std::string& version, Severity severity) {
  if (version == "1.6") {
    return {Severity::note, "schema-chosen",
            "using the built-in schemas for VISI 1.6; " + how_to_get_schemas(version).message};
  }
  const bool is_fatal = severity == Severity::error;
  return {.severity = severity,
          .code = is_fatal ? "schemas-missing" : "default-templates",
          .message = fmt::format("the schemas of {} are not at hand, {}",
                                 version.empty() ? "this VISI version" : "VISI " + version,
                                 is_fatal ? "and its messages need them"
                                          : "and those of ISO 29481-2 fit it only in part"),
          .notes = {how_to_get_schemas(version)}};
}

/// `lacking` says what it means that there are none but ISO's for a framework of VISI.
SchemaPtr templates_for(Model framework, const express::SchemaLibrary& library, Severity lacking,
                        Diagnostics* warnings) {
  const std::string version = visi_version(framework);
  if (has_visi_schema(framework) || !version.empty()) {
    const std::vector<std::string> files = editions_of(library, visi_templates_schema, version);
    if (files.size() == 1 || (!files.empty() && !version.empty())) {
      return library.load(files.front());
    }
    if (lacking == Severity::error && version != "1.6") {
      throw InputError(schemas_missing(version, lacking));
    }
    if (warnings != nullptr) {
      warnings->add(schemas_missing(version, Severity::warning));
    }
  }
  const SchemaPtr bundled = library.load("ISO_29481_Part_2B");
  return version == "1.6" ? visi16_templates(*bundled) : bundled;
}

} // namespace

std::string version_of_namespace(std::string_view uri) {
  if (uri.ends_with(demo_namespace_ending)) {
    uri.remove_suffix(demo_namespace_ending.size());
  }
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

std::string visi_version(Model framework) {
  std::string version = version_of_namespace(document_namespace(framework));
  if (version.empty() && has_visi_schema(framework) && !framework.schema()->sources.empty()) {
    version = version_remark(framework.schema()->sources.front().text).substr(0, 3);
  }
  return version;
}

Note how_to_get_schemas(const std::string& version) {
  const std::string name = "VISI" + version;
  const bool is_published = std::ranges::any_of(
      express::published_schemas(), [&](const auto& schema) { return schema.alias == name; });
  return {.message =
              is_published
                  ? fmt::format("get the published ones with `expressdb schema fetch {}`", name)
                  : "give the version's _2.exp with --schema and its _5.exp with "
                    "--templates, or add them with `expressdb schema add`"};
}

std::string find_framework_schema(const std::filesystem::path& file,
                                  const express::SchemaLibrary& library) {
  return framework_schema_of(version_of_file(file, {}), library);
}

SchemaPtr load_framework_schema(const std::filesystem::path& file,
                                const express::SchemaLibrary& library, const std::string& encoding,
                                Diagnostics* warnings) {
  return framework_schema_for(version_of_file(file, encoding), library, warnings);
}

SchemaPtr framework_schema_for(const std::string& version, const express::SchemaLibrary& library,
                               Diagnostics* warnings) {
  if (const std::string source = framework_schema_of(version, library); !source.empty()) {
    return library.load(source);
  }
  if (!version.empty() && warnings != nullptr) {
    warnings->add(schemas_missing(version, Severity::warning));
  }
  return version == "1.6" ? visi16_framework_schema(*library.load("ISO_29481_Part_2A")) : nullptr;
}

SchemaPtr find_templates(Model framework, const express::SchemaLibrary& library,
                         Diagnostics* warnings) {
  return templates_for(framework, library, Severity::warning, warnings);
}

SchemaPtr require_templates(Model framework, const express::SchemaLibrary& library,
                            Diagnostics* warnings) {
  return templates_for(framework, library, Severity::error, warnings);
}

} // namespace expressdb::interaction
