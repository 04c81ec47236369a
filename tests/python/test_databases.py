import pickle
import threading

import expressdb
import pytest
from support import SAMPLES, command_json


def stored_quantity(database):
    return command_json("query", database.__fspath__(), "item")[0]["quantity"]


def test_instances_last_through_transactions(database):
    model = expressdb.open(database)
    bolt = model[1]
    assert database.model()[1].quantity == 3
    with pytest.raises(expressdb.UsageError, match="with db.write"):
        bolt.quantity = 4
    with model.write():
        bolt.quantity = 4
        nut = model.create_entity("item", "nut")
        assert stored_quantity(database) == 3
    assert (bolt.quantity, nut.id_, stored_quantity(database)) == (4, "nut", 4)
    assert database.model()[1].quantity == 3
    database.refresh()
    assert database.model()[1].quantity == 4


def test_an_exception_undoes_the_transaction(database):
    bolt = database["depot"][1]
    with pytest.raises(ZeroDivisionError), database.write():
        bolt.quantity = 4
        bolt.size = 1 / 0
    assert bolt.quantity == stored_quantity(database) == 3


def test_validation_on_commit(database):
    with pytest.raises(expressdb.ValidationError) as raised, database.write(validate=True):
        database.model()[1].quantity = -1
    assert pickle.loads(pickle.dumps(raised.value)).findings[0].rule == "item.positive"
    assert stored_quantity(database) == 3


def test_a_thread_does_not_wait_for_itself(database):
    with database.write():
        for same in (database, expressdb.Database(database)):
            with pytest.raises(expressdb.UsageError, match="already"), same.write():
                pass
        database.model()[1].quantity = 5
    assert stored_quantity(database) == 5


def test_writers_take_turns(database):
    def add_ten(own):
        for _ in range(10):
            with own.write():
                own.model()[1].quantity += 1

    openings = [database, database, expressdb.Database(database)]
    threads = [threading.Thread(target=add_ten, args=[each]) for each in openings]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert stored_quantity(database) == 33


def test_several_models(database, tmp_path):
    with database.write():
        cottage = database.import_file(SAMPLES / "cottage.ifc")
        database.create_model("empty", "depot")
        database.drop_model("depot")
    assert list(database) == ["cottage", "empty"]
    assert cottage is database["cottage"]
    with pytest.raises(expressdb.NotFoundError, match="cottage, empty"):
        expressdb.open(database)
    database.backup(tmp_path / "copy.xdb")
    assert len(expressdb.open(tmp_path / "copy.xdb", model="cottage")) == 133
    assert database.verify() == []


def test_no_output_replaces_a_database(database, depot, tmp_path):
    (tmp_path / "link.parquet").symlink_to(database)
    with pytest.raises(expressdb.UsageError):
        depot.write(database)
    with pytest.raises(expressdb.UsageError):
        depot.query("item").write(tmp_path / "link.parquet")
    assert stored_quantity(database) == 3
