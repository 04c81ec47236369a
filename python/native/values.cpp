#include "python/native/values.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>

namespace expressdb::python {
namespace {

/// A value of a SELECT, with the name of its type.
struct TypedValue {
  nb::object type_name;
  nb::object value;
};

[[noreturn]] void throw_type_error(const std::string& message) {
  PyErr_SetObject(PyExc_TypeError, text_object(message).ptr());
  throw nb::python_error();
}

std::string class_name(nb::handle object) {
  return Py_TYPE(object.ptr())->tp_name;
}

Value text_value(std::string_view text, const Type* type) {
  const TypeKind kind = type != nullptr ? type->kind : TypeKind::string;
  if (kind == TypeKind::logical && text == "UNKNOWN") {
    return Logical::unknown;
  }
  if (kind == TypeKind::binary) {
    return Binary::from_bits(std::string(text));
  }
  return kind == TypeKind::enumeration ? Value::enumeration(text) : Value(text);
}

Value integer_value(nb::handle object) {
  int overflow = 0;
  const long long number =
      PyLong_AsLongLongAndOverflow(owned(PyNumber_Index(object.ptr())).ptr(), &overflow);
  if (overflow != 0) {
    throw InputError("value-too-large", "an integer must fit in 64 bits");
  }
  return number;
}

} // namespace

InstanceObject& instance_in(nb::handle object) {
  if (Py_TYPE(object.ptr()) != instance_type) {
    throw_type_error("expected an instance of a model, not " + class_name(object));
  }
  return *reinterpret_cast<InstanceObject*>(object.ptr());
}

nb::object ModelCall::instance(InstanceId id) const {
  auto* const made = PyObject_New(InstanceObject, instance_type);
  nb::object result = owned(reinterpret_cast<PyObject*>(made));
  made->model = object_.inc_ref().ptr();
  made->handle = &handle_;
  made->id = id;
  return result;
}

nb::object ModelCall::instance(const std::optional<Instance>& found) const {
  return found ? instance(found->id()) : nb::none();
}

nb::object ModelCall::instances(std::span<const InstanceId> ids) const {
  nb::object list = owned(PyList_New(std::ssize(ids)));
  for (std::size_t at = 0; at < ids.size(); ++at) {
    PyList_SET_ITEM(list.ptr(), at, instance(ids[at]).release().ptr());
  }
  return list;
}

MutableInstance ModelCall::own(nb::handle instance) const {
  const InstanceObject& given = instance_in(instance);
  if (!given.handle->is(handle_)) {
    throw UsageError(
        "foreign-instance",
        fmt::format("#{} belongs to another model; add() makes a copy of it in this one",
                    given.id));
  }
  return {model().link(), given.id};
}

const std::pair<nb::object, DefinedTypeId>& ModelCall::defined_type(std::string_view name) const {
  if (const auto known = open_->type_names.find(name); known != open_->type_names.end()) {
    return known->second;
  }
  const DefinedTypeId id = schema() != nullptr ? schema()->find_defined_type(name) : no_id;
  nb::object spelt = text_object(id != no_id ? schema()->defined_types[id].name : name);
  return open_->type_names.try_emplace(std::string(name), std::move(spelt), id).first->second;
}

nb::object ModelCall::list_to_python(ValueSequence elements, const Type* type) const {
  const TypeId element_type = type != nullptr && type->is_aggregate() ? type->target : no_id;
  const bool keeps_places = type != nullptr && type->kind == TypeKind::array;
  // A tuple that is not yet full must not be seen by the garbage collector's callbacks.
  std::vector<nb::object> objects;
  objects.reserve(elements.size());
  for (const ValueView element : elements) {
    nb::object object = to_python(element, element_type);
    if (!object.is_none() || keeps_places || element.kind() != ValueKind::reference) {
      objects.push_back(std::move(object));
    }
  }
  nb::object tuple = owned(PyTuple_New(std::ssize(objects)));
  for (std::size_t at = 0; at < objects.size(); ++at) {
    PyTuple_SET_ITEM(tuple.ptr(), at, objects[at].release().ptr());
  }
  return tuple;
}

nb::object ModelCall::to_python(ValueView value, TypeId type) const {
  const auto is_of = [&](TypeKind kind) { return type != no_id && resolved(type)->kind == kind; };
  switch (value.kind()) {
  case ValueKind::integer:
    return is_of(TypeKind::real) ? owned(PyFloat_FromDouble(value.as_real()))
                                 : owned(PyLong_FromLongLong(value.as_integer()));
  case ValueKind::real: return owned(PyFloat_FromDouble(value.as_real()));
  case ValueKind::logical:
    return is_of(TypeKind::enumeration)             ? text_object(value.as_enumeration())
           : value.as_logical() == Logical::unknown ? text_object("UNKNOWN")
                                                    : nb::bool_(value.as_boolean());
  case ValueKind::string: return text_object(value.as_string());
  case ValueKind::binary: return text_object(value.as_binary().bits());
  case ValueKind::enumeration: return text_object(value.as_enumeration());
  case ValueKind::verbatim: return text_object(value.as_verbatim());
  case ValueKind::reference:
    return Instance(model().link(), value.as_reference()).exists() ? instance(value.as_reference())
                                                                   : nb::none();
  case ValueKind::list: return list_to_python(value.as_list(), resolved(type));
  case ValueKind::typed: {
    const auto& [name, id] = defined_type(value.type_name());
    return nb::cast(
        TypedValue{name, to_python(value.typed_value(),
                                   id != no_id ? schema()->defined_types[id].underlying : no_id)});
  }
  default: return nb::none();
  }
}

nb::object ModelCall::to_plain_python(ValueView value) const {
  const ValueView bare = value.untyped();
  if (bare.kind() != ValueKind::list) {
    return to_python(bare);
  }
  nb::list elements;
  for (const ValueView element : bare.as_list()) {
    elements.append(to_plain_python(element));
  }
  return owned(PyList_AsTuple(elements.ptr()));
}

Value ModelCall::to_value(nb::handle object, TypeId type, unsigned depth) const {
  constexpr unsigned most_depth = 64;
  if (depth > most_depth) {
    throw InputError("value-too-large", "the value is nested too deeply, or holds itself");
  }
  PyObject* const raw = object.ptr();
  const Type* const expected = resolved(type);
  if (object.is_none()) {
    return {};
  }
  if (Py_TYPE(raw) == instance_type) {
    return own(object);
  }
  if (PyUnicode_Check(raw)) {
    return text_value(text_in(object), expected);
  }
  if (PyBool_Check(raw)) {
    return raw == Py_True;
  }
  if (PyFloat_Check(raw)) {
    return PyFloat_AS_DOUBLE(raw);
  }
  if (PyLong_Check(raw)) {
    return integer_value(object);
  }
  if (PyBytes_Check(raw)) {
    return Binary::from_bytes(
        {PyBytes_AS_STRING(raw), static_cast<std::size_t>(PyBytes_GET_SIZE(raw))});
  }
  if (TypedValue* typed = nullptr; nb::try_cast(object, typed, false)) {
    if (expected != nullptr && expected->kind != TypeKind::select &&
        expected->kind < TypeKind::generic) {
      return to_value(typed->value, type, depth + 1);
    }
    const std::string_view name = text_in(typed->type_name);
    const DefinedTypeId id = schema() != nullptr ? schema()->find_defined_type(name) : no_id;
    return Value::typed(name, to_value(typed->value,
                                       id != no_id ? schema()->defined_types[id].underlying : no_id,
                                       depth + 1));
  }
  if (PyList_Check(raw) || PyTuple_Check(raw) || PyAnySet_Check(raw)) {
    // A copy, which no other code can change meanwhile.
    const nb::object elements = owned(PySequence_Tuple(raw));
    std::vector<Value> values;
    for (const nb::handle element : nb::borrow<nb::tuple>(elements)) {
      values.push_back(to_value(
          element, expected != nullptr && expected->is_aggregate() ? expected->target : no_id,
          depth + 1));
    }
    return Value::list(values);
  }
  if (nb::hasattr(object, "tolist")) {
    // The arrays and numbers of NumPy.
    return to_value(object.attr("tolist")(), type, depth + 1);
  }
  throw_type_error("a value cannot be of class " + class_name(object));
}

void bind_values(nb::module_& module) {
  using namespace nb::literals;
  using Self = const TypedValue&;
  const auto make = [](TypedValue* self, nb::str type_name, nb::handle value) {
    // A long chain of these could not be freed without overflowing the stack.
    if (nb::isinstance<TypedValue>(value)) {
      throw_type_error("a TypedValue cannot hold another");
    }
    new (self) TypedValue{std::move(type_name), nb::borrow(value)};
  };
  const auto key = [](Self self) {
    return nb::make_tuple(to_upper(text_in(self.type_name)), self.value);
  };
  nb::class_<TypedValue>(module, "TypedValue", nb::is_final(),
                         "A value with the name of its type, as a SELECT needs it.")
      .def("__init__", make, "type"_a, "value"_a)
      .def_ro("wrappedValue", &TypedValue::value)
      .def("id", [](Self) { return 0; })
      .def("is_a", [](Self self) { return self.type_name; })
      .def("is_a",
           [](Self self, const std::string& name) {
             return equal_ignoring_case(text_in(self.type_name), name);
           })
      .def("__len__", [](Self) { return 1; })
      .def("__getitem__",
           [](Self self, nb::handle index) -> nb::object {
             return owned(PyObject_GetItem(nb::make_tuple(self.value).ptr(), index.ptr()));
           })
      .def(
          "__eq__", [key](Self self, Self other) { return key(self).equal(key(other)); },
          nb::is_operator())
      .def("__hash__", [key](Self self) { return nb::hash(key(self)); })
      .def("__reduce__",
           [](Self self) {
             return nb::make_tuple(nb::type<TypedValue>(),
                                   nb::make_tuple(self.type_name, self.value));
           })
      .def("__repr__",
           [](Self self) { return nb::str("{}({!r})").format(self.type_name, self.value); });
}

} // namespace expressdb::python
