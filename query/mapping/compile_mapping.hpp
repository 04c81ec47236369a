#pragma once

#include "runtime/migrate/mapping.hpp"

namespace expressdb::migration {

/// What to do about a rule that names something that the schemas lack.
enum class Misfits : std::uint8_t {
  refuse,
  /// For a mapping that serves several editions.
  skip
};

/// `name` stands for the file in messages. Throws `InputError` with all its mistakes.
[[nodiscard]] Mapping compile_mapping(const std::string& name, std::string_view bytes,
                                      const Schema& from, const Schema& to,
                                      Misfits misfits = Misfits::refuse);

} // namespace expressdb::migration
