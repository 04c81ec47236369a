import os
import shutil

import expressdb
import pytest
from spark_support import rows_of, session
from support import DEPOT, DEPOT_DATA, SAMPLES, command_json, part21


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("models")
    (folder / "ifc/old").mkdir(parents=True)
    shutil.copy(SAMPLES / "cottage.ifc", folder / "ifc/Cottage #1.IFC")
    expressdb.open(SAMPLES / "house.ifc").write(folder / "ifc/old/house.ifczip")
    (folder / "ifc/notes.txt").write_text("no model")
    (folder / "depot").mkdir()
    (folder / "depot/good.stp").write_text(part21(DEPOT_DATA.replace(",3,", ",-3,")))
    (folder / "depot/cut.stp").write_text(part21(DEPOT_DATA)[:-60])
    (folder / "library").mkdir()
    return folder


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    with session(tmp_path_factory.mktemp("spark")) as running:
        yield running


def read(spark, path, **options):
    return spark.read.format("expressdb").options(**options).load(str(path))


def ifc_files(folder):
    return [folder / "ifc/Cottage #1.IFC", folder / "ifc/old/house.ifczip"]


def test_rows_are_those_of_the_command_and_each_file_is_a_partition(spark, folder):
    select = "Name, quantity('Length') AS length, storey.Name AS storey"
    frame = read(spark, folder / "ifc", entity="IfcWall", select=select)
    assert frame.schema.simpleString() == (
        "struct<source:string,id:bigint,type:string,Name:string,length:double,storey:string>"
    )
    assert rows_of(frame) == command_json(
        "query", *ifc_files(folder), "IfcWall", "--select", select
    )

    def worker(rows):
        import time

        time.sleep(1)
        yield os.getpid()

    assert len(set(frame.rdd.mapPartitions(worker).collect())) == 2


def test_properties(spark, folder):
    names = ["id", "set", "name", "unit"]
    frame = read(spark, (folder / "ifc").as_uri(), table="properties", columns=",".join(names))
    printed = [row for path in ifc_files(folder) for row in command_json("ifc", "properties", path)]
    assert rows_of(frame) == [{name: row[name] for name in names} for row in printed]


def test_findings_and_a_row_for_a_bad_file(spark, folder):
    bad, finding = rows_of(read(spark, folder / "depot", table="findings", errors="row"))
    assert (bad["source"], bad["rule"]) == (str(folder / "depot/cut.stp"), None)
    assert "cut.stp:" in bad["error"]
    (printed,) = command_json("validate", folder / "depot/good.stp")["findings"]
    for key in ["kind", "rule", "instance", "type", "line", "message", "rule_text"]:
        assert finding[key] == printed[key]


def test_a_bad_file_fails_by_name(spark, folder):
    with pytest.raises(Exception, match=r"cannot read \S*/cut\.stp"):
        read(spark, folder / "depot", entity="crate").collect()


def test_the_schema_travels_and_other_columns_are_not_computed(spark, folder):
    schema = folder / "library/own.exp"
    schema.write_text(DEPOT.read_text().replace("quantity", "amount"))
    frame = (
        spark.read.format("expressdb")
        .schema("amount string, corners array<array<double>>")
        .options(entity="item", select="amount, corners, endless(1)", schema=str(schema))
        .load(str(folder / "depot/good.stp"))
    )
    planned = frame.rdd
    assert planned.getNumPartitions() == 1
    schema.unlink()
    assert list(map(tuple, planned.collect())) == [("-3", [[0, 1], [2, 3.5]]), (None, None)]


def test_a_misspelt_option_is_refused(spark, folder):
    with pytest.raises(Exception, match="no option 'wher'"):
        read(spark, folder, entity="IfcWall", wher="TRUE")
