from ..ifc import calculate_unit_scale

__all__ = ["calculate_unit_scale"]
