"""Rows with typed columns."""

from __future__ import annotations

import html
import importlib
import itertools
import json
import os
import typing
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from . import _files, _native, errors
from .errors import NotFoundError

# In the order of the engine's ColumnKind.
_KINDS = [bool, int, float, str]
_ROWS_SHOWN = 10
_WIDEST_SHOWN = 50


def _column_type(wanted: Any) -> tuple[int, int]:
    if typing.get_origin(wanted) is list:
        kind, depth = _column_type(*typing.get_args(wanted))
        return kind, depth + 1
    if wanted not in _KINDS:
        raise TypeError(f"a column is bool, int, float, str or a list[...] of them, not {wanted}")
    return _KINDS.index(wanted), 0


def _optional(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        package = module.partition(".")[0]
        raise ModuleNotFoundError(f"this needs {package}: pip install {package}") from error


def _shown(value: Any) -> str:
    text = "" if value is None else "".join(c if c.isprintable() else " " for c in str(value))
    return text if len(text) <= _WIDEST_SHOWN else text[: _WIDEST_SHOWN - 3] + "..."


class Table:
    """Rows that pandas, Polars, DuckDB and pyarrow read as an Arrow stream.

    They are computed as they are read, afresh each time. A loop gives a `dict` for each.
    """

    def __init__(self, rows: Callable[[], _native.Rows]) -> None:
        self._rows = rows
        self._wanted: list[tuple[str, tuple[int, int] | None]] = []

    @staticmethod
    def _of(records: Sequence[Mapping[str, Any]], columns: Sequence[str] = ()) -> Table:
        """Of rows as JSON has them. A value with parts stays JSON."""
        names = list(dict.fromkeys(itertools.chain(columns, *records)))
        cells = [
            [
                json.dumps(value, ensure_ascii=False) if isinstance(value, (list, dict)) else value
                for value in map(record.get, names)
            ]
            for record in records
        ]
        rows = _native.gathered_rows(names, cells)
        return Table(lambda: rows)

    @property
    def columns(self) -> list[str]:
        return [name for name, _ in self._wanted] or list(self.column_types)

    @property
    def column_types(self) -> dict[str, str]:
        """Such as `real` or `list of integer`, by column."""
        return dict(self._rows().cursor(self._wanted).columns())

    def only(self, *columns: str) -> Table:
        """These columns, in this order. The others are not computed."""
        types = dict(self._wanted)
        return self._with([(name, types.get(name)) for name in columns])

    def cast(self, types: Mapping[str, Any]) -> Table:
        """With other types for some columns: `bool`, `int`, `float`, `str`, `list[float]`...

        Any value can be had as `str`.
        """
        wanted = dict(self._wanted) or dict.fromkeys(self.columns)
        for name, kind in types.items():
            if name not in wanted:
                raise errors._error(NotFoundError, "unknown-column", f"there is no column {name!r}")
            wanted[name] = _column_type(kind)
        return self._with(list(wanted.items()))

    def _with(self, wanted: list[tuple[str, tuple[int, int] | None]]) -> Table:
        table = Table(self._rows)
        table._wanted = wanted
        return table

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._rows().stream(self._wanted)

    def to_arrow(self) -> Any:
        """A `pyarrow.Table`."""
        return _optional("pyarrow").table(self)

    def to_pandas(self) -> Any:
        _optional("pandas")
        return self.to_arrow().to_pandas()

    def to_polars(self) -> Any:
        return _optional("polars").DataFrame(self)

    def write(self, path: _files.Path) -> None:
        """Writes .parquet, .csv, .json, .jsonl or .xlsx, by the extension, whole or not at all."""
        target = _files.path_of(path)
        if os.path.splitext(target)[1].lower() == ".parquet":
            self._write_parquet(target)
        elif self._wanted:
            Table._of(list(self), self.columns).write(target)
        else:
            self._rows().write(target)

    def _write_parquet(self, target: str) -> None:
        parquet = _optional("pyarrow.parquet")
        reader = _optional("pyarrow").RecordBatchReader.from_stream(self)
        with (
            _files.whole_output(target) as output,
            parquet.ParquetWriter(output, reader.schema) as writer,
        ):
            for batch in reader:
                writer.write_batch(batch)

    def _batches(self) -> Iterator[tuple[list[str], list[list[Any]]]]:
        cursor = self._rows().cursor(self._wanted)
        names = [name for name, _ in cursor.columns()]
        while batch := cursor.next():
            yield names, batch

    def __iter__(self) -> Iterator[dict[str, Any]]:
        for names, batch in self._batches():
            for values in zip(*batch, strict=True):
                yield dict(zip(names, values, strict=True))

    def __len__(self) -> int:
        return sum(len(batch[0]) for _, batch in self.only(*self.columns[:1])._batches())

    def _first_rows(self, count: int) -> list[dict[str, Any]]:
        return list(itertools.islice(self, count))

    def _preview(self) -> tuple[list[list[str]], bool]:
        """The headings and the first rows, and whether there are more."""
        rows = self._first_rows(_ROWS_SHOWN + 1)
        lines = [self.columns, *(list(row.values()) for row in rows[:_ROWS_SHOWN])]
        return [list(map(_shown, line)) for line in lines], len(rows) > _ROWS_SHOWN

    def __repr__(self) -> str:
        lines, has_more = self._preview()
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        text = ["  ".join(map(str.ljust, line, widths)).rstrip() for line in lines]
        return "\n".join(text + ["..."] * has_more)

    def _repr_html_(self) -> str:
        (headings, *rows), has_more = self._preview()

        def line(tag: str, cells: list[str]) -> str:
            return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"

        body = "".join(line("td", row) for row in rows + [["..."] * len(headings)] * has_more)
        return f"<table><thead>{line('th', headings)}</thead><tbody>{body}</tbody></table>"
