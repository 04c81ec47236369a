import contextlib
import os
import sys

import expressdb
import pytest

sql = pytest.importorskip("pyspark.sql", reason="`scripts/set-up-python spark` installs PySpark")


@contextlib.contextmanager
def session(folder):
    """Real Spark on loopback, with two Python worker processes."""
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    settings = {
        "spark.master": "local[2]",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.local.dir": str(folder),
        "spark.sql.warehouse.dir": str(folder / "warehouse"),
    }
    with sql.SparkSession.builder.config(map=settings).getOrCreate() as spark:
        spark.sparkContext.setLogLevel("OFF")
        expressdb.spark.register(spark)
        yield spark


def rows_of(frame):
    return frame.toArrow().to_pylist()
