"""The steps that the services share: locking, changing a draft's state, and publishing."""

from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from creditrules import hooks
from creditrules.accounts.models import User
from creditrules.audit import services as audit
from creditrules.errors import Conflict, Refusal
from creditrules.prepared import prepared
from creditrules.rulebases.models import Draft, DraftEdit, ReviewNote, RuleBase, Version
from scoring.definition import Definition
from scoring.difference import Difference

LONGEST_REMARK = 5000
_AUDITED_CHANGES = 100
_EDITS_QUOTED = 3


class StaleRevision(Conflict):
    """The draft is no longer what the caller saw. `edits` are the saves that they missed."""

    def __init__(self, draft: Draft, seen: int) -> None:
        self.revision = draft.revision
        self.edits: list[DraftEdit] = list(
            draft.edits.filter(revision__gt=seen).select_related("actor")
        )
        quoted = [
            _("{user} saved revision {number}: {changes}").format(
                user=edit.actor,
                number=edit.revision,
                changes=" ".join(edit.sentences[:_EDITS_QUOTED]),
            )
            for edit in self.edits[-_EDITS_QUOTED:]
        ]
        opening = _("You saw revision {seen} of this draft, but it is now at revision {now}.")
        super().__init__(" ".join([opening.format(seen=seen, now=draft.revision), *quoted]))


def lock_rule_base(pk: int) -> RuleBase:
    """One lock covers a rule base and its drafts. The audit chain's comes first, everywhere."""
    audit.lock()
    return _locked_rule_base(pk)[0]


@prepared
def _locked_rule_base(pk: int) -> QuerySet[RuleBase]:
    return RuleBase.objects.select_for_update(no_key=True).filter(pk=pk).order_by()


@prepared
def _draft(pk: int) -> QuerySet[Draft]:
    return Draft.objects.filter(pk=pk)


def lock_draft(draft: Draft, revision: int | None = None) -> Draft:
    """The draft as it is now, if it is still open and at the revision that the caller saw."""
    rule_base = lock_rule_base(draft.rule_base_id)
    (fresh,) = _draft(draft.pk)
    fresh.rule_base = rule_base
    if fresh.state == Draft.State.PUBLISHED:
        text = _("This draft is already published, as version {number}.")
        raise Conflict(text.format(number=fresh.version.number))
    if fresh.state == Draft.State.DISCARDED:
        raise Conflict(_("This draft was discarded."))
    if revision is not None and revision != fresh.revision:
        raise StaleRevision(fresh, revision)
    return fresh


def clean_remark(text: str, if_empty: str = "") -> str:
    """A reason or a comment, fit to be stored. With `if_empty`, a blank one is refused so."""
    text = text.strip()
    if if_empty and not text:
        raise Refusal(if_empty)
    if len(text) > LONGEST_REMARK or "\0" in text:
        refusal = _("A reason or comment is plain text of at most {most} characters.")
        raise Refusal(refusal.format(most=LONGEST_REMARK))
    return text


def add_note(actor: User, draft: Draft, kind: ReviewNote.Kind, text: str = "") -> ReviewNote:
    return draft.notes.create(actor=actor, revision=draft.revision, kind=kind, text=text)


def set_state(draft: Draft, state: Draft.State) -> None:
    draft.state, draft.updated_at = state, timezone.now()
    draft.save()


def listed_fields(definition: Definition) -> dict[str, Any]:
    """The definition's fields that a `RuleBase` row repeats, so that lists need not read it."""
    return {
        "name": definition.label,
        "method": definition.method,
        "component": definition.component,
    }


def publish(
    actor: User | None, rule_base: RuleBase, definition: Definition, **fields: Any
) -> Version:
    """Make the next version live. The caller holds the lock, and then calls `run_publish_hooks`."""
    version = rule_base.versions.create(
        number=rule_base.live.number + 1 if rule_base.live else 1,
        content=definition.to_json(),
        sha256=definition.sha256,
        reviewer=actor,
        **fields,
    )
    RuleBase.objects.filter(pk=rule_base.pk).update(live=version, **listed_fields(definition))
    rule_base.refresh_from_db()
    return version


def run_publish_hooks(actor: User | None, version: Version) -> None:
    for listener in hooks.on_publish:
        listener(version, actor)


def before_and_after(difference: Difference) -> tuple[dict[str, Any], dict[str, Any]]:
    """Before and after for the audit log: only what changed, by its place in the definition."""
    before: dict[str, Any] = {}
    after: dict[str, Any] = {}
    for change in difference.changes[:_AUDITED_CHANGES]:
        plain = change.as_json()
        if change.kind != "added":
            before[change.place] = plain["before"]
        if change.kind != "removed":
            after[change.place] = plain["after"]
    if more := len(difference.changes[_AUDITED_CHANGES:]):
        after["further_changes"] = more
    return before, after
