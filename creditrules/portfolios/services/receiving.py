"""From files to an upload: in one step for scripts, or through a staged file and its preview."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from creditrules.accounts.access import require
from creditrules.accounts.models import Role, User
from creditrules.audit.services import record
from creditrules.errors import Forbidden, Refusal
from creditrules.jobs import services as jobs
from creditrules.portfolios.models import Corrections, Portfolio, StagedFile, StoredFile, Upload
from creditrules.portfolios.queries.file_reading import (
    FORMAT,
    ReadAttempt,
    lasting,
    remembered_options,
    try_reading,
    try_reading_as_remembered,
    with_months_asked,
)
from creditrules.portfolios.queries.portfolios import published_versions
from creditrules.portfolios.queries.preview import Preview
from creditrules.portfolios.services.portfolios import storable_text
from creditrules.portfolios.services.uploads import add_upload
from creditrules.portfolios.storage import parquet, writing
from creditrules.portfolios.storage.bundles import File, bundled, unbundled
from creditrules.rulebases.models import RuleBase, Version
from scoring.formats.tables import Options, Question, ReadError
from scoring.language import Message, Sentence


class AmbiguousFiles(Refusal):
    """The files can be read in several ways. `option`, set to one of `choices`, settles it."""

    def __init__(self, question: Question) -> None:
        super().__init__(str(question))
        self.option, self.choices = question.option, question.choices


def preview_files(
    files: Sequence[File],
    options: Mapping[str, Any] | None = None,
    portfolio: Portfolio | None = None,
    kind: str = Upload.Kind.DATA,
) -> Preview:
    """Stores nothing."""
    if not files:
        raise Refusal(_("Choose a file."))
    try:
        given = Options.from_json(options or {})
    except ReadError as error:
        raise Refusal(str(error)) from None
    versions = published_versions()
    found = try_reading_as_remembered(files, given, [version.definition for version in versions])
    return _preview(found, versions, portfolio, kind)


def upload_files(
    actor: User,
    portfolio: Portfolio | str,
    files: Sequence[File],
    options: Mapping[str, Any] | None = None,
    *,
    kind: str = Upload.Kind.DATA,
    rule_bases: Iterable[RuleBase] = (),
    reason: str = "",
    idempotency_key: str = "",
) -> Upload:
    """Into a portfolio, or a new one of that name. Call it outside any transaction."""
    require(actor, Role.ANALYST, Role.METHODOLOGIST)
    existing = portfolio if isinstance(portfolio, Portfolio) else None
    name, data = bundled(files)
    if idempotency_key and "\0" not in idempotency_key:
        # The first upload has changed the portfolio, so a second reading could differ from it.
        sent = Upload.objects.filter(created_by=actor, idempotency_key=idempotency_key, kind=kind)
        earlier = sent.filter(file__sha256=hashlib.sha256(data).hexdigest()).first()
        if earlier and _repeats(earlier, str(portfolio), options or {}):
            return earlier
    preview = preview_files(files, options, existing, kind)
    return _store(actor, portfolio, preview, name, data, rule_bases, reason, idempotency_key)


def stage_files(
    actor: User, files: Sequence[File], portfolio: Portfolio | str, kind: str
) -> StagedFile:
    """Keep files for the preview. They change no portfolio, and are removed after a day.

    Files that cannot be read are staged too, since an option may yet make them readable.
    """
    require(actor, Role.ANALYST, Role.METHODOLOGIST)
    found = try_reading_as_remembered(
        files, Options(), [version.definition for version in published_versions()]
    )
    name, data = bundled(files)
    existing = portfolio if isinstance(portfolio, Portfolio) else None
    state = {
        "format": FORMAT,
        "options": found.options.as_json(),
        "signature": found.signature,
        "remembered": found.remembered,
        "name": "" if existing else portfolio,
        "kind": kind,
    }
    file = writing.store_file(data, storable_text(name))
    return StagedFile.objects.create(owner=actor, portfolio=existing, file=file, options=state)


def staged_options(staged: StagedFile) -> Options:
    return Options.from_json(staged.options["options"])


def correct_staged(actor: User, staged: StagedFile, options: Options, **choices: Any) -> None:
    """`choices` are the others made in the preview: the portfolio's name, the kind, and so on."""
    _check_owner(actor, staged)
    staged.options = {**staged.options, **choices, "options": options.as_json()}
    staged.save(update_fields=("options",))


