import os

import expressdb
import pytest
from support import DEPOT, DEPOT_DATA, ROOT, SAMPLES, many_items, part21


@pytest.fixture(scope="session", autouse=True)
def library(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    os.environ.update(
        XDG_CACHE_HOME=str(home / "cache"),
        XDG_DATA_HOME=str(home / "data"),
        EXPRESSDB_SCHEMA_PATH=f"{ROOT}/tests/manual/schemas:{DEPOT.parent}",
        EXPRESSDB_SCHEMA_MIRROR=str(home / "no-mirror"),
    )


@pytest.fixture
def cottage():
    return expressdb.open(SAMPLES / "cottage.ifc")


@pytest.fixture
def depot():
    return expressdb.from_string(part21(DEPOT_DATA))


@pytest.fixture(scope="session")
def large_file(tmp_path_factory):
    """Of more rows than a batch has."""
    path = tmp_path_factory.mktemp("large") / "large.stp"
    path.write_text(many_items(150_000))
    return path


@pytest.fixture
def database(tmp_path, depot):
    made = expressdb.Database(tmp_path / "depot.xdb")
    with made.write():
        made.add_model(depot, "depot")
    return made
