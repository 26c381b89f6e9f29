"""Between a draft's rows and its definition, in both directions."""

from creditrules.rulebases.records.reading import definition_of, read
from creditrules.rulebases.records.references import check_references
from creditrules.rulebases.records.writing import write

__all__ = ["check_references", "definition_of", "read", "write"]
