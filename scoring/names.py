"""When two spellings are the same name."""

import re
import unicodedata
from functools import lru_cache

_APOSTROPHES = re.compile("['’ʼ`]")
_SEPARATORS = re.compile(r"[\W_]+")


@lru_cache(maxsize=8192)
def column_key(header: str) -> str:
    """A header without its case, spacing and punctuation. Alphabets are never folded together."""
    text = _APOSTROPHES.sub("", unicodedata.normalize("NFKC", header)).casefold()
    return _SEPARATORS.sub("_", text).strip("_")


@lru_cache(maxsize=8192)
def label_key(label: str) -> str:
    """A term's or step's name without case and spacing. Signs stay: A+ is not A-."""
    text = _APOSTROPHES.sub("", unicodedata.normalize("NFKC", label)).casefold()
    return " ".join(re.sub("[‐‑–—−]", "-", text).replace("_", " ").split())
