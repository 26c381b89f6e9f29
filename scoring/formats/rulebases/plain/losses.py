"""What a plain fuzzy system cannot hold, said in words."""

from collections.abc import Callable, Collection

from scoring.definition import Definition, Variable
from scoring.language import Message, gettext_noop

_OF_VARIABLES: dict[str, tuple[Callable[[Variable], object], str]] = {
    "formulas": (
        lambda v: v.formula or v.upstream,
        gettext_noop(
            "Formulas and other rule bases' scores are left out. Supply these ready: {names}."
        ),
    ),
    "steps": (
        lambda v: v.steps,
        gettext_noop("Named steps are left out. Supply these as numbers: {names}."),
    ),
    "missing": (
        lambda v: v.missing != "unscored",
        gettext_noop("What to do with a missing value is left out for: {names}."),
    ),
    "worst": (
        lambda v: v.worst_when,
        gettext_noop(
            "The condition for taking the worst term is left out, so scores differ where it "
            "holds, for: {names}."
        ),
    ),
    "industry": (
        lambda v: v.industry,
        gettext_noop("The adjustment to the industry's average is left out for: {names}."),
    ),
    "refuse": (
        lambda v: v.outside == "refuse",
        gettext_noop("A value outside the range is no longer refused for: {names}."),
    ),
    "clamp": (
        lambda v: v.outside == "clamp",
        gettext_noop("A value outside the range is no longer brought within it for: {names}."),
    ),
}
_SHOWN = 12


def losses(definition: Definition, held: Collection[str] = ()) -> list[Message]:
    """`held` names what needs no mention: keys of the table above, "scale", "notes"."""
    found = []
    for key, (applies, template) in _OF_VARIABLES.items():
        if key not in held and (names := [v.key for v in definition.criteria if applies(v)]):
            found.append(Message(template, names=few(names)))
    if definition.scale.grades and "scale" not in held:
        found.append(
            Message(gettext_noop("The scale is left out: there is a score, but no grade."))
        )
    if definition.stop_factors:
        template = gettext_noop("The stop factors are left out: {conditions}.")
        found.append(
            Message(template, conditions=few([s.condition for s in definition.stop_factors]))
        )
    worded = any(v.name or v.note or v.aliases for v in definition.variables)
    worded |= any(rule.note for rule in definition.rules)
    extras = worded or definition.groups or definition.test_firms or definition.translations
    if extras and "notes" not in held:
        template = gettext_noop("Notes, aliases, groups, translations and test firms are left out.")
        found.append(Message(template))
    return found


def few(names: list[str]) -> list[str]:
    return [*names[:_SHOWN], "…"] if names[_SHOWN:] else names
