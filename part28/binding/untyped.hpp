#pragma once

#include "core/values/value_writer.hpp"
#include "part28/binding/numbering.hpp"
#include "xml/writer.hpp"

#include <functional>

// A model keeps what does not fit its schema, and ISO 10303-28 has no form for that. These
// elements of our own describe themselves, so that nothing is lost.
namespace expressdb::part28 {

inline constexpr std::string_view untyped_namespace = "urn:expressdb:untyped";

/// Writes the attributes and content of an open `u:value` element.
void write_untyped(xml::Writer& out, ValueView value,
                   const std::function<std::string(InstanceId)>& id_of);

/// Throws `InputError` if the element is not as `write_untyped` makes it.
void read_untyped(ValueWriter& out, const xml::Node& element, const std::string& file,
                  Numbering& numbering);

} // namespace expressdb::part28
