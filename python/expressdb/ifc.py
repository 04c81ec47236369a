"""Properties, the spatial structure, types, materials and units of IFC."""

from __future__ import annotations

from typing import Any

from . import _files, _native, errors
from ._instance import Entity, Instance, entity_name
from ._model import Model
from ._opening import opened
from ._reading import ReadOptions
from ._schema import SchemaSource
from ._table import Table

# The numbers of the engine's ifc::Relation.
_ANY, _CONTAINMENT, _AGGREGATION = range(3)


def get_psets(
    element: Entity,
    psets_only: bool = False,
    qtos_only: bool = False,
    should_inherit: bool = True,
    verbose: bool = False,
    *,
    si: bool = False,
) -> dict[str, dict[str, Any]]:
    """Properties and quantities by set and name. `id` in each set is that set's number.

    `verbose` gives a dict for each, with its `id`, `class`, `value`, `value_type` and `unit`.
    """
    return _native.ifc_property_sets(
        element, not qtos_only, not psets_only, bool(should_inherit), bool(si), bool(verbose)
    )


def get_pset(element: Entity, name: str, prop: str | None = None, *args: Any, **kwargs: Any) -> Any:
    """One set or one property, or None. The other arguments are those of `get_psets`."""
    found = get_psets(element, *args, **kwargs).get(name)
    return found if found is None or prop is None else found.get(prop)


def set_property(element: Entity, pset: str, name: str, value: Any) -> None:
    """Gives this element alone the value, and makes the property and the set if it lacks them."""
    _native.ifc_set_property(element, pset, name, value)


def get_type(element: Entity) -> Instance | None:
    """Its type object. A type object is its own."""
    return _native.ifc_type(element)


def get_predefined_type(element: Entity) -> str | None:
    """Its type's or else its own, with the user's word in place of USERDEFINED."""
    return _native.ifc_predefined_type(element) or None


def get_container(
    element: Entity, should_get_direct: bool = False, ifc_class: str | None = None
) -> Instance | None:
    """The spatial element that contains it or, unless `should_get_direct`, what it is part of.

    With `ifc_class`, the nearest of that entity from there upwards.
    """
    if should_get_direct:
        found = _native.ifc_parent(element, _CONTAINMENT)
    else:
        found = _native.ifc_container(element)
    passed = set()
    while found is not None and ifc_class and not found.is_a(ifc_class):
        if found in passed:
            return None
        passed.add(found)
        found = _native.ifc_parent(found, _AGGREGATION)
    return found


def get_storey(element: Entity) -> Instance | None:
    return _native.ifc_storey(element)


def get_parent(element: Entity) -> Instance | None:
    """What contains, aggregates, nests or holds it."""
    return _native.ifc_parent(element, _ANY)


def get_aggregate(element: Entity) -> Instance | None:
    return _native.ifc_parent(element, _AGGREGATION)


def get_decomposition(element: Entity, is_recursive: bool = True) -> set[Instance]:
    """All whose parent it is, and by default theirs too."""
    found: set[Instance] = set()
    waiting = [element]
    while waiting:
        children = set(_native.ifc_children(waiting.pop(), _ANY)) - found
        found |= children
        waiting += children if is_recursive else ()
    return found


def get_groups(element: Entity) -> list[Instance]:
    return _native.ifc_groups(element)


def get_material(
    element: Entity, should_skip_usage: bool = False, should_inherit: bool = True
) -> Instance | None:
    """A material, a list, a set of layers, profiles or constituents, or the usage of a set."""
    found = _native.ifc_material(element, int(bool(should_inherit)))
    if found is not None and should_skip_usage:
        return getattr(found, "ForLayerSet", None) or getattr(found, "ForProfileSet", found)
    return found


def get_materials(element: Entity, should_inherit: bool = True) -> list[Instance]:
    """The IfcMaterial of each layer, profile or constituent."""
    return _native.ifc_materials(element, int(bool(should_inherit)))


def calculate_unit_scale(ifc_file: Model, unit_type: str = "LENGTHUNIT") -> float:
    """What a number in the project's unit is multiplied by to be in SI; 1 if it has no unit."""
    symbol, scale = _native.ifc_unit(ifc_file._handle, unit_type) or ("", 1.0)
    if scale is None:
        message = f"the file does not say what its unit '{symbol}' is in SI"
        raise errors._error(errors.InputError, "unknown-unit", message)
    return scale


def properties(
    source: Model | _files.PathOrFile,
    entity: str | type[Entity] = "IfcObject",
    where: str = "",
    *,
    si: bool = False,
    wide: bool = False,
    parameters: dict[str, Any] | None = None,
    schema: SchemaSource | None = None,
) -> Table:
    """A row for each property and quantity or, if `wide`, for each object.

    Given a file and no `where`, it passes over the geometry, which is quicker than `open`.
    """
    if not isinstance(source, Model):
        reduced_to = None if where else entity_name(entity)
        source = opened(source, ReadOptions(schema, only_for_properties_of=reduced_to))
    _native.require_ifc(source._handle)
    objects = source.query(entity, where, parameters=parameters)
    return Table(lambda: _native.ifc_property_rows(objects._compile()[0], bool(si), bool(wide)))
