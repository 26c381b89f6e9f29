"""MATLAB's .fis files, with the additions that fuzzylite makes to them."""

from scoring.formats.rulebases.fis.reader import read
from scoring.formats.rulebases.fis.writer import write

__all__ = ["read", "write"]
