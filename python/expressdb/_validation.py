"""What validation finds."""

from __future__ import annotations

import functools
import os
from collections.abc import Iterable
from typing import NamedTuple

from . import _files, _native, errors
from ._table import Table
from .errors import Diagnostic, UsageError

# In the order of the engine's FindingKind and ReviewFormat.
_KINDS = ["syntax", "header", "structure", "inverse", "unique", "where", "global"]
_EXTENSIONS = [".txt", ".json", ".html", ".xml"]
_FINDINGS_SHOWN = 5


class Finding(NamedTuple):
    """A constraint that is broken or, unless `evaluated`, could not be evaluated."""

    kind: str
    rule: str
    #: The number of the instance, if one is to blame.
    instance: int | None
    type: str | None
    line: int | None
    message: str
    rule_text: str
    known_as: str | None
    #: Why it is common practice to break the rule in this way, if it is.
    practice: str | None
    evaluated: bool


class Report:
    """True if every constraint was evaluated and none is broken. Arrow reads it as `table`."""

    def __init__(self, review: _native.Review) -> None:
        self._review = review

    @property
    def valid(self) -> bool:
        return self._review.valid()

    @functools.cached_property
    def table(self) -> Table:
        """The findings, then what was not evaluated."""
        return Table(self._review.rows)

    @functools.cached_property
    def findings(self) -> list[Finding]:
        return [Finding(**row) for row in self.table if row["evaluated"]]

    @functools.cached_property
    def not_evaluated(self) -> list[Finding]:
        return [Finding(**row) for row in self.table if not row["evaluated"]]

    @property
    def set_aside(self) -> Table:
        """How many findings of each rule an option has left out."""
        names = ["rule", "by", "count", "reason"]
        return Table._of(
            [dict(zip(names, e, strict=True)) for e in self._review.set_aside()], names
        )

    def write(self, path: _files.Path) -> None:
        """By the extension: .txt, .json (which serves as a baseline), .html, or .xml for JUnit."""
        target = _files.path_of(path)
        extension = os.path.splitext(target)[1].lower()
        if extension in _EXTENSIONS:
            self._review.save(_EXTENSIONS.index(extension), target)
        else:
            self.table.write(target)

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self.table.__arrow_c_stream__(requested_schema)

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        return self._review.text(0, _FINDINGS_SHOWN).rstrip()

    def _repr_html_(self) -> str | None:
        return None if self.valid else self.table._repr_html_()


def _listed(names: Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def validate(
    model: _native.Model,
    only: Iterable[str],
    skip: Iterable[str],
    kinds: Iterable[str],
    practice: bool,
    baseline: _files.Path | None,
    limit: int,
) -> Report:
    only, kinds = _listed(only), [kind.lower() for kind in _listed(kinds)]
    if not set(kinds) <= set(_KINDS):
        raise errors._error(UsageError, "usage", f"the kinds are {', '.join(_KINDS)}")
    review = _native.validate(
        model,
        only,
        _listed(skip),
        list(map(_KINDS.index, kinds)),
        bool(practice),
        None if baseline is None else _files.existing(baseline),
        limit,
    )
    for rule, similar in review.unknown_rules():
        message = f"there is no rule '{rule}'" + (f"; did you mean '{similar}'?" if similar else "")
        # A misspelt `only` would pass every model.
        if rule in only:
            raise errors._error(UsageError, "unknown-rule", message)
        errors._warn([Diagnostic("warning", "unknown-rule", message)])
    return Report(review)
