"""buildingSMART's Information Delivery Specification: what an IFC model must hold."""

from __future__ import annotations

import functools
import json
import os
from typing import Any

from . import _files, _native, errors
from ._model import Model
from ._opening import model_in
from ._reading import ReadOptions
from ._table import Table
from .errors import Diagnostic

_FAILURES_SHOWN = 5


class Report:
    """True if every specification is met. Arrow reads it as `table`."""

    def __init__(self, report: _native.IdsReport) -> None:
        self._report = report

    @property
    def passed(self) -> bool:
        return self._report.passed()

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """What is wrong with the requirements themselves."""
        return errors._parse(self._report.diagnostics())

    @functools.cached_property
    def data(self) -> dict[str, Any]:
        """As `expressdb ids check --json` prints it."""
        return dict(json.loads(self._report.json()))

    @functools.cached_property
    def table(self) -> Table:
        """A row for each failure, and one for each specification that has none."""
        columns, rows = self._report.rows()
        return Table._of(json.loads(rows), columns)

    def write(self, path: _files.Path) -> None:
        """By the extension: .html, .json, .bcf, or a format of `Table.write`."""
        target = _files.path_of(path)
        extension = os.path.splitext(target)[1].lower()
        if extension in (".bcf", ".bcfzip"):
            self._report.write_bcf(target)
        elif extension in (".html", ".json"):
            with _files.whole_output(target) as output:
                text = self._report.html() if extension == ".html" else self._report.json()
                output.write(text.encode())
        else:
            self.table.write(target)

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self.table.__arrow_c_stream__(requested_schema)

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self._report.text(_FAILURES_SHOWN).rstrip()

    def _repr_html_(self) -> str:
        return self.table._repr_html_()


def check(requirements: _files.PathOrFile, source: Model | _files.PathOrFile) -> Report:
    """Checks a model against an .ids file."""
    with ReadOptions().of(requirements) as reading:
        report = Report(_native.ids_check(reading, model_in(source)._handle))
    errors._warn(report.diagnostics)
    return report


def audit(requirements: _files.PathOrFile) -> list[Diagnostic]:
    """What is wrong with an .ids file itself."""
    with ReadOptions().of(requirements) as reading:
        return list(errors._parse(_native.ids_audit(reading)))
