"""The options of every function that reads a data file."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from typing import NamedTuple

from . import _files, _native
from ._schema import SchemaSource, load_schema


class ReadOptions(NamedTuple):
    schema: SchemaSource | None = None
    encoding: str | None = None
    strict: bool = False
    recover: bool = False
    #: In place of the user's schema library.
    resolver: _native.Resolver | None = None
    #: An IFC entity. Geometry is left out, which its properties do not need.
    only_for_properties_of: str | None = None

    @contextlib.contextmanager
    def of(self, source: _files.PathOrFile) -> Iterator[_native.Reading]:
        schema = None if self.schema is None else load_schema(self.schema)._handle
        with _files.readable(source) as file:
            yield _native.reading(
                file.path,
                file.name,
                schema,
                self.resolver,
                "UTF-8" if file.is_decoded else self.encoding or "",
                bool(self.strict),
                bool(self.recover),
                self.only_for_properties_of,
            )
