#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/runtime/model.hpp>
#include <expressdb/schemas/iec82045.hpp>

#include <chrono>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// What a document controller asks of an IEC 82045-2 model, and does to it.
namespace expressdb::documents {

using Date = std::chrono::year_month_day;

/// `2024-03-01` or `20240301`, with or without a time of day after it.
[[nodiscard]] std::optional<Date> parse_date(std::string_view text);
[[nodiscard]] std::string to_string(Date date);
/// In the local time zone.
[[nodiscard]] Date today();

/// Its primary id. A separately managed part is `WHOLE/PART`.
[[nodiscard]] std::string name_of(iec82045::Document document);
/// Its id within its document.
[[nodiscard]] std::string name_of(iec82045::DocumentVersion version);
[[nodiscard]] std::string name_of(iec82045::Party party);
/// The first, if it has titles in several languages.
[[nodiscard]] std::string title_of(iec82045::DocumentVersion version);

/// By any of its ids, as `ID` or `DOMAIN:ID`. Throws `InputError` unless exactly one has it.
[[nodiscard]] iec82045::Document find_document(Model model, std::string_view name);
[[nodiscard]] Mutable<iec82045::Document> find_document(MutableModel model, std::string_view name);
/// By its id, or else the newest of that revision; with no name, the newest of all. Throws
/// `InputError` if there is none.
[[nodiscard]] iec82045::DocumentVersion find_version(iec82045::Document document,
                                                     std::string_view name = {});
[[nodiscard]] Mutable<iec82045::DocumentVersion> find_version(Mutable<iec82045::Document> document,
                                                              std::string_view name = {});
/// Throws `InputError` if there is none.
[[nodiscard]] iec82045::SubscriptionList find_subscription_list(Model model, std::string_view id);
/// Oldest first.
[[nodiscard]] std::vector<iec82045::DocumentVersion> versions_of(iec82045::Document document);

/// The version whose release took effect last, unless it has expired, been withdrawn or been
/// superseded by that date. With a purpose, only releases for that purpose count. Throws
/// `InputError` if the answer rests on a date that cannot be read.
[[nodiscard]] std::optional<iec82045::DocumentVersion>
version_in_effect(iec82045::Document document, Date date, std::string_view purpose = {});

/// An empty field asks for nothing. A release that is not limited holds for all (A.4.41).
struct EffectQuery {
  Date on = today();
  std::string purpose{};
  std::string country{};
  /// A name or an id. What holds for an organization holds for its people.
  std::string party{};
  std::string domain{};
};

/// Of each document that has one. A document with a date that cannot be read is left out, and
/// `diagnostics` gets an error that names it.
[[nodiscard]] std::vector<iec82045::DocumentVersion>
versions_in_effect(const std::vector<iec82045::Document>& documents, const EffectQuery& query,
                   Diagnostics& diagnostics);
/// The newest that is released and not withdrawn, whenever that takes effect.
[[nodiscard]] std::optional<iec82045::DocumentVersion>
released_version(iec82045::Document document);

/// A status that was set, a revision that was made, or a line of the logbook.
struct Event {
  iec82045::DocumentVersion version;
  /// ISO 8601, or empty if it is not known.
  std::string date{};
  std::string what{};
  std::string party{};
  std::string remark{};
};

/// By version, oldest first, and within each by date.
[[nodiscard]] std::vector<Event> history(iec82045::Document document);

struct Removal {
  std::string date{};
  std::string party{};
  std::string remark{};
};

/// What is left of the logbook of removed documents that had this name.
[[nodiscard]] std::vector<Removal> removals_of(Model model, std::string_view name);

/// One end of a relation. `document` is empty for one that is managed elsewhere.
struct RelationEnd {
  std::string name{};
  std::optional<iec82045::Document> document{};
  std::optional<iec82045::DocumentVersion> version{};
};

/// `subject` supersedes, refers to or is derived from `object`.
struct Relation {
  RelationEnd subject{};
  iec82045::DocumentRelationshipType type{};
  RelationEnd object{};
  std::string description{};
};

/// Those that have the document or one of its versions at either end.
[[nodiscard]] std::vector<Relation> relations_of(iec82045::Document document);

/// One recipient of one version.
struct Delivery {
  iec82045::DocumentVersion version;
  iec82045::Distribution distribution;
  iec82045::Recipient recipient;
  std::string required_action{};
  /// ISO 8601; empty if the recipient has not acknowledged it.
  std::string acknowledged{};
};

[[nodiscard]] std::vector<Delivery> deliveries_of(iec82045::DocumentVersion version);
[[nodiscard]] std::vector<Delivery> unacknowledged(iec82045::DocumentVersion version);
/// The newest for which the party or its organization owes a receipt.
[[nodiscard]] std::optional<iec82045::DocumentVersion> owed_version(iec82045::Document document,
                                                                    iec82045::Party party);

/// Those whose next refresh is on or before the date, the most overdue first.
[[nodiscard]] std::vector<iec82045::Carrier> carriers_due(Model model, Date date);
/// Likewise, but a date that cannot be read is an error in `diagnostics`, and is not thrown.
[[nodiscard]] std::vector<iec82045::Carrier> carriers_due(Model model, Date date,
                                                          Diagnostics& diagnostics);

enum class PartyKind : std::uint8_t { person, organization };

/// The party with that name or id, or `Person (Organization)`. It is added if there is none.
/// Throws `InputError` if there are several.
iec82045::Party party_named(MutableModel model, std::string_view name,
                            PartyKind if_new = PartyKind::person);

/// Who makes a change, and when. Each of the changes below enters it in the logbook.
struct Act {
  iec82045::Party by;
  Date on = today();
};

struct NewDocument {
  std::string id{};
  std::string version{};
  std::string title{};
  std::string domain{};
};

/// Its first version, in the status Initiated. Throws `InputError` if the id is taken.
Mutable<iec82045::DocumentVersion> add_document(MutableModel model, const NewDocument& document,
                                                const Act& act);

/// A version in the status Initiated, with the descriptions, languages, parties, projects,
/// contracts and security level of the newest. Throws `InputError` if the id is taken.
Mutable<iec82045::DocumentVersion> add_version(Mutable<iec82045::Document> document,
                                               std::string_view id, const Act& act);

/// Makes the version the revision that follows the newest. Throws `InputError` if the index is
/// taken or the version is a revision already.
Mutable<iec82045::DocumentRevision> add_revision(Mutable<iec82045::DocumentVersion> version,
                                                 std::string_view index, std::string_view text,
                                                 const Act& act);

struct StatusChange {
  /// Initiated, InPreparation, InReview, Approved, Released, Withdrawn, Deleted, or your own.
  std::string value{};
  std::string purpose{};
  /// Unless given, it holds from the day it is set and has no end.
  std::optional<Date> effective{};
  std::optional<Date> expires{};
  /// Where and for whom it holds; all if empty.
  std::vector<std::string> countries{};
  std::vector<iec82045::Party> parties{};
  std::vector<std::string> domains{};
};

Mutable<iec82045::RASADStatus> set_status(Mutable<iec82045::DocumentVersion> version,
                                          const StatusChange& change, const Act& act);

struct Dispatch {
  std::vector<iec82045::Party> recipients{};
  /// Its subscribers are recipients too.
  std::optional<iec82045::SubscriptionList> list{};
  std::string purpose{};
  std::string required_action{};
  /// Such as the number of a transmittal.
  std::string id{};
};

/// Throws `UsageError` if there is no recipient.
Mutable<iec82045::Distribution> record_distribution(Mutable<iec82045::DocumentVersion> version,
                                                    const Dispatch& dispatch, const Act& act);

/// Records that `act.by` has acknowledged the version, for itself or for its organization. Throws
/// `InputError` if neither owes a receipt.
void acknowledge(Mutable<iec82045::DocumentVersion> version, const Act& act);

/// Puts right what was recorded wrongly: each identifier of Table 4 gets its value, and an empty
/// one is cleared. If it throws, roll the transaction back.
void correct(Mutable<iec82045::DocumentVersion> version,
             const std::map<std::string, std::string>& values, const Act& act);

/// Erases the version with its files, which the logbook of the newest other one then tells. The
/// last version takes the document with it.
void remove_version(Mutable<iec82045::DocumentVersion> version, std::string_view reason,
                    const Act& act);
/// Only `removals_of` tells of it afterwards.
void remove_document(Mutable<iec82045::Document> document, std::string_view reason, const Act& act);

} // namespace expressdb::documents
