"""A portfolio in lists, its progress, its choice of rule bases, and its data's history."""

from collections.abc import Sequence
from dataclasses import dataclass

from creditrules.portfolios.models import Portfolio, Rereading, Revision, Run, Upload
from creditrules.portfolios.queries.corrections import touches_by_portfolio
from creditrules.portfolios.queries.portfolios import ScoringState, scoring_states_by_portfolio
from creditrules.rulebases.models import RuleBase


@dataclass(frozen=True)
class Progress:
    """The progress bar of the runs that a portfolio waits for."""

    runs: list[Run]
    share: float
    watched: Run | None
    """The one that the page is about. The page reloads when it ends."""

    @classmethod
    def of(cls, states: Sequence[ScoringState], watched: Run | None = None) -> "Progress | None":
        runs = [each.pending for each in states if each.pending]
        if not runs:
            return None
        if watched:
            return cls(runs, watched.progress, watched)
        return cls(runs, 1 - sum(1 - run.progress for run in runs) / len(states), None)


@dataclass(frozen=True)
class PortfolioRow:
    portfolio: Portfolio
    states: list[ScoringState]
    is_touched: bool
    """By a correction that has not yet reached it."""

    @property
    def is_scoring(self) -> bool:
        return any(each.pending for each in self.states)

    @property
    def has_stopped(self) -> bool:
        return any(each.stopped for each in self.states)


def portfolio_rows(portfolios: list[Portfolio]) -> list[PortfolioRow]:
    found = scoring_states_by_portfolio(portfolios)
    touched = touches_by_portfolio(portfolios)
    return [PortfolioRow(each, found[each.pk], each.pk in touched) for each in portfolios]


@dataclass(frozen=True)
class RuleBaseOption:
    rule_base: RuleBase
    chosen: bool
    lacking: list[str]
    """The variables without which no firm of the portfolio can be scored."""


def rule_base_options(
    portfolio: Portfolio, offered: list[RuleBase], chosen: list[RuleBase]
) -> list[RuleBaseOption]:
    """Those that the portfolio's data can feed come first."""
    options = [RuleBaseOption(each, each in chosen, _lacking(each, portfolio)) for each in offered]
    return sorted(options, key=lambda option: bool(option.lacking))


def _lacking(rule_base: RuleBase, portfolio: Portfolio) -> list[str]:
    if not (portfolio.revision and rule_base.live):
        return []
    definition = rule_base.live.definition
    keys = rule_base.live.system.coverage(portfolio.revision.columns).lacking
    return [definition.text(definition.variable(key).label) for key in keys]


@dataclass(frozen=True)
class RevisionRow:
    """A revision, and how its uploads differ from those of the one before."""

    revision: Revision
    added: list[Upload]
    withdrawn: list[Upload]
    rereading: Rereading | None = None
    """The one that made it, by putting new readings in the old ones' places."""


def revision_rows(portfolio: Portfolio, revisions: list[Revision]) -> list[RevisionRow]:
    earlier = portfolio.revisions.filter(number__in=[each.number - 1 for each in revisions])
    before = dict(earlier.values_list("number", "upload_ids"))
    sets = [(set(each.upload_ids), set(before.get(each.number - 1, ()))) for each in revisions]
    moved = Upload.objects.only("name", "kind").in_bulk({pk for a, b in sets for pk in a ^ b})
    return [
        RevisionRow(each, [], [], each.rereading)
        if hasattr(each, "rereading")
        else RevisionRow(each, [moved[pk] for pk in now - was], [moved[pk] for pk in was - now])
        for each, (now, was) in zip(revisions, sets, strict=True)
    ]
