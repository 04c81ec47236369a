#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/schemas/iec82045.hpp>

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// The words of Annex B beside those of Annex A. Reading and rendering share each table.
namespace expressdb::documents {

using namespace iec82045;

/// The parts between any of the separators, trimmed, without the empty ones.
[[nodiscard]] std::vector<std::string_view> split(std::string_view text,
                                                  std::string_view separators);

/// In lower case in any script, whatever the process locale.
[[nodiscard]] std::string folded(std::string_view text);
/// Throws `InputError` for what XML cannot carry.
void require_plain_text(std::string_view text, const Place& place = {});

/// The nearest role of the model; `otherwise` for one such as PerformedBy that names no capacity.
[[nodiscard]] RoleType role_named(std::string_view name, RoleType otherwise);
[[nodiscard]] std::string_view xml_name(RoleType role);
[[nodiscard]] DocumentRelationshipType relationship_named(std::string_view name);
[[nodiscard]] std::string_view xml_name(DocumentRelationshipType type);

/// Annex B splits the one RASAD_status into several elements.
enum class StatusKind : std::uint8_t {
  life_cycle,
  review,
  approval,
  security,
  access,
  archiving,
  distribution,
  receipt
};

/// What goes into `type_`. For `access` the right itself does.
[[nodiscard]] std::string_view type_text(StatusKind kind);
[[nodiscard]] StatusKind kind_of(RASADStatus status);
/// Its `status_value`, with a life-cycle status spelt as in the DTD.
[[nodiscard]] std::string value_of(RASADStatus status);
[[nodiscard]] std::string status_spelling(std::string_view value);
/// Its value or, as A.4.45.3 also allows, its type, if that is a security level.
[[nodiscard]] std::optional<std::string> security_level(RASADStatus status);
/// The role in which one sets such a status.
[[nodiscard]] RoleType role_for(StatusKind kind, std::string_view value);

/// An XML attribute that is simply a text attribute of an entity.
struct Field {
  std::string_view xml;
  std::string_view express;
};
using Fields = std::span<const Field>;

struct AddressKind {
  std::string_view element;
  std::string_view entity;
  Fields fields;
};

extern const Fields person_fields;
extern const Fields file_fields;
extern const Fields location_fields;
extern const std::span<const AddressKind> address_kinds;

inline constexpr std::string_view xlink_namespace = "http://www.w3c.org/1999/xlink";
/// The classification system of the class that holds a document's patch; see xml/patch.hpp.
inline constexpr std::string_view kept_system = "IEC82045Ver.4.0";
/// The model ties no subscription list to a document, so a class of this system names it.
inline constexpr std::string_view subscription_system = "SubscriptionList";
/// Describes the domain `DOMAIN/ID` in which the parts of a document are numbered.
inline constexpr std::string_view part_domain_description = "Parts of a document";
/// Begins the description of an external document that supersedes, rather than is superseded.
inline constexpr std::string_view superseded_by_mark = "Superseded by this document.";

} // namespace expressdb::documents
