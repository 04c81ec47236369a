"""Questions to a model."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from . import _files, _native, errors
from ._table import Table

#: With commas between them, or as a list.
Expressions: TypeAlias = "str | Sequence[str]"


class Query(Table):
    """What `Model.query` gives. It answers for the model as that is when it is read.

    In a loop, references are instances and aggregates are tuples, as with attributes.
    """

    def __init__(
        self,
        model: _native.Model,
        parts: Sequence[Expressions],
        distinct: bool,
        limit: int | None,
        parameters: Mapping[str, Any],
        functions: _files.Path | None,
    ) -> None:
        if limit is not None and limit < 0:
            raise errors._error(errors.UsageError, "usage", "a limit cannot be negative")
        texts = [part if isinstance(part, str) else ", ".join(part) for part in parts]
        values = list(parameters.items())
        function_file = None if functions is None else _files.existing(functions)

        def compile_query(limit: int | None = limit) -> tuple[_native.Query, str]:
            return _native.query(model, texts, limit, bool(distinct), values, function_file)

        super().__init__(lambda: compile_query()[0].rows())
        self._model = model
        self._limit = limit
        self._compile = compile_query
        compiled, diagnostics = compile_query()
        self._columns = compiled.columns()
        errors._warn(errors._parse(diagnostics))

    @property
    def columns(self) -> list[str]:
        return list(self._columns)

    def instances(self) -> list[_native.Instance]:
        """That of each row."""
        return self._compile()[0].instances(self._model)

    def explain(self) -> str:
        """How the instances are found, a step a line."""
        return self._compile()[0].explain()

    def __len__(self) -> int:
        return self._compile()[0].count()

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return self._rows_up_to(self._limit)

    def _first_rows(self, count: int) -> list[dict[str, Any]]:
        return list(self._rows_up_to(count if self._limit is None else min(count, self._limit)))

    def _rows_up_to(self, limit: int | None) -> Iterator[dict[str, Any]]:
        query = self._compile(limit)[0]
        names = query.columns()
        return (dict(zip(names, values, strict=True)) for values in query.values(self._model))
