"""Prints what IfcTester finds in MODEL for each SPEC.ids, one JSON line for each specification."""

import importlib
import json
import sys
from pathlib import Path


def main(model_path: str, requirement_paths: list[str]) -> None:
    model = importlib.import_module("ifcopenshell").open(model_path)
    ids = importlib.import_module("ifctester.ids")
    for path in requirement_paths:
        for number, specification in enumerate(ids.open(path).specifications):
            answer: dict[str, object] = {"file": Path(path).name, "number": number}
            try:
                specification.validate(model)
            except (AssertionError, AttributeError, KeyError, TypeError) as error:
                answer["crash"] = repr(error)
            else:
                applicable = specification.applicable_entities
                failed = (
                    applicable if specification.maxOccurs == 0 else specification.failed_entities
                )
                answer["applicable"] = len({element.id() for element in applicable})
                answer["failed"] = sorted({element.id() for element in failed})
            print(json.dumps(answer, separators=(",", ":")))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
