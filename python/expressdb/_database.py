"""A file of named models, and its transactions."""

from __future__ import annotations

import contextlib
import os
import threading
import time
import weakref
from collections.abc import Iterator
from typing import Any

from . import _files, _native, errors
from ._model import Model
from ._reading import ReadOptions
from ._schema import SchemaSource, load_schema
from ._table import Table
from ._validation import Finding
from .errors import Diagnostic, UsageError, ValidationError

#: By the real path of a database.
writing_threads: dict[str, int] = {}

_SECONDS_BETWEEN_TRIES = 0.005


class Database:
    """A database file, which is created if it is missing and `create` allows.

    It shows one committed state until `write` or `refresh`. Its models and their instances stay
    valid from one transaction to the next.
    """

    def __init__(self, path: _files.Path, *, create: bool = True) -> None:
        given = _files.path_of(path) if create else _files.existing(path)
        self._handle = _native.open_database(given, bool(create))
        self._path = os.path.realpath(given)
        self._models: weakref.WeakValueDictionary[str, Model] = weakref.WeakValueDictionary()

    def model_names(self) -> list[str]:
        return self._handle.model_names()

    def model(self, name: str | None = None) -> Model:
        """With no name, the only one."""
        handle = self._handle.model(name or "")
        handle.database = self
        return self._models.setdefault(_native.name(handle), Model._of(handle))

    @contextlib.contextmanager
    def write(self, *, validate: bool = False) -> Iterator[Database]:
        """A transaction. It is on the disk when the block ends, and undone by an exception.

        It waits for any other writer. With `validate`, changes that break a rule raise
        `ValidationError`, and nothing is stored.
        """
        if writing_threads.get(self._path) == threading.get_ident():
            message = "this thread is already writing to the database"
            raise errors._error(UsageError, "nested-transaction", message, self._path)
        # Tells this transaction from another thread's, whenever an exception comes.
        token = object()
        try:
            while not self._handle.begin(token):
                time.sleep(_SECONDS_BETWEEN_TRIES)
            writing_threads[self._path] = threading.get_ident()
            yield self
            findings = self._handle.commit(bool(validate))
        finally:
            if writing_threads.get(self._path) == threading.get_ident():
                del writing_threads[self._path]
            self._handle.roll_back(token)
        if findings is not None:
            text, rows = findings
            error = ValidationError(text, [Diagnostic("error", "invalid", text)])
            error.findings = [Finding(**row) for row in Table(lambda: rows)]
            raise error

    def refresh(self) -> None:
        """Moves on to what other writers have committed."""
        self._handle.refresh()

    def import_file(
        self,
        source: _files.PathOrFile,
        name: str | None = None,
        *,
        replace: bool = False,
        schema: SchemaSource | None = None,
        encoding: str | None = None,
        strict: bool = False,
        recover: bool = False,
    ) -> Model:
        """Reads a data file as a new model, by default named after the file."""
        with ReadOptions(schema, encoding, strict, recover).of(source) as reading:
            name, diagnostics = self._handle.import_file(name or "", reading, bool(replace))
        model = self.model(name)
        model._handle.diagnostics = errors._parse(diagnostics)
        errors._warn(model.diagnostics, notes_too=model.dictionary is None)
        return model

    def create_model(self, name: str, schema: SchemaSource) -> Model:
        self._handle.create_model(name, load_schema(schema)._handle)
        return self.model(name)

    def add_model(self, model: Model, name: str | None = None) -> Model:
        """Stores a copy of any model."""
        name = name or model.name
        self._handle.copy_model(name, model._handle)
        return self.model(name)

    def drop_model(self, name: str) -> None:
        self._handle.drop_model(name)

    def verify(self) -> list[Diagnostic]:
        """Checks all checksums and indexes, and gives the faults."""
        return list(errors._parse(self._handle.verify()))

    def backup(self, path: _files.Path, *, replace: bool = False) -> None:
        """Writes a compact copy of the committed state. `replace` allows it over a database."""
        self._handle.backup(_files.path_of(path), bool(replace))

    def close(self) -> None:
        self._handle.close()

    def __enter__(self) -> Database:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __getitem__(self, name: str) -> Model:
        return self.model(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self.model_names())

    def __fspath__(self) -> str:
        return self._path

    def __repr__(self) -> str:
        return f"<expressdb.Database {self._path!r}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process opens the file for itself."""
        return _reopen, (self._path,)


def _reopen(path: str) -> Database:
    return Database(path, create=False)
