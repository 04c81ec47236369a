#pragma once

#include <expressdb/runtime/model.hpp>

namespace expressdb {

/// The instance that a person means by `12`, `#12`, a text id, or the text of an attribute that is
/// UNIQUE by itself, such as a GlobalId. Throws `InputError` if there is none, or several.
[[nodiscard]] Instance instance_named(Model model, const std::string& name);

} // namespace expressdb
