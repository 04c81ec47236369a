import importlib.util
import subprocess
import sys

import pytest
from support import DEPOT, ROOT, command

PROGRAM = """
import expressdb
from depot import crate, item, tool

model = expressdb.open("depot.stp")
saw = model.by_type(tool)[0]
reveal_type(saw.id_)
reveal_type(saw.class_)
reveal_type(saw.corners)
reveal_type(saw.crates[0].item)
reveal_type(saw.id())
saw.grade = "FINE"
saw.grade = "OTHER"
saw.doubled = 1
saw.quantty
model.remove(model.create_entity(crate))
model.by_type("item")[0].anything
"""


def test_a_type_checker_knows_the_attributes(tmp_path):
    assert command("compile", DEPOT, "--python", "-o", tmp_path).returncode == 0
    (tmp_path / "program.py").write_text(PROGRAM)
    (tmp_path / "expressdb").symlink_to(ROOT / "python/expressdb")
    words = [sys.executable, "-m", "mypy", "--strict", "--no-site-packages", "program.py"]
    printed = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True).stdout
    lines = printed.replace("builtins.", "").splitlines()
    assert [line.split('"')[1] for line in lines if "Revealed" in line] == [
        "str",
        "str | None",
        "tuple[tuple[float, ...], ...] | None",
        "depot.item | None",
        "int",
    ]
    errors = [line.split(": ")[0] for line in lines if ": error:" in line]
    own = [place for place in errors if not place.startswith("expressdb/spark")]
    assert own == ["program.py:13", "program.py:14", "program.py:15"]


def test_the_module_names_entities(tmp_path, depot):
    command("compile", DEPOT, "--python", "-o", tmp_path, "--namespace", "store")
    spec = importlib.util.spec_from_file_location("store", tmp_path / "store.py")
    store = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(store)
    assert depot.by_type(store.tool) == [depot[2]]
    assert [isinstance(each, store.item) for each in depot] == [True, True, False]
    assert depot.create_entity(store.crate, source="Bergen").source == "Bergen"


@pytest.mark.parametrize("name", ["class", "a-b", "../up", "expressdb"])
def test_a_module_needs_a_name_that_python_allows(tmp_path, name):
    assert (
        command("compile", DEPOT, "--python", "-o", tmp_path, "--namespace", name).returncode == 2
    )
    assert list(tmp_path.iterdir()) == []
