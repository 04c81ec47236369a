#pragma once

#include "standards/iec82045/navigation.hpp"

namespace expressdb::documents {

/// Erases an instance with all that makes no sense without it, and all that only it used, stored
/// files among that. What documents share, such as parties, projects and carriers, stays.
void erase_with_parts(const MutableInstance& instance);

/// Takes a status, a representation, a role, a project or a contract from a version, and erases
/// anything else that describes it.
void take_from(Mutable<DocumentVersion> version, const MutableInstance& instance);

} // namespace expressdb::documents
