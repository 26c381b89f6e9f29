"""What the reader and the engine make of a frozen corpus. `make edition` records it.

corpus.zip holds files, rule bases, and jobs.json, which says what to score by what. Every firm in
it is invented. Add to it only with a new edition, and never change what is there.
"""

import hashlib
import json
import sys
import tempfile
import zipfile
from functools import cache
from pathlib import Path

import scoring
from scoring.formats.tables import Question, ReadError, read_tables
from scoring.results_table import score_table
from scoring.table import value_columns

CORPUS = Path(__file__).with_name("corpus.zip")
RECORD = Path(__file__).with_name("digests.json")
# Wording is left out, since it is free to change.
RESULTS = ("firm_id", "period", "score", "grade", "class", "decision", "flags")


def digests():
    """By job."""
    with tempfile.TemporaryDirectory() as name, zipfile.ZipFile(CORPUS) as corpus:
        corpus.extractall(folder := Path(name))
        load = cache(lambda rules: scoring.load(folder / rules))
        return {
            f"{' '.join(files)} by {rules}": digest(
                outcome([(each, corpus.read(each)) for each in files], load(rules))
            )
            for files, rules in json.loads(corpus.read("jobs.json"))
        }


def outcome(files, system):
    try:
        table = read_tables(files, known=[system.definition]).table
    except Question as question:
        return ["question", question.option]
    except ReadError:
        return ["refused"]
    values = {n: table[n].to_list() for n in value_columns(table.columns) if n in table.columns}
    results = score_table(system, table)
    return [values, {name: results[name].to_list() for name in RESULTS if name in results.columns}]


def digest(found):
    return hashlib.sha256(json.dumps(_rounded(found), sort_keys=True).encode()).hexdigest()[:16]


def _rounded(found):
    """The last bits of a number differ from one processor to the next."""
    if isinstance(found, dict):
        return {name: _rounded(each) for name, each in found.items()}
    if isinstance(found, list):
        return [_rounded(each) for each in found]
    # Twice, so that a number which lies on a tie goes the same way from either side of it.
    return f"{round(float(f'{found:.11g}'), 7) + 0.0:.8g}" if isinstance(found, float) else found


def main():
    from scoring.editions import EDITION

    kept = json.loads(RECORD.read_text())
    if kept["released"] >= EDITION:
        sys.exit(f"Edition {EDITION} has been released. Raise EDITION in scoring/editions.py.")
    kept["editions"][str(EDITION)] = digests()
    RECORD.write_text(json.dumps(kept, indent=1) + "\n")


if __name__ == "__main__":
    main()
