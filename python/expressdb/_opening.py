"""The functions that give a model."""

from __future__ import annotations

import io
from typing import Any, Literal

from . import _files, _native, errors
from ._database import Database
from ._model import Model
from ._reading import ReadOptions
from ._schema import SchemaSource, load_schema


def open(
    source: _files.PathOrFile,
    *,
    schema: SchemaSource | None = None,
    model: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
    recover: bool = False,
) -> Model:
    """Opens a data file of any format, or a model of a database, as its content shows.

    `schema` wins over the name in the file, and `model` chooses among those of a database.
    `encoding` is for a file that is not Unicode. `strict` makes the reader's warnings errors, and
    `recover` leaves out the instances that cannot be read.
    """
    return opened(source, ReadOptions(schema, encoding, strict, recover), model)


def opened(source: Any, options: ReadOptions, name: str | None = None) -> Model:
    if _files.is_path(source) and _native.is_database(_files.path_of(source)):
        model = Database(source, create=False).model(name)
        if options.schema is not None:
            _native.require_schema(model._handle, load_schema(options.schema)._handle)
        return model
    with options.of(source) as reading:
        handle, diagnostics = _native.load(reading)
    model = Model._of(handle)
    handle.diagnostics = errors._parse(diagnostics)
    errors._warn(handle.diagnostics, notes_too=model.dictionary is None)
    return model


def from_string(text: str | bytes, *, schema: SchemaSource | None = None) -> Model:
    """Reads the content of a data file."""
    return open(io.StringIO(text) if isinstance(text, str) else io.BytesIO(text), schema=schema)


def file(schema: SchemaSource = "IFC4") -> Model:
    """A new, empty model."""
    return Model._of(_native.new_model(load_schema(schema)._handle))


def model_in(source: Model | _files.PathOrFile) -> Model:
    return source if isinstance(source, Model) else open(source)


def merge(
    *sources: Model | _files.PathOrFile,
    on_duplicate: Literal["refuse", "first", "last"] = "refuse",
) -> Model:
    """One new model of several, as `expressdb merge` makes it."""
    policies = ["refuse", "first", "last"]
    if not sources or on_duplicate not in policies:
        message = f"merge takes some models, and on_duplicate is one of {', '.join(policies)}"
        raise errors._error(errors.UsageError, "usage", message)
    models = [model_in(source)._handle for source in sources]
    handle, diagnostics = _native.merge(models, policies.index(on_duplicate))
    errors._warn(errors._parse(diagnostics))
    return Model._of(handle)
