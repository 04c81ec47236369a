"""python_jobs.py JOB LIBRARY FILE [RUNS]: prints seconds, peak memory in MB and the answer.

Each run is a new process, and the figures are their medians. The time leaves out the imports.
"""

import hashlib
import importlib
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from typing import Any

#: Does the timed work, and gives a function that makes its answer.
Work = Callable[[], Callable[[], str]]


def digest(rows: Iterable[object]) -> str:
    distinct = sorted(set(map(str, rows)))
    return f"{len(distinct)}:{hashlib.sha256(repr(distinct).encode()).hexdigest()[:12]}"


def properties(library: Any, path: str) -> Work:
    """From the file to a pandas frame with a row for each property and quantity."""
    import pandas

    columns = ["GlobalId", "set", "name", "value"]
    name = library.__name__
    importlib.import_module("pyarrow.pandas_compat" if name != "ifc_lite" else "pandas")
    if name == "ifcopenshell":
        importlib.import_module("ifcopenshell.util.element")

    def frame() -> Any:
        if name == "expressdb":
            return library.ifc.properties(path).to_pandas()
        if name == "ifcfast":
            model = library.open(path, use_cache=False, write_cache=False)
            names = dict.fromkeys(["pset_name", "qto_name"], "set")
            names |= {"guid": "GlobalId", "prop_name": "name", "quantity_name": "name"}
            parts = [model.psets, model.quantities]
            return pandas.concat([part.rename(columns=names) for part in parts])
        if name == "ifc_lite":
            rows = [
                (mesh.global_id, pset.name, each.name, each.value)
                for mesh in library.process_file(path, load_geometry=False).meshes
                for pset in mesh.property_sets or ()
                for each in pset.properties
            ]
            return pandas.DataFrame(rows, columns=columns)
        model = library.open(path)
        rows = [
            (element.GlobalId, pset, key, value)
            for element in model.by_type("IfcObject")
            for pset, values in library.util.element.get_psets(element).items()
            for key, value in values.items()
            if key != "id"
        ]
        return pandas.DataFrame(rows, columns=columns)

    def work() -> Callable[[], str]:
        found = frame()
        return lambda: digest(zip(*(found[column] for column in columns[:3]), strict=True))

    return work


def loop(library: Any, path: str) -> Work:
    """The same script for both: every object's properties, and the corners of every face."""
    model = library.open(path)

    def work() -> Callable[[], str]:
        letters, total = 0, 0.0
        for element in model.by_type("IfcElement"):
            letters += len(element.GlobalId) + len(element.Name or "")
            for relation in element.IsDefinedBy:
                if relation.is_a("IfcRelDefinesByProperties"):
                    definition = relation.RelatingPropertyDefinition
                    if definition.is_a("IfcPropertySet"):
                        letters += sum(len(each.Name) for each in definition.HasProperties)
        for face in model.by_type("IfcFace"):
            corners = (point for bound in face.Bounds for point in bound.Bound.Polygon)
            total += sum(round(point.Coordinates[0]) for point in corners)
        return lambda: f"{letters}:{total}"

    return work


def walls(library: Any, path: str) -> Work:
    def work() -> Callable[[], str]:
        if library.__name__ == "ifcfast":
            model = library.open(path, use_cache=False, write_cache=False)
            found = [wall.guid for wall in model.by_type("IfcWall")]
        elif library.__name__ == "ifc_lite":
            model = library.process_file(path, load_geometry=False, load_properties=False)
            found = [m.global_id for m in model.meshes if m.ifc_type.startswith("IfcWall")]
        else:
            model = library.open(path)
            found = [wall.GlobalId for wall in model.by_type("IfcWall")]
        return lambda: digest(found)

    return work


def main() -> None:
    job, library, path, *runs = sys.argv[1:]
    if runs:
        command = [sys.executable, *sys.argv[:4]]
        lines = [subprocess.check_output(command, text=True).split() for _ in range(int(runs[0]))]
        seconds, memory = (statistics.median(float(line[at]) for line in lines) for at in (0, 1))
        print(f"{seconds:.3f} {memory:.0f}", *{line[2] for line in lines})
        return
    work = {"properties": properties, "loop": loop, "walls": walls}[job](
        importlib.import_module(library), path
    )
    start = time.perf_counter()
    answer = work()
    seconds = time.perf_counter() - start
    print(seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, answer())


if __name__ == "__main__":
    main()
