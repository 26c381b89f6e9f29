"""Frames to blocks and back."""

import hashlib
import io
from collections.abc import Iterable
from typing import Any

import polars as pl
from django.utils.translation import gettext as _

from creditrules.errors import Refusal
from creditrules.portfolios.models import FORMAT


def encode(frame: pl.DataFrame) -> dict[str, Any]:
    """The fields of a block that holds this frame."""
    buffer = io.BytesIO()
    frame.write_parquet(buffer, compression="zstd", compression_level=1, statistics=False)
    data = buffer.getvalue()
    return {"data": data, "rows": frame.height, "sha256": hashlib.sha256(data).hexdigest()}


def scan(blocks: Iterable[tuple[int, bytes]]) -> pl.LazyFrame:
    """Blocks with the same columns, each given as its format number and bytes."""
    sources = []
    for number, data in blocks:
        if number > FORMAT:
            text = _("Stored data has format {found}; this release reads up to {known}.")
            raise Refusal(text.format(found=number, known=FORMAT))
        sources.append(bytes(data))
    return pl.scan_parquet(sources)


def digest(parts: Iterable[object]) -> str:
    return hashlib.sha256("\0".join(map(str, parts)).encode()).hexdigest()
