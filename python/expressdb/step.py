"""Assemblies of STEP."""

from __future__ import annotations

import json

from . import _files, _native
from ._model import Model
from ._opening import model_in
from ._table import Table


def bom(source: Model | _files.PathOrFile, *, flat: bool = False) -> Table:
    """The assembly tree or, if `flat`, each single part with its total."""
    columns, rows = _native.step_bom(model_in(source)._handle, bool(flat))
    return Table._of(json.loads(rows), columns)
