"""This release's edition of a built-in rule base, as it is offered to an installation.

An upgrade must not move grades by itself, so the edition is only offered, as a draft.
"""

from typing import NamedTuple

from creditrules.rulebases.models import RuleBase, Version
from scoring import builtin
from scoring.definition import Definition, problems
from scoring.difference import MergeConflict, merge
from scoring.language import Message, Sentence

_OURS_KEPT = Sentence("edition.ours_kept", "{conflict} The bank's own change is kept.")
_OURS_LOST = Sentence(
    "edition.ours_lost",
    "The changes published here do not fit this edition, and it holds none of them: "
    "make them again in this draft.",
)


class Offer(NamedTuple):
    definition: Definition
    warnings: list[Message]
    """Where the edition and the bank's own changes could not both be kept."""


def shipped_update(rule_base: RuleBase) -> Offer | None:
    """The live version with the edition's changes, unless they were already published here."""
    shipped = builtin.definitions().get(rule_base.slug) if rule_base.builtin else None
    if shipped is None or rule_base.live is None:
        return None
    versions = list(rule_base.versions.all())
    first = next((v for v in versions if v.approval == Version.Approval.BUILTIN), None)
    if first is None:
        return None
    base, live = first.definition, rule_base.live.definition
    # An upstream rule base has an offer of its own, and is adopted once that is published.
    edition = shipped.replace(pins=[base.pin(p.definition.slug) or p for p in shipped.pins])
    if edition == base or any(_holds(base, each.definition, edition) for each in versions):
        return None
    warnings = []
    try:
        merged = merge(base, live, edition)
    except MergeConflict as clash:
        merged = merge(base, live, edition, "ours")
        warnings = [Message(_OURS_KEPT, conflict=each) for each in clash.conflicts]
    return Offer(edition, [Message(_OURS_LOST)]) if problems(merged) else Offer(merged, warnings)


def with_shipped_updates() -> list[RuleBase]:
    built_in = RuleBase.objects.filter(builtin=True).select_related("live").order_by("slug")
    return [each for each in built_in.prefetch_related("versions") if shipped_update(each)]


def _holds(base: Definition, version: Definition, edition: Definition) -> bool:
    return merge(base, version, edition, "ours") == version
