"""The header of an exchange file, by the names of ISO 10303-21."""

from __future__ import annotations

from typing import Any

from . import _native

_FIELDS = {
    "file_description": ["description", "implementation_level"],
    "file_name": [
        "name",
        "time_stamp",
        "author",
        "organization",
        "preprocessor_version",
        "originating_system",
        "authorization",
    ],
    "file_schema": ["schema_identifiers"],
}


class HeaderEntry:
    """One entity of the header, whose fields can be read and set."""

    _model: _native.Model
    _name: str

    def __init__(self, model: _native.Model, name: str) -> None:
        vars(self).update(_model=model, _name=name)

    def _values(self) -> list[Any]:
        values = list(dict(reversed(_native.header(self._model))).get(self._name.upper(), ()))
        return values + [None] * (len(dir(self)) - len(values))

    def _position(self, field: str) -> int:
        if field.startswith("_") or field not in _FIELDS[self._name]:
            raise AttributeError(f"this header entity has no field {field!r}")
        return _FIELDS[self._name].index(field)

    def __getattr__(self, field: str) -> Any:
        position = self._position(field)
        return self._values()[position]

    def __setattr__(self, field: str, value: Any) -> None:
        values = self._values()
        values[self._position(field)] = value
        _native.set_header(self._model, self._name.upper(), values)

    def __dir__(self) -> list[str]:
        return _FIELDS[self._name]

    def __repr__(self) -> str:
        return f"{self._name.upper()}({', '.join(map(repr, self._values()))})"


class Header:
    def __init__(self, model: _native.Model) -> None:
        self.file_description = HeaderEntry(model, "file_description")
        self.file_name = HeaderEntry(model, "file_name")
        self.file_schema = HeaderEntry(model, "file_schema")

    def __repr__(self) -> str:
        return "\n".join(map(repr, vars(self).values()))
