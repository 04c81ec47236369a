"""The jobs of bench/programs/edits.cpp, in memory: append|erase|create COUNT."""

import sys
import time

import ifcopenshell
import ifcopenshell.guid


def main(job: str, count: int) -> None:
    model = ifcopenshell.file(schema="IFC4")
    start = time.process_time()
    for _ in range(count):
        model.create_entity("IfcWall", GlobalId=ifcopenshell.guid.new())
    members = 0
    if job != "create":
        relation = model.create_entity("IfcRelContainedInSpatialStructure", RelatedElements=[])
        walls = model.by_type("IfcWall")
        if job == "append":
            start = time.process_time()
            for wall in walls:
                relation.RelatedElements = (*relation.RelatedElements, wall)
        else:
            relation.RelatedElements = walls
            start = time.process_time()
            for wall in walls:
                model.remove(wall)
        members = len(relation.RelatedElements or ())
    print(time.process_time() - start, f"{len(model.by_type('IfcWall'))}/{members}")


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
