"""A population of instances of one schema."""

from __future__ import annotations

import contextlib
import functools
import io
import weakref
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeVar, get_args, overload

from . import _files, _native, errors
from ._header import Header
from ._instance import Entity, Instance, TypedValue, entity_name
from ._query import Expressions, Query
from ._schema import Schema, SchemaSource, load_schema
from ._table import Table
from ._validation import Report, validate
from .errors import Diagnostic, NotFoundError, UsageError

if TYPE_CHECKING:
    from ._database import Database

E = TypeVar("E", bound=Entity)
Format: TypeAlias = Literal["part21", "xml", "part28", "ifcxml4", "iso29481-2"]

# In the order of the engine's FileFormat.
_FORMATS: tuple[str, ...] = get_args(Format)


class Model:
    """What `expressdb.open` gives.

    One from a data file can be changed at any time, and only `write(path)` saves it. One in a
    database is changed within `with model.write():`.
    """

    __slots__ = ("__weakref__", "_handle")
    _handle: _native.Model

    def __init__(self) -> None:
        raise TypeError("a model comes from expressdb.open(path) or expressdb.file(schema)")

    @classmethod
    def _of(cls, handle: _native.Model) -> Model:
        """The one object for the handle, which its instances keep alive."""
        model = handle.wrapper() if hasattr(handle, "wrapper") else None
        if model is None:
            model = object.__new__(cls)
            model._handle = handle
            handle.wrapper = weakref.ref(model)
        return model

    @property
    def name(self) -> str:
        return _native.name(self._handle)

    @property
    def schema(self) -> str:
        """The name of its schema. For IFC it has no edition: `IFC4X3`."""
        name = self.schema_identifier
        return name.partition("_")[0].upper() if name.upper().startswith("IFC") else name

    @property
    def schema_identifier(self) -> str:
        """The whole name of its schema: `IFC4X3_ADD2`."""
        return _native.schema_name(self._handle)

    @property
    def dictionary(self) -> Schema | None:
        """The compiled schema, unless the model was read with none at hand."""
        handle = _native.schema(self._handle)
        return None if handle is None else Schema(handle)

    @property
    def header(self) -> Header:
        return Header(self._handle)

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """What the reader said of the file."""
        return getattr(self._handle, "diagnostics", ())

    @property
    def database(self) -> Database | None:
        return getattr(self._handle, "database", None)

    @overload
    def by_type(self, type: str, include_subtypes: bool = True) -> list[Instance]: ...
    @overload
    def by_type(self, type: type[E], include_subtypes: bool = True) -> list[E]: ...
    def by_type(self, type: Any, include_subtypes: bool = True) -> list[Any]:
        """The instances of an entity, by number."""
        return _native.by_type(self._handle, entity_name(type), bool(include_subtypes))

    def by_id(self, id: int) -> Instance:
        found = _native.by_id(self._handle, id) if 0 <= id < 1 << 63 else None
        if found is None:
            raise self._lacking(f"#{id}")
        return found

    def by_guid(self, guid: str) -> Instance:
        """By its GlobalId in IFC, or by the `id` that it had in XML."""
        schema = self.dictionary
        if schema and "IfcRoot" in schema:
            for found in _native.by_value(self._handle, "IfcRoot", "GlobalId", guid):
                return found
        named = _native.by_text_id(self._handle, guid)
        if named is None:
            raise self._lacking(repr(guid))
        return named

    def _lacking(self, what: str) -> errors.Error:
        message = f"model '{self.name}' has no instance {what}"
        return errors._error(NotFoundError, "no-such-instance", message)

    def count(self, type: str | type[Entity] | None = None) -> int:
        """The number of instances of an entity with its subtypes, without reading them."""
        return _native.count(self._handle, None if type is None else entity_name(type))

    def types(self) -> Table:
        """How many instances each entity has, the commonest first."""
        counts: dict[str, int] = {}
        for name, count in _native.type_counts(self._handle):
            counts[name] = counts.get(name, 0) + count
        ordered = sorted(counts.items(), key=lambda pair: (-pair[1], pair[0]))
        return Table._of([{"type": t, "count": n} for t, n in ordered if n], ["type", "count"])

    def get_inverse(
        self, inst: Entity, allow_duplicate: bool = False, with_attribute_indices: bool = False
    ) -> Any:
        """The set of instances that refer to this one.

        `allow_duplicate` gives a list with one for each attribute that refers, and
        `with_attribute_indices` pairs each with that attribute's position.
        """
        found = _native.references_to(self._handle, inst)
        if with_attribute_indices:
            return found
        return (list if allow_duplicate else set)(source for source, _ in found)

    def get_total_inverses(self, inst: Entity) -> int:
        return len(self.get_inverse(inst))

    def traverse(
        self, inst: Entity, max_levels: int | None = None, breadth_first: bool = False
    ) -> list[Instance]:
        """The instance and all that it refers to, at any distance, each once."""
        levels = None if max_levels is None or max_levels < 0 else max_levels
        return _native.traverse(self._handle, inst, levels, bool(breadth_first))

    @overload
    def create_entity(self, type: type[E], /, *args: Any, **kwargs: Any) -> E: ...
    @overload
    def create_entity(self, type: str | Sequence[str], /, *args: Any, **kwargs: Any) -> Any: ...
    def create_entity(self, type: Any = None, /, *args: Any, **kwargs: Any) -> Any:
        """A new instance, with attributes by position or by name.

        Several entities make a complex instance. The name of a defined type gives a `TypedValue`.
        """
        type = kwargs.pop("type") if type is None else type
        names = list(map(entity_name, type if isinstance(type, (list, tuple)) else [type]))
        if len(names) == 1 and (defined := _native.defined_type(self._handle, names[0])):
            return TypedValue(defined, *args, *kwargs.values())
        instance = _native.create(self._handle, names)
        try:
            for position, value in enumerate(args):
                if value is not None or position >= len(instance):
                    instance[position] = value
            for name, value in kwargs.items():
                if value is not None or not hasattr(instance, name):
                    instance[name] = value
        except BaseException:
            _native.erase(self._handle, instance)
            raise
        return instance

    def add(self, inst: E, *, context: bool = False) -> E:
        """Copies an instance of another model, with all that it refers to.

        What an earlier call has copied is not copied again. With `context` its parts come too,
        and what describes and places it.
        """
        return _native.add(self._handle, inst, bool(context))

    def remove(self, inst: Entity, *, dependents: bool = False) -> None:
        """Erases an instance, and takes it out of every attribute that refers to it.

        With `dependents`, what only it has used goes too, and what would be invalid without it.
        """
        (_native.erase_with_dependents if dependents else _native.erase)(self._handle, inst)

    def replace_references(self, old: Entity, new: Entity) -> None:
        """Has everything that refers to `old` refer to `new`."""
        _native.replace_references(self._handle, old, new)

    def extract(self, instances: Iterable[Entity], *, context: bool = True) -> Model:
        """A new model of these instances and what they need, as `expressdb extract` makes it."""
        return Model._of(_native.extract(self._handle, list(instances), bool(context)))

    def migrate(
        self,
        to: SchemaSource,
        *,
        mapping: _files.Path | None = None,
        accept_losses: bool = False,
    ) -> Model:
        """A copy in another schema. Each kind of loss or gap is a warning."""
        handle, diagnostics = _native.migrate(
            self._handle,
            load_schema(to)._handle,
            None if mapping is None else _files.existing(mapping),
            bool(accept_losses),
        )
        handle.diagnostics = errors._parse(diagnostics)
        errors._warn(handle.diagnostics)
        return Model._of(handle)

    def query(
        self,
        entity: str | type[Entity],
        where: str = "",
        *,
        select: Expressions = "",
        order_by: Expressions = "",
        group_by: Expressions = "",
        each: Expressions = "",
        distinct: bool = False,
        limit: int | None = None,
        parameters: Mapping[str, Any] | None = None,
        functions: _files.Path | None = None,
    ) -> Query:
        """A question in EXPRESS. The expressions use `parameters` by name, and never as code."""
        parts = [entity_name(entity), where, select, order_by, group_by, each]
        return Query(self._handle, parts, distinct, limit, parameters or {}, functions)

    def validate(
        self,
        *,
        only: Iterable[str] = (),
        skip: Iterable[str] = (),
        kinds: Iterable[str] = (),
        practice: bool = False,
        baseline: _files.Path | None = None,
        limit: int = 0,
    ) -> Report:
        """Checks every constraint of the schema. The options are those of `expressdb validate`."""
        return validate(self._handle, only, skip, kinds, practice, baseline, limit)

    def add_index(self, entity: str, attribute: str) -> None:
        """Indexes the values of an attribute, for queries that compare it."""
        _native.add_index(self._handle, entity, attribute)

    @overload
    def write(self, *, validate: bool = False) -> contextlib.AbstractContextManager[Model]: ...
    @overload
    def write(self, path: _files.PathOrFile, format: Format | None = None) -> None: ...
    def write(self, path: Any = None, format: Any = None, *, validate: bool = False) -> Any:
        """With a path or a file object, saves the model; a path's extension tells the format.

        With none, gives a transaction of its database for `with`, as `Database.write` does.
        """
        if path is None:
            if self.database is None:
                message = "this model is in no database: change it at any time, and write(path)"
                raise errors._error(UsageError, "not-a-database", message)
            return self._transaction(self.database, validate)
        if format is not None and format not in _FORMATS:
            raise errors._error(UsageError, "usage", f"the formats are {', '.join(_FORMATS)}")
        number = None if format is None else _FORMATS.index(format)

        def save(target: str) -> None:
            is_for_stream = not _files.is_path(path)
            errors._warn(errors._parse(_native.save(self._handle, target, number, is_for_stream)))

        if _files.is_path(path):
            return save(_files.path_of(path))
        return _files.write_through(path, save)

    @contextlib.contextmanager
    def _transaction(self, database: Database, validate: bool) -> Iterator[Model]:
        with database.write(validate=validate):
            yield self

    def to_string(self, format: Format | None = None) -> str:
        text = io.StringIO(newline="")
        self.write(text, format)
        return text.getvalue()

    def close(self) -> None:
        """Frees the model, or closes its database, without waiting until nothing refers to it."""
        _native.close(self._handle)

    def __enter__(self) -> Model:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __getitem__(self, key: int | str) -> Instance:
        return self.by_guid(key) if isinstance(key, str) else self.by_id(key)

    def __iter__(self) -> Iterator[Instance]:
        return iter(_native.by_type(self._handle, None, True))

    def __len__(self) -> int:
        return self.count()

    def __bool__(self) -> bool:
        return True

    def __contains__(self, inst: object) -> bool:
        return isinstance(inst, Instance) and _native.by_id(self._handle, inst.id()) == inst

    if not TYPE_CHECKING:

        def __getattr__(self, name):  # noqa: ANN001, ANN204 - hidden, so that slips are found
            if not name.startswith("create") or name == "create":
                raise AttributeError(f"a model has no attribute {name!r}")
            return functools.partial(self.create_entity, name.removeprefix("create"))

    def __repr__(self) -> str:
        try:
            return f"<expressdb.Model {self.name!r}: {len(self)} instances of {self.schema}>"
        except errors.Error as error:
            return f"<expressdb.Model: {error.diagnostics[0].message}>"

    def __reduce__(self) -> Any:
        raise TypeError("a model cannot leave its process; pass its path, and open it there")
