#include "standards/ifc/editing/placement.hpp"

#include "standards/step/field.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace expressdb::ifc {
namespace {

using Vector = std::array<double, 3>;

Vector cross(const Vector& a, const Vector& b) {
  return {(a[1] * b[2]) - (a[2] * b[1]), (a[2] * b[0]) - (a[0] * b[2]),
          (a[0] * b[1]) - (a[1] * b[0])};
}

/// Nothing if it has no length.
std::optional<Vector> normalised(const Vector& v) {
  const double length = std::hypot(v[0], v[1], v[2]);
  return length > 1e-12 ? std::optional(Vector{v[0] / length, v[1] / length, v[2] / length})
                        : std::nullopt;
}

struct Frame {
  Vector origin{};
  Vector x{1, 0, 0};
  Vector z{0, 0, 1};

  [[nodiscard]] Vector turned(const Vector& v) const {
    const Vector y = cross(z, x);
    const auto along = [&](std::size_t i) { return (v[0] * x[i]) + (v[1] * y[i]) + (v[2] * z[i]); };
    return {along(0), along(1), along(2)};
  }
  [[nodiscard]] Frame then(const Frame& inner) const {
    const Vector step = turned(inner.origin);
    return {{origin[0] + step[0], origin[1] + step[1], origin[2] + step[2]},
            turned(inner.x),
            turned(inner.z)};
  }
};

std::optional<Instance> target_of(const std::optional<Instance>& source, std::string_view name) {
  const AttributeId attribute = source ? source->find_attribute(name) : no_id;
  const Value value = attribute != no_id ? source->get(attribute) : Value();
  return value.kind() == ValueKind::reference ? source->model().find(value.as_reference())
                                              : std::nullopt;
}

/// Of a point or a direction, whose only value is its list.
Vector vector_of(const std::optional<Instance>& instance, const Vector& otherwise) {
  if (!instance) {
    return otherwise;
  }
  const ValueSequence numbers = step::elements_in(instance->record().values[0]);
  const auto at = [&](std::size_t i) { return step::number_in(numbers[i]).value_or(0); };
  return {at(0), at(1), at(2)};
}

Frame frame_of(const Instance& owner, std::string_view attribute = "RelativePlacement") {
  const std::optional<Instance> axes = target_of(owner, attribute);
  Frame frame{vector_of(target_of(axes, "Location"), {})};
  frame.z = normalised(vector_of(target_of(axes, "Axis"), frame.z)).value_or(frame.z);
  for (const Vector& towards :
       {vector_of(target_of(axes, "RefDirection"), frame.x), frame.x, Vector{0, 1, 0}}) {
    if (const std::optional<Vector> y = normalised(cross(frame.z, towards))) {
      frame.x = cross(*y, frame.z);
      break;
    }
  }
  return frame;
}

MutableInstance new_axes(MutableModel model, const Frame& frame) {
  const auto made = [&](std::string_view entity, std::string_view attribute, const Vector& v) {
    const MutableInstance instance = model.create(entity);
    instance.set(attribute, Value::list({v[0], v[1], v[2]}));
    return instance;
  };
  const MutableInstance axes = model.create("IfcAxis2Placement3D");
  axes.set("Location", made("IfcCartesianPoint", "Coordinates", frame.origin));
  axes.set("Axis", made("IfcDirection", "DirectionRatios", frame.z));
  axes.set("RefDirection", made("IfcDirection", "DirectionRatios", frame.x));
  return axes;
}

} // namespace

bool have_one_origin(const Instance& context, const Instance& other) {
  const auto numbers = [](const Instance& each) {
    const Frame frame = frame_of(each, "WorldCoordinateSystem");
    return std::array{frame.origin, frame.x, frame.z};
  };
  return std::ranges::equal(numbers(context), numbers(other), [](const Vector& a, const Vector& b) {
    return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) < 1e-9;
  });
}

std::vector<InstanceId>
keep_dependent_placements(MutableInstance erased,
                          const std::function<bool(InstanceId)>& is_erased) {
  std::vector<InstanceId> unused;
  if (erased.shape().parts.front().name != "IFCLOCALPLACEMENT") {
    return unused;
  }
  const MutableModel model = erased.model();
  const std::optional<Instance> above = target_of(erased, "PlacementRelTo");
  for (const Instance dependent : erased.referrers("IfcLocalPlacement")) {
    // One that goes too matters only as a step to others.
    if (dependent == erased ||
        (is_erased(dependent.id()) && dependent.referrers("IfcLocalPlacement").empty())) {
      continue;
    }
    if (const std::optional<Instance> axes = target_of(dependent, "RelativePlacement")) {
      unused.push_back(axes->id());
    }
    const MutableInstance moved = model.at(dependent.id());
    moved.set("RelativePlacement", new_axes(model, frame_of(erased).then(frame_of(dependent))));
    moved.set("PlacementRelTo", above && above != dependent ? Value(*above) : Value());
  }
  return unused;
}

} // namespace expressdb::ifc
