import gc
import gzip
import io
import pickle
import warnings

import expressdb
import numpy
import pytest
from expressdb import TypedValue
from support import DEPOT, DEPOT_DATA, SAMPLES, command, part21


def ids(instances):
    return [each.id() for each in instances]


def test_every_kind_of_value_is_read(depot):
    assert depot[1].get_info() == {
        "id": 1,
        "type": "item",
        "id_": "bolt",
        "quantity": 3,
        "size": 2.0,
        "fragile": True,
        "sealed": "UNKNOWN",
        "grade": "T",
        "code": "010",
        "corners": ((0.0, 1.0), (2.0, 3.5)),
        "note": TypedValue("metres", 1.5),
        "owner": depot[3],
    }
    bolt, saw = depot.by_type("item")
    assert type(bolt.size) is float
    assert (bolt.doubled, bolt.crates, bolt.QUANTITY, bolt[1]) == (6, (depot[3],), 3, 3)
    assert (saw.id(), saw.id_, saw["id"], saw.class_, saw[-1]) == (
        2,
        "Säge",
        "Säge",
        "hand",
        "hand",
    )
    assert (saw.note.is_a(), saw.note.wrappedValue, saw.note.id()) == ("label", "sharp", 0)
    assert (saw.is_a(), saw.is_a(True)) == ("tool", "depot.tool")
    assert (saw.is_a("ITEM"), saw.is_a("crate"), saw.is_a("nothing")) == (True, False, False)
    assert repr(depot[3]) == "#3=crate('Oslo',(#1,#2),$)"
    assert {"crates", "doubled", "get_info"} <= set(dir(bolt))


def test_what_is_read_can_be_set(depot):
    copy = depot.create_entity("item", *depot[1])
    assert list(copy) == list(depot[1])
    copy.corners = numpy.arange(4).reshape(2, 2)
    copy.quantity = numpy.int32(7)
    copy.size = TypedValue("metres", 4)
    copy.note = depot.createlabel("x")
    del copy.owner
    assert repr(copy).endswith("""7,4.,.T.,.U.,.T.,"12",((0.,1.),(2.,3.)),LABEL('x'),$)""")


@pytest.mark.parametrize(
    ("name", "value", "error"),
    [
        ("quantity", "many", expressdb.InputError),
        ("quantity", 1 << 70, expressdb.InputError),
        ("size", float("nan"), expressdb.InputError),
        ("grade", "OTHER", expressdb.InputError),
        ("note", "no type", expressdb.InputError),
        ("quantity", object(), TypeError),
        ("id_", "\ud800", UnicodeError),
        ("doubled", 1, expressdb.UsageError),
        ("quantty", 1, AttributeError),
    ],
)
def test_a_wrong_value_changes_nothing(depot, name, value, error):
    before = depot.to_string()
    with pytest.raises(error):
        setattr(depot[1], name, value)
    with pytest.raises(KeyError if error is AttributeError else error):
        depot.create_entity("item", **{name: value})
    assert depot.to_string() == before


def test_finding_instances(cottage):
    wall = cottage.by_guid("1hswGYwq87R4E4fmt9ie8s")
    assert wall == cottage.by_id(25) == cottage[wall.GlobalId]
    assert wall in cottage
    assert ids(cottage.by_type("ifcslab")) == [30, 31]
    assert cottage.by_type("IfcElement", include_subtypes=False) == []
    assert len(cottage) == len(list(cottage)) == 133
    assert cottage.count("IfcWall") == 5
    assert sorted(ids(cottage.get_inverse(wall))) == [44, 56, 61, 77]
    assert (cottage[61], 4) in cottage.get_inverse(wall, True, True)
    assert ids(cottage.traverse(cottage[10])) == [10, 7, 5, 8, 4, 9, 6]
    assert ids(cottage.traverse(cottage[10], breadth_first=True)) == [10, 7, 8, 9, 5, 4, 6]
    assert ids(cottage.traverse(cottage[10], max_levels=1)) == [10, 7, 8, 9]
    for missing in (lambda: cottage[999], lambda: cottage[-1], lambda: cottage["none"]):
        with pytest.raises(KeyError, match="no instance"):
            missing()
    with pytest.raises(expressdb.NotFoundError, match="did you mean 'IfcWall'"):
        cottage.by_type("IfcWal")
    with pytest.raises(AttributeError, match="did you mean 'Name'"):
        _ = wall.Nane


def test_references_that_form_a_ring(depot):
    assert ids(depot.traverse(depot[2])) == [2, 1, 3]
    assert depot[1].get_info(recursive=True)["owner"]["items"][0] == depot[1]


def test_removing_and_appending(depot):
    bolt, crate = depot[1], depot[3]
    assert crate.remove("items", bolt)
    assert crate.append("items", bolt)
    assert not crate.append("items", bolt)
    assert ids(crate.items) == [2, 1]
    depot.remove(bolt)
    assert (ids(crate.items), depot[2].owner, bolt in depot) == ([2], None, False)
    with pytest.raises(expressdb.NotFoundError):
        _ = bolt.quantity
    assert "no instance" in repr(bolt)


def test_add_copies_what_is_shared_once(cottage):
    other = expressdb.file("IFC4")
    unit = other.add(cottage[10])
    assert len(other) == 7
    assert other.add(cottage[7]) == unit.Elements[0]
    assert len(other) == 7
    assert other.add(unit) == unit
    with pytest.raises(expressdb.UsageError, match="another model"):
        unit.Elements = [cottage[7]]
    assert other[unit.id()] != cottage[unit.id()]


