#pragma once

#include "runtime/model/model_state.hpp"

// What handles and the edits of whole models share. The caller holds the model for a change.
namespace expressdb::detail {

/// Throws `UsageError` for an instance that an expression constructed.
void require_stored(InstanceId id);
/// With no line, as it is about to be changed.
[[nodiscard]] Record changeable_record(ModelState& model, InstanceId id);

/// Throws `UsageError` unless the record has the attribute, and stores it.
[[nodiscard]] Member stored_member(const Schema& schema, const Record& record,
                                   AttributeId attribute);
/// Throws `InputError` unless the value, which is the attribute's or an element of it, has the
/// type. Only the references in `new_part` are followed.
void require_of_type(ModelState& model, const Record& record, const Attribute& attribute,
                     TypeId type, ValueView value, std::string_view new_part);
/// Gives the attribute a value that has its type.
void put_value(ModelState& model, Record record, Member member, ValueView value);

/// The values that refer to `target`, by source and position.
[[nodiscard]] std::vector<Referrer> referrers_of(ModelState& model, InstanceId target);
/// Whether the value is a long list that can have references only as its own elements.
[[nodiscard]] bool is_long_flat_list(ModelState& model, const Record& stored,
                                     std::uint32_t position);
/// Unsets the references of that value to `target`, and removes them from lists, sets and bags.
void detach(ModelState& model, Referrer referrer, InstanceId target);

} // namespace expressdb::detail
