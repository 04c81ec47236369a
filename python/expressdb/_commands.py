"""Any command of the `expressdb` program, as a function.

The program runs as a process of its own, with no shell between, and answers in JSON.
"""

from __future__ import annotations

import functools
import json
import keyword
import os
import re
import subprocess
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from . import _files, errors
from ._table import Table
from .errors import Diagnostic

PROGRAM = os.path.join(os.path.dirname(__file__), "bin", "expressdb")


class CommandResult(NamedTuple):
    """False if a check has failed, or models differ."""

    ok: bool
    #: What the command printed.
    text: str
    #: That text, parsed, if the command can answer in JSON; otherwise None.
    data: Any
    diagnostics: tuple[Diagnostic, ...]

    @property
    def rows(self) -> Table:
        """The answer of a command that prints rows."""
        if not isinstance(self.data, list):
            raise errors._error(errors.UsageError, "usage", "this answer has no rows; see .data")
        return Table._of(self.data)

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        if self.data and isinstance(self.data, list):
            return repr(self.rows)
        return self.text.rstrip() or ("<done>" if self.ok else "<failed>")


def _execute(words: list[str]) -> tuple[int, str, str]:
    with subprocess.Popen(
        [PROGRAM, *words],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env={**os.environ, "EXPRESSDB_DIAGNOSTICS": "json"},
    ) as process:
        try:
            output, said = process.communicate()
        except BaseException:
            # Unlike a kill, this lets it remove what it has half written.
            process.terminate()
            raise
    return process.returncode, output.decode(errors="replace"), said.decode(errors="replace")


def _diagnostics(said: str) -> tuple[Diagnostic, ...]:
    return tuple(
        errors._diagnostic(json.loads(line))
        if line.startswith("{")
        else Diagnostic("error", "usage", line)
        for line in said.split("\n")
        if line.strip()
    )


@functools.cache
def _help(command: str) -> str:
    return _execute([*command.split(), "--help"])[1]


def _word(value: object) -> str:
    if isinstance(value, (os.PathLike, bytes)):
        return _files.path_of(value)
    if isinstance(value, (str, int, float)):
        return str(value)
    if hasattr(value, "isoformat"):
        return str(value.isoformat())
    raise TypeError(f"a command takes texts, numbers, dates and paths, not {type(value).__name__}")


def _option_words(options: dict[str, Any]) -> Iterator[str]:
    for name, value in options.items():
        option = "--" + name.rstrip("_").replace("_", "-")
        if isinstance(value, dict):
            value = [f"{key}={_word(each)}" for key, each in value.items()]
        for each in value if isinstance(value, (list, tuple)) else [value]:
            if each is True:
                yield option
            elif each is not None and each is not False:
                yield f"{option}={_word(each)}"


def run(command: str, /, *arguments: Any, **options: Any) -> CommandResult:
    """Runs a command such as `db verify`.

    `on_duplicate="last"` is `--on-duplicate last`. `True` is a flag, a list repeats its option, and
    a dict gives `KEY=VALUE` for each entry. Write `from_` where Python has taken the name.
    """
    is_json = (
        re.search(r"^ +--json\b", _help(command), re.MULTILINE) is not None
        and not options.get("format")
        and not options.get("output")
    )
    words = [*command.split(), *_option_words({"json": is_json, **options})]
    status, text, said = _execute([*words, "--", *map(_word, arguments)] if arguments else words)
    diagnostics = _diagnostics(said)
    faults = [each for each in diagnostics if each.severity == "error"]
    if status not in (0, 1) or (status == 1 and faults and not text.strip()):
        is_system = not faults or faults[0].code == "system"
        kind = errors.OperatingSystemError if is_system else errors.UsageError
        summary = "\n".join(map(str, faults)) or f"`expressdb {command}` ended with {status}"
        raise (errors.InputError if status == 1 else kind)(summary, diagnostics)
    errors._warn(diagnostics)
    data = json.loads(text) if is_json and text.lstrip().startswith(("[", "{")) else None
    return CommandResult(status == 0, text, data, diagnostics)


class CommandGroup:
    """The commands of one standard: `documents.list(db)` runs `expressdb documents list DB`."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __dir__(self) -> list[str]:
        listing = _help(self._name).partition("Subcommands:")[2].partition("Example:")[0]
        names = re.findall(r"^  ([a-z][\w-]*)", listing, re.MULTILINE)
        return [name.replace("-", "_") + "_" * keyword.iskeyword(name) for name in names]

    def __getattr__(self, name: str) -> Callable[..., CommandResult]:
        if name.startswith("_") or name not in dir(self):
            raise AttributeError(f"there is no such command: {name!r}")
        command = f"{self._name} {name.rstrip('_').replace('_', '-')}"

        def call(*arguments: Any, **options: Any) -> CommandResult:
            return run(command, *arguments, **options)

        call.__name__ = call.__qualname__ = name
        call.__doc__ = _help(command)
        return call

    def __repr__(self) -> str:
        return f"<expressdb.{self._name}: {', '.join(dir(self))}>"


def fetch_schema(*names: str, for_file: _files.Path | None = None) -> CommandResult:
    """Downloads published schemas into the user's library, such as `IFC4`, or that of a file.

    Nothing else in the package opens a network connection.
    """
    return run("schema fetch", *names, for_=for_file)
