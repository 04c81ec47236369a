#pragma once

#include "standards/iec82045/transmittal/package.hpp"

namespace expressdb::documents {

/// The deliveries of a version under one transmittal.
[[nodiscard]] std::vector<Delivery> deliveries_under(DocumentVersion version,
                                                     std::string_view number);

/// Records what the Document elements of a receipt acknowledge, and counts those versions. It adds
/// nothing else, and throws `InputError` for what was not sent from here.
std::size_t take_receipt(MutableModel model, const std::vector<Node>& documents,
                         const std::string& number, const std::string& file);

} // namespace expressdb::documents
