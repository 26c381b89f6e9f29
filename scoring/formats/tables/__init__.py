"""The one reader of firm data, for the browser, the API and the command line."""

from scoring.formats.errors import Question, ReadError
from scoring.formats.options import Options
from scoring.formats.tables.files import read_table, read_tables
from scoring.formats.tables.reading import Column, Reading

__all__ = ["Column", "Options", "Question", "ReadError", "Reading", "read_table", "read_tables"]
