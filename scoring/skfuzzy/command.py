"""The command line of an exported script, which ends with this file."""

import csv
import re
import sys
from pathlib import Path
from typing import Any

from scoring.skfuzzy.runtime import Model

NUMBER = re.compile(r"[-+]?((\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?|inf)", re.ASCII | re.IGNORECASE)


def read_columns(rule_base: dict[str, Any], header: list[str], rows: list[list[str]]) -> Any:
    """A cell that is neither a plain number nor a step's name has no value."""
    columns = {}
    for key, described in rule_base["inputs"].items():
        names = {name.casefold() for name in (key, *described["aliases"])}
        places = [place for place, name in enumerate(header) if name in names]
        if len(places) != 1:
            raise ValueError(f"The file needs exactly one column for {key}, parted by commas.")
        steps = {name.casefold(): value for name, value in described["steps"].items()}
        cells = [row[places[0]].strip() if len(row) == len(header) else "" for row in rows]
        columns[key] = [
            float(cell) if NUMBER.fullmatch(cell) else steps.get(cell.casefold(), float("nan"))
            for cell in cells
        ]
    return columns


def as_text(cell: str) -> str:
    """A spreadsheet would run =1+1."""
    return "'" + cell if re.match(r"\s*[=+\-@]|[\t\r]", cell) else cell


def main(rule_base: dict[str, Any], arguments: list[str]) -> int:
    if len(arguments) != 1:
        print("Give one UTF-8 CSV file with the columns:", *rule_base["inputs"], file=sys.stderr)
        return 2
    try:
        with Path(arguments[0]).open(encoding="utf-8-sig", newline="") as file:
            header, *rows = [row for row in csv.reader(file) if row] or [[]]
        header = [name.strip().casefold() for name in header]
        scores = Model(rule_base).evaluate(read_columns(rule_base, header, rows))
    except (OSError, ValueError, csv.Error) as error:
        print(error, file=sys.stderr)
        return 2
    for note in rule_base["left_out"]:
        print(note, file=sys.stderr)
    with open(sys.stdout.fileno(), "w", encoding="utf-8", newline="", closefd=False) as output:
        writer = csv.writer(output, lineterminator="\n")
        writer.writerow(["firm_id", "score", rule_base["grade_column"], "status", "reason"])
        for number, (row, score, grade, reason) in enumerate(zip(rows, *scores, strict=True), 1):
            firm = dict(zip(header, row, strict=False)).get("firm_id", str(number))
            shown, status = ("", "unscored") if reason else (f"{score:.6f}", "scored")
            if len(row) != len(header):
                reason = "The row and the header differ in length."
            writer.writerow([as_text(firm), shown, as_text(grade), status, reason])
    return 0
