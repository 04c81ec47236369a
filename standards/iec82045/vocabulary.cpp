#include "standards/iec82045/vocabulary.hpp"

#include "core/text/text.hpp"
#include "standards/iec82045/xml/annex_b.hpp"

#include <locale.h>

#include <algorithm>
#include <array>
#include <cwctype>

namespace expressdb::documents {
namespace {

template <class Item>
struct Word {
  std::string_view xml;
  Item item;
};

// Either way, the first entry that fits is taken.
constexpr Word<RoleType> role_words[] = {{"Author", RoleType::author},
                                         {"Creator", RoleType::creator},
                                         {"Custodian", RoleType::custodian},
                                         {"Customer", RoleType::customer},
                                         {"Editor", RoleType::editor},
                                         {"Inspector", RoleType::inspector},
                                         {"Representative", RoleType::local_representative},
                                         {"Manufacturer", RoleType::manufacturer},
                                         {"Operator", RoleType::operator_},
                                         {"Owner", RoleType::owner},
                                         {"Supplier", RoleType::supplier},
                                         {"Vendor", RoleType::vendor},
                                         {"CopyrightsHolder", RoleType::copyright_holder},
                                         {"PatentRightsHolder", RoleType::patent_holder},
                                         {"LicenceHolder", RoleType::licence_holder},
                                         {"Responsible", RoleType::responsible_party},
                                         {"Publisher", RoleType::release},
                                         {"AffectedBy", RoleType::scope},
                                         {"Inspector", RoleType::reviewer},
                                         {"Inspector", RoleType::approver},
                                         {"Contributor", RoleType::author},
                                         {"Member", RoleType::author},
                                         {"Convenor", RoleType::responsible_party},
                                         {"Liable", RoleType::responsible_party},
                                         {"Archiving", RoleType::custodian},
                                         {"DesignPatentsRightsHolder", RoleType::patent_holder},
                                         {"UtilityRightsHolder", RoleType::licence_holder},
                                         {"ExploitationRightsHolder", RoleType::licence_holder}};

constexpr Word<DocumentRelationshipType> relationship_words[] = {
    {"RefersTo", DocumentRelationshipType::referencing},
    {"BasedOn", DocumentRelationshipType::derivation},
    {"CopyOf", DocumentRelationshipType::copy},
    {"VariantOf", DocumentRelationshipType::variant},
    {"TranslationOf", DocumentRelationshipType::translation},
    {"DecompositionOf", DocumentRelationshipType::decomposition},
    {"SubstitutionOf", DocumentRelationshipType::substitution},
    {"Affecting", DocumentRelationshipType::affecting},
    {"AdditionTo", DocumentRelationshipType::addition},
    {"PeerTo", DocumentRelationshipType::peer},
    {"SequenceOf", DocumentRelationshipType::sequence},
    {"Superseding", DocumentRelationshipType::superseding},
    {"VariantOf", DocumentRelationshipType::language_variant},
    {"CopyOf", DocumentRelationshipType::supplied},
    {"SupersededBy", DocumentRelationshipType::superseding},
    {"DerivationOf", DocumentRelationshipType::derivation},
    {"WithdrawalOf", DocumentRelationshipType::affecting},
    {"DocumentSetPart", DocumentRelationshipType::decomposition}};

constexpr Word<StatusKind> status_words[] = {
    {"life cycle", StatusKind::life_cycle},     {"review", StatusKind::review},
    {"approval", StatusKind::approval},         {"security", StatusKind::security},
    {"archiving", StatusKind::archiving},       {"receipt", StatusKind::receipt},
    {"distribution", StatusKind::distribution}, {"", StatusKind::access}};

template <class Item>
Item item_named(std::span<const Word<Item>> words, std::string_view name, Item otherwise) {
  const auto found = std::ranges::find_if(
      words, [&](const Word<Item>& word) { return are_loosely_equal(word.xml, name); });
  return found != words.end() ? found->item : otherwise;
}

template <class Item>
std::string_view word_for(std::span<const Word<Item>> words, Item item) {
  return std::ranges::find(words, item, &Word<Item>::item)->xml;
}

/// The one of the words that the text spells, or nothing.
std::string_view among(std::string_view text, std::initializer_list<std::string_view> words) {
  const auto* found =
      std::ranges::find_if(words, [&](auto word) { return are_loosely_equal(word, text); });
  return found != words.end() ? *found : "";
}

std::string_view life_cycle_word(std::string_view value) {
  return among(value, {"Initiated", "InPreparation", "InReview", "Approved", "Released",
                       "Withdrawn", "Deleted"});
}

bool is_security_type(std::string_view type) {
  return !among(type, {"confidential", "company internal use only", "not restricted"}).empty();
}

constexpr Field person_table[] = {{"PersonId", "id"},
                                  {"PersonPrefixTitle", "prefix_title"},
                                  {"PersonFirstName", "first_name"},
                                  {"PersonMiddleName", "middle_name"},
                                  {"PersonLastName", "last_name"},
                                  {"PersonSuffixTitle", "suffix_title"}};
constexpr Field file_table[] = {{"FileId", "id"},
                                {"FileName", "file_name"},
                                {"FileFormat", "file_format"},
                                {"SyntacticalFormat", "syntactical_format"},
                                {"CreatingSystem", "creating_system"},
                                {"CreatingInterface", "creating_interface"},
                                {"CompressionSystem", "compression_system"},
                                {"EncryptionSystem", "encryption_system"},
                                {"OperatingSystem", "operating_system"},
                                {"NumberOfPages", "number_of_pages"}};
constexpr Field location_table[] = {
    {"LocationReferenceDesignation", "location_reference_designation"},
    {"Building", "building"},
    {"Floor", "floor"},
    {"Room", "room"},
    {"Row", "row"},
    {"Cabinet", "cabinet"},
    {"Section", "section"}};
constexpr Field electronic_table[] = {{"ElectronicMailAddress", "electronic_mail_address"},
                                      {"TelephoneNumber", "telephone_number"},
                                      {"FacsimileNumber", "facsimile_number"},
                                      {"TelexNumber", "telex_number"},
                                      {"URL", "url"}};
constexpr Field postal_table[] = {{"PostalBox", "postal_box"},
                                  {"PostalName", "postal_name"},
                                  {"CountryCode", "postal_address.country"},
                                  {"PostalCode", "postal_address.postal_code"}};
constexpr Field physical_table[] = {{"StreetNumber", "street_number"},
                                    {"Street", "street"},
                                    {"City", "town"},
                                    {"Region", "region"},
                                    {"Country", "physical_address.country"},
                                    {"InternalLocation", "internal_location"}};
constexpr AddressKind address_table[] = {
    {"ElectronicAddress", "electronic_address", electronic_table},
    {"PostalAddress", "postal_address", postal_table},
    {"PhysicalAddress", "physical_address", physical_table}};

} // namespace

constinit const Fields person_fields = person_table;
constinit const Fields file_fields = file_table;
constinit const Fields location_fields = location_table;
constinit const std::span<const AddressKind> address_kinds = address_table;

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> parts;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(separators), text.size());
    if (const std::string_view part = trim(text.substr(0, end)); !part.empty()) {
      parts.push_back(part);
    }
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return parts;
}

