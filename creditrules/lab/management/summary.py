"""Rules and reports as plain text, for the command line."""

from collections.abc import Iterator, Sequence
from typing import Any

from scoring.definition import Definition
from scoring.learning.induction import POINTS

Json = dict[str, Any]


def rules(definition: Definition) -> Iterator[str]:
    yield f"Start with {POINTS} points, and lose up to:"
    for rule in definition.rules[1:]:
        said = (
            f"{variable.label} is {'not ' * each.negated}{variable.term(each.term).label}"
            for each in rule.conditions()
            for variable in [definition.variable(each.variable)]
        )
        yield f"{POINTS * rule.weight:4.0f} if {' and '.join(said)}"


def moves(moved: Sequence[Json]) -> Iterator[str]:
    rows = [(each["key"], f"{each['before']:g}", f"{each['after']:g}") for each in moved]
    return _table(("Number", "Before", "After"), rows)


def comparison(report: Json) -> Iterator[str]:
    tested = report["tested"]
    yield f"Measured on {tested['rows']} rows, {tested['failures']} failed. " + str(
        report["holdout"]["description"]
    )
    rows = [
        (
            model["name"] + " (training data)" * model["from_training_data"],
            f"{model['auc']:.3f}",
            "-".join(f"{end:.3f}" for end in model["auc_interval"] or ()) or "-",
            f"{model['gini']:.3f}",
            f"{model['ks']:.3f}",
            *(_percent(model[key]) for key in ("type_i_error", "type_ii_error", "unscored_share")),
        )
        for model in report["models"]
    ]
    yield from _table(
        ("", "AUC", "95% interval", "Gini", "KS", "Type I", "Type II", "Unscored"), rows
    )


def grades(model: Json) -> Iterator[str]:
    rows = [
        (
            each["grade"],
            str(each["rows"]),
            str(each["failures"]),
            _percent(each["default_rate"], 2),
            _percent(each["default_probability"], 2),
            "-" if each["jeffreys_p"] is None else f"{each['jeffreys_p']:.3f}",
        )
        for each in model.get("grades", ())
    ]
    if rows:
        yield from _table(
            ("Grade", "Rows", "Failed", "Default rate", "Probability", "Jeffreys p"), rows
        )
    for each in model.get("inversions", ()):
        yield "Out of order: {better} fails more than {worse} (p = {p:.3f}).".format(**each)


def _percent(share: float | None, decimals: int = 1) -> str:
    return "-" if share is None else f"{share:.{decimals}%}"


def _table(head: Sequence[str], rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(head, *rows, strict=True)]
    for first, *rest in (head, *rows):
        yield "  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])])
