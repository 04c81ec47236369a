#pragma once

#include "standards/iso29481_2/conversations/document.hpp"

namespace expressdb::interaction {

/// Adds the items of a document to a model of messages. Of those that are there already, only
/// `news` are written. What belongs to the message `owner` alone is named `owner.id`.
void write_instances(MutableModel model, const Document& document, const Refs<Item>& news,
                     const std::string& owner);

} // namespace expressdb::interaction
