"""For each line of file names with tabs between them, prints what IfcOpenShell finds in them.

That is the products, those that it meshes, those with a style, the property
values, and the box around all meshes in metres.
"""

import multiprocessing
import sys

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element


def describe(paths: list[str]) -> None:
    products = meshes = styled = values = 0
    low, high = [float("inf")] * 3, [float("-inf")] * 3
    for path in paths:
        model = ifcopenshell.open(path)
        for product in model.by_type("IfcProduct"):
            products += not product.is_a("IfcVirtualElement")
            values += sum(map(len, ifcopenshell.util.element.get_psets(product).values()))
        settings = ifcopenshell.geom.settings()
        settings.set("use-world-coords", True)
        settings.set("apply-default-materials", False)
        shapes = ifcopenshell.geom.iterator(settings, model)
        has_shape = shapes.initialize()
        while has_shape:
            mesh = shapes.get().geometry
            meshes += 1
            styled += bool(mesh.materials)
            points = mesh.verts
            for axis in range(3 if points else 0):
                low[axis] = min(low[axis], *points[axis::3])
                high[axis] = max(high[axis], *points[axis::3])
            has_shape = shapes.next()
    box = ",".join(f"{round(number, 2) + 0:.2f}" for number in low + high)
    counts = f"products={products} meshes={meshes} styled={styled} values={values}"
    print(counts, f"box={box}", flush=True)


if __name__ == "__main__":
    for line in sys.stdin:
        # A process of its own, as some files crash it.
        child = multiprocessing.get_context("fork").Process(
            target=describe, args=(line.rstrip("\n").split("\t"),)
        )
        child.start()
        child.join()
        if child.exitcode != 0:
            print("unread", flush=True)
