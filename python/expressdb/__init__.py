"""IFC, STEP and any other EXPRESS data, through the ExpressDB engine."""

import importlib
from types import ModuleType
from typing import TYPE_CHECKING

from . import _native, _process, guid, ids, ifc, step, util
from ._commands import CommandGroup, CommandResult, fetch_schema, run
from ._database import Database
from ._difference import Change, Difference, diff
from ._instance import Entity, Instance, TypedValue, entity_class
from ._model import Model
from ._opening import file, from_string, merge, open
from ._query import Query
from ._schema import AttributeDeclaration, EntityDeclaration, Schema, compile_schema, load_schema
from ._table import Table
from ._validation import Finding, Report
from .errors import (
    Diagnostic,
    Error,
    InputError,
    InputWarning,
    NotFoundError,
    OperatingSystemError,
    UsageError,
    ValidationError,
)

if TYPE_CHECKING:
    from . import spark as spark

__version__: str = _native.version

documents = CommandGroup("documents")
idm = CommandGroup("idm")
interaction = CommandGroup("interaction")

__all__ = [
    "AttributeDeclaration",
    "Change",
    "CommandGroup",
    "CommandResult",
    "Database",
    "Diagnostic",
    "Difference",
    "Entity",
    "EntityDeclaration",
    "Error",
    "Finding",
    "InputError",
    "InputWarning",
    "Instance",
    "Model",
    "NotFoundError",
    "OperatingSystemError",
    "Query",
    "Report",
    "Schema",
    "Table",
    "TypedValue",
    "UsageError",
    "ValidationError",
    "compile_schema",
    "diff",
    "documents",
    "entity_class",
    "fetch_schema",
    "file",
    "from_string",
    "guid",
    "idm",
    "ids",
    "ifc",
    "interaction",
    "load_schema",
    "merge",
    "open",
    "run",
    "step",
    "util",
]

_process.watch_forks_and_exit()


def _import_on_demand(name: str) -> ModuleType:
    if name != "spark":
        raise AttributeError(f"module 'expressdb' has no attribute {name!r}")
    return importlib.import_module(".spark", __name__)


if not TYPE_CHECKING:
    __getattr__ = _import_on_demand
