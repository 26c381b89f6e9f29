"""What a learnt or tuned rule base records of its making, in `Definition.origin`.

Keys that begin with an underscore are for the lab itself. A rule base may come from any file, so
a record that cannot be read counts as absent.
"""

import base64
import hashlib
import json
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, Field, ValidationError

from scoring.arrays import Mask
from scoring.definition import Definition
from scoring.definition.base import Part
from scoring.inputs.columns import Columns
from scoring.learning.holdout import Split
from scoring.learning.labelled import Labelled
from scoring.table import value_columns

_SEEN, _PROBABILITIES = "_training_rows", "_default_probabilities"
_SKETCH, _WITNESSES, _MOST_SKETCHES = 200, 3, 20
_LONGEST = 5000


class _Sketch(BaseModel):
    """A sample of the training rows: the lowest hashes of their values in a few columns.

    It finds those rows again in any file, whatever their order and their firms' codes.
    """

    format: int = Field(1, le=1)
    columns: list[str] = Field(min_length=1)
    hashes: str


class _Probabilities(BaseModel):
    format: int = Field(1, le=1)
    rules: str
    """They hold only while the rule base grades as it did then."""
    grades: dict[str, float]


def recorded(definition: Definition, split: Split, step: str, settings: Part) -> Definition:
    """Tuning adds to the record of earlier steps, since their data is in the numbers too."""
    data, origin = split.data, dict(definition.origin)
    counts = data.counts(split.training)
    entries = {
        "made_by": step,
        "data": f"{data.name}: {counts['rows']} rows, {counts['failures']} failures".lstrip(": "),
        "data_sha256": digest(data),
        "label": data.label,
        "held_out": split.description.english(),
        "seed": str(split.holdout.seed),
        "settings": json.dumps(settings.model_dump(mode="json", exclude_defaults=True)),
    }
    if "made_by" in origin:
        last = "; ".join(f"{key}: {origin.get(key, '')}" for key in entries if key != "settings")
        entries["earlier"] = f"{last}. {origin.get('earlier', '')}".strip()
    if sketch := _sketch(data, split.training):
        kept = dict.fromkeys([sketch.model_dump_json(), *_stored_sketches(definition)])
        entries |= {f"{_SEEN}_{n}": text for n, text in enumerate([*kept][:_MOST_SKETCHES], 1)}
    clean = {key: text.replace("\0", "")[:_LONGEST] for key, text in entries.items()}
    return definition.replace(origin=origin | clean)


def digest(data: Labelled) -> str:
    """Of the values and labels, so the same firms give the same digest from any file format."""
    columns = Columns(data.table)
    found = hashlib.sha256(np.packbits([data.known, data.failed]).tobytes())
    for name in sorted(value_columns(data.table.columns)):
        numbers = columns.cells(name).numbers
        found.update(name.encode() + np.where(np.isnan(numbers), np.nan, numbers).tobytes())
    return found.hexdigest()


def was_trained_on(definition: Definition, data: Labelled, rows: Mask) -> bool:
    """Whether some of these rows made the rule base, or one that it takes a score from."""
    for text in _stored_sketches(definition):
        try:
            sketch = _Sketch.model_validate_json(text)
            seen = np.frombuffer(base64.b64decode(sketch.hashes), ">u4")
        except ValueError:
            continue
        hashes = _hashes(data, sketch.columns)[rows]
        # One match can be chance, or a statement that two firms share.
        if np.isin(seen, hashes).sum() > 1 + len(hashes) * len(seen) * 10 / 2**32:
            return True
    return any(was_trained_on(pin.definition, data, rows) for pin in definition.pins)


def with_probabilities(definition: Definition, grades: Mapping[str, float]) -> Definition:
    record = _Probabilities(format=1, rules=_grading(definition), grades=dict(grades))
    text = record.model_dump_json()
    kept = {_PROBABILITIES: text} if len(text) <= _LONGEST else {}
    return definition.replace(origin={**definition.origin, **kept})


def probabilities(definition: Definition) -> dict[str, float]:
    """Each grade's default probability on the training data, if it still grades the same."""
    try:
        record = _Probabilities.model_validate_json(definition.origin.get(_PROBABILITIES, ""))
    except ValidationError:
        return {}
    usable = record.rules == _grading(definition) and all(0 < p < 1 for p in record.grades.values())
    return record.grades if usable else {}


def _grading(definition: Definition) -> str:
    words = {"name": "", "description": "", "source": "", "origin": {}, "translations": {}}
    return definition.replace(slug="-", test_firms=(), **words).sha256[:16]


def _stored_sketches(definition: Definition) -> list[str]:
    keys = (f"{_SEEN}_{number}" for number in range(1, _MOST_SKETCHES + 1))
    return [definition.origin[key] for key in keys if key in definition.origin]


def _sketch(data: Labelled, rows: Mask) -> _Sketch | None:
    columns = Columns(data.table)
    names = sorted(value_columns(data.table.columns))
    variety = {name: len(np.unique(columns.cells(name).numbers[rows])) for name in names}
    witnesses = sorted(names, key=lambda name: -variety[name])[:_WITNESSES]
    hashes, counts = np.unique(_hashes(data, witnesses)[rows], return_counts=True)
    # Rows that repeat, such as dormant firms' zeros, would be found in anyone's file.
    lowest = hashes[counts == 1][:_SKETCH].astype(">u4")
    text = base64.b64encode(lowest.tobytes()).decode()
    return _Sketch(format=1, columns=witnesses, hashes=text) if len(lowest) else None


def _hashes(data: Labelled, names: list[str]) -> NDArray[np.uint64]:
    columns, mixed = Columns(data.table), np.zeros(len(data.table), np.uint64)
    for name in names:
        with np.errstate(over="ignore"):
            # In single precision, which survives a trip through a spreadsheet.
            numbers = np.nan_to_num(columns.cells(name).numbers).astype(np.float32) + 0
        mixed = (mixed + numbers.view(np.uint32) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(29)
    return mixed >> np.uint64(32)
