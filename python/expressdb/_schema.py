"""Compiled EXPRESS schemas."""

from __future__ import annotations

from typing import Any, NamedTuple, TypeAlias

from . import _files, _native, errors


class AttributeDeclaration(NamedTuple):
    name: str
    #: In EXPRESS.
    type: str
    optional: bool
    #: `explicit`, `derived` or `inverse`.
    kind: str


class EntityDeclaration(NamedTuple):
    name: str
    is_abstract: bool
    supertypes: list[str]
    subtypes: list[str]
    #: With those that it inherits.
    attributes: list[AttributeDeclaration]


class Schema:
    """A compiled schema. It can be pickled, and so sent to another process or machine."""

    def __init__(self, handle: _native.Schema) -> None:
        self._handle = handle

    @property
    def name(self) -> str:
        return self._handle.name()

    def entities(self) -> list[str]:
        return self._handle.entities()

    def types(self) -> list[str]:
        return self._handle.types()

    def __getitem__(self, entity: str) -> EntityDeclaration:
        *facts, attributes = self._handle.entity(entity)
        return EntityDeclaration._make([*facts, list(map(AttributeDeclaration._make, attributes))])

    def __contains__(self, entity: str) -> bool:
        return self._handle.has_entity(entity)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Schema) and hash(self) == hash(other)

    def __hash__(self) -> int:
        return hash(self._handle.fingerprint())

    def __repr__(self) -> str:
        return f"<expressdb.Schema {self.name}: {len(self.entities())} entities>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_image, (self._handle.image(),)


SchemaSource: TypeAlias = "Schema | _files.Path"


def _from_image(image: bytes) -> Schema:
    return Schema(_native.schema_from_image(image))


def load_schema(source: SchemaSource) -> Schema:
    """From an .exp file, a folder of them, or the name of a schema at hand, such as `IFC4`."""
    if isinstance(source, Schema):
        return source
    return Schema(_native.load_schema(_files.path_of(source)))


def compile_schema(text: str) -> Schema:
    """From EXPRESS text."""
    handle, diagnostics = _native.compile_schema(text)
    errors._warn(errors._parse(diagnostics))
    return Schema(handle)
