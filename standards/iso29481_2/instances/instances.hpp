#pragma once

#include <expressdb/runtime/model.hpp>

// What commands for any schema need to know of frameworks and messages.
namespace expressdb::interaction {

/// Whether other files refer to such instances by their XML ids. False in any other schema.
[[nodiscard]] bool is_named_by_id(const Schema& schema, const Shape& shape);

/// `chosen`, and the appendices of the messages among them, which refer to their message and so are
/// not reached from it.
[[nodiscard]] std::vector<InstanceId> with_appendices(Model model,
                                                      std::span<const InstanceId> chosen);

} // namespace expressdb::interaction
