"""A worker's part of a rereading: read each original file, score it all, and count the moves."""

import hashlib
import re
import zlib
from collections import Counter
from collections.abc import Sequence
from copy import copy
from typing import Any

import polars as pl

from creditrules.errors import Refusal
from creditrules.jobs.leases import Claim, writing_under_lease
from creditrules.portfolios.models import FORMAT, Rereading, ResultBlock, Revision, Upload
from creditrules.portfolios.queries import cautions, corrections
from creditrules.portfolios.queries.file_reading import try_reading
from creditrules.portfolios.queries.portfolios import published_versions
from creditrules.portfolios.queries.preview import Preview
from creditrules.portfolios.queries.rereadings import (
    QUESTION,
    READ,
    UNREADABLE,
    compare,
    used_versions,
)
from creditrules.portfolios.services.rereadings import to_reread, with_reread
from creditrules.portfolios.services.uploads import PendingUpload
from creditrules.portfolios.storage import parquet, results, stray_inputs, writing
from creditrules.portfolios.storage.bundles import unbundled
from creditrules.portfolios.storage.reading import FirmRange, UploadsReader
from creditrules.portfolios.storage.survey import survey
from scoring.formats.tables import Options, Question, ReadError
from scoring.language import Message, Sentence, wordless
from scoring.table import FIRM_ID

_MARK = r"^([0-9a-f]{6}/)?"
"""What tells the numbered firms of one file from those of another."""
_CHANGED = Sentence(
    "rereading.file_changed",
    "The stored file does not match its SHA-256. Restore it from a backup.",
)
_NO_CODES = Sentence(
    "rereading.no_codes", "The firms' codes that were once read from this file are not found now."
)


def work_out(claim: Claim[Rereading]) -> None:
    rereading = claim.job
    revision = rereading.revision
    files: list[dict[str, Any]] = []
    old = to_reread(revision)
    for upload in old:
        before = with_reread(revision, files)[: revision.upload_ids.index(upload.pk)]
        files.append(_read_again(upload, rereading.answers.get(str(upload.pk), {}), before))
        claim.report(len(files) / (len(old) + 1))
    uploads = with_reread(revision, files)
    facts = survey(uploads, revision)
    movers, counted = _moves(revision, uploads, facts["cuts"])
    touching = [touch.correction.key for touch in corrections.touches(rereading.portfolio)]
    tally = {"format": FORMAT, "corrections": touching, "rule_bases": counted}
    tally |= _stray_inputs(revision, uploads, facts["cuts"])
    block = ResultBlock(**parquet.encode(pl.concat(movers))) if movers else None
    with writing_under_lease():
        if block:
            block.save()
        claim.finish(files=files, tally=tally, block=block)


def _read_again(old: Upload, answers: dict[str, Any], before: list[Upload]) -> dict[str, Any]:
    found: dict[str, Any] = {"upload": old.pk}
    try:
        return found | _stored(old, _preview(old, answers, before))
    except Question as question:
        choices = [[value, _message(label).as_json()] for value, label in question.choices]
        found |= {"outcome": QUESTION, "option": question.option, "choices": choices}
        return found | {"messages": [question.message.as_json()]}
    except (ReadError, Refusal) as error:
        cause = error.message if isinstance(error, ReadError) else _message(str(error))
        return found | {"outcome": UNREADABLE, "messages": [cause.as_json()]}


def _message(said: Message | str) -> Message:
    return said if isinstance(said, Message) else Message(wordless("{said}"), said=said)


