#pragma once

#include "python/native/store.hpp"

namespace expressdb::python {

/// The Python object of a `ModelHandle`, with its model held open for one call.
class ModelCall {
public:
  enum class Purpose : std::uint8_t { read, change };

  ModelCall(nb::handle object, ModelHandle& handle, Purpose purpose = Purpose::read)
      : object_(object), handle_(handle),
        open_(purpose == Purpose::read ? handle.open() : handle.open_to_change()) {}
  explicit ModelCall(nb::handle object, Purpose purpose = Purpose::read)
      : ModelCall(object, nb::cast<ModelHandle&>(object), purpose) {}

  [[nodiscard]] MutableModel model() const { return open_->held.model; }
  [[nodiscard]] const HeldModel& held() const { return open_->held; }
  [[nodiscard]] const Schema* schema() const { return open_->schema.get(); }
  [[nodiscard]] OpenModel& open() const { return *open_; }

  [[nodiscard]] nb::object instance(InstanceId id) const;
  /// None for nothing.
  [[nodiscard]] nb::object instance(const std::optional<Instance>& found) const;
  [[nodiscard]] nb::object instances(std::span<const InstanceId> ids) const;
  /// Throws `TypeError` for what is no instance, and `UsageError` for one of another model.
  [[nodiscard]] MutableInstance own(nb::handle instance) const;

  /// The type, if known, tells an enumeration from a logical, and a real from an integer.
  [[nodiscard]] nb::object to_python(ValueView value, TypeId type = no_id) const;
  /// Without the names of types.
  [[nodiscard]] nb::object to_plain_python(ValueView value) const;
  /// The type, if known, says what a text stands for. The engine checks the result.
  [[nodiscard]] Value to_value(nb::handle object, TypeId type = no_id, unsigned depth = 0) const;

private:
  [[nodiscard]] nb::object list_to_python(ValueSequence elements, const Type* type) const;
  [[nodiscard]] const std::pair<nb::object, DefinedTypeId>&
  defined_type(std::string_view name) const;
  [[nodiscard]] const Type* resolved(TypeId type) const {
    return type != no_id ? &schema()->resolve(type) : nullptr;
  }

  nb::handle object_;
  ModelHandle& handle_;
  std::shared_ptr<OpenModel> open_;
};

/// An `expressdb.Instance`. It is no nanobind class, which would enter each one in a table.
struct InstanceObject {
  PyObject base;
  /// The Python object of `handle`.
  PyObject* model;
  ModelHandle* handle;
  InstanceId id;
};

/// Set once, as the module is made.
inline PyTypeObject* instance_type = nullptr;

/// Throws `TypeError` if it is none.
[[nodiscard]] InstanceObject& instance_in(nb::handle object);

} // namespace expressdb::python
