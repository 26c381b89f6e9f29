"""Which column of the firm table each of the file's columns becomes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from scoring.formats.errors import Choice, Question, excerpt
from scoring.formats.statements.lines import items_of, line_code
from scoring.formats.tables.header_meanings import Meaning, Vocabulary
from scoring.formats.tables.reading import Column
from scoring.formats.tables.tax_tables import spelled_out
from scoring.items import item_name
from scoring.language import Message, Sentence
from scoring.names import column_key
from scoring.ratios import RATIOS
from scoring.table import IDENTITY


@dataclass
class MappedColumn:
    """A column of the file, and what it is read as."""

    place: int
    """From 0."""
    meaning: Meaning
    column: Column
    twin: "MappedColumn | None" = None
    """An earlier column that means the same, and must hold the same."""

    @property
    def key(self) -> str:
        return self.column.key


def map_columns(headers: Sequence[str], vocabulary: Vocabulary) -> list[MappedColumn]:
    spellings = Counter(map(column_key, headers))
    mapped = []
    for place, (header, full) in enumerate(zip(headers, spelled_out(headers), strict=True)):
        meaning = vocabulary.meaning(header, place + 1)
        if full != header and meaning.rank >= 0:
            meaning = vocabulary.meaning(full)
        unique = column_key(header) and spellings[column_key(header)] == 1
        handle = header if unique and not header.startswith("#") else f"#{place + 1}"
        mapped.append(MappedColumn(place, meaning, Column(header, handle, "")))
    taken: dict[str, MappedColumn] = {}
    for each in sorted(mapped, key=lambda m: (m.meaning.kind == "unknown", m.meaning.rank)):
        meaning, column = each.meaning, each.column
        if not meaning.key and meaning.rank < 0:
            continue
        rival = taken.get(meaning.key)
        if rival and meaning.kind != "unknown" and rival.meaning.rank == meaning.rank:
            each.twin = rival
        elif rival or not meaning.key or (meaning.kind == "unknown" and meaning.key in IDENTITY):
            column.key = column_key(column.header)
            if not column.key or column.key in taken or column.key in IDENTITY:
                column.key = f"{column.key or 'column'}_{each.place + 1}"
        else:
            column.key, column.known = meaning.key, meaning.kind != "unknown"
        while column.key in taken:
            column.key += "_2"
        if column.key:
            taken[column.key] = each
    return mapped


def check_resemblances(mapped: Sequence[MappedColumn], vocabulary: Vocabulary) -> None:
    """Asks about a header such as "EBIT ratio", if a grade needs the item and no column has it."""
    keys = {each.key for each in mapped}
    keys |= {item for key in keys for item in items_of(line_code(key) or 0)}
    needed = (vocabulary.names | vocabulary.items) - keys
    for each in mapped:
        item, handle = each.meaning.resembles, each.column.handle
        if item not in needed and needed.isdisjoint(items_of(line_code(item) or 0)):
            continue
        ratios = [r.key for r in RATIOS if r.key in needed and r.formula.startswith(f"{item} /")]
        as_ratio = Sentence("table.ratio_choice", "It is the ratio {name}")
        as_item = Sentence("table.amount_choice", "It is a sum of money: {name}")
        raise Question(
            "columns",
            [
                *(Choice(f"{handle}={key}", Message(as_ratio, name=key)) for key in ratios),
                Choice(f"{handle}={item}", Message(as_item, name=item_name(item))),
                Choice(f"{handle}=", Message(Sentence("table.omit_choice", "Leave it out"))),
            ],
            Sentence(
                "table.item_or_ratio",
                "The header “{column}” names the item “{name}”, but as a ratio or a length of "
                "time, and not as a sum of money.",
            ),
            column=excerpt(each.column.header),
            name=item_name(item),
        )


def twins_differ(second: MappedColumn) -> Question:
    first = second.twin
    assert first is not None

    def keep(kept: MappedColumn, other: MappedColumn) -> Choice:
        text = Sentence("table.column_choice", "Use column {number}, “{header}”")
        label = Message(text, number=kept.place + 1, header=excerpt(kept.column.header))
        return Choice(f"{other.column.handle}=", label)

    return Question(
        "columns",
        [keep(first, second), keep(second, first)],
        Sentence(
            "table.duplicate_columns",
            "Columns {first} and {second} are duplicates: both are {name}, but their cells differ.",
        ),
        first=first.place + 1,
        second=second.place + 1,
        name=first.key,
    )
