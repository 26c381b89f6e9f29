"""Results as CSV and as a formatted workbook. Users' text never becomes a formula in either."""

import codecs
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any, BinaryIO

import polars as pl

from scoring import flags
from scoring.definition import Definition
from scoring.language import gettext as _
from scoring.language import gettext_noop

FIXED = ("firm_id", "period", "score", "grade", "class", "decision", "status", "reason")
SHEET_ROWS = 1_048_576
"""Excel's limit, the header included."""

_INTERNAL = ("rank", "period_end")
_FORMULA = r"^(\s*[=+\-@]|[\t\r])"
_NUMBER = r"^-\d+([.,]\d+)?$"
_CSV_ROWS = 100_000
_HEADINGS = {
    "firm_id": (gettext_noop("Firm code"), 14),
    "firm_name": (gettext_noop("Firm"), 36),
    "period": (gettext_noop("Period"), 12),
    "score": (gettext_noop("Score"), 12),
    "grade": (gettext_noop("Grade"), 14),
    "model_grade": (gettext_noop("Model's grade"), 16),
    "class": (gettext_noop("Class"), 8),
    "decision": (gettext_noop("Decision"), 12),
    "status": (gettext_noop("Status"), 12),
    "exposure": (gettext_noop("Exposure"), 16),
    "reason": (gettext_noop("Reason"), 60),
    "notes": (gettext_noop("Notes"), 60),
    "flags": (gettext_noop("Flags"), 40),
}
_WORDS = {
    "lend": gettext_noop("lend"),
    "decline": gettext_noop("decline"),
    "scored": gettext_noop("scored"),
    "unscored": gettext_noop("unscored"),
}


@dataclass(frozen=True)
class About:
    """What a workbook says of where its results came from."""

    rule_base: str
    version: int | str
    sha256: str
    made_at: datetime
    source: str = ""


def safe_text(text: str) -> str:
    """Text that a spreadsheet will not run when it opens a CSV file. Numbers are left alone."""
    return "'" + text if re.match(_FORMULA, text) and not re.match(_NUMBER, text) else text


def safe_frame(frame: pl.DataFrame) -> pl.DataFrame:
    """`safe_text` on every text cell, with empty text as null so that it is written bare."""
    columns = []
    for name, kind in frame.schema.items():
        if kind in (pl.String, pl.Categorical, pl.Enum):
            text = pl.col(name).cast(pl.String)
            cell: pl.Expr = pl.when(text != "").then(text)
            if frame.select(text.str.contains(_FORMULA).any()).item():
                risky = text.str.contains(_FORMULA) & ~text.str.contains(_NUMBER)
                cell = pl.when(risky).then("'" + text).otherwise(cell)
            columns.append(cell.alias(name))
    return frame.with_columns(columns)


def csv_chunks(frames: Iterable[pl.DataFrame], *, bom: bool = False) -> Iterator[bytes]:
    """UTF-8 CSV: the fixed columns, `notes`, any others, `flags`. `bom` is for Excel's sake."""
    if bom:
        yield codecs.BOM_UTF8
    names: list[str] = []
    for frame in frames:
        if not names:
            names = _ordered(frame.columns, (*FIXED, "notes"))
            # Programs may count columns, so a newer one follows all that were released.
            names.sort(key=lambda name: name == "flags")
            yield ",".join(names).encode() + b"\n"
        for piece in _selected(frame, names).iter_slices(_CSV_ROWS):
            if "exposure" in names:
                piece = piece.with_columns(pl.col("exposure").cast(pl.String))
            output = io.BytesIO()
            safe_frame(piece).write_csv(output, include_header=False, float_precision=9)
            yield output.getvalue()
    if not names:
        yield ",".join((*FIXED, "notes")).encode() + b"\n"


def write_xlsx(
    frames: Iterable[pl.DataFrame],
    target: str | Path | BinaryIO,
    about: About,
    definition: Definition | None = None,
) -> None:
    """Rows past Excel's limit go on to further sheets. `definition` translates the grades."""
    import xlsxwriter

    with xlsxwriter.Workbook(target, {"constant_memory": True}) as book:
        sheets = _ResultSheets(book)
        met: set[flags.Flag] = set()
        for frame in frames:
            met.update(flag for codes in _flag_cells(frame) for flag in flags.split(codes))
            sheets.write(_worded(frame, definition))
        sheets.finish()
        _write_about(book, about, sheets.total, len(book.worksheets()), flags.in_order(met))


