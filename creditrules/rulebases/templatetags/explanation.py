"""Tags that show a `scoring.explanation.Explanation`."""

from typing import TYPE_CHECKING, Any

from django import template

from creditrules.ui import charts

if TYPE_CHECKING:
    from scoring.explanation import Explanation

register = template.Library()


@register.inclusion_tag("explanation/explanation.html")
def explanation(
    told: "Explanation", brief: bool = False, anchor: str = "", flags: list[str] | None = None
) -> dict[str, Any]:
    """`brief` leaves the values and the workings out, for a page with many rule bases.

    `flags` are those of the stored result, if it has them.
    """
    shown = {"told": told, "definition": told.definition, "workings": told.workings, "brief": brief}
    if brief:
        return shown
    # Django loads every tag library as it starts, and the presenter needs NumPy.
    from creditrules.rulebases.presenters.explanation import details

    anchor = f"{anchor}-{told.definition.slug}".lstrip("-")
    return (
        shown | details(told) | {"anchor": anchor, "codes": told.flags if flags is None else flags}
    )


@register.simple_tag
def meter(value: float) -> str:
    return charts.meter(value, width=80)
