"""The ways a draft begins."""

from collections.abc import Sequence
from itertools import count

from django.db import transaction
from django.utils.text import slugify
from django.utils.translation import gettext as _

from creditrules.accounts.access import require
from creditrules.accounts.models import Role, User
from creditrules.audit import services as audit
from creditrules.errors import Conflict, Refusal
from creditrules.rulebases import cache, records
from creditrules.rulebases.models import Draft, RuleBase, Version
from creditrules.rulebases.models.drafts import store_messages
from creditrules.rulebases.queries import is_slug, shipped_update, upstream
from creditrules.rulebases.services.common import (
    before_and_after,
    clean_remark,
    listed_fields,
    lock_rule_base,
)
from creditrules.rulebases.starters import starter
from scoring.definition import METHOD_NAMES, Definition, DefinitionError
from scoring.difference import compare
from scoring.formats.rulebases import read_definition
from scoring.items import with_items
from scoring.language import Message, Sentence

# These are pages of their own under /rulebases/.
_RESERVED_SLUGS = ("new", "import", "drafts")
_LONGEST_SLUG = 100
_LONGEST_NAME = 200


@transaction.atomic
def create_rulebase(actor: User, name: str, method: str, slug: str = "") -> Draft:
    """A new rule base, as a small draft that already scores."""
    require(actor, Role.METHODOLOGIST)
    if method not in METHOD_NAMES:
        raise Refusal(
            _("Choose one of the methods: {known}.").format(known=", ".join(METHOD_NAMES))
        )
    name, slug = _new_names(name, slug)
    summary = Message(Sentence("rule_base.created", "Created the rule base “{name}”."), name=name)
    return create_draft(actor, with_items(starter(slug, name, method)), "rulebase.created", summary)


@transaction.atomic
def copy_rulebase(actor: User, version: Version, name: str, slug: str = "") -> Draft:
    require(actor, Role.METHODOLOGIST)
    name, slug = _new_names(name, slug)
    summary = Message(
        Sentence(
            "rule_base.copied",
            "Created the rule base “{name}” as a copy of “{source}”, version {number}.",
        ),
        name=name,
        source=version.definition.label,
        number=version.number,
    )
    return create_draft(
        actor, version.definition.replace(slug=slug, name=name), "rulebase.copied", summary
    )


@transaction.atomic
def open_draft(actor: User, rule_base: RuleBase) -> Draft:
    """A draft of the live version."""
    require(actor, Role.METHODOLOGIST)
    live = lock_rule_base(rule_base.pk).live
    if live is None:
        raise Refusal(_("This rule base has no version yet. Go on with its draft."))
    summary = Message(
        Sentence("draft.opened", "Opened a draft of “{name}”, from version {number}."),
        name=live.definition.label,
        number=live.number,
    )
    return create_draft(actor, live.definition, "draft.opened", summary)


@transaction.atomic
def propose(
    actor: User, definition: Definition, reason: str = "", *, warnings: Sequence[Message] = ()
) -> Draft:
    """A ready definition as a draft of the rule base with its slug, which is created if new."""
    require(actor, Role.METHODOLOGIST)
    definition = upstream.with_local_pin_numbers(with_items(upstream.with_pins(definition)))
    summary = Message(
        Sentence("draft.proposed", "Proposed a draft of “{name}”."), name=definition.label
    )
    return create_draft(
        actor, definition, "draft.proposed", summary, reason=clean_remark(reason), warnings=warnings
    )


def open_shipped(actor: User, rule_base: RuleBase) -> Draft:
    """This release's edition of a built-in rule base, as a draft."""
    require(actor, Role.METHODOLOGIST)
    if (offer := shipped_update(rule_base)) is None:
        raise Conflict(_("This release has no other edition of the rule base."))
    return propose(actor, offer.definition, warnings=offer.warnings)


