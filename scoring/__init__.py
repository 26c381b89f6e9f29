"""Compiles rule bases and scores firms. Works without Django.

>>> import scoring
>>> scoring.load("altman-z").evaluate(columns).grade
"""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from scoring.definition import Definition
    from scoring.system import System

__all__ = ["compile", "load"]

# Django imports this package at every start, so NumPy and Polars load only when they are needed.


def compile(definition: "Definition") -> "System":  # noqa: A001
    """Raises DefinitionError, which lists every problem."""
    from scoring.system import System

    return System(definition)


def load(path: str | PathLike[str]) -> "System":
    """Compile a .json, .xlsx, .fis or .fll file, or the built-in rule base with this slug."""
    from scoring import builtin

    file = Path(path)
    if not file.suffix:
        return compile(builtin.definition(str(path)))
    from scoring.formats.rulebases import read_definition

    return compile(builtin.with_pins(read_definition(file.read_bytes(), file.name).definition))
