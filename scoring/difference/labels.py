"""The words for a definition's fields and choices. One that is not here is shown by its key."""

from collections.abc import Mapping

from scoring.definition import METHOD_NAMES
from scoring.language import Message, Sentence
from scoring.shapes import SHAPES

FIELDS = {
    "slug": Sentence("field.slug", "short name"),
    "key": Sentence("field.key", "key"),
    "name": Sentence("field.name", "name"),
    "description": Sentence("field.description", "description"),
    "source": Sentence("field.source", "source"),
    "method": Sentence("field.method", "method"),
    "component": Sentence("field.component", "only a step of another rule base"),
    "note": Sentence("field.note", "note"),
    "aliases": Sentence("field.aliases", "other names"),
    "percent": Sentence("field.percent", "in percent"),
    "helper": Sentence("field.helper", "only feeds other formulas"),
    "formula": Sentence("field.formula", "formula"),
    "upstream": Sentence("field.upstream", "takes the score of"),
    "steps": Sentence("field.steps", "steps"),
    "low": Sentence("field.low", "lowest value"),
    "high": Sentence("field.high", "highest value"),
    "outside": Sentence("field.outside", "a value out of range"),
    "possible_low": Sentence("field.possible_low", "lowest possible given value"),
    "possible_high": Sentence("field.possible_high", "highest possible given value"),
    "missing": Sentence("field.missing", "a missing value"),
    "missing_value": Sentence("field.missing_value", "value assumed when missing"),
    "worst_when": Sentence("field.worst_when", "takes the worst term when"),
    "worst_when_given": Sentence(
        "field.worst_when_given", "the worst-term condition holds for given values too"
    ),
    "industry": Sentence("field.industry", "industry factors"),
    "below": Sentence("field.below", "below the industry average"),
    "above": Sentence("field.above", "above the industry average"),
    "terms": Sentence("field.terms", "terms"),
    "boundaries": Sentence("field.boundaries", "boundaries"),
    "intervals": Sentence("field.intervals", "terms along the axis"),
    "slope": Sentence("field.slope", "slopes"),
    "better": Sentence("field.better", "which is better"),
    "group": Sentence("field.group", "influence group"),
    "weight": Sentence("field.weight", "weight"),
    "norm": Sentence("field.norm", "norm"),
    "inverted": Sentence("field.inverted", "earns one minus its value"),
    "floor": Sentence("field.floor", "earns at least"),
    "cap": Sentence("field.cap", "at most"),
    "shape": Sentence("field.shape", "shape"),
    "value": Sentence("field.value", "value"),
    "when": Sentence("field.when", "condition"),
    "at": Sentence("field.at", "position"),
    "blur": Sentence("field.blur", "blur"),
    "belongs": Sentence("field.belongs", "a value on it belongs to"),
    "fallbacks": Sentence("field.fallbacks", "formulas tried where it is absent"),
    "estimate": Sentence("field.estimate", "an estimate"),
    "then": Sentence("field.then", "conclusion"),
    "connective": Sentence("field.connective", "conditions joined by"),
    "grade": Sentence("field.grade", "grade"),
    "shares": Sentence("field.shares", "least shares in percent"),
    "either": Sentence("field.either", "one share is enough"),
    "conjunction": Sentence("field.conjunction", "AND"),
    "disjunction": Sentence("field.disjunction", "OR"),
    "implication": Sentence("field.implication", "implication"),
    "aggregation": Sentence("field.aggregation", "aggregation"),
    "defuzzifier": Sentence("field.defuzzifier", "defuzzifier"),
    "sugeno": Sentence("field.sugeno", "rules combined by"),
    "weak_fit": Sentence("field.weak_fit", "no rule fits well below a strength of"),
    "total": Sentence("field.total", "total"),
    "divisor": Sentence("field.divisor", "divided by"),
    "weighting": Sentence("field.weighting", "weights"),
    "least_weight": Sentence(
        "field.least_weight", "least share of the weight that must be present"
    ),
    "constant": Sentence("field.constant", "constant"),
    "coefficients": Sentence("field.coefficients", "coefficients"),
    "grades": Sentence("field.grades", "grades"),
    "national_class": Sentence("field.national_class", "national class"),
    "decision": Sentence("field.decision", "decision"),
    "bound": Sentence("field.bound", "bound with the next worse grade"),
    "bound_belongs": Sentence("field.bound_belongs", "a score on the bound belongs to"),
    "higher_is_better": Sentence("field.higher_is_better", "a higher score is better"),
    "condition": Sentence("field.condition", "condition"),
    "reason": Sentence("field.reason", "reason"),
    "values": Sentence("field.values", "values"),
    "score": Sentence("field.score", "score"),
    "version": Sentence("field.version", "version"),
}

