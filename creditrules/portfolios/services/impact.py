"""Scoring real portfolios by a draft and by the live version, apart from the live grades."""

import polars as pl
from django.utils.translation import gettext as _

from creditrules.accounts.access import require
from creditrules.accounts.models import Role, User
from creditrules.audit.services import record
from creditrules.errors import Conflict, Refusal
from creditrules.jobs import services as jobs
from creditrules.jobs.leases import Claim
from creditrules.jobs.models import OPEN_STATES, State
from creditrules.portfolios.models import Impact, ImpactChunk, Portfolio
from creditrules.portfolios.queries.transitions import GradeMigration, add_up, tally
from creditrules.portfolios.services import batches
from creditrules.portfolios.storage import results
from creditrules.rulebases.models import Draft, Version
from scoring import editions
from scoring.definition import DefinitionError
from scoring.language import Message, Sentence
from scoring.system import System
from scoring.table import IDENTITY


def request_impact(actor: User, draft: Draft) -> list[Impact]:
    """The draft's impact on each portfolio's present data. What is already known is kept."""
    require(actor, Role.METHODOLOGIST)
    if not draft.is_open:
        raise Conflict(_("This draft is closed."))
    try:
        return queue_impacts(draft, actor)
    except DefinitionError as error:
        text = _("The draft cannot score anything yet: {cause}")
        raise Refusal(text.format(cause=error)) from None


def queue_impacts(draft: Draft, actor: User) -> list[Impact]:
    system, definition = draft.system, draft.definition
    with jobs.writing():
        base = Version.objects.filter(rule_base=draft.rule_base_id).order_by("-number").first()
        impacts = []
        for portfolio in _portfolios(draft, system):
            impact, new = draft.impacts.get_or_create(
                sha256=definition.sha256,
                base=base,
                edition=editions.EDITION,
                portfolio=portfolio,
                revision=portfolio.revision,
                defaults={"content": definition.to_json(), "created_by": actor},
            )
            if new:
                batches.make_chunks(impact)
            if new or batches.resume(impact):
                _record(actor, impact)
            impacts.append(impact)
        stale = draft.impacts.filter(state__in=OPEN_STATES)
        for impact in stale.exclude(pk__in=[each.pk for each in impacts]):
            batches.stop(impact, State.CANCELLED)
    return impacts


def _portfolios(draft: Draft, system: System) -> list[Portfolio]:
    """Those that use the rule base; while none does, those that could."""
    filled = Portfolio.objects.exclude(revision=None).select_related("revision")
    return list(filled.filter(assignments__rule_base=draft.rule_base_id)) or [
        portfolio
        for portfolio in filled
        if portfolio.revision and system.coverage(portfolio.revision.columns).can_score
    ]


def compare_chunk(claim: Claim[ImpactChunk]) -> None:
    impact = claim.job.batch

    def compute(table: pl.DataFrame) -> batches.Outcome:
        after = results.score(impact.system, table)
        before = (
            results.score(impact.base.system, table) if impact.base else after.clear(len(after))
        )
        both = after.select(*IDENTITY, results.EXPOSURE, "latest", "score", "rank").with_columns(
            old_score=before["score"], old_rank=before["rank"]
        )
        both = both.filter("latest").drop("latest")
        return GradeMigration.of(impact).movers(both), tally(both)

    rules = f"impact {impact.sha256} {impact.base_id}"
    batches.work_chunk(claim, impact, rules, compute, _complete)


def fail_impact(chunk: ImpactChunk, cause: Message) -> None:
    batches.stop(chunk.batch, State.FAILED, cause)


def _complete(impact: Impact) -> None:
    impact.tally = add_up(impact.chunks.order_by("index").values_list("block__tally", flat=True))
    impact.save(update_fields=("tally",))


def _record(actor: User, impact: Impact) -> None:
    text = Sentence("impact.asked", "Asked for the impact of draft {draft} on “{portfolio}”.")
    summary = Message(text, draft=impact.draft_id, portfolio=impact.portfolio.name)
    after = {"impact": impact.pk, "sha256": impact.sha256, "revision": impact.revision.number}
    record(actor, "impact.queued", impact.draft.rule_base, summary, after=after)
