"""The reader's options on a command line."""

import argparse
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from shlex import quote
from typing import Any

from scoring.definition import Definition
from scoring.formats import limits
from scoring.formats.options import CHOICES, NAMES, TYPED
from scoring.formats.tables import Options, Question, ReadError, Reading, read_tables
from scoring.language import Sentence

_HELP = {
    "encoding": "such as utf-8 or windows-1251",
    "delimiter": "what stands between the cells",
    "decimal": "the decimal mark, where numbers such as 1,234 leave it in doubt",
    "dates": "the order in dates such as 01/04/2024",
    "sheet": "a sheet to read, or '*' for all; may be given several times",
    "header_row": "the header's row, from 1",
    "layout": "rows: a firm in each row; columns: items down the side",
    "interim": "whether sales and profits run from 1 January, cover a quarter or twelve months",
    "percent": "what 0.5 means under a header with a percent sign",
    "firm": "the files are statements of this one firm",
    "period": "the period of figures that state none, such as 2024 or 2024-06-30",
    "unit": "the unit of amounts that state none",
    "ratios": "whether ready-made ratios that look 100 times too large are in percent",
}


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading", "These are found from the file unless given.")
    for name, words in _HELP.items():
        choices = list(CHOICES[name]) if name in CHOICES else None
        action = "append" if name == "sheet" else "store"
        group.add_argument(
            _flag(name), action=action, choices=choices, metavar=TYPED.get(name), help=words
        )
    group.add_argument(
        "--column",
        action="append",
        dest="columns",
        metavar="HEADER=NAME",
        help="read a column (by header, or by place as #3) as NAME; with no NAME, leave it out",
    )


def read_files(
    paths: Sequence[str | Path], arguments: Mapping[str, Any], known: Iterable[Definition] = ()
) -> Reading:
    """A question becomes a ReadError that names the flags which answer it."""
    options = Options.from_json({n: arguments.get(n) for n in NAMES if n != "columns"})
    for answer in arguments.get("columns") or ():
        if "=" not in answer:
            raise ReadError(
                Sentence("command.bad_column", "--column takes HEADER=NAME, not “{text}”."),
                text=answer,
            )
        options = options.answered("columns", answer)
    try:
        return read_tables([(Path(p).name, content(Path(p))) for p in paths], options, known)
    except Question as question:
        flag = "--column" if question.option == "columns" else _flag(question.option)
        answers = [f"{flag} {quote(choice.value)}" for choice in question.choices]
        if question.option in TYPED:
            answers.append(f"{flag} {TYPED[question.option]}")
        raise ReadError(
            Sentence("command.answer_needed", "{question} Run again with one of: {answers}."),
            question=question.message,
            answers=answers,
        ) from None


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def content(path: Path, limit: int = limits.FILE_BYTES) -> bytes:
    try:
        size = path.stat().st_size
        limits.check_size(size, limit)
        with path.open("rb") as file:
            # A pipe has no size.
            return file.read() if size else file.read(limit + 1)
    except OSError as error:
        raise ReadError(
            Sentence("command.unreadable", "“{file}” cannot be read: {cause}."),
            file=str(path),
            cause=error.strerror or "",
        ) from None
