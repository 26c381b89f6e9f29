"""Rule bases that take the score of another, which is their upstream.

A pin is the copy of the upstream version that a definition holds. It is stale once another is live.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from creditrules.errors import Refusal
from creditrules.prepared import prepared
from creditrules.rulebases.models import RuleBase, Version
from scoring.definition import Definition, Pin


@dataclass(frozen=True)
class PinStatus:
    """A pin, and how it stands to the upstream rule base's versions here."""

    pin: Pin
    pinned: Version | None
    """None if the pinned rules came in a file, and are not that version of this installation."""
    live: Version | None

    @property
    def is_stale(self) -> bool:
        if self.live is None:
            return False
        return self.pinned is None or self.pinned.sha256 != self.live.sha256

    @property
    def address(self) -> str:
        return self.pinned.url("rules") if self.pinned else ""

    @property
    def name(self) -> str:
        return self.pin.definition.text(self.pin.definition.label)


def pin_statuses(definition: Definition) -> list[PinStatus]:
    live = _live(pin.definition.slug for pin in definition.pins)
    return [
        PinStatus(
            pin,
            _equal_versions(pin).filter(number=pin.version).first(),
            live.get(pin.definition.slug),
        )
        for pin in definition.pins
    ]


def dependants(rule_base: RuleBase) -> list[Version]:
    """The live versions that take this rule base's score."""
    return [live for live in _live().values() if live.definition.pin(rule_base.slug)]


def stale_versions() -> list[Version]:
    """The live versions whose upstream has moved on."""
    live = _live()
    return [
        version
        for version in live.values()
        if any(
            (newest := live.get(pin.definition.slug)) and newest.definition != pin.definition
            for pin in version.definition.pins
        )
    ]


def with_pins(definition: Definition, previous: Definition | None = None) -> Definition:
    """With a pin for each upstream in use, and no other: its own, the previous, or the live one."""
    used = dict.fromkeys(
        variable.upstream for variable in definition.variables if variable.upstream
    )
    pins = {
        pin.definition.slug: pin
        for pin in (*(previous.pins if previous else ()), *definition.pins)
        if pin.definition.slug in used
    }
    for slug in used:
        if slug == definition.slug:
            raise Refusal(_cycle_text([definition, definition]))
        if slug not in pins:
            if (live := _live([slug]).get(slug)) is None:
                text = _("There is no published rule base “{slug}” to take a score from.")
                raise Refusal(text.format(slug=slug))
            pins[slug] = Pin(version=live.number, definition=live.definition)
    found = tuple(pins.values())
    return definition if found == definition.pins else definition.replace(pins=found)


def with_live_pins(definition: Definition) -> Definition:
    return definition.replace(
        pins=[
            Pin(version=link.live.number, definition=link.live.definition)
            if link.live and link.is_stale
            else link.pin
            for link in pin_statuses(definition)
        ]
    )


def with_local_pin_numbers(definition: Definition) -> Definition:
    """Pins numbered as here, where the same rules were published under another number."""
    pins = []
    for pin in definition.pins:
        numbers = list(_equal_versions(pin).values_list("number", flat=True))
        pins.append(
            pin.replace(version=numbers[0]) if numbers and pin.version not in numbers else pin
        )
    return definition.replace(pins=pins) if pins else definition


def describe_cycle(definition: Definition) -> str:
    """In words, a cycle through the pinned versions or the live ones. Empty if there is none."""
    if not definition.pins:
        return ""
    live = {slug: version.definition for slug, version in _live().items()}
    path = _find_cycle([definition], lambda pinned: pinned) or _find_cycle(
        [definition], lambda pinned: live.get(pinned.slug, pinned)
    )
    return _cycle_text(path) if path else ""


def refuse_cycle(definition: Definition) -> None:
    if text := describe_cycle(definition):
        raise Refusal(text)


def _find_cycle(
    path: list[Definition], follow: Callable[[Definition], Definition]
) -> list[Definition] | None:
    for pin in path[-1].pins:
        if pin.definition.slug == path[0].slug:
            return [*path, path[0]]
        if all(step.slug != pin.definition.slug for step in path) and (
            found := _find_cycle([*path, follow(pin.definition)], follow)
        ):
            return found
    return None


def _cycle_text(path: list[Definition]) -> str:
    names = " → ".join(_("“{name}”").format(name=step.text(step.label)) for step in path)
    return _("A rule base cannot take its own score, and this is a cycle: {names}.").format(
        names=names
    )


def _equal_versions(pin: Pin) -> QuerySet[Version]:
    return Version.objects.filter(rule_base__slug=pin.definition.slug, sha256=pin.definition.sha256)


def _live(slugs: Iterable[str] | None = None) -> dict[str, Version]:
    if slugs is None:
        found = list(RuleBase.objects.published())
    else:
        found = _published(wanted) if (wanted := list(slugs)) else []
    return {each.slug: each.live for each in found if each.live}


@prepared
def _published(slugs: list[str]) -> QuerySet[RuleBase]:
    return RuleBase.objects.published().filter(slug__in=slugs)
