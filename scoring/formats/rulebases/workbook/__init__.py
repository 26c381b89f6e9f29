"""The Excel workbook: a rule base as sheets that a methodologist can edit."""

from scoring.formats.rulebases.workbook.reader import read
from scoring.formats.rulebases.workbook.writer import write

__all__ = ["read", "write"]
