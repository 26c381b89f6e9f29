"""What reading gives: the firm table, and an account of how it was read."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field

import polars as pl

from scoring.language import Message
from scoring.names import column_key


@dataclass
class Column:
    """One column of the user's file."""

    header: str
    handle: str
    """Names the column in `Options.columns`; "" if it cannot be corrected."""
    key: str
    """What it is read as; "" if it is left out."""
    known: bool = False
    """The key is an identity column, an item, a line or a known rule base's variable."""
    numbers: int = 0
    texts: int = 0
    blanks: int = 0
    samples: list[tuple[str, float | str | None]] = field(default_factory=list)
    """A few cells, as they were written and as they were read."""


@dataclass
class Reading:
    """The firm table that some files gave, and how they were read."""

    table: pl.DataFrame
    warnings: list[Message] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    facts: dict[str, str] = field(default_factory=dict)
    """`format`, and the options as they were given or found."""
    sheets: list[str] = field(default_factory=list)
    """A workbook's sheets that hold anything."""
    signature: str = ""
    """The same for files with the same headers."""
    numbered: bool = False
    """The file has no firm codes, so its firms are numbered."""
    unnamed: bool = False
    """It is one firm's statement and does not say whose, so it goes by its file or sheet."""
    mentions: set[str] = field(default_factory=set)
    """What looks like a firm's name in its title."""
    file: int = 0
    """The same for the sheets of one file."""
    unit: float | None = None
    """Of its amounts, such as 1000, if all of them state one."""
    sums: dict[str, float] = field(default_factory=dict)
    """The unit of each other column of money that is known to have one, such as the exposure."""
    unstated: list[str] = field(default_factory=list)
    """Files or sheets whose amounts state no unit, beside others that give `unit`."""
    currencies: set[str] = field(default_factory=set)
    """Those that its amounts state."""
    accounts: list[Message] = field(default_factory=list)
    """For each file, a sentence on what was established."""


def signature_of(headers: Iterable[str]) -> str:
    keys = list(map(column_key, headers))
    # Columns with a blank or repeated header are corrected by their place, so then order matters.
    if all(keys) and len(set(keys)) == len(keys):
        keys.sort()
    return hashlib.sha256("\n".join(keys).encode()).hexdigest()
