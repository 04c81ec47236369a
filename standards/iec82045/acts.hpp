#pragma once

#include "standards/iec82045/records.hpp"

// What the changes share.
namespace expressdb::documents {

/// The day of the act, once all is known to be in order for it.
[[nodiscard]] std::string day_for(const Instance& changed, const Act& act);
[[noreturn]] void refuse_change(const std::string& message);

/// Enters what the act did in the version's logbook.
void log_act(Mutable<DocumentVersion> version, const Act& act, std::string_view what);

// These take the `Records` of a whole transmittal, which then looks for each party's role once.
Mutable<Distribution> record_distribution(Records& records, Mutable<DocumentVersion> version,
                                          const Dispatch& dispatch, const Act& act);
/// Whoever the recipients are.
void acknowledge_deliveries(Records& records, Mutable<DocumentVersion> version,
                            std::span<const Delivery> deliveries, const Act& act);

} // namespace expressdb::documents
