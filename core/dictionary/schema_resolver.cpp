#include "core/text/text.hpp"

#include <expressdb/core/schema_resolver.hpp>

namespace expressdb {

std::string plain_schema_name(std::string_view written) {
  return to_upper(trim(written.substr(0, written.find('{'))));
}

} // namespace expressdb
