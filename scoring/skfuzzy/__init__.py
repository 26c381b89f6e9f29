"""scikit-fuzzy as a second compile target, and an independent check on our engine."""

from typing import TYPE_CHECKING

from scoring.definition import Definition
from scoring.skfuzzy.description import describe

if TYPE_CHECKING:
    from scoring.skfuzzy.runtime import Model

__all__ = ["compile"]


def compile(definition: Definition) -> "Model":  # noqa: A001
    """For Mamdani and strongest-rule bases. Raises DefinitionError for any other."""
    from scoring.skfuzzy.runtime import Model

    return Model(describe(definition))
