#pragma once

#include "standards/iso29481_2/framework/definitions.hpp"

#include <map>

// Which changes to a framework make it refuse messages that it took. Each function gives the
// reason, or nothing if no message is affected.
namespace expressdb::interaction {

/// For a definition whose id the later version lacks.
[[nodiscard]] std::string break_by_removal(const Definition& definition);

/// `attribute` is in lower case.
[[nodiscard]] std::string break_by_change(const Definition& before, const Definition& after,
                                          std::string_view attribute);

/// By id, the element conditions of either version through which a field has become FIXED.
[[nodiscard]] std::map<std::string, std::string> breaks_by_fixing(const Framework& before,
                                                                  const Framework& after);

} // namespace expressdb::interaction
