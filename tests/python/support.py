import json
import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
from expressdb._commands import PROGRAM

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "samples/data"
DEPOT = Path(__file__).with_name("depot.exp")
DEPOT_DATA = """
#1=ITEM('bolt',3,2,.T.,.U.,.T.,"12",((0.,1.),(2,3.5)),METRES(1.5),#3);
#2=TOOL('Säge',$,$,$,.F.,.FINE.,$,$,LABEL('sharp'),#1,'hand');
#3=CRATE('Oslo',(#1,#2),$);
"""


def part21(data, schema="DEPOT"):
    return (
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'4;1');\n"
        "FILE_NAME('','2024-01-01T00:00:00',(''),(''),'','','');\n"
        f"FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{data.strip()}\nENDSEC;\nEND-ISO-10303-21;\n"
    )


def many_items(count):
    return part21("\n".join(f"#{n}=ITEM('i{n}',{n},$,$,$,$,$,$,$,$);" for n in range(1, count + 1)))


def corpus():
    if not os.environ.get("EXPRESSDB_CORPUS"):
        pytest.skip("EXPRESSDB_CORPUS is not set", allow_module_level=True)
    return Path(os.environ["EXPRESSDB_CORPUS"]) / "corpus"


def command(*words):
    return subprocess.run([PROGRAM, *map(str, words)], capture_output=True, text=True, check=False)


def command_json(*words):
    return json.loads(command(*words, "--json").stdout)


def run_python(program, *arguments):
    """In a process of its own, which must end well and in silence."""
    words = [sys.executable, "-c", textwrap.dedent(program), *map(str, arguments)]
    done = subprocess.run(words, capture_output=True, text=True, timeout=300, check=False)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout
