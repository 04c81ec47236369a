// The class `expressdb.Instance`.
#include "core/text/text.hpp"
#include "python/native/values.hpp"
#include "runtime/model/model_state.hpp"
#include "runtime/model/names.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::python {
namespace {

using Purpose = ModelCall::Purpose;

class InstanceCall : public ModelCall {
public:
  explicit InstanceCall(nb::handle object, Purpose purpose = Purpose::read)
      : InstanceCall(instance_in(object), purpose) {}

  [[nodiscard]] MutableInstance self() const { return {model().link(), id_}; }
  [[nodiscard]] const Shape& shape() const { return shape_; }
  [[nodiscard]] ShapeFacts& facts() const { return *facts_; }

  /// In any letter case. The stubs put an underscore behind a name that Python has taken.
  [[nodiscard]] std::optional<Slot> find(nb::handle name) const {
    const bool is_plain = PyUnicode_CheckExact(name.ptr());
    if (PyObject* const known =
            is_plain ? PyDict_GetItemWithError(facts_->known.ptr(), name.ptr()) : nullptr) {
      return facts_->slots[PyLong_AsSize_t(known)];
    }
    const std::string_view text = text_in(name);
    AttributeId original =
        schema() != nullptr ? detail::find_member(*schema(), shape_.members, text) : no_id;
    if (original == no_id && schema() != nullptr && text.ends_with('_')) {
      original = detail::find_member(*schema(), shape_.members, text.substr(0, text.size() - 1));
    }
    if (original == no_id) {
      return std::nullopt;
    }
    const Attribute& attribute =
        schema()
            ->attributes[std::ranges::find(shape_.members, original, &Member::original)->effective];
    const Slot slot{original, shape_.position_of(original), attribute.kind == AttributeKind::stored,
                    attribute.type};
    if (is_plain) {
      facts_->slots.push_back(slot);
      facts_->known[name] = facts_->slots.size() - 1;
    }
    return slot;
  }

  /// By name, or by position among the values of its record.
  [[nodiscard]] Slot slot(nb::handle key) const {
    if (PyLong_Check(key.ptr())) {
      const Py_ssize_t given = PyNumber_AsSsize_t(key.ptr(), nullptr);
      const auto position =
          static_cast<std::size_t>(given < 0 ? given + std::ssize(shape_.slots) : given);
      if (position >= shape_.slots.size()) {
        PyErr_Format(PyExc_IndexError, "%U has %zu attributes", facts_->name.ptr(),
                     shape_.slots.size());
        throw nb::python_error();
      }
      return slot_at(position);
    }
    if (const std::optional<Slot> found = find(key)) {
      return *found;
    }
    PyErr_SetObject(PyExc_KeyError, text_object(lack_of(text_in(key))).ptr());
    throw nb::python_error();
  }

  [[nodiscard]] Slot slot_at(std::size_t position) const {
    const Member member = shape_.slots[position];
    return {member.original, static_cast<std::uint32_t>(position), true,
            member.effective != no_id ? schema()->attributes[member.effective].type : no_id};
  }

  [[nodiscard]] nb::object get(const Slot& slot) const {
    if (!slot.is_stored) {
      return to_python(self().get(slot.original), slot.type);
    }
    Value value;
    {
      const detail::ModelUse use(model().link());
      value = use->required_record(id_).values[slot.position];
    }
    return to_python(value, slot.type);
  }

  void set(const Slot& slot, nb::handle value) const {
    self().set(slot.original, to_value(value, slot.type));
  }

  [[nodiscard]] Value element(const Slot& slot, nb::handle value) const {
    const Type* const type = slot.type != no_id ? &schema()->resolve(slot.type) : nullptr;
    return to_value(value, type != nullptr && type->is_aggregate() ? type->target : no_id);
  }

  [[nodiscard]] std::string name_at(std::size_t position) const {
    const AttributeId attribute = shape_.slots[position].effective;
    if (attribute == no_id) {
      return std::to_string(position + 1);
    }
    const Attribute& declared = schema()->attributes[attribute];
    const bool is_hidden = detail::find_member(*schema(), shape_.members, declared.name) !=
                           shape_.slots[position].original;
    return is_hidden ? schema()->entities[declared.owner].name + '.' + declared.name
                     : declared.name;
  }