def cell_text(text: str) -> str:
    """XlsxWriter takes text between <r> and </r> for ready-made XML."""
    return text + " " if text.startswith("<r>") and text.endswith("</r>") else text


def heading_format(book: Any) -> Any:
    return book.add_format(
        {"bold": True, "font_color": "white", "bg_color": "#1F3A5F", "valign": "vcenter"}
    )


def _ordered(columns: Sequence[str], first: Sequence[str]) -> list[str]:
    others = (name for name in columns if name not in _INTERNAL and ":" not in name)
    return list(dict.fromkeys((*first, *others)))


def _selected(frame: pl.DataFrame, names: Sequence[str]) -> pl.DataFrame:
    absent = (pl.lit(None, pl.String).alias(name) for name in names if name not in frame.columns)
    return frame.with_columns(absent).select(names)


def _flag_cells(frame: pl.DataFrame) -> list[str]:
    return frame["flags"].drop_nulls().unique().to_list() if "flags" in frame.columns else []


def _worded(frame: pl.DataFrame, definition: Definition | None) -> pl.DataFrame:
    words = {key: _(word) for key, word in _WORDS.items()}
    grades = {g.key: definition.text(g.key) for g in definition.scale.grades} if definition else {}
    changes = {"decision": words, "status": words, "grade": grades, "model_grade": grades}
    if "flags" in frame.columns:
        changes["flags"] = {
            codes: "; ".join(flag.name for flag in flags.split(codes))
            for codes in _flag_cells(frame)
        } | {flags.NOT_RECORDED: _("flags not recorded")}
    return frame.with_columns(
        pl.col(name).cast(pl.String).replace(change)
        for name, change in changes.items()
        if change and name in frame.columns
    )


class _ResultSheets:
    def __init__(self, book: Any) -> None:
        self.book = book
        self.heading = heading_format(book)
        self.formats = {
            "score": book.add_format({"num_format": "0.000000"}),
            "exposure": book.add_format({"num_format": "#,##0.00"}),
        }
        self.names: list[str] = []
        self.sheet: Any = None
        self.row = self.total = 0

    def write(self, frame: pl.DataFrame) -> None:
        if not self.names:
            self.names = _ordered(frame.columns, [n for n in _HEADINGS if n in frame.columns])
        formats = [self.formats.get(name) for name in self.names]
        for values in _selected(frame, self.names).iter_rows():
            if self.sheet is None or self.row + 1 == SHEET_ROWS:
                self._begin()
            self.row += 1
            for column, value in enumerate(values):
                if isinstance(value, int | float) and math.isfinite(value):
                    self.sheet.write_number(self.row, column, value, formats[column])
                elif value:
                    self.sheet.write_string(self.row, column, cell_text(str(value)))
        self.total += frame.height

    def finish(self) -> None:
        if self.sheet is None:
            self.names = self.names or list(FIXED)
            self._begin()
        self.sheet.autofilter(0, 0, self.row, len(self.names) - 1)

    def _begin(self) -> None:
        if self.sheet is not None:
            self.finish()
        number = len(self.book.worksheets()) + 1
        title = _("Results") if number == 1 else _("Results {number}").format(number=number)
        self.sheet, self.row = self.book.add_worksheet(title), 0
        self.sheet.freeze_panes(1, 1)
        self.sheet.ignore_errors({"number_stored_as_text": f"A1:Z{SHEET_ROWS}"})
        for column, name in enumerate(self.names):
            heading, width = _HEADINGS.get(name, ("", 16))
            self.sheet.set_column(column, column, width)
            self.sheet.write_string(0, column, _(heading) if heading else name, self.heading)


def _write_about(book: Any, about: About, rows: int, sheets: int, legend: list[flags.Flag]) -> None:
    sheet = book.add_worksheet(_("About"))
    sheet.set_column(0, 0, 26, book.add_format({"bold": True}))
    sheet.set_column(1, 1, 70)
    facts = (
        (_("Rule base"), about.rule_base),
        (_("Version"), about.version),
        ("SHA-256", about.sha256),
        (_("Date"), about.made_at.strftime("%Y-%m-%d %H:%M %Z").strip()),
        (_("Data"), about.source),
        (_("Rows"), rows),
        (_("Sheets of results"), sheets),
        *((flag.name, flag.meaning) for flag in legend if flag.meaning),
    )
    for row, (label, value) in enumerate(facts):
        sheet.write_string(row, 0, label)
        sheet.write_string(row, 1, cell_text(str(value)))
