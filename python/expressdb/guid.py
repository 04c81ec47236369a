"""The GlobalIds of IFC."""

from . import _native


def new() -> str:
    """The 22 characters of a random UUID."""
    return _native.new_global_id()


def compress(uuid: str) -> str:
    """From the hexadecimal digits of a UUID."""
    return _native.pack_global_id(uuid)


def expand(guid: str) -> str:
    """The 32 hexadecimal digits of the UUID."""
    return _native.unpack_global_id(guid).replace("-", "")
