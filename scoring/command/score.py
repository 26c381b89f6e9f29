"""`creditrules score`. It runs without Django, whose set-up outlasts most files."""

import argparse
import os
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any, BinaryIO

import polars as pl

from scoring import builtin
from scoring.command.arguments import add_reading_options, content, read_files
from scoring.definition import Definition, DefinitionError, Pin
from scoring.formats import results
from scoring.formats.errors import ReadError, excerpt
from scoring.formats.problem_rows import problem_rows, problems_csv
from scoring.language import Sentence, wordless
from scoring.results_table import render_remarks, score_table
from scoring.system import System
from scoring.table import PERIOD, value_columns

HELP = "Score files of firms and print the results as CSV. Nothing is stored."
REFUSED = 2

Published = Callable[[str], Pin | None]
"""Gives a slug's live version in this installation, if it has one."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="CSV, TSV, XLSX, XLS, ODS, Parquet, XML or ZIP"
    )
    parser.add_argument(
        "--rulebase",
        required=True,
        metavar="R",
        help="a slug, or a .json, .xlsx, .fis or .fll file",
    )
    parser.add_argument("--output", metavar="FILE", help="a .csv or .xlsx file for the results")
    parser.add_argument(
        "--problems", metavar="FILE", help="a .csv file for the problem rows and their reasons"
    )
    add_reading_options(parser)


def main(argv: Sequence[str], published: Published = lambda slug: None) -> int:
    parser = argparse.ArgumentParser(prog="creditrules score", description=HELP)
    add_arguments(parser)
    return run(vars(parser.parse_intermixed_args(argv)), published)


def run(arguments: Mapping[str, Any], published: Published) -> int:
    """The exit status."""
    try:
        _score(arguments, published)
    except (ReadError, DefinitionError) as refusal:
        _say(f"Error: {refusal}")
        return REFUSED
    except BrokenPipeError:
        # Whoever reads the output, such as `head`, has had enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _score(arguments: Mapping[str, Any], published: Published) -> None:
    files, output, problems = arguments["files"], arguments["output"], arguments["problems"]
    inputs = [*files, arguments["rulebase"]]
    _check_target(output, (".csv", ".xlsx"), inputs)
    _check_target(problems, (".csv",), [*inputs, output or ""])
    definition, version, notes = _rule_base(arguments["rulebase"], published)
    system = System(definition)
    reading = read_files(files, arguments, [definition])
    coverage = system.coverage(value_columns(reading.table.columns))
    if coverage.message:
        raise ReadError(wordless("{said}"), said=coverage.message)
    scored = score_table(system, reading.table)
    unscored = scored.filter(pl.col("score").is_null())
    scored = render_remarks(scored)
    if problems:
        rows = problem_rows(reading.table, [definition], [(definition, unscored)])
        with _writing(problems) as target:
            target.write(problems_csv(rows))
    with _writing(output) as target:
        if output and output.lower().endswith(".xlsx"):
            names = ", ".join(Path(file).name for file in files)
            now = datetime.now().astimezone()
            about = results.About(definition.label, version, definition.sha256, now, names)
            results.write_xlsx([scored], target, about, definition)
        else:
            target.writelines(results.csv_chunks([scored]))
    if reading.numbered and scored[PERIOD].n_unique() > 1:
        notes.append("No column gives the firms' codes, so no row is another's earlier period.")
    if coverage.absent:
        notes.append(f"The files have no columns for: {', '.join(coverage.absent)}.")
    for account in reading.accounts:
        _say(f"Read {account}")
    for warning in (*notes, *reading.warnings):
        _say(f"Warning: {warning}")
    _say(
        f"Scored {scored.height - unscored.height} of {scored.height} rows by {definition.slug}, "
        f"{version} (SHA-256 {definition.sha256[:12]})."
    )


def _rule_base(reference: str, published: Published) -> tuple[Definition, str, list[str]]:
    """With the version in words, and what reading a file of rules had to say."""
    if "." not in reference and "/" not in reference:
        if live := published(reference):
            return live.definition, f"live version {live.version}", []
        return _built_in(reference).definition, "the built-in version", []
    from scoring.formats.rulebases import limits, read_definition

    imported = read_definition(content(Path(reference), limits.FILE_BYTES), Path(reference).name)
    definition = imported.definition
    loose = {
        v.upstream for v in definition.variables if v.upstream and not definition.pin(v.upstream)
    }
    if pins := [published(slug) or _built_in(slug) for slug in sorted(loose)]:
        definition = definition.replace(pins=(*definition.pins, *pins))
    return definition, f"the file {Path(reference).name}", list(map(str, imported.notes))


def _built_in(slug: str) -> Pin:
    if slug not in builtin.slugs():
        raise ReadError(
            Sentence(
                "command.unknown_rule_base",
                "There is no published rule base “{slug}”. The built-in ones are: {known}.",
            ),
            slug=excerpt(slug),
            known=builtin.slugs(),
        )
    return Pin(version=1, definition=builtin.definition(slug))


def _check_target(name: str | None, suffixes: Sequence[str], inputs: Sequence[str]) -> None:
    if not name:
        return
    path = Path(name)
    if path.suffix.lower() not in (*suffixes, "", ".txt"):
        text = Sentence(
            "command.bad_extension", "“{file}” cannot be written: its name must end in {known}."
        )
        raise ReadError(text, file=name, known=suffixes)
    if any(each and path.resolve() == Path(each).resolve() for each in inputs):
        raise ReadError(
            Sentence("command.file_in_use", "Writing “{file}” would replace a file in use."),
            file=name,
        )


@contextmanager
def _writing(name: str | None) -> Iterator[BinaryIO]:
    """Standard output for no name. A file appears whole or not at all."""
    if not name or name == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    path = Path(name)
    in_place = path.is_symlink() or (path.exists() and not path.is_file())
    draft = path if in_place else path.with_name(f".{path.name}.{os.getpid()}")
    try:
        with draft.open("wb") as file:
            yield file
        if not in_place:
            draft.replace(path)
    except OSError as error:
        text = Sentence("command.unwritable", "“{file}” cannot be written: {cause}.")
        raise ReadError(text, file=name, cause=error.strerror or "") from None
    finally:
        if not in_place and draft.exists():
            draft.unlink()


def _say(text: str) -> None:
    print(" ".join(text.split()), file=sys.stderr)
