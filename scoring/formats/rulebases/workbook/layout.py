"""The sheets and their columns."""

from collections.abc import Iterator
from functools import partial
from operator import attrgetter

from scoring import definition as d
from scoring.formats.rulebases.workbook.fields import Applies, Field, Sheet, always, field_of
from scoring.language import gettext_noop

_WEIGHS: Applies = attrgetter("weighs_variables")
_HAS_OUTPUT: Applies = attrgetter("has_output")
_HAS_BOUNDS: Applies = attrgetter("has_bounds")
_ALIASES = gettext_noop("Put a semicolon between names.")
_POINTS = gettext_noop("The sheet “How to edit” lists the parameters of each shape.")
POINTS = ("point1", "point2", "point3", "point4")

_VARIABLE = Field(
    "variable", gettext_noop("variable"), required=True, width=30, keys_of="variables"
)


def _shape(applies: Applies = always) -> tuple[Field, ...]:
    labels = (
        gettext_noop("parameter 1"),
        gettext_noop("parameter 2"),
        gettext_noop("parameter 3"),
        gettext_noop("parameter 4"),
    )
    return (
        field_of(d.Shape, "kind", gettext_noop("shape"), required=False, applies=applies),
        *(
            Field(code, label, "number", width=12, hint=_POINTS, applies=applies)
            for code, label in zip(POINTS, labels, strict=True)
        ),
    )


def _method_settings() -> Iterator[Field]:
    """Of every method, so that a workbook keeps what its own method does not use."""
    paths = (path for traits in d.METHOD_TRAITS.values() for path in traits.settings)
    for part in dict.fromkeys(path.partition(".")[0] for path in paths):
        model = type(d.Definition.model_fields[part].default)
        for path in (f"{part}.{name}" for name in model.model_fields):
            yield field_of(model, path, applies=lambda traits, path=path: path in traits.settings)


