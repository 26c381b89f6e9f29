"""From files of any kind to one firm table. A file's content, not its name, says what it is."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from pathlib import PurePosixPath
from zipfile import ZipFile, ZipInfo

import polars as pl

from scoring.definition import Definition
from scoring.formats import anomalies, limits
from scoring.formats.archives import open_archive, remains, unpacking
from scoring.formats.errors import Question, ReadError, excerpt
from scoring.formats.options import Options
from scoring.formats.statements import bundles, filings, signatures
from scoring.formats.statements.damaged import with_damage
from scoring.formats.statements.interim import annualised
from scoring.formats.statements.items import with_items
from scoring.formats.statements.lines import ITEM_LINES, LINES, line_name
from scoring.formats.tables import accounts, identity, ownership, sheet_tables
from scoring.formats.tables.combining import combine
from scoring.formats.tables.delimited import Delimited
from scoring.formats.tables.given_ratios import with_ratios_settled
from scoring.formats.tables.header_meanings import Vocabulary
from scoring.formats.tables.parquet import Parquet
from scoring.formats.tables.periods import period_of
from scoring.formats.tables.reading import Column, Reading, signature_of
from scoring.formats.tables.sheets import Sheet
from scoring.formats.tables.titles import part_in_name
from scoring.items import ITEMS
from scoring.language import Message, Sentence, wordless
from scoring.names import column_key
from scoring.table import FIRM_ID, FIRM_NAME, HISTORY, IDENTITY, PERIOD, TEXT

_OLE = b"\xd0\xcf\x11\xe0"
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_FILINGS = (".xml", *signatures.SUFFIXES)
_TABLES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".parquet", ".zip")
_MARKUP = re.compile(rb"[\xef\xbb\xbf\xff\xfe\s]*<(?:[?!]|[A-Za-z][^<>]*>\s*<)")
_JSON = re.compile(rb'[\xef\xbb\xbf\s]*(\[\s*)?\{\s*"')
_PAGE = re.compile(rb"(?i)<(!doctype html|html|table|\?mso-application|workbook)")
_OTHER_FORMATS = {b"%PDF-": "PDF", b"Rar!\x1a": "RAR", b"7z\xbc\xaf": "7z", b"\x1f\x8b": "gzip"}
_NEVER_NEGATIVE = ("total_assets", "current_assets", "total_liabilities", "current_liabilities")
_ARCHIVE_DEPTH = 2
_LISTED = 10
_WARNINGS = 100


def read_table(
    data: bytes, name: str = "", options: Options | None = None, known: Iterable[Definition] = ()
) -> Reading:
    """Raises ReadError, or its subclass Question where an option would settle the matter.

    The variables of the `known` rule bases are recognised as headers, like statement items.
    """
    return read_tables([(name, data)], options, known)


def read_tables(
    files: Iterable[tuple[str, bytes]],
    options: Options | None = None,
    known: Iterable[Definition] = (),
    *,
    keep_lines: bool = False,
) -> Reading:
    """Several files as one table, so that a firm's periods and forms find each other.

    `keep_lines` keeps every form line beside the items, for rule bases that are not known yet.
    """
    options = options or Options()
    known = list(known)
    vocabulary = Vocabulary(known, options.columns)
    files = list(files)
    if keep_lines:
        vocabulary.kept |= set(map(line_name, LINES))
    pile = _Pile(options, vocabulary)
    for name, data in files:
        others = pile.leaving_out(name) if len(files) > 1 else nullcontext()
        with _naming(name if len(files) > 1 else ""), others:
            limits.check_size(len(data), limits.FILE_BYTES)
            pile.add(name, data, 0)
    parts = pile.readings()
    try:
        ownership.settle_firms(parts, options.firm)
        established = accounts.opened(parts)
        reading = combine(parts, {*vocabulary.names, *ITEMS})
    except ReadError as error:
        error.signature = parts[0][1].signature
        raise
    reading.table, lost = with_damage(reading.table, pile.damaged)
    reading.warnings[:0] = lost
    if len(reading.warnings) > _WARNINGS:
        text = Sentence("file.further_warnings", "Further warnings that are not listed: {count}.")
        reading.warnings[_WARNINGS:] = [Message(text, count=len(reading.warnings) - _WARNINGS)]
    reading.warnings += pile.warnings() + _unused_corrections(options, reading)
    table = reading.table
    real = ~pl.col(HISTORY).fill_null(False) if HISTORY in table.columns else pl.lit(True)
    limits.check_shape(table.height + 1, 1)
    try:
        table = annualised(table, options.interim)
    except ReadError as error:
        error.signature = reading.signature
        raise
    if totals := [pl.col(name) < 0 for name in _NEVER_NEGATIVE if name in table.columns]:
        table = anomalies.with_anomaly(
            table, anomalies.Anomaly.NEGATIVE_TOTAL, pl.any_horizontal(totals)
        )
    if not reading.numbered:
        table = identity.with_repeats(table, real)
    table, warnings = anomalies.reported(table)
    first = [name for name in IDENTITY if name in table.columns]
    reading.table = table.select(*first, pl.exclude(first))
    reading.warnings += warnings
    reading.accounts = accounts.closed(established, reading)
    return with_ratios_settled(reading, known, options.ratios)


def _unused_corrections(options: Options, reading: Reading) -> list[Message]:
    headers = {column_key(column.header) for column in reading.columns}
    unused = [h for h in options.columns if not h.startswith("#") and column_key(h) not in headers]
    text = Sentence("file.no_column_to_correct", "There is no column “{column}” to correct.")
    return [Message(text, column=excerpt(header)) for header in unused]


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except ReadError as error:
        if name:
            error.message = Message(
                wordless("{name}: {said}"), name=excerpt(name), said=error.message
            )
        raise


class _Pile:
    """The tables and filings in some files."""

    def __init__(self, options: Options, vocabulary: Vocabulary) -> None:
        self.options, self.vocabulary = options, vocabulary
        self.parts: list[tuple[str, Reading]] = []
        self.filings: list[filings.Filing] = []
        self.damaged: list[filings.Damage] = []
        self.skipped: list[str] = []
        self.unpacked = self.members = 0
        self.answered: dict[str, str] = {}
        """Files that rely on the answer about a period, by the part of a year in their names."""
        self.within: list[str] = []
        """The names of the archives and folders around the file being read, nearest first."""

    def add(self, name: str, data: bytes, depth: int) -> None:
        start = data[:1000].replace(b"\0", b"")
        if data.startswith(_ZIP):
            self._add_archive(name, data, depth)
        elif data.startswith(_OLE):
            self._add_workbook(name, data, "XLS")
        elif data.startswith(b"PAR1") and (data.endswith(b"PAR1") or b"\0" in data[:200]):
            self._add_sheets(name, [Parquet(data)])
        elif kind := next((k for sign, k in _OTHER_FORMATS.items() if data.startswith(sign)), ""):
            raise _unreadable(kind)
        elif signatures.is_signed(data):
            self.filings.append(filings.read_filing(data, name, self.options.encoding))
        elif _JSON.match(start):
            raise _unreadable("JSON")
        elif _MARKUP.match(start):
            if _PAGE.search(start):
                raise _unreadable("HTML / XML Spreadsheet")
            self.filings.append(filings.read_filing(data, name, self.options.encoding))
        else:
            self._add_sheets(name, [Delimited(data, self.options, self.vocabulary)])

    def _add_workbook(self, name: str, data: bytes, kind: str) -> None:
        from scoring.formats.tables.spreadsheets import workbook_sheets

        self._add_sheets(name, workbook_sheets(data, kind))

    def _add_sheets(self, name: str, sheets: Sequence[Sheet]) -> None:
        stem = PurePosixPath(name).stem
        dated = next(filter(part_in_name, (stem, *self.within)), stem)
        self._check_answer(dated, sheets)
        read = sheet_tables.read_sheets(list(sheets), stem, dated, self.options, self.vocabulary)
        for _, reading in read:
            reading.file = len(self.parts)
        self.parts += [(f"{name} [{sheet}]" if len(read) > 1 else name, r) for sheet, r in read]

    def _check_answer(self, stem: str, sheets: Sequence[Sheet]) -> None:
        """One answer would give the files of H1 and of 9M the same period."""
        if not self.options.period or not (part := part_in_name(stem)):
            return
        try:
            unanswered = replace(self.options, period="")
            sheet_tables.read_sheets(list(sheets), stem, stem, unanswered, self.vocabulary)
        except Question as question:
            if question.option == "period":
                self.answered.setdefault(str(period_of(part) or part), stem)
        if len(self.answered) > 1:
            text = Sentence(
                "file.periods_in_names",
                "These files are named for different periods, and one answer cannot serve them "
                "all: {names}. Write the period in each file, or send them one at a time.",
            )
            raise ReadError(text, names=[excerpt(name) for name in self.answered.values()])

    def _add_archive(self, name: str, data: bytes, depth: int) -> None:
        archive = open_archive(data)
        names = set(archive.namelist())
        if "xl/workbook.xml" in names:
            return self._add_workbook(name, data, "XLSX")
        if "content.xml" in names and "mimetype" in names:
            return self._add_workbook(name, data, "ODS")
        if "[Content_Types].xml" in names:
            raise _unreadable("XLSB" if "xl/workbook.bin" in names else "Office")
        if depth == _ARCHIVE_DEPTH:
            raise ReadError(
                Sentence(
                    "file.nested_archives", "The archives are nested too deeply. Unpack them first."
                )
            )
        outer = self.within
        for member in sorted(archive.infolist(), key=lambda member: member.filename):
            inner = _member_name(member.filename, member.flag_bits)
            path = PurePosixPath(inner)
            if member.is_dir() or "__MACOSX" in path.parts or path.name.startswith((".", "~$")):
                continue
            self.unpacked, self.members = self.unpacked + member.file_size, self.members + 1
            limits.check_archive(self.members, self.unpacked, limits.UNPACKED_BYTES)
            self.within = [*reversed(path.parent.parts), PurePosixPath(name).stem, *outer]
            with _naming(inner), self.leaving_out(inner):
                if path.suffix.lower() in _FILINGS:
                    self._add_packed_filing(inner, archive, member, depth)
                elif path.suffix.lower() in _TABLES:
                    self.add(inner, _unpacked(archive, member), depth + 1)
                else:
                    self.skipped.append(inner)
        self.within = outer
        return None

    def _add_packed_filing(self, name: str, archive: ZipFile, member: ZipInfo, depth: int) -> None:
        """A damaged one costs only its firm."""
        is_xml = name.lower().endswith(".xml")
        if member.file_size > limits.FILING_BYTES and not is_xml:
            return self.skipped.append(name)
        limits.check_size(member.file_size, limits.FILING_BYTES)
        try:
            data = _unpacked(archive, member)
            if data.startswith(_ZIP):
                return self.add(name, data, depth + 1)
            self.filings.append(filings.read_filing(data, name, self.options.encoding))
        except (filings.NotAFiling, Question):
            raise
        except ReadError as error:
            found = filings.damage(remains(archive, member), name, error.message)
            # A damaged signature that was sent apart from its filing takes no figures with it.
            if found and (is_xml or found.firms):
                self.damaged.append(found)
            else:
                self.skipped.append(name)
        return None

    @contextmanager
    def leaving_out(self, name: str) -> Iterator[None]:
        try:
            yield
        except filings.NotAFiling as error:
            self.skipped.append(f"{name} ({error.form})" if error.form else name)

    def readings(self) -> list[tuple[str, Reading]]:
        found = list(self.parts)
        if self.damaged and not (found or self.filings):
            name, cause, *_ = self.damaged[0]
            raise ReadError(wordless("{name}: {said}"), name=excerpt(name), said=cause)
        if self.filings:
            table, warnings = bundles.filings_table(self.filings)
            table, _ = with_items(table, self.vocabulary.kept, whole_forms=True)
            reading = Reading(table, warnings, _filed_columns(table), {"format": "XML"})
            reading.accounts = bundles.accounts(self.filings)
            reading.unit, reading.currencies = 1e3, {"UAH"}  # As the forms prescribe.
            found.insert(0, ("XML", replace(reading, signature=signature_of(["DECLAR"]))))
        if not found and self.skipped:
            raise ReadError(
                Sentence("file.nothing_known", "There are no known filings and no tables. {said}"),
                said=self.warnings()[0],
            )
        if not found:
            raise ReadError(
                Sentence("file.empty_archive", "The archive holds no filings and no tables.")
            )
        return found

    def warnings(self) -> list[Message]:
        if not self.skipped:
            return []
        text = Sentence(
            "file.left_out",
            "Files left out as neither known filings nor tables ({count}): {names}.",
        )
        names = [excerpt(name, filings.NAME_LENGTH) for name in self.skipped[:_LISTED]]
        return [Message(text, count=len(self.skipped), names=names)]


def _filed_columns(table: pl.DataFrame) -> list[Column]:
    """A filing has no columns to correct, but its items can be shown as if they were."""
    table = table.filter(~pl.col(HISTORY))
    sources = {FIRM_ID: "FIRM_EDRPOU", FIRM_NAME: "FIRM_NAME", PERIOD: "PERIOD_YEAR, PERIOD_MONTH"}
    for item, lines in ITEM_LINES.items():
        sources[item] = " + ".join(map(str, lines)).replace("+ -", "− ")
    columns = []
    for key in (key for key in sources if key in table.columns):
        cells = table[key].drop_nulls()
        numbers = 0 if key in IDENTITY else len(cells)
        texts = table[key + TEXT].count() if key + TEXT in table.columns else len(cells) - numbers
        blanks = table.height - numbers - texts
        samples = [(str(cell).removesuffix(".0"), cell) for cell in cells.head(3)]
        columns.append(Column(sources[key], "", key, True, numbers, texts, blanks, samples))
    return columns


def _unpacked(archive: ZipFile, member: ZipInfo) -> bytes:
    with unpacking():
        return archive.read(member)


def _member_name(name: str, flag_bits: int) -> str:
    """Windows in Ukraine writes names in code page 866, and does not say so."""
    if flag_bits & 0x800 or name.isascii():
        return name
    raw = name.encode("cp437", "replace")
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp866")


def _unreadable(kind: str) -> ReadError:
    return ReadError(
        Sentence(
            "file.unknown_format",
            "The file is in a format that cannot be read ({kind}). Save it as XLSX or CSV.",
        ),
        kind=kind,
    )
