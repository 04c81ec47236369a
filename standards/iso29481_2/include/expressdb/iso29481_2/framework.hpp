#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/express/library.hpp>
#include <expressdb/runtime/model.hpp>

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

/// ISO 29481-2 and VISI. A *framework* is a model of the bundled 2A schema or of any VISI version's
/// _2.exp; its *templates* are the 2B schema or that version's _5.exp. All of these functions
/// throw `InputError` for a model that is no framework.
namespace expressdb::interaction {

/// The library's schema for the VISI version that the file's namespace names, as a source for
/// `SchemaLibrary::load`. Empty if the file names none or the library lacks it.
[[nodiscard]] std::string find_framework_schema(const std::filesystem::path& file,
                                                const express::SchemaLibrary& library);

/// That schema, loaded. If the library lacks it, a diagnostic says how to get it, and the result is
/// null or, for VISI 1.6, the bundled schema as adapted to that version.
[[nodiscard]] SchemaPtr load_framework_schema(const std::filesystem::path& file,
                                              const express::SchemaLibrary& library,
                                              const std::string& encoding = {},
                                              Diagnostics* warnings = nullptr);

/// The library's templates for the framework's version, or else the bundled ones, adapted likewise.
[[nodiscard]] SchemaPtr find_templates(Model framework, const express::SchemaLibrary& library,
                                       Diagnostics* warnings = nullptr);
/// The same, but it throws `InputError` rather than give templates that the messages of the
/// framework's version do not fit.
[[nodiscard]] SchemaPtr require_templates(Model framework, const express::SchemaLibrary& library,
                                          Diagnostics* warnings = nullptr);

/// What is invalid or makes no sense, by line. The note of a finding says how to mend it.
/// What the reader said of the file is included, its `syntax-*` warnings as errors.
[[nodiscard]] std::vector<Diagnostic> check(Model framework, const Schema& templates,
                                            const Diagnostics* reader_diagnostics = nullptr);

/// The interaction schema: each template is an abstract entity, and each definition of the
/// framework a subtype of one. Its one source file is its EXPRESS text, and `part28::xml_schema`
/// gives its XSD. The namespace is by default the one that the framework names.
[[nodiscard]] SchemaPtr promote(Model framework, const Schema& templates,
                                const std::string& target_namespace = {},
                                Diagnostics* warnings = nullptr);

/// Writes an interaction schema as EXPRESS if the path ends in .exp, and otherwise as XSD.
void write_schema(const Schema& interaction_schema, const std::filesystem::path& path);

enum class ChangeKind : std::uint8_t { added, removed, renamed, changed };

struct FrameworkChange {
  ChangeKind kind = ChangeKind::changed;
  /// Such as `MessageType`.
  std::string entity{};
  /// In the earlier version, unless it was added.
  std::string id{};
  /// Of what is changed or renamed. References are shown as ids.
  std::string attribute{};
  std::string before{};
  std::string after{};
  /// Why messages of the earlier version would be refused under the later, their namespace aside.
  /// Empty if they would not.
  std::string breaks{};
};

[[nodiscard]] std::string_view to_string(ChangeKind kind);

/// Pairs the definitions of two versions by id, and gives what differs.
[[nodiscard]] std::vector<FrameworkChange> compare(Model before, Model after);

/// The interaction map and the message flow of each transaction. Both need Graphviz.
[[nodiscard]] std::string map_svg(Model framework);
[[nodiscard]] std::string map_html(Model framework);

} // namespace expressdb::interaction
