"""`expressdb.ifc` under the names that IfcOpenShell's scripts import."""

from . import element, unit

__all__ = ["element", "unit"]
