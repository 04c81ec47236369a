"""Spark's rows and findings for every data file of the corpus, beside the command line's."""

import collections
import json
import os

import pytest
from spark_support import rows_of, session
from support import command, corpus

CORPUS = corpus()
FOLDERS = [CORPUS / "part21", CORPUS / "part28"]


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    os.environ["EXPRESSDB_SCHEMA_PATH"] = str(CORPUS / "schemas")
    with session(tmp_path_factory.mktemp("spark")) as running:
        yield running


def compare(spark, options, words, printed_rows, keys):
    """A file has the command's rows, or else both refuse it."""
    reader = spark.read.format("expressdb").options(errors="row", glob="*", **options)
    by_file = collections.defaultdict(list)
    for row in rows_of(reader.load(list(map(str, FOLDERS)))):
        by_file[row["source"]].append(row)
    files = [path for folder in FOLDERS for path in folder.rglob("*") if path.is_file()]
    rows, refused, different = 0, 0, []
    for path in files:
        found = by_file[str(path)]
        done = command(*(path if word is None else word for word in words), "--json")
        if found and found[0]["error"]:
            refused += 1
            is_same = done.returncode != 0 and "error:" in done.stderr
        else:
            rows += len(found)
            wanted = [
                [row.get(key) for key in keys] for row in printed_rows(json.loads(done.stdout))
            ]
            is_same = [[row[key] for key in keys] for row in found] == wanted
        different += [] if is_same else [str(path)]
    print(f"{options}: {len(files)} files, {refused} refused, {rows} rows")
    assert different == []
    assert rows > 1000


def test_findings(spark):
    keys = ["kind", "rule", "instance", "type", "line", "message", "rule_text"]
    compare(
        spark,
        {"table": "findings"},
        ["validate", None],
        lambda report: report["findings"] + report["not_evaluated"],
        keys,
    )


@pytest.mark.parametrize(
    ("entity", "select"), [("IfcRoot", "GlobalId, Name"), ("cartesian_point", "name, coordinates")]
)
def test_rows(spark, entity, select):
    options = {"entity": entity, "select": select}
    keys = ["id", "type", *select.split(", ")]
    compare(spark, options, ["query", None, entity, "--select", select], list, keys)


def test_properties(spark):
    keys = ["id", "type", "GlobalId", "set", "name", "value_type", "unit", "inherited", "number"]

    def with_numbers(rows):
        is_number = {int: True, float: True}
        return [
            {**r, "number": r["value"] if type(r["value"]) in is_number else None} for r in rows
        ]

    compare(spark, {"table": "properties"}, ["ifc", "properties", None], with_numbers, keys)