SETTINGS = Sheet(
    "settings",
    gettext_noop("Rule base"),
    gettext_noop(
        "The name, the method and its operators. The short name says which rule base an import "
        "changes."
    ),
    (
        *(
            field_of(d.Definition, code)
            for code in ("name", "slug", "description", "source", "method")
        ),
        field_of(d.Definition, "component"),
        *_method_settings(),
        field_of(d.Output, "output.name", gettext_noop("name of the output"), applies=_HAS_OUTPUT),
        field_of(d.Output, "output.low", gettext_noop("lowest output"), applies=_HAS_OUTPUT),
        field_of(d.Output, "output.high", gettext_noop("highest output"), applies=_HAS_OUTPUT),
        field_of(d.Scale, "scale.higher_is_better", applies=_HAS_BOUNDS),
    ),
)
_variable = partial(field_of, d.Variable)
VARIABLES = Sheet(
    "variables",
    gettext_noop("Variables"),
    gettext_noop(
        "A row for each variable. Other sheets, formulas and uploads refer to it by its key."
    ),
    (
        _variable("key", width=32),
        _variable("name", width=38),
        _variable("formula", width=48),
        _variable("group", keys_of="groups"),
        _variable("better", width=26),
        _variable("weight", applies=_WEIGHS, width=9),
        *(_variable(code, applies=_WEIGHS, width=10) for code in ("norm", "inverted", "floor")),
        _variable("cap", gettext_noop("earns at most"), applies=_WEIGHS, width=10),
        _variable("slope", width=10),
        _variable("missing", width=26),
        _variable("missing_value"),
        _variable("low", width=9),
        _variable("high", width=9),
        _variable("outside", width=24),
        _variable("possible_low", width=16),
        _variable("possible_high", width=16),
        _variable("worst_when", width=22),
        _variable("worst_when_given", width=22),
        _variable("upstream", width=18),
        _variable("helper"),
        _variable("percent", width=9),
        field_of(
            d.IndustryFactors,
            "below",
            gettext_noop("factor below the industry average"),
            required=False,
            width=16,
        ),
        field_of(
            d.IndustryFactors,
            "above",
            gettext_noop("factor above the industry average"),
            required=False,
            width=16,
        ),
        _variable("aliases", hint=_ALIASES),
        _variable("note", width=60),
    ),
)
TERMS = Sheet(
    "terms",
    gettext_noop("Terms"),
    gettext_noop(
        "Each variable's terms, in order. Give a term a shape only if its variable has no "
        "boundaries."
    ),
    (
        _VARIABLE,
        field_of(d.Term, "key"),
        field_of(d.Term, "name", width=24),
        field_of(d.Term, "aliases", hint=_ALIASES),
        field_of(d.Term, "value", gettext_noop("earns"), applies=_WEIGHS, width=9),
        *_shape(),
        field_of(d.Term, "when", width=28),
    ),
)
BOUNDARIES = Sheet(
    "boundaries",
    gettext_noop("Boundaries"),
    gettext_noop(
        "Each variable's intervals, from the lowest values up: the term, and the boundary at which "
        "it ends. The last interval has no end."
    ),
    (
        _VARIABLE,
        Field("term", gettext_noop("term")),
        field_of(d.Boundary, "at", gettext_noop("up to"), required=False),
        field_of(
            d.Boundary,
            "blur",
            hint=gettext_noop(
                "Half the width of the slope. 0 is crisp. Blank follows the neighbouring intervals."
            ),
        ),
        field_of(
            d.Boundary, "belongs", gettext_noop("a value on the boundary belongs to"), width=22
        ),
    ),
)
STEPS = Sheet(
    "steps",
    gettext_noop("Steps"),
    gettext_noop("The named values of graded variables."),
    (
        _VARIABLE,
        field_of(d.Step, "value", width=9),
        field_of(d.Step, "name", width=48),
        field_of(d.Step, "aliases", hint=_ALIASES, width=40),
    ),
)
RULES = Sheet(
    "rules",
    gettext_noop("Rules"),
    gettext_noop(
        "A row for each rule. A cell holds a term, or “not” and a term; a dash or a blank means "
        "any. For a new variable, insert a column headed by its key. Cyrillic Н is low, and Latin "
        "H is high."
    ),
    (
        Field("number", gettext_noop("no."), "number", width=6),
        field_of(d.Rule, "then", width=13),
        field_of(d.Rule, "weight", width=9),
        field_of(d.Rule, "connective", width=12),
        field_of(d.Rule, "note", width=50),
    ),
    applies=attrgetter("has_rules"),
    keyed_after="number",
)
QUOTAS = Sheet(
    "quotas",
    gettext_noop("Quotas"),
    gettext_noop(
        "The least percentage of a group's criteria that a grade needs at each term or better."
    ),
    (
        field_of(d.Quota, "grade", keys_of="scale"),
        field_of(d.Quota, "group", gettext_noop("influence group"), keys_of="groups", width=20),
        field_of(d.Quota, "either"),
    ),
    applies=attrgetter("has_quotas"),
    keyed_after="group",
)
GROUPS = Sheet(
    "groups",
    gettext_noop("Groups"),
    gettext_noop("The influence groups. Each variable names its own."),
    (
        field_of(d.Group, "key", width=20),
        field_of(d.Group, "name", width=36),
        field_of(d.Group, "weight", applies=_WEIGHS),
    ),
    applies=lambda traits: traits.has_quotas or traits.weighs_variables,
)
OUTPUT = Sheet(
    "output",
    gettext_noop("Output"),
    gettext_noop(
        "What rules conclude: a shape (Mamdani), or a constant and a coefficient for each variable "
        "(Sugeno)."
    ),
    (
        field_of(d.OutputTerm, "key", width=22),
        field_of(d.OutputTerm, "name", width=24),
        *_shape(attrgetter("output_is_shapes")),
        field_of(d.OutputTerm, "constant", applies=attrgetter("output_is_formulas")),
    ),
    applies=_HAS_OUTPUT,
    keyed_after="constant",
)
SCALE = Sheet(
    "scale",
    gettext_noop("Scale"),
    gettext_noop("The grades, best first."),
    (
        field_of(d.Grade, "key", gettext_noop("grade")),
        field_of(d.Grade, "description", width=48),
        field_of(d.Grade, "national_class"),
        field_of(d.Grade, "decision"),
        *(
            field_of(d.Grade, code, applies=_HAS_BOUNDS, width=20)
            for code in ("bound", "bound_belongs")
        ),
        field_of(d.Grade, "blur", applies=_HAS_BOUNDS, width=9),
    ),
)
STOP_FACTORS = Sheet(
    "stop_factors",
    gettext_noop("Stop factors"),
    gettext_noop("Where a condition holds, the grade is no better than the one given."),
    (
        field_of(d.StopFactor, "condition", width=40, required=False, default=""),
        field_of(d.StopFactor, "cap", gettext_noop("grade at best"), keys_of="scale"),
        field_of(d.StopFactor, "reason", width=60, required=False, default=""),
    ),
)
ITEMS = Sheet(
    "items",
    gettext_noop("Items"),
    gettext_noop("Formulas that are tried, in order, where a firm lacks a statement item."),
    (
        field_of(d.Item, "key", gettext_noop("item"), width=28),
        field_of(d.Fallback, "formula", required=False, width=70),
        field_of(d.Fallback, "estimate"),
    ),
)
TEST_FIRMS = Sheet(
    "test_firms",
    gettext_noop("Test firms"),
    gettext_noop(
        "Firms with known answers, which are scored at review. Add a column for any variable or "
        "item."
    ),
    (
        field_of(d.TestFirm, "name", width=28),
        field_of(d.TestFirm, "grade", keys_of="scale"),
        field_of(d.TestFirm, "score"),
        field_of(d.TestFirm, "note", width=40),
    ),
    keyed_after="score",
)
TRANSLATIONS = Sheet(
    "translations",
    gettext_noop("Translations"),
    gettext_noop("The rule base's own names and notes in other languages."),
    (
        Field("language", gettext_noop("language"), required=True, width=10),
        Field("text", gettext_noop("text"), width=70),
        Field("translation", gettext_noop("translation"), width=70),
    ),
)
ORIGIN = Sheet(
    "origin",
    gettext_noop("Origin"),
    gettext_noop("How a learnt or tuned rule base was made."),
    (
        Field("key", gettext_noop("key"), required=True, width=28),
        Field("value", gettext_noop("value"), default="", width=80),
    ),
    applies=lambda _: False,
)
TABLES = (
    *(VARIABLES, TERMS, BOUNDARIES, STEPS, RULES, QUOTAS, GROUPS, OUTPUT, SCALE, STOP_FACTORS),
    *(ITEMS, TEST_FIRMS, TRANSLATIONS, ORIGIN),
)
GUIDE = Sheet("guide", gettext_noop("How to edit"), "", ())
