import datetime
import zipfile

import expressdb
import pytest
from expressdb import ifc
from expressdb.util.element import get_psets
from support import SAMPLES, command_json


def test_properties(cottage):
    assert get_psets(cottage[25]) == {
        "Pset_WallCommon": {
            "IsExternal": True,
            "FireRating": "REI 90",
            "ThermalTransmittance": 0.24,
            "id": 60,
        },
        "Qto_WallBaseQuantities": {"Length": 8000, "NetSideArea": 20, "NetVolume": 6, "id": 76},
    }
    own = get_psets(cottage[25], psets_only=True, should_inherit=False)
    assert own == {"Pset_WallCommon": {"FireRating": "REI 90", "id": 60}}
    assert ifc.get_pset(cottage[30], "Pset_SlabCommon", "Status") == ["NEW"]
    length = ifc.get_pset(cottage[25], "Qto_WallBaseQuantities", "Length", verbose=True, si=True)
    assert (length["value"], length["unit"], length["id"]) == (8, "m", 73)
    ifc.set_property(cottage[26], "Pset_WallCommon", "FireRating", "REI 30")
    ratings = [ifc.get_pset(cottage[n], "Pset_WallCommon", "FireRating") for n in (26, 28)]
    assert ratings == ["REI 30", "REI 60"]


def test_structure_materials_and_units(cottage):
    wall = cottage[25]
    assert ifc.get_container(wall).Name == "Ground floor"
    assert ifc.get_container(wall, ifc_class="IfcSite").Name == "Plot"
    assert ifc.get_container(cottage[35], should_get_direct=True) is None
    assert (ifc.get_type(wall), ifc.get_predefined_type(wall)) == (cottage[50], "SOLIDWALL")
    assert ifc.get_material(wall) == cottage[120]
    assert ifc.get_material(wall, should_inherit=False) is None
    assert [each.Name for each in ifc.get_materials(wall)] == ["Brick", "Mineral wool"]
    assert ifc.get_decomposition(cottage[26]) == {cottage[35], cottage[32]}
    assert ifc.calculate_unit_scale(cottage) == 0.001
    assert expressdb.guid.compress(expressdb.guid.expand(wall.GlobalId)) == wall.GlobalId


def test_another_schema_is_no_ifc(depot):
    with pytest.raises(expressdb.InputError):
        get_psets(depot[1])
    with pytest.raises(TypeError):
        get_psets(depot)


def test_a_parts_list():
    path = SAMPLES / "assembly.stp"
    assert list(expressdb.step.bom(path, flat=True)) == command_json("step", "bom", path, "--flat")


def test_ids(cottage, tmp_path):
    requirements = SAMPLES / "cottage.ids"
    assert [each for each in expressdb.ids.audit(requirements) if each.severity == "error"] == []
    report = expressdb.ids.check(requirements, cottage)
    printed = command_json("ids", "check", requirements, SAMPLES / "cottage.ifc")
    assert report.data["specifications"] == printed["specifications"]
    assert not report
    assert len(report.table) > 0
    report.write(tmp_path / "report.bcf")
    assert "bcf.version" in zipfile.ZipFile(tmp_path / "report.bcf").namelist()


def test_the_commands_of_a_standard(tmp_path):
    archive = expressdb.Database(tmp_path / "-archive.xdb")
    with archive.write():
        archive.import_file(SAMPLES / "archive.stp")
    assert expressdb.documents.import_(SAMPLES / "documents.xml", archive)
    result = expressdb.documents.effective(archive, "PS4-P-010", on=datetime.date(2024, 2, 20))
    assert [row["revision"] for row in result.rows] == ["A"]
    assert "check" in dir(expressdb.interaction)
    assert "--on" in expressdb.documents.effective.__doc__
    with pytest.raises(expressdb.UsageError, match="--colour"):
        expressdb.documents.list(archive, colour="red")
    with pytest.raises(expressdb.Error, match="--help; touch x"):
        expressdb.documents.show(archive, "--help; touch x")


def test_a_failed_check_is_an_answer_and_a_bad_file_an_error(tmp_path):
    assert not expressdb.run("diff", SAMPLES / "house.ifc", SAMPLES / "cottage.ifc")
    (tmp_path / "bad.xml").write_text("<idm")
    with pytest.raises(expressdb.InputError) as raised:
        expressdb.run("info", tmp_path / "bad.xml")
    assert raised.value.diagnostics[0].file.endswith("bad.xml")


def test_fetching_checks_what_it_gets(tmp_path, monkeypatch):
    (tmp_path / "IFC2X3_TC1.exp").write_text("SCHEMA other; END_SCHEMA;")
    monkeypatch.setenv("EXPRESSDB_SCHEMA_MIRROR", str(tmp_path))
    with pytest.raises(expressdb.InputError, match="checksum"):
        expressdb.fetch_schema("IFC2X3")