def import_file(
    actor: User | None,
    data: bytes,
    name: str,
    *,
    into: RuleBase | None = None,
    as_new: bool = False,
) -> Draft:
    """A file as a draft: of `into`, of a new rule base, or else of the one that the file names.

    The command line may have no actor. Whoever submits the draft then counts as its author.
    """
    if actor is not None:
        require(actor, Role.METHODOLOGIST)
    name = name.replace("\0", "").encode(errors="replace").decode()
    try:
        imported = read_definition(data, name)
    except DefinitionError as error:
        raise Refusal(str(error)) from error
    definition = upstream.with_local_pin_numbers(
        with_items(upstream.with_pins(imported.definition))
    )
    summary = Message(Sentence("draft.imported", "Imported “{file}” as a draft."), file=name)
    with transaction.atomic():
        audit.lock()
        slug = definition.slug
        if into:
            slug = into.slug
        elif as_new or not _is_usable(slug):
            slug = free_slug(slug)
        definition = definition.replace(slug=slug)
        return create_draft(actor, definition, "draft.imported", summary, warnings=imported.notes)


def free_slug(name: str) -> str:
    """A slug made from `name` that no rule base has."""
    stem = slugify(name, allow_unicode=True)[: _LONGEST_SLUG - 10].strip("-_") or "rule-base"
    taken = {*RuleBase.objects.values_list("slug", flat=True), *_RESERVED_SLUGS}
    return next(s for n in count(1) if (s := stem if n == 1 else f"{stem}-{n}") not in taken)


def create_draft(
    actor: User | None,
    definition: Definition,
    action: str,
    summary: Message,
    *,
    reason: str = "",
    restores: Version | None = None,
    warnings: Sequence[Message] = (),
) -> Draft:
    """Store `definition` as a draft and record `action`. The caller has checked the role."""
    _check_slug(definition.slug)
    records.check_references(definition)
    upstream.refuse_cycle(definition)
    audit.lock()
    found, _created = RuleBase.objects.get_or_create(
        slug=definition.slug, defaults=listed_fields(definition)
    )
    rule_base = lock_rule_base(found.pk)
    live = rule_base.live
    if live is None:
        RuleBase.objects.filter(pk=rule_base.pk).update(**listed_fields(definition))
        rule_base.refresh_from_db()
    draft = rule_base.drafts.create(
        base=live,
        sha256=definition.sha256,
        created_by=actor,
        reason=reason,
        restores=restores,
        warnings=store_messages(warnings),
    )
    if actor:
        draft.authors.add(actor)
    records.write(draft, None, definition)
    cache.drafts.put(draft.sha256, definition)
    before, after = before_and_after(compare(live.definition, definition)) if live else ({}, {})
    if live:
        before["sha256"] = live.sha256
    audit.record(actor, action, draft, summary, before, after | {"sha256": draft.sha256}, reason)
    return draft


def _new_names(name: str, slug: str) -> tuple[str, str]:
    name = " ".join(name.split())
    if not name or len(name) > _LONGEST_NAME or "\0" in name:
        text = _("Give the rule base a name of at most {most} characters.")
        raise Refusal(text.format(most=_LONGEST_NAME))
    audit.lock()
    if not slug:
        return name, free_slug(name)
    _check_slug(slug)
    # A rule base whose every draft was discarded is nothing but its slug, which may be used again.
    same = RuleBase.objects.filter(slug=slug).first()
    if same and (same.live_id or Draft.objects.open().filter(rule_base=same).exists()):
        raise Conflict(_("The short name “{slug}” is taken.").format(slug=slug))
    return name, slug


def _is_usable(slug: str) -> bool:
    return is_slug(slug) and 0 < len(slug) <= _LONGEST_SLUG and slug not in _RESERVED_SLUGS


def _check_slug(slug: str) -> None:
    if not _is_usable(slug):
        text = _("“{slug}” cannot be a short name. Try “{free}”.")
        raise Refusal(text.format(slug=slug, free=free_slug(slug)))
