"""Working a stored grade out again from the stored rules and data."""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from functools import reduce

import polars as pl
from django.utils.translation import gettext as _

import scoring
from creditrules.accounts.models import User
from creditrules.audit.models import Event
from creditrules.audit.services import record
from creditrules.errors import Refusal
from creditrules.jobs import services as jobs
from creditrules.portfolios.models import Run
from creditrules.portfolios.queries.firms import stored_rows
from creditrules.portfolios.queries.rows import Result, as_results
from creditrules.portfolios.services.runs import results_hash
from creditrules.portfolios.storage import merging, results
from creditrules.portfolios.storage.parquet import Damaged
from creditrules.portfolios.storage.reading import FirmRange, UploadsReader
from creditrules.portfolios.storage.results import TOLERANCE
from creditrules.portfolios.storage.survey import revision_hash
from creditrules.rulebases.models import Version
from scoring import editions
from scoring.definition import Definition
from scoring.editions import Correction
from scoring.language import Message, Sentence, wordless


@dataclass(frozen=True)
class Confirmation:
    """A firm's stored results in one run, beside the same worked out again."""

    run: Run
    stored: list[Result]
    recomputed: list[Result]
    intact: bool
    """The rules, the firm's data and its results all still match their hashes.

    If not, nothing is recomputed.
    """
    corrections: list[Correction] = field(default_factory=list)
    """Those made since the run that account for every difference. Empty if any is left over."""

    @property
    def verdict(self) -> str:
        if self.matches:
            return "matches"
        return "corrected" if self.corrections else "mismatch"

    @property
    def matches(self) -> bool:
        return (
            self.intact
            and len(self.stored) == len(self.recomputed)
            and all(map(_is_same, self.stored, self.recomputed))
        )


def confirm_grade(actor: User, run: Run, firm_id: str) -> Confirmation:
    """Any role may ask. Nothing comes from a cache: the rules are read and compiled again."""
    confirmation = _recompute(run, firm_id)
    more: dict[str, Message] = {}
    if confirmation.matches:
        text = Sentence(
            "run.recomputed_same", "Recomputed the firm {firm} in run {run}: the grades match."
        )
    elif confirmation.corrections:
        text = Sentence(
            "run.recomputed_corrected",
            "Recomputed the firm {firm} in run {run}: the results differ because of a correction "
            "made since. {corrections}",
        )
        more["corrections"] = reduce(_joined, (Message(c.name) for c in confirmation.corrections))
    else:
        text = Sentence(
            "run.recomputed_different",
            "Recomputed the firm {firm} in run {run}: the results do not match.",
        )
    verdict = {"matches": confirmation.matches, "intact": confirmation.intact}
    after = {"run": run.pk, "firm": firm_id, **verdict, "verdict": confirmation.verdict}
    if confirmation.corrections:
        after["corrections"] = [each.key for each in confirmation.corrections]
    with jobs.writing():
        summary = Message(text, firm=firm_id, run=run.pk, **more)
        record(actor, "run.recomputed", run.portfolio, summary, after=after)
    return confirmation


def _joined(first: Message, then: Message) -> Message:
    return Message(wordless("{first} {then}"), first=first, then=then)


def _recompute(run: Run, firm_id: str) -> Confirmation:
    stored: list[Result] = []
    with suppress(Damaged):
        stored = as_results(run, stored_rows([run], firm_id)[run.pk])
        if not stored:
            raise Refusal(_("This run has no result for the firm."))
        version, reader = Version.objects.get(pk=run.version_id), UploadsReader.of(run.revision)
        if (
            version.is_intact
            and revision_hash(reader.uploads) == run.revision.sha256
            and results_hash(run) == run.sha256
        ):
            definition = Definition.from_json(version.content)
            table = reader.table(FirmRange.of_firm(firm_id))
            again = as_results(run, results.score(scoring.compile(definition), table))
            causes = _causes(run, definition, table, stored, again)
            return Confirmation(run, stored, again, intact=True, corrections=causes)
    return Confirmation(run, stored, [], intact=False)


def _causes(
    run: Run, definition: Definition, table: pl.DataFrame, stored: list[Result], again: list[Result]
) -> list[Correction]:
    """Only the engine's corrections count: the stored data is not read from its file again."""
    if [each.period for each in stored] != [each.period for each in again]:
        return []
    differing = {row for row, same in enumerate(map(_is_same, stored, again)) if not same}
    if not differing or not _is_as_logged(run):
        return []
    real, left = merging.gets_result(table), set(differing)
    causes: list[Correction] = []
    for correction in editions.engine_corrections(run.edition):
        if rows := differing & set(correction.bears_on(definition, table).filter(real).arg_true()):
            causes.append(correction)
            left -= rows
    return [] if left else causes


def _is_as_logged(run: Run) -> bool:
    """A run's row can be changed, so the log must vouch for its edition and its results."""
    events = Event.objects.filter(
        action="run.finished",
        target_type=run.portfolio._meta.label_lower,
        target_id=str(run.portfolio_id),
        details__contains=run.sha256,
    )
    return any(
        event.is_intact
        and (event.after["run"], event.after.get("edition", 1)) == (run.pk, run.edition)
        for event in events
    )


def _is_same(one: Result, other: Result) -> bool:
    """`one` is the stored result."""
    if one.score is None or other.score is None:
        close = one.score == other.score
    else:
        close = math.isclose(one.score, other.score, rel_tol=TOLERANCE, abs_tol=TOLERANCE)
    # The first release recorded no flags.
    flagged = one.flags is None or one.flags == other.flags
    return close and flagged and (one.period, one.model_grade) == (other.period, other.model_grade)
