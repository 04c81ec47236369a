"""spark_jobs.py FILE.ifc: times each table over copies of the file, and of an empty model."""

import os
import sys
import tempfile
import time
from pathlib import Path

import expressdb
from pyspark.sql import SparkSession

WORKERS = 2
COPIES = 12
MODELS = 100_000
MEGABYTES = 50


def seconds_per_file(
    spark: SparkSession, folder: Path, options: dict[str, str], rows: int
) -> float:
    """Of one worker."""
    frame = spark.read.format("expressdb").options(**options).load(str(folder))
    frame.limit(1).collect()
    start = time.perf_counter()
    count = frame.count()
    seconds = time.perf_counter() - start
    if count != rows * COPIES:
        sys.exit(f"Wrong answer from Spark: {count} rows, not {rows * COPIES}")
    return seconds * WORKERS / COPIES


def expected_rows(model: expressdb.Model) -> list[int]:
    tables = [model.query("IfcWall"), expressdb.ifc.properties(model), model.validate().table]
    return list(map(len, tables))


def copies(path: Path, folder: Path) -> Path:
    folder.mkdir()
    for number in range(COPIES):
        (folder / f"{number}.ifc").symlink_to(path)
    return folder


def main(real: Path, scratch: Path) -> None:
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    builder = SparkSession.builder.master(f"local[{WORKERS}]").config("spark.ui.enabled", "false")
    spark = builder.config("spark.ui.showConsoleProgress", "false").getOrCreate()
    spark.sparkContext.setLogLevel("ERROR")
    expressdb.spark.register(spark)
    empty = scratch / "empty.ifc"
    expressdb.file("IFC2X3").write(empty)
    inputs = [
        (copies(path, scratch / path.stem), expected_rows(expressdb.open(path)))
        for path in (empty, real)
    ]
    tables = [{"entity": "IfcWall"}, {"table": "properties"}, {"table": "findings"}]
    for at, options in enumerate(tables):
        fixed, whole = (seconds_per_file(spark, each, options, rows[at]) for each, rows in inputs)
        speed = real.stat().st_size / 1e6 / (whole - fixed)
        hours = MODELS * (fixed + MEGABYTES / speed) / 3600
        print(
            f"{next(iter(options.values())):12} {fixed:.2f} s a file, and {speed:.0f} MB/s a core;"
            f" {MODELS:,} models of {MEGABYTES} MB: {hours:.0f} core hours"
        )
    spark.stop()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]).resolve(), Path(folder))
