"""Reading files with a user's options, and with what was remembered from files like them."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from creditrules.portfolios.models import Corrections, Upload
from creditrules.portfolios.storage import parquet
from creditrules.portfolios.storage.bundles import File
from scoring.definition import Definition
from scoring.formats.errors import Choice
from scoring.formats.options import CHOICES, OF_ONE_FILE
from scoring.formats.statements.interim import flow_columns
from scoring.formats.tables import Options, Question, ReadError, Reading, read_tables
from scoring.language import Message, Sentence, decode
from scoring.table import MONTHS, PERIOD

FORMAT = 1
"""Of the JSON kept in a staged file, in corrections, and in an upload's `reading`."""

# Ratios may be out by 100 through one file's slip, or by the next one's custom.
_FORGOTTEN = (*OF_ONE_FILE, "ratios")
ASKED_ANEW = (*_FORGOTTEN, "interim")
"""No answer to these is applied to another file."""
# These only ever answer a question: what a file itself shows is worth more than a memory.
_ANSWERS = ("encoding", "decimal", "dates", "percent")
_MONTHS_QUESTION = Sentence(
    "upload.months_asked_again",
    "What do this file's sales and profits cover? For an earlier file with these headers the "
    "answer was “{answer}”.",
)


@dataclass(frozen=True)
class ReadAttempt:
    """What reading some files gave: their table, or the error that stopped it."""

    options: Options
    """Those that were used, the remembered ones among them."""
    reading: Reading | None = None
    error: ReadError | None = None
    signature: str = ""
    """Of the files as they look before any correction."""
    remembered: bool = False


def try_reading(files: Sequence[File], given: Options, known: Sequence[Definition]) -> ReadAttempt:
    """With the options given and no others."""
    try:
        reading = read_tables(files, given, known, keep_lines=True)
    except ReadError as error:
        first_line = files[0][1][:10_000].partition(b"\n")[0]
        return ReadAttempt(
            given, None, error, error.signature or hashlib.sha256(first_line).hexdigest()
        )
    return ReadAttempt(given, reading, None, reading.signature)


def try_reading_as_remembered(
    files: Sequence[File], given: Options, known: Sequence[Definition]
) -> ReadAttempt:
    """With the options given, and those remembered from a file like these where they help."""
    first = try_reading(files, given, known)
    kept = remembered_options(first.signature)
    interim = kept.pop("interim", "")
    return with_months_asked(_reread(first, kept, files, known), interim, files, known)


def with_months_asked(
    found: ReadAttempt, earlier: str, files: Sequence[File], known: Sequence[Definition]
) -> ReadAttempt:
    """Ask again where `earlier`, the `interim` answer for a file like these, would change figures.

    Headers do not show how many months a period covers, so neither reading can be trusted.
    """
    if not found.reading or found.options.interim or earlier in ("", "annualise"):
        return found
    table = found.reading.table
    # Whole years read alike under any answer, and are spared a second reading.
    if MONTHS not in table.columns and (table[PERIOD].str.len_bytes() <= 4).all():
        return found
    other = try_reading(files, replace(found.options, interim=earlier), known).reading
    flows = flow_columns(table)
    if not other or other.table.select(flows).equals(table.select(flows)):
        return found
    labels = {value: Message(label) for value, label in CHOICES["interim"].items()}
    choices = [Choice(*each) for each in labels.items()]
    question = Question("interim", choices, _MONTHS_QUESTION, answer=labels[earlier])
    return replace(found, reading=None, error=question)


def _reread(
    first: ReadAttempt, kept: Mapping[str, Any], files: Sequence[File], known: Sequence[Definition]
) -> ReadAttempt:
    given = first.options
    if not kept:
        return first
    options = {
        name: value for name, value in kept.items() if name not in _ANSWERS
    } | given.as_json()
    if columns := {**kept.get("columns", {}), **given.columns}:
        options["columns"] = columns
    found = first if options == given.as_json() else try_reading(files, Options(**options), known)
    while isinstance(found.error, Question):
        asked = found.error.option
        if asked not in _ANSWERS or asked not in kept or asked in options:
            break
        options[asked] = kept[asked]
        found = try_reading(files, Options(**options), known)
    if found is first or (found.error and not isinstance(found.error, Question)):
        return first
    if found.reading:
        text = Sentence(
            "upload.corrections_reused",
            "Read with the corrections that were made to an earlier file like it.",
        )
        found.reading.warnings.insert(0, Message(text))
    return replace(found, signature=first.signature, remembered=True)


def accounts_of(upload: Upload) -> list[Message]:
    """What was established about each of its files. The first release kept none."""
    return list(decode(upload.reading.get("accounts") or "[]"))


def remembered_options(signature: str) -> dict[str, Any]:
    """The corrections that were made to the last file with this signature."""
    kept = Corrections.objects.filter(signature=parquet.digest([signature])).first()
    return lasting(kept.options["options"]) if kept and kept.options.get("format") == FORMAT else {}


def lasting(options: Mapping[str, Any]) -> dict[str, Any]:
    """Those that may hold for another file too."""
    return {name: value for name, value in options.items() if name not in _FORGOTTEN}
