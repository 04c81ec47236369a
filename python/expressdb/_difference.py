"""Comparing two models."""

from __future__ import annotations

from typing import Any, NamedTuple

from . import _files, _native
from ._instance import Instance
from ._model import Model
from ._opening import model_in


class Change(NamedTuple):
    before: Instance
    after: Instance
    #: The value before and after, by the attribute's name. Empty if only the entity differs.
    attributes: dict[str, tuple[Any, Any]]


class Difference(NamedTuple):
    """True if there is any."""

    removed: list[Instance]
    added: list[Instance]
    changed: list[Change]

    def __bool__(self) -> bool:
        return any(self)

    def __repr__(self) -> str:
        counts = ", ".join(f"{len(found)} {name}" for name, found in self._asdict().items())
        return f"<expressdb.Difference: {counts}>"


def diff(before: Model | _files.PathOrFile, after: Model | _files.PathOrFile) -> Difference:
    """What differs, whatever the instances' numbers and the order within sets."""
    removed, added, changed = _native.diff(model_in(before)._handle, model_in(after)._handle)
    return Difference(removed, added, list(map(Change._make, changed)))