std::string folded(std::string_view text) {
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  if (unicode == nullptr) {
    return to_lower(text);
  }
  std::string lower;
  while (!text.empty()) {
    append_utf8(lower, towlower_l(take_utf8(text).value_or(0xFFFD), unicode));
  }
  return lower;
}

void require_plain_text(std::string_view text, const Place& place) {
  const bool has_control = std::ranges::any_of(
      text, [](unsigned char c) { return c < ' ' && c != '\t' && c != '\n' && c != '\r'; });
  if (has_control || !is_utf8(text)) {
    throw InputError("bad-text",
                     "'" + printable(abbreviated(text, 60)) +
                         "' has a control character or is no UTF-8, so XML could not carry it",
                     place);
  }
}

RoleType role_named(std::string_view name, RoleType otherwise) {
  return item_named<RoleType>(role_words, name, otherwise);
}

std::string_view xml_name(RoleType role) {
  return word_for<RoleType>(role_words, role);
}

DocumentRelationshipType relationship_named(std::string_view name) {
  return item_named<DocumentRelationshipType>(relationship_words, name,
                                              DocumentRelationshipType::referencing);
}

std::string_view xml_name(DocumentRelationshipType type) {
  return word_for<DocumentRelationshipType>(relationship_words, type);
}

std::string_view type_text(StatusKind kind) {
  return word_for<StatusKind>(status_words, kind);
}

StatusKind kind_of(RASADStatus status) {
  const std::string type = status.type();
  const std::string value = status.status_value();
  if (status.as<Distribution>()) {
    return StatusKind::distribution;
  }
  if (!among(value, {"Initiated", "InPreparation", "Released", "Withdrawn"}).empty()) {
    return StatusKind::life_cycle;
  }
  if (loosely(value) == "granted") {
    return StatusKind::access;
  }
  const StatusKind named = item_named<StatusKind>(status_words, type, StatusKind::life_cycle);
  if (named != StatusKind::life_cycle && named != StatusKind::access &&
      named != StatusKind::distribution) {
    return named;
  }
  if (!life_cycle_word(value).empty()) {
    return StatusKind::life_cycle;
  }
  if (is_security_type(type)) {
    return StatusKind::security;
  }
  const bool right =
      !among(type, {"read", "write", "export", "patent", "copy", "exploitation"}).empty();
  return right ? StatusKind::access : StatusKind::life_cycle;
}

std::string value_of(RASADStatus status) {
  return status_spelling(status.status_value());
}

std::string status_spelling(std::string_view value) {
  const std::string_view word = life_cycle_word(value);
  return std::string(word.empty() ? value : word);
}

std::optional<std::string> security_level(RASADStatus status) {
  if (is_security_type(status.type())) {
    return status.type();
  }
  return kind_of(status) == StatusKind::security ? std::optional(status.status_value())
                                                 : std::nullopt;
}

RoleType role_for(StatusKind kind, std::string_view value) {
  const std::string_view word = kind == StatusKind::life_cycle ? life_cycle_word(value) : "";
  if (word == "Initiated" || word == "InPreparation") {
    return RoleType::creator;
  }
  if (kind == StatusKind::review || word == "InReview") {
    return RoleType::reviewer;
  }
  if (kind == StatusKind::approval || word == "Approved") {
    return RoleType::approver;
  }
  return word == "Released" ? RoleType::release : RoleType::responsible_party;
}

} // namespace expressdb::documents
