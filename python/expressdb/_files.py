"""Paths and file objects.

The engine never calls back into Python, so the bytes of a file object pass through a file with no
name.
"""

from __future__ import annotations

import contextlib
import io
import os
import shutil
import stat
import tempfile
from collections.abc import Callable, Iterator
from typing import IO, Any, NamedTuple, TypeAlias

from . import _native
from .errors import MissingFileError, _error

Path: TypeAlias = "str | os.PathLike[str]"
PathOrFile: TypeAlias = "Path | IO[Any]"

_PIECE_SIZE = 1 << 20


class Readable(NamedTuple):
    path: str
    #: If it is not empty, the file is a copy of a stream of this name.
    name: str = ""
    #: Whether Python has decoded it, so that it is now UTF-8.
    is_decoded: bool = False


def is_path(source: object) -> bool:
    return isinstance(source, (str, bytes, os.PathLike))


def path_of(path: Any) -> str:
    """The engine would take `-` for a standard stream."""
    text = os.fsdecode(path)
    return "./-" if text == "-" else text


def existing(path: Path) -> str:
    text = path_of(path)
    try:
        os.stat(text)
    except FileNotFoundError:
        raise _error(MissingFileError, "system", "there is no such file", text) from None
    return text


def _path_of_open(file: IO[bytes]) -> str:
    return f"/dev/fd/{file.fileno()}"


@contextlib.contextmanager
def readable(source: PathOrFile) -> Iterator[Readable]:
    with contextlib.ExitStack() as stack:
        stream: Any = source
        if is_path(source):
            path = existing(stream)
            # A pipe may stall, and Python can wait for it and still heed Ctrl-C.
            if not stat.S_ISFIFO(os.stat(path).st_mode):
                yield Readable(path)
                return
            stream = stack.enter_context(open(path, "rb"))
        elif not hasattr(source, "read"):
            raise TypeError(f"expected a path or a file object, not {type(source).__name__}")
        copy = stack.enter_context(tempfile.TemporaryFile())
        is_decoded = False
        while piece := stream.read(_PIECE_SIZE):
            is_decoded = isinstance(piece, str)
            copy.write(piece.encode("utf-8", "surrogateescape") if is_decoded else piece)
        copy.flush()
        name = getattr(stream, "name", None)
        label = os.path.basename(name) if isinstance(name, str) else ""
        # In brackets, so that the engine does not look for a database of that name.
        label = f"<{label.encode(errors='replace').decode() or 'stream'}>"
        yield Readable(_path_of_open(copy), label, is_decoded)


@contextlib.contextmanager
def whole_output(path: str) -> Iterator[_native.Output]:
    """A file that appears when the block ends, or not at all, and never in place of a database."""
    output = _native.open_output(path)
    try:
        yield output
        output.commit()
    finally:
        output.discard()


def write_through(stream: Any, write: Callable[[str], None]) -> None:
    """Has `write` fill a file, and passes that on."""
    with tempfile.TemporaryFile() as copy:
        write(_path_of_open(copy))
        copy.seek(0)
        if isinstance(stream, io.TextIOBase) or hasattr(stream, "encoding"):
            with open(copy.fileno(), encoding="utf-8", newline="", closefd=False) as text:
                shutil.copyfileobj(text, stream, _PIECE_SIZE)
        else:
            shutil.copyfileobj(copy, stream, _PIECE_SIZE)