ORIGIN = {
    "made_by": Sentence("origin.made_by", "Made by"),
    "data": Sentence("origin.data", "Training data"),
    "label": Sentence("origin.label", "Column that marks failures"),
    "held_out": Sentence("origin.held_out", "Held out"),
    "seed": Sentence("origin.seed", "Seed"),
    "settings": Sentence("origin.settings", "Settings"),
    "data_sha256": Sentence("origin.data_sha256", "SHA-256 of the data"),
    "earlier": Sentence("origin.earlier", "Earlier steps"),
}
INTERNAL = "_"
"""Begins the keys of `Definition.origin` that hold records for programs, not for people."""

_OPERATORS = {
    "min": Sentence("operator.min", "minimum"),
    "max": Sentence("operator.max", "maximum"),
    "product": Sentence("operator.product", "product"),
    "sum": Sentence("operator.sum", "sum"),
    "probabilistic_sum": Sentence("operator.probabilistic_sum", "probabilistic sum"),
}
CHOICES: dict[str, Mapping[str, Sentence]] = {
    "method": METHOD_NAMES,
    "outside": {
        "allow": Sentence("outside.allow", "is used as it is"),
        "refuse": Sentence("outside.refuse", "leaves the firm unscored"),
        "clamp": Sentence("outside.clamp", "takes the nearest end of the range"),
    },
    "missing": {
        "unscored": Sentence("missing.unscored", "leaves the firm unscored"),
        "worst": Sentence("missing.worst", "takes the worst term"),
        "value": Sentence("missing.value", "takes a set value"),
        "drop": Sentence("missing.drop", "is dropped, and the weights are rescaled"),
    },
    "slope": {
        "linear": Sentence("slope.linear", "linear"),
        "gaussian": Sentence("slope.gaussian", "Gaussian"),
    },
    "better": {
        "higher": Sentence("better.higher", "higher values, later terms"),
        "lower": Sentence("better.lower", "lower values, earlier terms"),
        "neither": Sentence("better.neither", "neither end"),
    },
    "belongs": {
        "better": Sentence("belongs.better", "the better term"),
        "below": Sentence("belongs.below", "the term below"),
        "above": Sentence("belongs.above", "the term above"),
    },
    "bound_belongs": {
        "better": Sentence("bound_belongs.better", "the better grade"),
        "worse": Sentence("bound_belongs.worse", "the worse grade"),
    },
    "kind": {kind: shape.label for kind, shape in SHAPES.items()},
    "connective": {"and": Sentence("connective.and", "AND"), "or": Sentence("connective.or", "OR")},
    "conjunction": _OPERATORS,
    "disjunction": _OPERATORS,
    "implication": _OPERATORS,
    "aggregation": _OPERATORS,
    "defuzzifier": {
        "centroid": Sentence("defuzzifier.centroid", "centroid"),
        "bisector": Sentence("defuzzifier.bisector", "bisector"),
        "smallest_of_maxima": Sentence("defuzzifier.smallest_of_maxima", "smallest of maxima"),
        "mean_of_maxima": Sentence("defuzzifier.mean_of_maxima", "mean of maxima"),
        "largest_of_maxima": Sentence("defuzzifier.largest_of_maxima", "largest of maxima"),
    },
    "sugeno": {
        "weighted_average": Sentence("sugeno.weighted_average", "weighted average"),
        "weighted_sum": Sentence("sugeno.weighted_sum", "weighted sum"),
    },
    "total": {
        "sum": Sentence("total.sum", "weighted sum"),
        "mean": Sentence("total.mean", "weighted average"),
        "root_sum_squares": Sentence("total.root_sum_squares", "root of the sum of squares"),
    },
    "weighting": {
        "given": Sentence("weighting.given", "as given"),
        "fishburn": Sentence("weighting.fishburn", "Fishburn's, from the order of the variables"),
    },
    "decision": {
        "lend": Sentence("decision.lend", "lend"),
        "decline": Sentence("decision.decline", "decline"),
    },
}


def field_name(field: str) -> Message | str:
    return Message(FIELDS[field]) if field in FIELDS else field