def test_an_instance_keeps_its_model_alive():
    wall = expressdb.open(SAMPLES / "cottage.ifc").by_type("IfcWall")[0]
    gc.collect()
    assert wall.Name == "North wall"
    with wall.file as model:
        assert model is wall.file
    with pytest.raises(expressdb.UsageError, match="closed"):
        _ = wall.Name


@pytest.mark.parametrize("name", ["a.stp", "a.stp.gz", "a.xml", "a.stpz"])
def test_files_come_back_the_same(depot, tmp_path, name):
    depot.write(tmp_path / name)
    assert not expressdb.diff(depot, tmp_path / name)
    with (tmp_path / name).open("rb") as stream:
        assert not expressdb.diff(depot, expressdb.open(stream))


def test_file_objects(depot, tmp_path):
    binary = io.BytesIO()
    depot.write(binary)
    assert binary.getvalue().decode() == depot.to_string()
    text = part21(DEPOT_DATA)
    for content in (gzip.compress(text.encode()), text.encode()):
        assert expressdb.open(io.BytesIO(content))[2].id_ == "Säge"
    (tmp_path / "legacy.stp").write_bytes(text.encode("cp1252"))
    with (tmp_path / "legacy.stp").open(encoding="cp1252") as stream:
        assert expressdb.open(stream)[2].id_ == "Säge"


def test_the_header(depot):
    depot.header.file_name.author = ["Zoë"]
    assert expressdb.from_string(depot.to_string()).header.file_name.author == ("Zoë",)
    assert depot.header.file_schema.schema_identifiers == ("DEPOT",)


def test_errors_carry_diagnostics_to_other_processes(tmp_path):
    path = tmp_path / "twice.stp"
    path.write_text(part21("#1=CRATE($,(),$);\n#1=CRATE($,(),$);"))
    with pytest.raises(expressdb.InputError) as raised:
        expressdb.open(path)
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.code, error.diagnostics[0].line) == ("duplicate-id", 9)
    assert str(error) + "\n" == command("info", path).stderr
    with pytest.raises(FileNotFoundError) as missing:
        expressdb.open(tmp_path / "none.ifc")
    assert pickle.loads(pickle.dumps(missing.value)).code == "system"


def test_deviations_are_warnings_at_the_callers_line():
    text = part21("#1=CRATE($,(#8,#2),#9);\n#2=ITEM('a',$,$,$,$,$,$,$,$,$);")
    with pytest.warns(expressdb.InputWarning, match="#8") as caught:
        model = expressdb.from_string(text)
    assert caught[0].filename == __file__
    assert caught[0].message.diagnostic in model.diagnostics
    assert (model[1].items, model[1].item) == ((model[2],), None)
    with pytest.raises(expressdb.InputError):
        expressdb.open(io.StringIO(text), strict=True)


def test_a_file_without_its_schema():
    with pytest.warns(expressdb.InputWarning, match="not at hand"):
        model = expressdb.from_string(part21("#1=THING('a',2);", "UNKNOWN"))
    assert model.by_type("thing")[0].get_info() == {"id": 1, "type": "THING", "1": "a", "2": 2}
    with pytest.raises(AttributeError, match="without its schema"):
        _ = model[1].name


def test_schemas():
    schema = pickle.loads(pickle.dumps(expressdb.load_schema(DEPOT)))
    assert schema == expressdb.compile_schema(DEPOT.read_text())
    assert schema["tool"].supertypes == ["item"]
    assert schema["crate"].attributes[1] == ("items", "SET OF item", False, "explicit")


def test_validation(depot, tmp_path):
    assert depot.validate()
    depot[1].quantity = -1
    report = depot.validate()
    assert [(each.rule, each.instance) for each in report.findings] == [("item.positive", 1)]
    assert not report
    report.write(tmp_path / "known.json")
    assert depot.validate(baseline=tmp_path / "known.json")
    assert [row["count"] for row in depot.validate(skip="item.positive").set_aside] == [1]
    with pytest.raises(expressdb.UsageError, match="did you mean"):
        depot.validate(only=["item.positiv"])


def test_diff_merge_and_extract(depot):
    other = expressdb.from_string(part21(DEPOT_DATA))
    other[1].quantity = 4
    other.create_entity("item", "nut")
    difference = expressdb.diff(depot, other)
    assert [change.attributes for change in difference.changed] == [{"quantity": (3, 4)}]
    assert (ids(difference.added), difference.removed) == ([4], [])
    with pytest.raises(expressdb.InputError):
        expressdb.merge(depot, other)
    merged = expressdb.merge(depot, other, on_duplicate="last")
    assert {each.id_: each.quantity for each in merged.by_type("item")} == {
        "bolt": 4,
        "Säge": None,
        "nut": None,
    }
    assert ids(other.extract([other[4]])) == [4]


def test_migration(depot):
    later = expressdb.compile_schema(DEPOT.read_text().replace("  class : OPTIONAL label;\n", ""))
    with pytest.raises(expressdb.InputError, match="class"):
        depot.migrate(later)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        moved = depot.migrate(later, accept_losses=True)
    assert [each.message.diagnostic.code for each in caught] == ["migration-loss"]
    assert (len(moved[2]), depot[2].class_) == (10, "hand")
