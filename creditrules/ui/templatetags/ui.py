"""The tags and filters that any page may use."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from django import forms, template
from django.utils.html import format_html
from django.utils.translation import gettext as _

from creditrules import hooks
from creditrules.ui import numbers, tones

if TYPE_CHECKING:
    from scoring.definition import Definition, Grade

register = template.Library()


def _number_filter(name: str, show: Callable[[float | None, int], str], usual: int) -> None:
    # A variable that a template lacks arrives as "".
    register.filter(name, lambda value, digits=usual: show(None if value == "" else value, digits))


_number_filter("number", numbers.number, 4)
_number_filter("fixed", numbers.fixed, 3)
_number_filter("percent", numbers.percent, 1)
_number_filter("count", numbers.fixed, 0)


@register.filter
def coord(value: float) -> str:
    """For SVG, which takes no decimal comma."""
    return f"{value:.2f}"


@register.filter
def within(text: str, definition: "Definition") -> str:
    """One of a rule base's own names or notes, in the page's language."""
    return definition.text(text)


@register.simple_tag
def grade(definition: "Definition", key: "str | Grade | None") -> str:
    wanted = getattr(key, "key", key)
    found = next((each for each in definition.scale.grades if each.key == wanted), None)
    if found is None:
        return format_html('<span class="chip {}">{}</span>', tones.NONE, wanted or _("Unscored"))
    return format_html(
        '<span class="chip {}" title="{}">{}</span>',
        tones.grade_tone(definition, found.key),
        definition.text(found.description),
        definition.text(found.key),
    )


@register.inclusion_tag("ui/flags.html")
def flags(codes: Iterable[str] | None, meanings: bool = False) -> dict[str, Any]:
    """Flags by their codes, or one by its code. None says that they were not recorded."""
    # Django loads every tag library as it starts, and the flags need NumPy.
    from scoring.flags import named

    codes = [codes] if isinstance(codes, str) else codes
    return {"flags": None if codes is None else list(map(named, codes)), "meanings": meanings}


@register.simple_tag
def decision(key: str) -> str:
    names = {"lend": _("Lend"), "decline": _("Decline")}
    if key not in names:
        return numbers.NOTHING
    return format_html('<span class="decision decision-{}">{}</span>', key, names[key])


@register.inclusion_tag("ui/field.html")
def field(bound: forms.BoundField) -> dict[str, Any]:
    widget = bound.field.widget
    kind, style = "box", "form-control"
    if isinstance(widget, forms.CheckboxInput):
        kind, style = "tick", "form-check-input"
    elif isinstance(widget, forms.RadioSelect):
        kind, style = "choices", "form-check-input"
    elif isinstance(widget, forms.Select):
        style = "form-select"
    styles = [style, widget.attrs.get("class", ""), "is-invalid" if bound.errors else ""]
    attributes: dict[str, str | bool] = {"class": " ".join(filter(None, styles))}
    return {"field": bound, "kind": kind, "control": bound.as_widget(attrs=attributes)}


@register.inclusion_tag("ui/pager.html", takes_context=True)
def pager(
    context: template.Context, page: Any, parameter: str = "page", anchor: str = ""
) -> dict[str, Any]:
    """For a Django Page, or anything with `number` and `pages`."""
    last = page.paginator.num_pages if hasattr(page, "paginator") else page.pages

    def address(number: int) -> str | None:
        query = context["request"].GET.copy()
        query[parameter] = number
        if number == page.number or not 1 <= number <= last:
            return None
        return f"?{query.urlencode()}#{anchor}".removesuffix("#")

    links = [
        (_("First"), address(1)),
        (_("Previous"), address(page.number - 1)),
        (_("Next"), address(page.number + 1)),
        (_("Last"), address(last)),
    ]
    return {"number": page.number, "last": last, "links": links}


@register.simple_tag(takes_context=True)
def banners(context: template.Context) -> list[str]:
    return hooks.banners.render(context["request"])
