"""Storing an upload: all of it, with its revision and runs, or nothing."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import polars as pl
from django.utils.translation import gettext as _

from creditrules.accounts.access import require
from creditrules.accounts.models import Role, User
from creditrules.audit.services import record
from creditrules.errors import Conflict, Refusal
from creditrules.portfolios.models import Portfolio, Revision, StoredFile, Upload
from creditrules.portfolios.queries.overlaps import filings_overlap
from creditrules.portfolios.queries.portfolios import latest_revision, live_versions
from creditrules.portfolios.queries.units import check_money, typed_warnings
from creditrules.portfolios.services import aliases, portfolios, revisions
from creditrules.portfolios.services.portfolios import storable_text
from creditrules.portfolios.storage import filings, merging, survey, writing
from creditrules.portfolios.storage.writing import Content
from creditrules.rulebases.models import RuleBase
from scoring import table as firm_table
from scoring.language import Message, Sentence, decode
from scoring.table import FAULT, FIRM_ID, PERIOD, PERIOD_END

LONGEST_KEY = 200
LONGEST_CODE = 500


def add_upload(
    actor: User,
    portfolio: Portfolio | str,
    table: pl.DataFrame,
    *,
    name: str = "",
    original: Content | StoredFile | None = None,
    warnings: Iterable[Message] = (),
    reading: Mapping[str, Any] | None = None,
    kind: str = Upload.Kind.DATA,
    rule_bases: Iterable[RuleBase] = (),
    reason: str = "",
    idempotency_key: str = "",
) -> Upload:
    """Add a firm table to a portfolio, or to a new one of that name.

    Call it outside any transaction: it writes in many short ones. The same key or stored file a
    second time gives the first upload again.
    """
    if isinstance(portfolio, str):
        portfolio = Portfolio(name=portfolio)
    rule_bases = list(rule_bases)
    if rule_bases or (portfolio.pk and portfolio.assignments.exists()):
        require(actor, Role.ANALYST)
    else:
        # Data that gives nobody a grade, such as the lab's, may come from a methodologist.
        require(actor, Role.ANALYST, Role.METHODOLOGIST)
    if len(idempotency_key) > LONGEST_KEY or "\0" in idempotency_key:
        text = _("An idempotency key is text of up to {most} characters.")
        raise Refusal(text.format(most=LONGEST_KEY))
    upload = Upload(
        kind=Upload.Kind(kind),
        name=storable_text(name),
        warnings=[warning.as_json() for warning in warnings],
        reading=dict(reading or {}),
        reason=storable_text(reason),
        idempotency_key=idempotency_key,
        created_by=actor,
    )
    return PendingUpload(portfolio, upload, table, rule_bases).store(original)


@dataclass
class PendingUpload:
    """An unsaved upload on its way into a portfolio, which may be unsaved too."""

    portfolio: Portfolio
    upload: Upload
    table: pl.DataFrame
    rule_bases: Sequence[RuleBase] = ()
    summary: Message | None = None
    before: dict[str, Any] = field(default_factory=dict)
    after: dict[str, Any] = field(default_factory=dict)

    def prepare(self) -> None:
        """Make the table as it will be stored, and count it."""
        upload = self.upload
        self.table = _with_stored_types(self.table, upload)
        if upload.kind == Upload.Kind.INPUTS and self.portfolio.pk:
            self.table = aliases.copy_to_aliases(self.table, self.portfolio)
        upload.rows = int(merging.gets_result(self.table).sum())
        upload.columns = firm_table.value_columns(self.table.columns)

    def check_content(self) -> None:
        if not self.upload.rows:
            raise Refusal(_("There are no firms to store."))
        if not self.upload.columns:
            raise Refusal(_("There are no values to store."))
        if self.upload.kind == Upload.Kind.INPUTS:
            _check_inputs(self.table)

    def store(self, original: Content | StoredFile | None = None) -> Upload:
        upload = self.upload
        self.prepare()
        if isinstance(original, StoredFile):
            upload.file = original
        if earlier := self._earlier():
            return earlier
        self._check()
        if original is not None and not isinstance(original, StoredFile):
            upload.file = writing.store_file(original, upload.name)
        with writing.removed_on_error(upload.file):
            upload.table, upload.sha256 = writing.store_table(self.table)
            with writing.removed_on_error(upload.table):
                stored = revisions.on_latest(self.portfolio, self._commit)
        if stored is not upload:
            writing.remove(upload.table)
            if upload.file:
                writing.remove(upload.file)
        return stored

    def _earlier(self) -> Upload | None:
        """The upload that this one repeats."""
        upload, portfolio = self.upload, self.portfolio
        if upload.file and (earlier := Upload.objects.filter(file=upload.file).first()):
            return earlier
        own = Upload.objects.filter(created_by=upload.created_by).exclude(idempotency_key="")
        earlier = own.filter(idempotency_key=upload.idempotency_key).first()
        if earlier and (
            earlier.portfolio.name != " ".join(portfolio.name.split())
            or earlier.kind != upload.kind
            or earlier.sha256 != (upload.sha256 or writing.table_hash(self.table))
        ):
            raise Conflict(_("This idempotency key was already used for a different upload."))
        return earlier

    def _check(self) -> None:
        """Refuse before the long writing whatever can be refused before it."""
        upload, portfolio = self.upload, self.portfolio
        if not portfolio.pk:
            portfolios.free_name(portfolio.name)
        self.check_content()
        present = latest_revision(portfolio)
        columns = list(upload.columns)
        if upload.kind == Upload.Kind.INPUTS:
            columns += present.columns if present else []
        elif present and self._meets_filing(present):
            columns += present.columns
        elif present:
            inputs = present.uploads.filter(kind=Upload.Kind.INPUTS)
            columns += [
                name for names in inputs.values_list("columns", flat=True) for name in names
            ]
        portfolios.check_can_score(live_versions(self.rule_bases), columns)
        if upload.kind == Upload.Kind.DATA and not self.rule_bases and portfolio.pk:
            used = live_versions(RuleBase.objects.filter(assignments__portfolio=portfolio))
            if not any(version.system.coverage(columns).can_score for version in used):
                portfolios.check_can_score(used, columns)

    def _meets_filing(self, present: Revision) -> bool:
        overlap = filings.has_filings(self.table) and filings_overlap(self.table, present)
        return bool(overlap and overlap.meets_filing)

    def _commit(self, previous: Revision | None) -> Upload:
        upload, actor = self.upload, self.upload.created_by
        uploads = [*(previous.uploads if previous else ()), upload]
        check_money(upload, uploads[:-1])
        if previous and upload.kind == Upload.Kind.INPUTS and self.summary:
            facts = survey.amend(uploads, previous)
        else:
            facts = survey.survey(uploads, previous)
        warnings = _overlap_warnings(upload, self.table, facts, previous)
        warnings += typed_warnings(upload, uploads[:-1])
        with revisions.revising(self.portfolio, previous):
            if earlier := self._earlier():
                return earlier
            if not self.portfolio.pk:
                portfolios.insert_portfolio(actor, self.portfolio)
            upload.portfolio = self.portfolio
            upload.warnings += [warning.as_json() for warning in warnings]
            upload.save()
            revision = revisions.add_revision(actor, self.portfolio, previous, uploads, facts)
            self._record(previous, revision)
            portfolios.assign(actor, self.portfolio, self.rule_bases)
            revisions.rescore(actor, revision)
        return upload

    def _record(self, previous: Revision | None, revision: Revision) -> None:
        upload = self.upload
        if upload.kind == Upload.Kind.INPUTS:
            action = "upload.inputs_added"
            text = Sentence(
                "upload.inputs_added",
                "Added expert inputs to “{portfolio}” from {file}. Rows: {rows}.",
            )
        else:
            action = "upload.added"
            text = Sentence("upload.added", "Uploaded {file} to “{portfolio}”. Rows: {rows}.")
        summary = Message(text, file=upload.name, portfolio=self.portfolio.name, rows=upload.rows)
        after = {**self.after, **revisions.describe(revision), "upload": upload.pk}
        if upload.file:
            after |= {"file": upload.name, "file_sha256": upload.file.sha256}
        before = {**self.before, **revisions.describe(previous)}
        summary = self.summary or summary
        record(upload.created_by, action, self.portfolio, summary, before, after, upload.reason)


def _with_stored_types(table: pl.DataFrame, upload: Upload) -> pl.DataFrame:
    """The table with the same types as every other stored one, so that they can be merged."""
    table = table.with_columns(pl.col(pl.Categorical, pl.Enum).cast(pl.String))
    numbers = [name for name in firm_table.value_columns(table.columns) if name in table]
    table = table.cast(dict.fromkeys(numbers, pl.Float64))
    if PERIOD not in table:
        table = table.with_columns(pl.lit("").alias(PERIOD))
    if PERIOD_END not in table:
        table = table.with_columns(firm_table.period_ends(table[PERIOD]))
    if firm_table.ROW not in table:
        # Or a message would give the firm's place in its chunk as the row.
        table = table.with_columns(pl.lit(None).alias(firm_table.ROW))
    if upload.name and firm_table.SOURCE not in table:
        table = table.with_columns(pl.lit(upload.name).alias(firm_table.SOURCE))
    if upload.kind == Upload.Kind.INPUTS:
        table = table.filter(merging.gets_result(table))
    codes = table[FIRM_ID]
    unfit = codes.str.contains("\0", literal=True) | (codes.str.len_chars() > LONGEST_CODE)
    if unfit.fill_null(True).any():
        text = _("A firm's code is missing, is over {most} characters long, or holds a zero byte.")
        raise Refusal(text.format(most=LONGEST_CODE))
    kinds = {firm_table.ROW: pl.Int64, firm_table.FIRM_NAME: pl.String, PERIOD_END: pl.Date}
    return table.cast({name: kind for name, kind in kinds.items() if name in table})


def _check_inputs(inputs: pl.DataFrame) -> None:
    # In data, such a row only goes unscored. Here its shifted cells would join a sound row.
    if FAULT in inputs and (damaged := inputs.filter(pl.col(FAULT) != "")).height:
        text = _("The inputs for the firm {firm} cannot be used. {cause}")
        cause = " ".join(message.render() for message in decode(damaged[FAULT][0]))
        raise Refusal(text.format(firm=damaged[FIRM_ID][0], cause=cause))
    repeated = inputs.filter(inputs.select(merging.KEY).is_duplicated())
    if repeated.height:
        text = _("The firm {firm} has more than one row of inputs for the same period.")
        raise Refusal(text.format(firm=repeated[FIRM_ID][0]))


def _overlap_warnings(
    upload: Upload, table: pl.DataFrame, facts: dict[str, Any], previous: Revision | None
) -> list[Message]:
    """Warnings about how the upload meets the portfolio's data."""
    warnings: list[Message] = []
    if upload.kind == Upload.Kind.INPUTS:
        count = facts["unmatched"] - (previous.unmatched if previous else 0)
        if count == upload.rows:
            raise Refusal(_("None of these firms, with these periods, is in the portfolio."))
        text = Sentence(
            "upload.unknown_rows", "Rows whose firm or period is not in the portfolio: {count}."
        )
    else:
        count = facts["replaced"] - (previous.replaced if previous else 0)
        if count and (overlap := filings_overlap(table, previous)):
            count, warnings = overlap.replaced, overlap.warnings
        text = Sentence(
            "upload.replaced_rows",
            "Earlier rows of the same firm and period that were replaced: {count}.",
        )
    return [*warnings, Message(text, count=count)] if count else warnings
