#pragma once

#include "runtime/model/model_state.hpp"

namespace expressdb::detail {

/// Writes a value with each reference replaced by what `number` gives for it.
void write_renumbered(ValueView value, const std::function<InstanceId(InstanceId)>& number,
                      ValueWriter& out);

/// Throws `InputError` unless the value of `referrer` may refer to an instance of that shape.
void require_may_refer(ModelState& model, Referrer referrer, const Shape& target);

/// Has one value refer to `replacement` in place of `old`. A SET gets no element twice.
void redirect(ModelState& model, Referrer referrer, InstanceId old, InstanceId replacement);

/// Appends a reference to a list that lacks it, with no check of its type.
void add_member(ModelState& model, ListEdits::Place place, InstanceId member);

/// Of all referrers but the replacement itself. Returns how many values it changed.
std::size_t redirect_all(MutableInstance old, Instance replacement);

} // namespace expressdb::detail
