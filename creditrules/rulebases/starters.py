"""What a new rule base begins as: one ratio and three grades, so that it scores at once."""

from typing import Any

from django.utils.translation import gettext as _

from scoring.definition import (
    Boundary,
    Definition,
    Grade,
    Output,
    OutputTerm,
    Rule,
    Scale,
    Shape,
    Summation,
    Term,
    Variable,
)


def starter(slug: str, name: str, method: str) -> Definition:
    """In the author's language."""
    levels = {"L": _("low"), "M": _("medium"), "H": _("high")}
    worth = {"L": 0.0, "M": 0.5, "H": 1.0}
    variable = Variable(
        key="current_ratio",
        name=_("Current ratio"),
        formula="current_assets / current_liabilities",
        better="higher",
        terms=tuple(
            Term(key=key, name=label, value=worth[key] if method == "sum" else 1.0)
            for key, label in levels.items()
        ),
        boundaries=(Boundary(at=1.0), Boundary(at=2.0)),
        intervals=tuple(levels),
    )
    grades = (
        Grade(key="A", description=_("Sound"), national_class="А", decision="lend"),
        Grade(key="B", description=_("To be watched"), national_class="В", decision="lend"),
        Grade(key="C", description=_("Unsatisfactory"), national_class="Г", decision="decline"),
    )
    bounded = (grades[0].replace(bound=0.7), grades[1].replace(bound=0.3), grades[2])

    def rules(*conclusions: str) -> list[Rule]:
        return [
            Rule(when={variable.key: term}, then=then)
            for term, then in zip("HML", conclusions, strict=True)
        ]

    def inferred(terms: dict[str, dict[str, Any]]) -> dict[str, Any]:
        outputs = tuple(OutputTerm(key=key, name=levels[key], **terms[key]) for key in levels)
        return {"rules": rules(*"HML"), "output": Output(name=_("Soundness"), terms=outputs)}

    matrix = {"rules": rules(*"ABC"), "scale": Scale(grades=grades)}
    triangles = {"L": (0.0, 0.0, 0.5), "M": (0.0, 0.5, 1.0), "H": (0.5, 1.0, 1.0)}
    parts: dict[str, dict[str, Any]] = {
        "best_grade": matrix | {"rules": rules(*"ABC")[:2]},
        "strongest_rule": matrix,
        "sum": {"summation": Summation(total="mean")},
        "mamdani": inferred(
            {key: {"shape": Shape(kind="triangle", parameters=at)} for key, at in triangles.items()}
        ),
        "sugeno": inferred({key: {"constant": value} for key, value in worth.items()}),
    }
    common = {"slug": slug, "name": name, "method": method, "variables": (variable,)}
    return Definition.model_validate(common | {"scale": Scale(grades=bounded)} | parts[method])
