"""Term curves, for the variables that are finished enough to have them."""

from creditrules.ui import curves
from scoring.definition import Definition, Term, Variable
from scoring.definition.validation import terms as validation


def is_drawable(definition: Definition, variable: Variable) -> bool:
    return bool(variable.terms) and not any(validation.problems(definition, variable))


def outline(variable: Variable) -> object:
    """Equal for two variables whose curves are the same."""
    cuts = [boundary.at for boundary in variable.boundaries]
    shapes = {term.key: term.shape for term in variable.terms}
    return cuts, variable.blurs, variable.slope, variable.intervals, shapes


def of_variable(definition: Definition, variable: Variable, earlier: Variable | None = None) -> str:
    """SVG, or nothing."""
    if not is_drawable(definition, variable):
        return ""
    if earlier and not is_drawable(definition, earlier):
        earlier = None
    return curves.term_curves(definition, variable, earlier=earlier)


def of_output(definition: Definition, earlier: Definition | None = None) -> str:
    if (output := _as_variable(definition)) is None:
        return ""
    return of_variable(definition, output, earlier and _as_variable(earlier))


def _as_variable(definition: Definition) -> Variable | None:
    output = definition.output
    if definition.method != "mamdani" or output.low >= output.high:
        return None
    terms = tuple(Term(key=term.key, name=term.name, shape=term.shape) for term in output.terms)
    return Variable(key="output", name=output.name, terms=terms, low=output.low, high=output.high)
