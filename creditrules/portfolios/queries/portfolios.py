"""A portfolio's rule bases, revision and runs: what is current, and what is awaited."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _

from creditrules.errors import Refusal
from creditrules.jobs.models import State
from creditrules.portfolios.models import Assignment, Portfolio, Revision, Run
from creditrules.prepared import prepared
from creditrules.rulebases.models import RuleBase, Version


@dataclass(frozen=True)
class ScoringState:
    """Where one rule base's scoring of a portfolio has got to."""

    rule_base: RuleBase
    current: Run | None
    newest: Run | None
    """The last run queued, if it has not finished well. The current grades are then out of date."""

    @property
    def pending(self) -> Run | None:
        return self.newest if self.newest and self.newest.is_open else None

    @property
    def stopped(self) -> Run | None:
        return self.newest if self.newest and not self.newest.is_open else None


def runs_with_details() -> QuerySet[Run]:
    """Runs with their related rows, so that a list of them takes one query."""
    related = ("portfolio", "revision", "version", "rule_base", "created_by")
    return Run.objects.select_related(*related).defer("version__content")


def unfinished_runs() -> QuerySet[Run]:
    """Those that a portfolio still waits for: no later run has taken their place."""
    same = {"portfolio": OuterRef("portfolio"), "rule_base": OuterRef("rule_base")}
    return runs_with_details().filter(
        Exists(Assignment.objects.filter(**same)),
        ~Exists(Run.objects.filter(**same, pk__gt=OuterRef("pk"))),
        state__in=set(State) - {State.DONE},
    )


def scoring_states_by_portfolio(portfolios: Sequence[Portfolio]) -> dict[int, list[ScoringState]]:
    """By the portfolio's key, in the order in which the rule bases were chosen."""
    by_key = {portfolio.pk: portfolio for portfolio in portfolios}
    # Read first: a run that finishes between the two queries must not look like no run at all.
    newest = {(run.portfolio_id, run.rule_base_id): run for run in _unfinished_in(list(by_key))}
    found: dict[int, list[ScoringState]] = {pk: [] for pk in by_key}
    for each in _assignments_in(list(by_key)):
        if each.current:
            each.current.portfolio = by_key[each.portfolio_id]
            each.current.rule_base = each.rule_base
        last = newest.get((each.portfolio_id, each.rule_base_id))
        found[each.portfolio_id].append(ScoringState(each.rule_base, each.current, last))
    return found


@prepared
def _unfinished_in(portfolios: list[int]) -> QuerySet[Run]:
    return unfinished_runs().filter(portfolio__pk__in=portfolios)


@prepared
def _assignments_in(portfolios: list[int]) -> QuerySet[Assignment]:
    return (
        Assignment.objects.filter(portfolio__pk__in=portfolios)
        .select_related("rule_base__live", "current__version", "current__revision")
        .defer("rule_base__live__content", "current__version__content")
    )


def scoring_states(portfolio: Portfolio) -> list[ScoringState]:
    return scoring_states_by_portfolio([portfolio])[portfolio.pk]


def rating_rule_bases() -> list[RuleBase]:
    """The published rule bases that rate a firm in their own right, sorted by name."""
    return sorted(
        (each for each in _all_published() if not each.component), key=lambda each: each.label
    )


def published_versions() -> list[Version]:
    """The live version of every rule base, components included."""
    versions = []
    for rule_base in _all_published():
        assert rule_base.live is not None
        rule_base.live.rule_base = rule_base
        versions.append(rule_base.live)
    return versions


def live_versions(rule_bases: Iterable[RuleBase]) -> list[Version]:
    """Read afresh: the objects handed in may be older than the last publication."""
    wanted = {rule_base.pk: rule_base for rule_base in rule_bases}
    live = {each.pk: each.live for each in _published(list(wanted))} if wanted else {}
    versions = []
    for pk, rule_base in wanted.items():
        if (version := live.get(pk)) is None:
            text = _("{rule_base} has no published version yet.")
            raise Refusal(text.format(rule_base=rule_base.name))
        versions.append(version)
    return versions


@prepared
def _all_published() -> QuerySet[RuleBase]:
    return RuleBase.objects.published()


@prepared
def _published(keys: list[int]) -> QuerySet[RuleBase]:
    return RuleBase.objects.published().filter(pk__in=keys).order_by()


def latest_revision(portfolio: Portfolio) -> Revision | None:
    """Read afresh: `portfolio.revision` may be older than another user's upload."""
    revision = next(iter(_last_revision(portfolio.pk)), None) if portfolio.pk else None
    if revision:
        revision.portfolio = portfolio
    return revision


@prepared
def _last_revision(portfolio: int) -> QuerySet[Revision]:
    return Revision.objects.filter(portfolio=portfolio).order_by("-number")[:1]
