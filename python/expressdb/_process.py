"""Keeps the engine whole across a fork and at the end of the interpreter."""

import atexit
import os

from . import _database, _native


def _before_fork() -> None:
    _native.before_fork()
    _native.prepare_stores_for_fork()


def _in_child() -> None:
    _native.after_fork_in_child()
    _native.disown_databases()
    _database.writing_threads.clear()


def watch_forks_and_exit() -> None:
    os.register_at_fork(
        before=_before_fork, after_in_parent=_native.after_fork_in_parent, after_in_child=_in_child
    )
    atexit.register(_native.before_end)
