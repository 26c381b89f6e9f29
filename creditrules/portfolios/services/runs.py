"""Queueing runs, scoring their chunks, and making a whole run current."""

import polars as pl
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from creditrules.accounts.access import require
from creditrules.accounts.models import Role, User
from creditrules.audit.services import lock, record
from creditrules.errors import Conflict
from creditrules.jobs import services as jobs
from creditrules.jobs.leases import Claim
from creditrules.jobs.models import State
from creditrules.portfolios.models import Assignment, Revision, Run, RunChunk
from creditrules.portfolios.services import batches
from creditrules.portfolios.storage import parquet, results
from creditrules.prepared import prepared
from creditrules.rulebases.models import Version
from scoring.language import Message, Sentence


def queue_run(actor: User | None, revision: Revision, version: Version, trigger: str) -> Run:
    """Call inside `jobs.writing()`."""
    run = Run.objects.create(
        portfolio=revision.portfolio,
        revision=revision,
        rule_base_id=version.rule_base_id,
        version=version,
        trigger=trigger,
        created_by=actor,
    )
    batches.make_chunks(run)
    text = Sentence(
        "run.queued", "Queued run {run} of “{portfolio}” by {rule_base}, version {version}."
    )
    _record(actor, "run.queued", run, text)
    return run


def rescore_for_version(version: Version, actor: User | None) -> list[Run]:
    """Runs inside the publishing transaction.

    An upload takes the same lock before it reads the live version, so whichever of the two comes
    second queues the run that has both the new data and the new rules.
    """
    lock()
    users = Assignment.objects.filter(rule_base_id=version.rule_base_id)
    return [
        queue_run(actor, revision, version, Run.Trigger.VERSION)
        for assignment in users.select_related("portfolio__revision")
        if (revision := assignment.portfolio.revision)
    ]


def cancel_run(actor: User, run: Run) -> Run:
    require(actor, Role.ANALYST, Role.METHODOLOGIST)
    with jobs.writing():
        if not batches.stop(run, State.CANCELLED):
            raise Conflict(_("This run has already ended."))
        _record(
            actor,
            "run.cancelled",
            run,
            Sentence("run.cancelled", "Cancelled run {run} of “{portfolio}”."),
        )
    return run


def retry_run(actor: User, run: Run) -> Run:
    require(actor, Role.ANALYST, Role.METHODOLOGIST)
    with jobs.writing():
        if not batches.resume(run):
            raise Conflict(_("Only a run that failed or was cancelled can be tried again."))
        _record(
            actor,
            "run.retried",
            run,
            Sentence("run.retried", "Tried run {run} of “{portfolio}” again."),
        )
    return run


@prepared
def _run_to_score(pk: int) -> QuerySet[Run]:
    related = Run.objects.select_related("revision", "version").defer("version__content")
    return related.filter(pk=pk)


def score_chunk(claim: Claim[RunChunk]) -> None:
    (run,) = _run_to_score(claim.job.batch_id)

    def compute(table: pl.DataFrame) -> batches.Outcome:
        rows = results.score(run.version.system, table)
        return rows, {"scored": rows["score"].count()}

    batches.work_chunk(claim, run, f"run {run.version_id}", compute, _complete)


def fail_run(chunk: RunChunk, cause: Message) -> None:
    if batches.stop(chunk.batch, State.FAILED, cause):
        text = Sentence("run.failed", "Run {run} of “{portfolio}” failed. {cause}")
        _record(None, "run.failed", chunk.batch, text, cause=cause)


def results_hash(run: Run) -> str:
    return parquet.digest(run.chunks.order_by("index").values_list("block__sha256", flat=True))


def _complete(run: Run) -> None:
    blocks = list(run.chunks.values_list("block__rows", "block__tally"))
    run.rows = sum(rows for rows, _tally in blocks)
    run.scored = sum(tally["scored"] for _rows, tally in blocks)
    if run.rows != run.revision.rows:
        raise RuntimeError(f"{run} has {run.rows} results for {run.revision.rows} rows.")
    run.sha256, run.release = results_hash(run), batches.RELEASE
    run.save(update_fields=("rows", "scored", "sha256", "release"))
    if _make_current(run):
        text = Sentence(
            "run.current", "Run {run} gives “{portfolio}” its current grades by {rule_base}."
        )
    else:
        text = Sentence(
            "run.finished", "Run {run} of “{portfolio}” finished, and did not become current."
        )
    _record(None, "run.finished", run, text)


def _make_current(run: Run) -> bool:
    assignment = Assignment.objects.filter(
        portfolio_id=run.portfolio_id, rule_base_id=run.rule_base_id
    ).first()
    if assignment is None:
        return False
    now = timezone.now()
    if present := assignment.current:
        if (
            present.version.number > run.version.number
            or present.revision.number > run.revision.number
        ):
            return False
        present.current_until = now
        present.save(update_fields=("current_until",))
    run.current_from, assignment.current = now, run
    run.save(update_fields=("current_from",))
    assignment.save(update_fields=("current",))
    return True


def _record(actor: User | None, action: str, run: Run, text: Sentence, **more: Message) -> None:
    summary = Message(
        text,
        run=run.pk,
        portfolio=run.portfolio.name,
        rule_base=run.version.definition.label,
        version=run.version.number,
        **more,
    )
    after: dict[str, object] = {
        "run": run.pk,
        "state": run.state,
        "rule_base": run.version.definition.slug,
        "version": run.version.number,
        "revision": run.revision.number,
    }
    if run.state == State.DONE:
        after |= {"rows": run.rows, "scored": run.scored, "sha256": run.sha256}
        after |= {"edition": run.edition, "libraries": run.libraries}
    record(actor, action, run.portfolio, summary, after=after)
