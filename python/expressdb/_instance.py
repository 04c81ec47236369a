"""The members of `Instance` that need not be quick, and the classes of generated modules."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from typing import TYPE_CHECKING, Any

from . import _native
from ._native import Instance, TypedValue

if TYPE_CHECKING:
    from ._model import Model
    from ._native import Entity
else:
    # Type checkers see an Instance that has any attribute, and an Entity that has only its own.
    Entity = Instance

__all__ = ["Entity", "Instance", "TypedValue", "entity_class"]


def _get_info(
    self: Instance | TypedValue,
    include_identifier: bool = True,
    recursive: bool = False,
    return_type: Callable[[Any], Any] = dict,
    ignore: Collection[str] = (),
) -> Any:
    """Its explicit attributes by name, with `id` and `type`."""
    within: set[Instance] = set()

    def describe(instance: Instance | TypedValue) -> Any:
        info: dict[str, Any] = {"id": instance.id()} if include_identifier else {}
        info["type"] = instance.is_a()
        if isinstance(instance, TypedValue):
            values = {"wrappedValue": instance.wrappedValue}
        else:
            values = _native.stored_values(instance)
        for name, value in values.items():
            if name not in ignore:
                info[name + "_" if name in ("id", "type") else name] = (
                    expand(value) if recursive else value
                )
        return info if return_type is dict else return_type(info.items())

    def expand(value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(map(expand, value))
        if isinstance(value, TypedValue):
            return describe(value)
        if not isinstance(value, Instance) or value in within:
            return value
        within.add(value)
        described = describe(value)
        within.remove(value)
        return described

    return expand(self) if recursive else describe(self)


def _file(self: Instance) -> Model:
    """The model that it belongs to."""
    from ._model import Model

    return Model._of(_native.model_of(self))


def _iterate(self: Instance) -> Iterator[Any]:
    return (self[position] for position in range(len(self)))


def _dir(self: Instance) -> list[str]:
    return [*dir(Instance), *_native.member_names(self)]


def _reduce(self: Instance) -> Any:
    raise TypeError("an instance cannot leave its process; pass its id() or its get_info()")


for _name, _member in {
    "get_info": _get_info,
    "file": property(_file),
    "__iter__": _iterate,
    "__dir__": _dir,
    "__reduce__": _reduce,
}.items():
    setattr(Instance, _name, _member)
setattr(TypedValue, "get_info", _get_info)  # noqa: B010 - mypy forbids assigning a method


class _EntityClass(type):
    def __instancecheck__(cls, instance: object) -> bool:
        return isinstance(instance, Instance) and instance.is_a(cls.__name__)

    def __call__(cls, *arguments: object, **attributes: object) -> Any:
        raise TypeError(f"an instance is made by a model: model.create_entity({cls.__name__})")


def entity_class(name: str) -> type:
    """Stands for an entity in `by_type`, `create_entity` and `isinstance`."""
    return _EntityClass(name, (), {})


def entity_name(entity: str | type) -> str:
    return entity.__name__ if isinstance(entity, type) else entity