def read_staged(staged: StagedFile) -> Preview | ReadError:
    versions = published_versions()
    files = unbundled(staged.file.name, staged.file.read())
    known = [version.definition for version in versions]
    earlier = remembered_options(staged.options["signature"]).get("interim", "")
    found = try_reading(files, staged_options(staged), known)
    found = with_months_asked(found, earlier, files, known)
    return _fitted(found, versions, staged.portfolio, staged.options["kind"])


def confirm_staged(
    actor: User,
    staged: StagedFile,
    preview: Preview,
    rule_bases: Iterable[RuleBase] = (),
    reason: str = "",
) -> Upload:
    """Store it, and remember its corrections for the next file like it."""
    portfolio = staged.portfolio or staged.options["name"]
    upload = _store(actor, portfolio, preview, staged.file.name, staged.file, rule_bases, reason)
    if (options := lasting(preview.options.as_json())) or staged.options["remembered"]:
        signature = staged.options["signature"]
        if interim := remembered_options(signature).get("interim"):
            options.setdefault("interim", interim)
        remember_corrections(actor, signature, options)
    return upload


def _repeats(earlier: Upload, portfolio: str, options: Mapping[str, Any]) -> bool:
    used = earlier.reading.get("options", {})
    try:
        given = Options.from_json(options).as_json()
    except ReadError:
        return False
    alike = all(used.get(name) == value for name, value in given.items())
    return alike and earlier.portfolio.name == " ".join(portfolio.split())


def _preview(
    found: ReadAttempt, versions: list[Version], portfolio: Portfolio | None, kind: str
) -> Preview:
    preview = _fitted(found, versions, portfolio, kind)
    if isinstance(preview, Question):
        raise AmbiguousFiles(preview)
    if isinstance(preview, ReadError):
        raise Refusal(str(preview))
    return preview


def _fitted(
    found: ReadAttempt, versions: list[Version], portfolio: Portfolio | None, kind: str
) -> Preview | ReadError:
    """The files as they would join the portfolio, or why they cannot."""
    if found.reading is None:
        assert found.error is not None
        return found.error
    preview = Preview(found.reading, found.options, versions, portfolio, kind)
    try:
        preview.converted  # noqa: B018
    except ReadError as error:
        return error
    return preview


def _store(
    actor: User,
    portfolio: Portfolio | str,
    preview: Preview,
    name: str,
    original: bytes | StoredFile,
    rule_bases: Iterable[RuleBase],
    reason: str,
    idempotency_key: str = "",
) -> Upload:
    if preview.kind == Upload.Kind.INPUTS and preview.reading.numbered:
        raise Refusal(_("Expert inputs are joined on the firm's code, and the file has no codes."))
    return add_upload(
        actor,
        portfolio,
        preview.table,
        name=name,
        original=original,
        warnings=preview.own_warnings,
        reading=preview.reading_json(),
        kind=preview.kind,
        rule_bases=rule_bases,
        reason=reason,
        idempotency_key=idempotency_key,
    )


def discard_staged(actor: User, staged: StagedFile) -> None:
    """The file itself stays if an upload has taken it."""
    _check_owner(actor, staged)
    StagedFile.objects.filter(pk=staged.pk).delete()
    writing.remove(staged.file)


def remember_corrections(actor: User, signature: str, options: Mapping[str, Any]) -> None:
    require(actor, Role.ANALYST, Role.METHODOLOGIST)
    key = parquet.digest([signature])
    with jobs.writing():
        kept = Corrections.objects.filter(signature=key).first() or Corrections(signature=key)
        before, kept.options = kept.options, {"format": FORMAT, "options": dict(options)}
        if kept.options != before:
            kept.updated_by, kept.updated_at = actor, timezone.now()
            kept.save()
            summary = Message(
                Sentence("upload.corrections_saved", "Saved how to read files with these columns.")
            )
            record(actor, "upload.corrections_saved", kept, summary, before, kept.options)


def _check_owner(actor: User, staged: StagedFile) -> None:
    if staged.owner_id != actor.pk:
        raise Forbidden(_("This file was sent by another user."))
