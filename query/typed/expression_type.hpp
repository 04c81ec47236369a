#pragma once

#include "query/typed/type_survey.hpp"

#include <expressdb/runtime/query.hpp>

namespace expressdb {

/// What the schema says of each of the query's columns.
[[nodiscard]] std::vector<TypeSurvey> declared_types(const Query& query);

} // namespace expressdb
