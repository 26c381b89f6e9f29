"""Frames to blocks and back."""

import hashlib
import io
from collections.abc import Iterable, Sequence
from typing import Any

import polars as pl
from django.utils.translation import gettext as _

from creditrules.errors import Refusal
from creditrules.portfolios.models import FORMAT

FIELDS = ("format", "sha256", "data")


class Damaged(Refusal):
    status = 409

    def __init__(self) -> None:
        super().__init__(_("Stored data does not match its SHA-256. Restore it from a backup."))


def encode(frame: pl.DataFrame) -> dict[str, Any]:
    """The fields of a block that holds this frame."""
    buffer = io.BytesIO()
    frame.write_parquet(buffer, compression="zstd", compression_level=1, statistics=False)
    data = buffer.getvalue()
    return {"data": data, "rows": frame.height, "sha256": hashlib.sha256(data).hexdigest()}


def scan(
    blocks: Iterable[Sequence[Any]], newest: int = FORMAT, schema: dict[str, Any] | None = None
) -> pl.LazyFrame:
    """Blocks with the same columns, each given as its `FIELDS`.

    Given a schema, a column that an older format lacks is read as null.
    """
    sources = []
    for number, sha256, data in blocks:
        if number > newest:
            text = _("Stored data has format {found}; this release reads up to {known}.")
            raise Refusal(text.format(found=number, known=newest))
        # A changed byte can still be a valid file, with other figures in it.
        if hashlib.sha256(data).hexdigest() != sha256:
            raise Damaged
        sources.append(bytes(data))
    return pl.scan_parquet(sources, schema=schema, missing_columns="insert" if schema else "raise")


def digest(parts: Iterable[object]) -> str:
    return hashlib.sha256("\0".join(map(str, parts)).encode()).hexdigest()
