#pragma once

#include <expressdb/runtime/database.hpp>

#include <span>
#include <string>
#include <vector>

namespace expressdb {

/// Makes a new model of some instances, all that they refer to, and any referrers that their
/// INVERSE attributes require. Numbers stay. Throws `InputError` if `source` lacks one of `ids`.
MutableModel extract(Transaction& transaction, const std::string& model_name, Model source,
                     std::span<const InstanceId> ids);

/// Makes a new model of all that `source` has, which may be in another database.
MutableModel copy_model(Transaction& transaction, const std::string& model_name, Model source);

/// `ids`, and the referrers without which WHERE rules would fail in their extract. It finds them
/// by trial, validating an extract for each kind of referrer.
[[nodiscard]] std::vector<InstanceId> with_referrers_for_rules(Model source,
                                                               std::vector<InstanceId> ids);

} // namespace expressdb
