"""A data source for PySpark 4, over folders of data files. docs/spark.md has its options."""

from __future__ import annotations

import contextlib
import fnmatch
import functools
import json
import os
import pickle
import warnings
import zlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import pyarrow
from pyarrow import fs
from pyspark import TaskContext
from pyspark.sql import SparkSession, types
from pyspark.sql.datasource import DataSource, DataSourceReader, InputPartition
from pyspark.sql.pandas.types import from_arrow_type, to_arrow_schema

from . import _files, _native, errors, ifc
from ._model import Model
from ._opening import file, opened
from ._reading import ReadOptions
from ._schema import Schema, load_schema
from ._table import Table

_COMMON_OPTIONS = "path paths table glob columns errors schema encoding strict recover"
_OPTIONS = {
    "rows": "entity select where each parameters",
    "properties": "entity where si parameters",
    "findings": "only skip kinds practice",
}
_DATA_FILES = "*.ifc *.ifczip *.ifcxml *.stp *.step *.stpz *.stpx *.p21 *.p28 *.xml *.gz *.zip"
_COLUMN_TYPES: dict[type, type] = {
    types.BooleanType: bool,
    types.LongType: int,
    types.IntegerType: int,
    types.DoubleType: float,
    types.StringType: str,
}


def register(spark: SparkSession) -> None:
    """Makes `spark.read.format("expressdb")` known to a session."""
    spark.dataSource.register(ExpressDataSource)


def _usage(message: str) -> errors.Error:
    return errors._error(errors.UsageError, "usage", message)


class _Job:
    """The options of one read, and what they make of one model."""

    def __init__(self, options: Mapping[str, str]) -> None:
        self.options = {name.lower(): value for name, value in options.items()}
        self.table = self.choice("table", list(_OPTIONS))
        self.keeps_errors = self.choice("errors", ["fail", "row"]) == "row"
        known = f"{_COMMON_OPTIONS} {_OPTIONS[self.table]}".split()
        if unknown := self.options.keys() - known:
            raise _usage(f"{self.table} have no option {min(unknown)!r}, only {', '.join(known)}")
        self.entity = self.options.get("entity", "IfcObject" if self.table == "properties" else "")
        if self.table == "rows" and not self.entity:
            raise _usage("give the option `entity`, or `table` as properties or findings")

    def choice(self, name: str, choices: list[str]) -> str:
        value = self.options.get(name, choices[0]).lower()
        if value not in choices:
            raise _usage(f"the option {name!r} is one of {', '.join(choices)}")
        return value

    def flag(self, name: str) -> bool:
        return self.choice(name, ["false", "true"]) == "true"

    def names(self, name: str) -> list[str]:
        return [each.strip() for each in self.options.get(name, "").split(",") if each.strip()]

    def files(self) -> list[str]:
        """A folder gives those at any depth whose names match. A file counts whatever its name."""
        paths = json.loads(self.options.get("paths", "[]")) or [self.options.get("path")]
        if None in paths:
            raise _usage("give load() a file or a folder")
        patterns = [each.lower() for each in self.names("glob")] or _DATA_FILES.split()
        found = set()
        for path in paths:
            scheme, _, _ = path.rpartition("://")
            system, root = fs.FileSystem.from_uri(path if scheme else os.path.abspath(path))
            prefix = path.removesuffix("/").removesuffix(root.removesuffix("/")) if scheme else ""
            prefix = "" if scheme == "file" else prefix
            kind = system.get_file_info(root).type
            if kind == fs.FileType.NotFound:
                raise errors._error(errors.MissingFileError, "system", "no such file", path)
            if kind == fs.FileType.File:
                found.add(prefix + root)
                continue
            for info in system.get_file_info(fs.FileSelector(root, recursive=True)):
                name = info.base_name.lower()
                is_data = any(fnmatch.fnmatchcase(name, each) for each in patterns)
                if info.is_file and is_data and not name.startswith("."):
                    found.add(prefix + info.path)
        if not found:
            raise _usage(f"no file in {', '.join(paths)} is named {', '.join(patterns)}")
        return sorted(found)

    def given_schema(self) -> Schema | None:
        return load_schema(self.options["schema"]) if "schema" in self.options else None

    def read_options(self, schema: Schema | None, resolver: Any = None) -> ReadOptions:
        needs_no_geometry = self.table == "properties" and not self.options.get("where")
        return ReadOptions(
            schema,
            self.options.get("encoding"),
            self.flag("strict"),
            self.flag("recover"),
            resolver,
            self.entity if needs_no_geometry else None,
        )

    def first_schema(self) -> Schema:
        """That of the first file whose schema has the entity."""
        for path in self.files():
            with (
                contextlib.suppress(errors.InputError, OSError),
                _source(path) as source,
                self.read_options(None).of(source) as reading,
            ):
                handle = _native.schema_of(reading)
                if handle is not None and self.entity in Schema(handle):
                    return Schema(handle)
        raise _usage(
            f"no file has a schema at hand that declares {self.entity}; "
            "get it with expressdb.fetch_schema, or give the option `schema`"
        )

    def answer(self, model: Model) -> Table:
        if self.table == "findings":
            only, skip, kinds = map(self.names, ["only", "skip", "kinds"])
            practice = self.flag("practice")
            return model.validate(only=only, skip=skip, kinds=kinds, practice=practice).table
        if model.dictionary is None:
            message = f"the driver has no schema {model.schema_identifier} at hand"
            raise errors._error(errors.InputError, "no-schema", message)
        where, select, each = (self.options.get(name, "") for name in ["where", "select", "each"])
        values = json.loads(self.options.get("parameters", "{}"))
        if self.table == "properties":
            return ifc.properties(model, self.entity, where, si=self.flag("si"), parameters=values)
        return model.query(self.entity, where, select=select, each=each, parameters=values)

    def own_columns(self) -> list[str]:
        return ["source", "error"] if self.keeps_errors else ["source"]

    def headings(self, table: Table) -> dict[str, str]:
        """The table's columns, by names that differ in more than their case, as Spark needs."""
        taken = set(self.own_columns())
        columns = {}
        for column in table.columns:
            heading = f"SELF.{column}" if column.lower() in taken else column
            while heading.lower() in taken:
                heading += "_"
            taken.add(heading.lower())
            columns[heading] = column
        return columns


