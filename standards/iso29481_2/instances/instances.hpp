#pragma once

#include <expressdb/runtime/model.hpp>

// What commands for any schema need to know of frameworks and messages.
namespace expressdb::interaction {

/// Whether other files refer to such instances by their XML ids. False in any other schema.
[[nodiscard]] bool is_named_by_id(const Schema& schema, const Shape& shape);

/// The appendices of the messages among `chosen`, which refer to them and so are not reached from
/// them. None in any other schema.
[[nodiscard]] std::vector<InstanceId> appendices_of(Model model,
                                                    std::span<const InstanceId> chosen);

} // namespace expressdb::interaction
