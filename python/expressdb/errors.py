"""Diagnostics, and the exceptions and warnings that carry them."""

from __future__ import annotations

import json
import os
import sys
import warnings
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from ._validation import Finding


class Diagnostic(NamedTuple):
    """What the engine has to say of one place. A line or column of 0 is not known."""

    severity: str
    code: str
    message: str
    file: str = ""
    line: int = 0
    column: int = 0
    repeats: int = 0
    notes: tuple[Diagnostic, ...] = ()

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        text = f"{place}: {self.message}" if place else self.message
        text += f" (and {self.repeats} more)" if self.repeats else ""
        text += f" [{self.code}]" if self.code else ""
        return "\n  note: ".join([text, *map(str, self.notes)])


class Error(RuntimeError):
    """The base of what ExpressDB raises."""

    def __init__(self, text: str, diagnostics: Sequence[Diagnostic] = ()) -> None:
        super().__init__(text)
        self.diagnostics = tuple(diagnostics)

    @property
    def code(self) -> str:
        """That of the first error, such as `duplicate-id`. Codes are stable across releases."""
        return next((each.code for each in self.diagnostics if each.severity == "error"), "")

    def __str__(self) -> str:
        return str(self.args[0])


class InputError(Error, ValueError):
    """A schema, a data file, a database or a value is wrong."""


class UsageError(Error):
    """The call asks for something that cannot be done."""


class NotFoundError(UsageError, KeyError):
    """There is no such instance, entity, model or column."""


class OperatingSystemError(Error, OSError):
    """The system refused, as when the disk is full."""


class MissingFileError(OperatingSystemError, FileNotFoundError):
    """There is no such file."""


class ValidationError(InputError):
    """A transaction was not stored, because of its `findings`."""

    findings: list[Finding]


class InputWarning(UserWarning):
    """A deviation with one sensible meaning, which was kept."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic


_NOT_FOUND = {"no-such-instance", "no-such-model", "unknown-entity", "unknown-column"}


def _error(kind: type[Error], code: str, message: str, file: str = "") -> Error:
    diagnostic = Diagnostic("error", code, message, file)
    return kind(str(diagnostic), [diagnostic])


def _diagnostic(fields: dict[str, Any]) -> Diagnostic:
    notes = tuple(Diagnostic("note", "", **note) for note in fields["notes"])
    return Diagnostic(**{**fields, "notes": notes})


def _parse(text: str) -> tuple[Diagnostic, ...]:
    return tuple(map(_diagnostic, json.loads(text)))


def _from_engine(kind: str, text: str, diagnostics: str) -> Error:
    found = _parse(diagnostics)
    if kind == "system":
        return OperatingSystemError(text, found)
    # A reader that meets an unknown entity names the file.
    if len(found) == 1 and found[0].code in _NOT_FOUND and (kind == "usage" or not found[0].file):
        return NotFoundError(text, found)
    return (InputError if kind == "input" else UsageError)(text, found)


def _warn(diagnostics: Iterable[Diagnostic], *, notes_too: bool = False) -> None:
    """Warns at the line of the caller's own program."""
    package = os.path.dirname(__file__) + os.sep
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_code.co_filename.startswith(package):
        level, frame = level + 1, frame.f_back
    for diagnostic in diagnostics:
        if notes_too or diagnostic.severity == "warning":
            warnings.warn(InputWarning(diagnostic), stacklevel=level)
