"""Everything that stops a definition from compiling, reported at once."""

from scoring.definition.errors import Problem
from scoring.definition.rulebase import Definition
from scoring.definition.validation import decisions, sources, terms


def problems(definition: Definition) -> list[Problem]:
    return [
        *sources.problems(definition),
        *(found for v in definition.variables for found in terms.problems(definition, v)),
        *decisions.problems(definition),
    ]
