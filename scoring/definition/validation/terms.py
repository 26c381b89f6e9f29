"""Problems with one variable's terms, boundaries and policies."""

from collections.abc import Iterator
from itertools import pairwise

from scoring.definition.errors import Problem
from scoring.definition.rulebase import Definition
from scoring.definition.rules import NOT
from scoring.definition.validation.common import about, problem, repeats
from scoring.definition.variables import SHAPE_PARAMETERS, Shape, Variable
from scoring.language import Sentence
from scoring.names import label_key


def problems(definition: Definition, variable: Variable) -> Iterator[Problem]:
    found = [
        *repeats(variable.term_keys),
        *repeats(label_key(step.name) for step in variable.steps),
        *(
            _boundaries(variable)
            if variable.intervals or variable.boundaries
            else _shapes(variable)
        ),
        *_policies(definition, variable),
        *([] if variable.helper else _role(definition, variable)),
    ]
    return (about(variable, each) for each in found)


def shape_problems(label: str, shape: Shape | None) -> Iterator[Problem]:
    if shape is None:
        yield problem(
            "shape", Sentence("problem.no_shape", "The term “{term}” has no shape."), term=label
        )
    elif len(shape.parameters) != (count := len(SHAPE_PARAMETERS[shape.kind])):
        template = Sentence(
            "problem.parameter_count",
            "The number of parameters of the term “{term}” must be {count}.",
        )
        yield problem("shape", template, term=label, count=count)
    elif fault := shape.function.fault():
        yield problem(fault.code, fault.template, term=label)


def _shapes(variable: Variable) -> Iterator[Problem]:
    for term in variable.terms:
        yield from shape_problems(term.label, term.shape)


def _boundaries(variable: Variable) -> Iterator[Problem]:
    if len(variable.intervals) != len(variable.boundaries) + 1:
        yield problem(
            "intervals",
            Sentence("problem.interval_count", "There must be one interval more than boundaries."),
        )
    for key in dict.fromkeys(variable.intervals):
        if key not in variable.term_keys:
            yield problem(
                "unknown-term",
                Sentence("problem.unknown_term", "There is no term “{term}”."),
                term=key,
            )
    if any(term.shape or term.when for term in variable.terms):
        template = Sentence(
            "problem.boundaries_and_shapes",
            "With boundaries, terms cannot have shapes or conditions.",
        )
        yield problem("shape", template)
    if any(blur < 0 for blur in variable.blurs):
        yield problem("blur", Sentence("problem.negative_blur", "A blur cannot be negative."))
    cuts = zip((boundary.at for boundary in variable.boundaries), variable.blurs, strict=True)
    for (lower, lower_blur), (upper, upper_blur) in pairwise(cuts):
        if lower >= upper:
            template = Sentence(
                "problem.boundaries_order", "The boundaries {lower} and {upper} are out of order."
            )
            yield problem("out-of-order", template, lower=lower, upper=upper)
        elif lower_blur + upper_blur > (upper - lower) * (1 + 1e-9):
            template = Sentence(
                "problem.blurs_overlap", "The blurs of the boundaries {lower} and {upper} overlap."
            )
            yield problem("blur", template, lower=lower, upper=upper)


def _policies(definition: Definition, variable: Variable) -> Iterator[Problem]:
    if any(key.startswith(NOT) or key == "-" for key in variable.term_keys):
        yield problem(
            "key", Sentence("problem.term_key", "A term's key cannot be “-” or begin with “not ”.")
        )
    if variable.low is not None and variable.high is not None and variable.low >= variable.high:
        yield problem("range", Sentence("problem.range", "The range must run from low to high."))
    low, high = variable.possible_low, variable.possible_high
    if low is not None and high is not None and low >= high:
        yield problem(
            "range",
            Sentence("problem.possible_range", "The possible values must run from low to high."),
        )
    if variable.missing == "value" and variable.missing_value is None:
        yield problem(
            "missing",
            Sentence("problem.no_missing_value", "Set the value that a missing one takes."),
        )
    if variable.missing == "drop" and not definition.traits.weighs_variables:
        yield problem(
            "missing",
            Sentence("problem.cannot_drop", "Only a weighted sum can drop a missing value."),
        )
    if variable.missing == "worst" or variable.worst_when:
        yield from _worst(definition, variable)


def _worst(definition: Definition, variable: Variable) -> Iterator[Problem]:
    if variable.helper:
        yield problem(
            "missing",
            Sentence("problem.helper_has_no_worst", "A helper variable has no worst term."),
        )
    elif variable.takes_term_names and variable.better != "neither":
        return
    elif not definition.traits.weighs_variables or variable.takes_term_names:
        yield problem(
            "missing",
            Sentence(
                "problem.worst_needs_order", "To take the worst term, say which terms are better."
            ),
        )
    elif (
        (not variable.terms and variable.floor is None)
        or any(term.value < 0 for term in variable.terms)
        or (variable.weight < 0) == definition.scale.higher_is_better
    ):
        template = Sentence(
            "problem.no_worst_value",
            "This variable has no worst value: give it ordered terms, "
            "or a floor that is its worst.",
        )
        yield problem("missing", template)


def _role(definition: Definition, variable: Variable) -> Iterator[Problem]:
    if variable.group and variable.group not in (group.key for group in definition.groups):
        yield problem(
            "unknown-group",
            Sentence("problem.unknown_group", "There is no group “{key}”."),
            key=variable.group,
        )
    if definition.traits.needs_order and variable.better == "neither":
        yield problem(
            "order",
            Sentence(
                "problem.method_needs_order", "Say which terms are better: the method needs it."
            ),
        )
    if definition.traits.weighs_variables:
        if variable.norm == 0:
            yield problem("norm", Sentence("problem.zero_norm", "The norm cannot be 0."))
        if (
            variable.floor is not None
            and variable.cap is not None
            and variable.floor > variable.cap
        ):
            yield problem(
                "norm", Sentence("problem.floor_above_cap", "The floor is above the cap.")
            )
    if definition.traits.needs_terms and not variable.terms:
        yield problem("no-terms", Sentence("problem.no_terms", "The variable has no terms."))