def _preview(old: Upload, answers: dict[str, Any], before: list[Upload]) -> Preview:
    """As today's reader has it: in the unit of those `before` it, with the codes it met."""
    assert old.file is not None
    try:
        data = old.file.read()
    except zlib.error:
        raise ReadError(_CHANGED) from None
    if hashlib.sha256(data).hexdigest() != old.file.sha256:
        raise ReadError(_CHANGED)
    kept = old.reading.get("options", {})
    columns = kept.get("columns", {}) | answers.get("columns", {})
    options = Options.from_json(kept | answers | {"columns": columns})
    versions = published_versions()
    known = [version.definition for version in versions]
    attempt = try_reading(unbundled(old.file.name, data), options, known)
    if attempt.reading is None:
        assert attempt.error is not None
        raise attempt.error
    then = copy(old.portfolio)
    then.revision = _revision_before(old)
    return Preview(attempt.reading, options, versions, then, old.kind, before)


def _revision_before(upload: Upload) -> Revision | None:
    first, before = upload.original_id or upload.pk, None
    for revision in upload.portfolio.revisions.order_by("number"):
        if first in revision.upload_ids:
            break
        before = revision
    return before


def _stored(old: Upload, preview: Preview) -> dict[str, Any]:
    table = preview.table
    if preview.reading.numbered:
        table = _with_old_mark(table, old)
    upload = Upload(kind=old.kind, name=old.name)
    pending = PendingUpload(old.portfolio, upload, table)
    pending.prepare()
    pending.check_content()
    stored, sha256 = writing.store_table(pending.table)
    return {
        "outcome": READ,
        "table": stored.pk,
        "sha256": sha256,
        "rows": upload.rows,
        "columns": upload.columns,
        "messages": [warning.as_json() for warning in preview.own_warnings],
        "reading": preview.reading_json(),
    }


def _with_old_mark(table: pl.DataFrame, old: Upload) -> pl.DataFrame:
    """Firms without codes keep the ones they were given, on which overrides and inputs hang."""
    if old.kind == Upload.Kind.INPUTS:
        raise ReadError(_NO_CODES)
    first = old.table.blocks.order_by("pk").values_list("first_firm", flat=True)[0]
    mark = re.match(_MARK, first)
    return table.with_columns(pl.col(FIRM_ID).str.replace(_MARK, mark[0] if mark else ""))


def _ranges(cuts: list[str]) -> list[FirmRange]:
    return [FirmRange(*ends) for ends in zip(["", *cuts], [*cuts, None], strict=True)]


def _stray_inputs(revision: Revision, uploads: Sequence[Upload], cuts: list[str]) -> dict[str, Any]:
    old, new = UploadsReader.of(revision), UploadsReader(uploads)
    lost, unconverted = [], []
    for firms in _ranges(cuts):
        lost += stray_inputs.lost(old, new, firms)
        unconverted += stray_inputs.unconverted(old, new, firms)
    said = cautions.naming(cautions.UNCONVERTED, unconverted)
    said += cautions.naming(cautions.LOST, list(dict.fromkeys(lost)))
    return {
        "lost_inputs": len(lost),
        "unconverted_inputs": len(unconverted),
        "cautions": [each.as_json() for each in said],
    }


def _moves(
    revision: Revision, uploads: Sequence[Upload], cuts: list[str]
) -> tuple[list[pl.DataFrame], list[dict[str, Any]]]:
    """From the current grades, as they are stored, to those that the uploads would get."""
    reader = UploadsReader(uploads)
    versions = used_versions(revision.portfolio)
    runs = {each.rule_base_id: each.current for each in revision.portfolio.assignments.all()}
    none = pl.DataFrame(schema=results.SCHEMA)
    stored = {key: results.load(run) if run else none for key, run in runs.items()}
    movers, counts = [], {version.pk: Counter[str]() for version in versions}
    for firms in _ranges(cuts):
        table = reader.table(firms)
        for version in versions:
            before = stored.get(version.rule_base_id, none).filter(firms.condition)
            after = results.score(version.system, table)
            moved, counted = compare(runs.get(version.rule_base_id), before, version, after)
            movers.append(moved)
            counts[version.pk].update(counted)
    return movers, [{"version": pk, **counted} for pk, counted in counts.items()]
