"""The Python examples of the manual run, and print what the `text` block behind each shows."""

import re

import pytest
from support import ROOT, run_python

EXAMPLE = re.compile(r"```python\n(.*?)```\n(?:\n```text\n(.*?)```)?", re.DOTALL)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/arrow.md"])
def test_examples(page, tmp_path, monkeypatch):
    programs, outputs = zip(*EXAMPLE.findall((ROOT / page).read_text()), strict=True)
    (tmp_path / "samples").symlink_to(ROOT / "samples")
    monkeypatch.chdir(tmp_path)
    assert run_python("\n".join(programs)) == "".join(outputs) != ""
