from ..ifc import (
    get_aggregate,
    get_container,
    get_decomposition,
    get_groups,
    get_material,
    get_materials,
    get_parent,
    get_predefined_type,
    get_pset,
    get_psets,
    get_type,
)

__all__ = [
    "get_aggregate",
    "get_container",
    "get_decomposition",
    "get_groups",
    "get_material",
    "get_materials",
    "get_parent",
    "get_predefined_type",
    "get_pset",
    "get_psets",
    "get_type",
]