  [[nodiscard]] std::string lack_of(std::string_view name) const {
    Suggester suggester(name);
    for (const Member& member : shape_.members) {
      suggester.consider(schema()->attributes[member.effective].name);
    }
    return fmt::format("{} has no attribute '{}'{}", shape_.name, name,
                       schema() != nullptr
                           ? suggester.hint()
                           : "; without its schema, attributes have only positions");
  }

private:
  InstanceCall(const InstanceObject& object, Purpose purpose)
      : ModelCall(object.model, *object.handle, purpose), id_(object.id), shape_(self().shape()) {
    std::vector<std::shared_ptr<ShapeFacts>>& all = open().shapes;
    if (shape_.id < all.size() && all[shape_.id]) [[likely]] {
      facts_ = all[shape_.id].get();
      return;
    }
    new_facts_ = std::make_shared<ShapeFacts>(ShapeFacts{text_object(shape_.name), {}, {}, {}});
    facts_ = new_facts_.get();
    // The shape of an instance that an expression constructed has no id.
    if (shape_.id != no_id) {
      all.resize(std::max<std::size_t>(all.size(), shape_.id + 1));
      all[shape_.id] = all[shape_.id] ? all[shape_.id] : new_facts_;
    }
  }

  InstanceId id_;
  const Shape& shape_;
  ShapeFacts* facts_ = nullptr;
  std::shared_ptr<ShapeFacts> new_facts_;
};

/// Methods come first, so that `e.id()` works where the schema has an attribute `id`.
bool belongs_to_class(PyObject* name) {
  return !PyUnicode_Check(name) || PyUnicode_GET_LENGTH(name) == 0 ||
         PyUnicode_READ_CHAR(name, 0) == '_' || _PyType_Lookup(instance_type, name) != nullptr;
}

Slot attribute_slot(const InstanceCall& call, nb::handle name) {
  if (const std::optional<Slot> slot = call.find(name)) {
    return *slot;
  }
  PyErr_SetObject(PyExc_AttributeError, text_object(call.lack_of(text_in(name))).ptr());
  throw nb::python_error();
}

PyObject* get_attribute(PyObject* self, PyObject* name) try {
  if (belongs_to_class(name)) {
    return PyObject_GenericGetAttr(self, name);
  }
  const InstanceCall call(self);
  return call.get(attribute_slot(call, name)).release().ptr();
} catch (...) {
  set_python_error();
  return nullptr;
}

int set_attribute(PyObject* self, PyObject* name, PyObject* value) try {
  if (belongs_to_class(name)) {
    return PyObject_GenericSetAttr(self, name, value);
  }
  const InstanceCall call(self, Purpose::change);
  call.set(attribute_slot(call, name), value != nullptr ? value : Py_None);
  return 0;
} catch (...) {
  set_python_error();
  return -1;
}

PyObject* compare_instances(PyObject* left, PyObject* right, int relation) {
  if (Py_TYPE(right) != instance_type) {
    Py_RETURN_NOTIMPLEMENTED;
  }
  const InstanceObject& one = instance_in(left);
  const InstanceObject& other = instance_in(right);
  if (!one.handle->is(*other.handle)) {
    Py_RETURN_NOTIMPLEMENTED;
  }
  Py_RETURN_RICHCOMPARE(one.id, other.id, relation);
}

Py_hash_t hash_instance(PyObject* self) {
  return static_cast<Py_hash_t>(instance_in(self).id & max_instance_id);
}

void free_instance(PyObject* self) {
  PyObject* const model = instance_in(self).model;
  PyObject_Free(self);
  Py_DECREF(instance_type);
  Py_DECREF(model);
}

nb::object is_a(nb::handle self, nb::handle name) {
  const InstanceCall call(self);
  if (name.is_none() || name.ptr() == Py_False) {
    return call.facts().name;
  }
  if (name.ptr() == Py_True) {
    return text_object(call.model().schema_name() + '.' + call.shape().name);
  }
  const bool is_plain = PyUnicode_CheckExact(name.ptr());
  if (PyObject* const known =
          is_plain ? PyDict_GetItemWithError(call.facts().kinds.ptr(), name.ptr()) : nullptr) {
    return nb::borrow(known);
  }
  // Scripts ask for the entities of other editions, so an unknown name is no error.
  const std::string_view text = text_in(name);
  const EntityId entity = call.schema() != nullptr ? call.schema()->find_entity(text) : no_id;
  const auto is_named = [&](const ShapePart& part) { return equal_ignoring_case(part.name, text); };
  nb::object answer =
      nb::bool_(entity != no_id ? call.shape().is_a(entity)
                                : std::ranges::any_of(call.shape().parts, is_named));
  if (is_plain) {
    call.facts().kinds[name] = answer;
  }
  return answer;
}

/// Its line of Part 21, with the entity spelt as the schema has it.
nb::object describe_instance(nb::handle self) try {
  const InstanceCall call(self);
  std::string line;
  {
    const detail::ModelUse use(call.model().link());
    line = to_string(call.self().record());
  }
  line.pop_back();
  if (!call.shape().is_complex) {
    line.replace(line.find('=') + 1, call.shape().parts.front().name.size(), call.shape().name);
  }
  return text_object(call.self().id() <= max_instance_id ? line : line.substr(line.find('=') + 1));
} catch (const Error& error) {
  return text_object(
      fmt::format("<#{}: {}>", instance_in(self).id, error.diagnostics().front().message));
}

nb::dict stored_values(nb::handle self) {
  const InstanceCall call(self);
  nb::dict values;
  for (std::size_t position = 0; position < call.shape().slots.size(); ++position) {
    values[text_object(call.name_at(position))] = call.get(call.slot_at(position));
  }
  return values;
}

std::vector<std::string> member_names(nb::handle self) {
  const InstanceCall call(self);
  std::vector<std::string> names;
  for (const Member& member : call.shape().members) {
    names.push_back(call.schema()->attributes[member.effective].name);
  }
  return names;
}

template <class Function, class... Extras>
void add_method(const char* name, Function function, const Extras&... extras) {
  nb::cpp_function_def(std::move(function), nb::scope(reinterpret_cast<PyObject*>(instance_type)),
                       nb::name(name), nb::is_method(), extras...);
}

} // namespace

