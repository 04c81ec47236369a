import io
import math

import duckdb
import expressdb
import pandas
import polars
import pyarrow
import pyarrow.parquet
import pytest
from support import SAMPLES, command, command_json, part21


def arrow(rows):
    table = pyarrow.table(rows)
    table.validate(full=True)
    return table


def types_of(rows):
    return [str(each).replace("item: ", "") for each in arrow(rows).schema.types]


def test_types_come_from_the_schema(depot):
    wanted = "int64 string string int64 double bool bool string string list<list<double>>".split()
    assert types_of(depot.query("item")) == [*wanted, "string", "int64"]
    assert types_of(depot.query("item", "FALSE")) == [*wanted, "string", "int64"]
    assert [list(row.values()) for row in arrow(depot.query("item")).to_pylist()] == [
        [1, "item", "bolt", 3, 2.0, True, None, "T", "010", [[0, 1], [2, 3.5]], "1.5", 3],
        [2, "tool", "Säge", None, None, None, False, "FINE", None, None, "sharp", 1],
    ]


@pytest.mark.parametrize(
    ("expression", "wanted"),
    [
        ("quantity + 1", "int64"),
        ("quantity * size", "double"),
        ("quantity / 2", "double"),
        ("quantity > 1", "bool"),
        ("id + 'x'", "string"),
        ("doubled", "int64"),
        ("crates", "list<int64>"),
        ("crates[1].source", "string"),
        ("corners[1]", "list<double>"),
        ("TYPEOF(SELF)", "list<string>"),
        ("NVL(size, 0)", "double"),
        ("[quantity, 1]", "list<int64>"),
        ("COUNT(*)", "int64"),
        ("SUM(size)", "double"),
        ("MAX(id)", "string"),
    ],
)
def test_the_type_of_an_expression_needs_no_rows(depot, expression, wanted):
    assert types_of(depot.query("item", "FALSE", select=expression))[-1] == wanted
    assert types_of(depot.query("item", select=expression))[-1] == wanted


def test_a_property_has_the_type_of_its_values(cottage):
    properties = [f"property('Pset_WallCommon', '{name}')" for name in ("IsExternal", "FireRating")]
    query = cottage.query("IfcWall", select=[*properties, "quantity('Length')", "storey"])
    assert types_of(query)[2:] == ["bool", "string", "double", "int64"]


def test_each_library_reads_a_query(cottage):
    doors = cottage.query("IfcDoor", select="Name, OverallWidth AS width")
    assert polars.DataFrame(doors)["width"].to_list() == [1000, 750]
    assert pandas.DataFrame.from_arrow(doors)["width"].sum() == 1750
    assert duckdb.sql("SELECT min(Name), sum(width) FROM doors").fetchall() == [
        ("Front door", 1750)
    ]
    assert doors.to_polars().equals(polars.from_pandas(doors.to_pandas()))


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"where": "quantity MOD 2 = 1", "order_by": "quantity DESC"},
        {"each": "x IN [1, 2, 3]", "where": "x <> 2", "select": "quantity * x", "limit": 140_001},
        {"group_by": "quantity MOD 3", "select": "COUNT(*)"},
        {"select": "quantity MOD 5", "distinct": True},
    ],
)
def test_batches_have_the_rows_of_the_query(large_file, options):
    query = expressdb.open(large_file).query("item", **{"select": "quantity", **options})
    assert arrow(query).to_pylist() == list(query)


def test_a_stream_holds_nothing_between_batches(large_file):
    model = expressdb.open(large_file)
    reader = pyarrow.RecordBatchReader.from_stream(model.query("item"))
    first = reader.read_next_batch()
    assert len(first) < len(model)
    model[1].quantity = 0
    with pytest.raises(pyarrow.ArrowInvalid, match="was changed"):
        reader.read_next_batch()
    reader = pyarrow.RecordBatchReader.from_stream(model.query("item"))
    model.close()
    assert (len(reader.read_all()), first["quantity"][0].as_py()) == (150_000, 1)


def test_a_value_of_another_type_is_named():
    data = "#1=ITEM('a','many',-1.#IND,$,$,$,$,$,$,$);"
    with pytest.warns(expressdb.InputWarning):
        query = expressdb.from_string(part21(data)).query("item")
    with pytest.raises(pyarrow.ArrowInvalid, match=":8: error: #1: the column quantity"):
        pyarrow.table(query)
    (row,) = arrow(query.cast({"quantity": str})).to_pylist()
    assert row["quantity"] == "many"
    assert math.isnan(row["size"])


def test_other_columns_are_not_computed(depot):
    query = depot.query("item", select="endless(1) AS bad, size")
    with pytest.raises(pyarrow.ArrowInvalid):
        pyarrow.table(query)
    assert list(query.only("size", "id")) == [{"size": 2, "id": 1}, {"size": None, "id": 2}]


def test_parameters_are_values(depot):
    text = "bolt' OR TRUE OR '"
    assert len(depot.query("item", "id = wanted", parameters={"wanted": text})) == 0
    query = depot.query("item", "owner :=: it", select="owner", parameters={"it": depot[3]})
    assert query.instances() == [depot[1]]
    assert list(query) == [{"id": 1, "type": "item", "owner": depot[3]}]


def test_the_property_table_is_that_of_the_command(cottage):
    printed = command("ifc", "properties", SAMPLES / "cottage.ifc", "--si", "--format", "csv")
    expected = pandas.read_csv(io.StringIO(printed.stdout))
    for source in (cottage, SAMPLES / "cottage.ifc"):
        frame = expressdb.ifc.properties(source, si=True).to_pandas()
        assert frame.drop(columns="number").equals(expected)
        assert frame["number"].equals(pandas.to_numeric(expected["value"], errors="coerce"))
    wide = expressdb.ifc.properties(cottage, "IfcWall", wide=True)
    wanted = command_json("ifc", "properties", SAMPLES / "cottage.ifc", "IfcWall", "--wide")
    assert arrow(wide).to_pylist() == wanted == list(wide)
    assert len(wide) == 5


def test_findings(depot):
    assert arrow(depot.validate()).num_rows == 0
    depot[1].quantity = -1
    findings = depot.validate()  # noqa: F841 - DuckDB finds it by name
    rows = duckdb.sql("SELECT rule, instance, evaluated FROM findings").fetchall()
    assert rows == [("item.positive", 1, True)]


def test_writing_files(cottage, tmp_path):
    walls = cottage.query("IfcWall", select="Name")
    walls.write(tmp_path / "walls.parquet")
    assert pyarrow.parquet.read_table(tmp_path / "walls.parquet") == arrow(walls)
    walls.write(tmp_path / "walls.csv")
    printed = command("query", SAMPLES / "cottage.ifc", "IfcWall", "--select=Name", "--format=csv")
    assert (tmp_path / "walls.csv").read_text() == printed.stdout
    with pytest.raises(pyarrow.ArrowInvalid):
        walls.cast({"Name": int}).write(tmp_path / "bad.parquet")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["walls.csv", "walls.parquet"]


def test_a_notebook_shows_text_as_text(depot):
    depot[3].source = "<script>"
    query = depot.query("crate", select='source AS "<b>"')
    assert "<th>&lt;b&gt;</th>" in query._repr_html_()
    assert "<td>&lt;script&gt;</td>" in query._repr_html_()
    assert repr(query) == "id  type   <b>\n3   crate  <script>"
