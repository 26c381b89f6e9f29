"""Bringing corrections to a portfolio: asking for a rereading, and accepting what it shows."""

from collections.abc import Mapping
from itertools import dropwhile
from typing import Any

from django.utils.translation import gettext as _

from creditrules.accounts.access import require
from creditrules.accounts.models import Role, User
from creditrules.audit.services import record
from creditrules.errors import Conflict, Refusal
from creditrules.jobs import services as jobs
from creditrules.portfolios.models import Portfolio, Rereading, Revision, Upload
from creditrules.portfolios.queries import corrections
from creditrules.portfolios.queries.cautions import cautions
from creditrules.portfolios.queries.portfolios import latest_revision
from creditrules.portfolios.queries.rereadings import READ, is_outdated
from creditrules.portfolios.services import revisions
from creditrules.portfolios.services.portfolios import storable_text
from creditrules.portfolios.storage.survey import survey
from scoring import editions
from scoring.language import Message, Sentence


def request_rereading(
    actor: User, portfolio: Portfolio, answers: Mapping[int, Mapping[str, Any]] | None = None
) -> Rereading:
    """No grade changes. `answers` are options by upload, laid over those it was read with."""
    require(actor, Role.ANALYST, Role.METHODOLOGIST)
    with jobs.writing():
        portfolio.revision = revision = latest_revision(portfolio)
        if revision is None or not corrections.touches(portfolio):
            raise Conflict(_("No correction touches this portfolio."))
        given = _checked(answers or {}, revision)
        jobs.cancel(portfolio.rereadings.all())
        rereading = Rereading.objects.create(
            portfolio=portfolio, revision=revision, answers=given, created_by=actor
        )
        jobs.wake()
        text = Sentence(
            "rereading.asked", "Asked what the corrections would change in “{portfolio}”."
        )
        after = {"rereading": rereading.pk, "revision": revision.number, "answers": given}
        summary = Message(text, portfolio=portfolio.name)
        record(actor, "upload.rereading_queued", portfolio, summary, after=after)
    return rereading


def accept_rereading(actor: User, rereading: Rereading, reason: str) -> Revision:
    """Each file that was read takes its old upload's place, in a new revision that is scored."""
    require(actor, Role.ANALYST)
    if not (reason := storable_text(reason)):
        raise Refusal(_("Say why the corrections are accepted."))
    rereading = _acceptable(rereading.pk)
    previous, portfolio = rereading.revision, rereading.portfolio
    uploads = with_reread(previous, rereading.files)
    facts = survey(uploads, previous)
    with jobs.writing():
        _acceptable(rereading.pk)
        fresh = [upload for upload in uploads if upload.pk is None]
        for upload in fresh:
            upload.created_by, upload.reason = actor, reason
            upload.save()
        rereading.made = made = revisions.add_revision(actor, portfolio, previous, uploads, facts)
        rereading.save(update_fields=("made",))
        _record(actor, rereading, made, fresh, reason)
        revisions.rescore(actor, made)
    return made


def to_reread(revision: Revision) -> list[Upload]:
    """From the first file that an earlier edition read: later ones were fitted to its unit."""
    files = revision.uploads.exclude(file=None)
    return list(dropwhile(lambda upload: upload.edition >= editions.EDITION, files))


def with_reread(revision: Revision, files: list[dict[str, Any]]) -> list[Upload]:
    """The revision's uploads in their order. An unsaved one stands for each file that was read."""
    read = {each["upload"]: each for each in files if each["outcome"] == READ}
    return [_successor(old, read[old.pk]) if old.pk in read else old for old in revision.uploads]


def _successor(old: Upload, found: dict[str, Any]) -> Upload:
    return Upload(
        portfolio_id=old.portfolio_id,
        kind=old.kind,
        name=old.name,
        file_id=old.file_id,
        original_id=old.original_id or old.pk,
        table_id=found["table"],
        warnings=found["messages"],
        **{name: found[name] for name in ("sha256", "rows", "columns", "reading")},
    )


def _checked(answers: Mapping[int, Mapping[str, Any]], revision: Revision) -> dict[str, Any]:
    from scoring.formats.errors import ReadError
    from scoring.formats.options import Options

    if unknown := set(answers) - {upload.pk for upload in to_reread(revision)}:
        text = _("Upload {upload} is not among the files to read again.")
        raise Refusal(text.format(upload=min(unknown)))
    try:
        return {str(pk): Options.from_json(each).as_json() for pk, each in answers.items()}
    except ReadError as error:
        raise Refusal(str(error)) from None


def _acceptable(pk: int) -> Rereading:
    rereading = Rereading.objects.select_related("portfolio", "revision").get(pk=pk)
    if rereading.made_id:
        raise Conflict(_("These corrections have already been accepted."))
    if rereading.state != Rereading.State.DONE:
        raise Conflict(_("The moves have not been worked out, so there is nothing to accept."))
    if is_outdated(rereading):
        raise Conflict(_("These moves are out of date. Work them out again."))
    if rereading.tally["unconverted_inputs"]:
        raise Conflict(_("Some expert inputs are still in the old unit. Clear them first."))
    return rereading


def _record(
    actor: User, rereading: Rereading, made: Revision, fresh: list[Upload], reason: str
) -> None:
    left = [each["upload"] for each in rereading.files if each["outcome"] != READ]
    text = Sentence(
        "rereading.accepted",
        "Brought “{portfolio}” to edition {edition}. Files read again: {read}. "
        "Files left as they were: {left}.",
    )
    name, edition = rereading.portfolio.name, rereading.edition
    summary = Message(text, portfolio=name, edition=edition, read=len(fresh), left=len(left))
    after = {
        **revisions.describe(made),
        "rereading": rereading.pk,
        "edition": edition,
        "libraries": rereading.libraries,
        "corrections": rereading.tally["corrections"],
        "uploads": [{"upload": each.pk, "original": each.original_id} for each in fresh],
        "left": left,
        "lost_inputs": rereading.tally["lost_inputs"],
        "cautions": [each.english() for each in cautions(rereading)],
        "moves": rereading.tally["rule_bases"],
    }
    before = revisions.describe(rereading.revision)
    record(actor, "upload.reread", rereading.portfolio, summary, before, after, reason)
