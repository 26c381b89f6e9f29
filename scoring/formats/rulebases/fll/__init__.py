"""fuzzylite's .fll files."""

from scoring.formats.rulebases.fll.reader import read
from scoring.formats.rulebases.fll.writer import write

__all__ = ["read", "write"]