@contextlib.contextmanager
def _source(path: str) -> Iterator[_files.PathOrFile]:
    if "://" not in path:
        yield path
        return
    system, name = fs.FileSystem.from_uri(path)
    with system.open_input_stream(name, compression=None) as stream:
        yield stream


def _column_type(spark_type: types.DataType) -> Any:
    if isinstance(spark_type, types.ArrayType):
        return list[_column_type(spark_type.elementType)]  # type: ignore[misc]
    if type(spark_type) not in _COLUMN_TYPES:
        raise _usage(f"a column cannot be of type {spark_type.simpleString()}")
    return _COLUMN_TYPES[type(spark_type)]


@functools.lru_cache(maxsize=2)
def _unpacked(luggage: bytes) -> tuple[Schema | None, _native.Resolver | None]:
    """Once for each worker process, and in its memory alone."""
    content = pickle.loads(zlib.decompress(luggage))
    if isinstance(content, Schema):
        return content, None
    return None, _native.packed_resolver(content)


class _Reader(DataSourceReader):
    def __init__(self, job: _Job, columns: types.StructType) -> None:
        self.job = job
        self.columns = columns
        self.types = {field.name: _column_type(field.dataType) for field in columns}
        schemas = job.given_schema() or _native.pack_library()
        self.luggage = zlib.compress(pickle.dumps(schemas), level=1)

    def partitions(self) -> Sequence[InputPartition]:
        return [InputPartition(path) for path in self.job.files()]

    def read(self, partition: InputPartition) -> Iterator[Any]:
        task = TaskContext.get()
        os.environ["EXPRESSDB_THREADS"] = str(task.cpus() if task else 1)
        path = partition.value
        try:
            batches = self._batches(path)
            # A file gives its rows or its error, never some of both.
            yield from list(batches) if self.job.keeps_errors else batches
        except (errors.Error, OSError, pyarrow.ArrowException) as error:
            if not self.job.keeps_errors:
                raise RuntimeError(f"cannot read {path}: {error}") from error
            yield self._batch(1, {}, {"source": path, "error": str(error)})

    def _batches(self, path: str) -> Iterator[Any]:
        with _source(path) as source, warnings.catch_warnings():
            warnings.simplefilter("ignore", errors.InputWarning)
            model = opened(source, self.job.read_options(*_unpacked(self.luggage)))
        with model:
            table = self.job.answer(model)
            # Another edition of a schema may lack an attribute, whose column is then null.
            columns = {h: c for h, c in self.job.headings(table).items() if h in self.types}
            table = table.only(*columns.values() or table.columns[:1])
            table = table.cast({column: self.types[heading] for heading, column in columns.items()})
            for batch in pyarrow.RecordBatchReader.from_stream(table):
                arrays = {heading: batch[column] for heading, column in columns.items()}
                yield self._batch(len(batch), arrays, {"source": path})

    def _batch(self, length: int, arrays: dict[str, Any], constants: dict[str, str]) -> Any:
        schema = to_arrow_schema(self.columns)
        return pyarrow.record_batch(
            [
                arrays[field.name].cast(field.type)
                if field.name in arrays
                else pyarrow.repeat(pyarrow.scalar(constants.get(field.name), field.type), length)
                for field in schema
            ],
            schema=schema,
        )


class ExpressDataSource(DataSource):
    """An entity's rows, IFC properties or validation findings. Each file is a partition."""

    @classmethod
    def name(cls) -> str:
        return "expressdb"

    def _all_columns(self, job: _Job) -> dict[str, types.DataType]:
        """Those of an empty model."""
        if job.table == "findings":
            schema = load_schema("idm")
            table = file(schema).validate().table
        else:
            table = job.answer(file(job.given_schema() or job.first_schema()))
        fields = pyarrow.RecordBatchReader.from_stream(table).schema
        own = job.own_columns()
        return {
            own[0]: types.StringType(),
            **{h: from_arrow_type(fields.field(c).type) for h, c in job.headings(table).items()},
            **dict.fromkeys(own[1:], types.StringType()),
        }

    def schema(self) -> types.StructType:
        job = _Job(self.options)
        columns = self._all_columns(job)
        names = job.names("columns") or list(columns)
        if job.keeps_errors and "error" not in names:
            names.append("error")
        _require_among(names, columns)
        return types.StructType([types.StructField(name, columns[name]) for name in names])

    def reader(self, schema: types.StructType) -> DataSourceReader:
        job = _Job(self.options)
        if job.keeps_errors and "error" not in schema.names:
            raise _usage("with errors=row, the columns must include `error`")
        _require_among(schema.names, self._all_columns(job))
        return _Reader(job, schema)


def _require_among(names: list[str], columns: Mapping[str, object]) -> None:
    for name in names:
        if name not in columns:
            raise _usage(f"there is no column {name!r} among {', '.join(columns)}")
