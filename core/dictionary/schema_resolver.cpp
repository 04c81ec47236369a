#include "core/text/text.hpp"

#include <expressdb/core/schema_resolver.hpp>

#include <mutex>
#include <utility>

namespace expressdb {

std::string plain_schema_name(std::string_view written) {
  return to_upper(trim(written.substr(0, written.find('{'))));
}

namespace detail {
namespace {

constinit std::mutex linking;
constinit LinkedSchema* first_linked = nullptr;

} // namespace

LinkedSchema::LinkedSchema(const char* name, const SchemaPtr& (*schema)()) noexcept
    : name_(name), schema_(schema) {
  const std::scoped_lock lock(linking);
  next_ = std::exchange(first_linked, this);
}

LinkedSchema::~LinkedSchema() {
  const std::scoped_lock lock(linking);
  LinkedSchema** link = &first_linked;
  while (*link != this) {
    link = &(*link)->next_;
  }
  *link = next_;
}

SchemaPtr LinkedSchema::only(const std::function<bool(const std::string&)>& fits) {
  const std::scoped_lock lock(linking);
  SchemaPtr found;
  for (const LinkedSchema* linked = first_linked; linked != nullptr; linked = linked->next_) {
    if (fits(to_upper(linked->name_))) {
      if (found && found->fingerprint != linked->schema_()->fingerprint) {
        return nullptr;
      }
      found = linked->schema_();
    }
  }
  return found;
}

} // namespace detail
} // namespace expressdb
