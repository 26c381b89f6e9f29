"""The JSON file: the definition itself, laid out for reading."""

import json

from scoring.definition import Definition
from scoring.formats.rulebases.common import Imported, Written, as_text


def read(data: bytes, stem: str) -> Imported:
    text, notes = as_text(data)
    return Imported(Definition.from_json(text), tuple(notes))


def write(definition: Definition) -> Written:
    return (json.dumps(definition.as_json(), ensure_ascii=False, indent=2) + "\n").encode(), []