void bind_instances(nb::module_& module) {
  using namespace nb::literals;
  std::array<PyType_Slot, 7> slots{
      {{Py_tp_getattro, reinterpret_cast<void*>(get_attribute)},
       {Py_tp_setattro, reinterpret_cast<void*>(set_attribute)},
       {Py_tp_richcompare, reinterpret_cast<void*>(compare_instances)},
       {Py_tp_hash, reinterpret_cast<void*>(hash_instance)},
       {Py_tp_dealloc, reinterpret_cast<void*>(free_instance)},
       {Py_tp_doc, const_cast<char*>("An entity instance. It keeps its model alive.")},
       {}}};
  PyType_Spec spec{"expressdb.Instance", sizeof(InstanceObject), 0,
                   Py_TPFLAGS_DEFAULT | Py_TPFLAGS_DISALLOW_INSTANTIATION, slots.data()};
  nb::object type = owned(PyType_FromSpec(&spec));
  module.attr("Instance") = type;
  instance_type = reinterpret_cast<PyTypeObject*>(type.release().ptr());

  add_method(
      "id",
      [](nb::handle self) {
        return instance_in(self).id <= max_instance_id ? instance_in(self).id : 0;
      },
      "Its number, or 0 if an expression constructed it.");
  add_method("is_a", is_a, "entity"_a.none() = nb::none(),
             "The name of its entity, or whether it is of this one or a subtype.");
  add_method("attribute_name", [](nb::handle self, const nb::int_& position) {
    const InstanceCall call(self);
    return call.name_at(call.slot(position).position);
  });
  add_method(
      "attribute_type",
      [](nb::handle self, nb::handle key) {
        const InstanceCall call(self);
        const TypeId declared = call.slot(key).type;
        return text_object(declared != no_id ? call.schema()->describe(declared) : "GENERIC");
      },
      "In EXPRESS.");
  add_method(
      "append",
      [](nb::handle self, nb::handle key, nb::handle element) {
        const InstanceCall call(self, Purpose::change);
        const Slot slot = call.slot(key);
        return call.self().append(slot.original, call.element(slot, element));
      },
      "attribute"_a, "element"_a,
      "Adds to a list, set or bag, in constant time. False if a set has it already.");
  add_method(
      "remove",
      [](nb::handle self, nb::handle key, nb::handle element) {
        const InstanceCall call(self, Purpose::change);
        const Slot slot = call.slot(key);
        return call.self().remove(slot.original, call.element(slot, element));
      },
      "attribute"_a, "element"_a,
      "Takes an element out of a list, set or bag. False if it is not there.");
  add_method("__getitem__", [](nb::handle self, nb::handle key) {
    const InstanceCall call(self);
    return call.get(call.slot(key));
  });
  add_method(
      "__setitem__",
      [](nb::handle self, nb::handle key, nb::handle value) {
        const InstanceCall call(self, Purpose::change);
        call.set(call.slot(key), value);
      },
      "key"_a, "value"_a.none());
  add_method("__len__", [](nb::handle self) { return InstanceCall(self).shape().slots.size(); });
  add_method("__bool__", [](nb::handle) { return true; });
  add_method("__repr__", describe_instance);
  module.def("stored_values", stored_values);
  module.def("member_names", member_names);
  module.def("model_of", [](nb::handle self) { return nb::borrow(instance_in(self).model); });
}

} // namespace expressdb::python
