"""Prints what IfcOpenShell finds in the files together, on one line.

That is the products, those that it meshes, those with a style, the property
values, and the box around all meshes in metres.
"""

import sys

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element


def main(paths: list[str]) -> None:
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
    print(f"products={products} meshes={meshes} styled={styled} values={values} box={box}")


if __name__ == "__main__":
    main(sys.argv[1:])
