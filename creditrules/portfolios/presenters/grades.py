"""A run's grades as a table, a chart, and the shares of lend and decline."""

from collections import Counter
from dataclasses import dataclass, replace

import polars as pl
from django.http import QueryDict
from django.utils.translation import gettext as _

from creditrules.portfolios import queries
from creditrules.portfolios.models import Run
from creditrules.portfolios.presenters import peers
from creditrules.portfolios.presenters.links import rating_link
from creditrules.portfolios.queries import SORTS, FlagCount, GradeCount, Result, ResultFilter
from creditrules.portfolios.queries.firms import entry_numbers
from creditrules.ui import charts, numbers, tones
from scoring.definition import Definition
from scoring.language import decode

COMMONEST_REASONS = 6
_COMPARED_REASONS = 1000
"""Each bad cell has a reason of its own, so there can be too many to read them all."""


@dataclass(frozen=True)
class ResultRow:
    result: Result
    link: str
    place: int | None
    """In the league table, if the rule base has one."""


def result_rows(run: Run, results: list[Result]) -> list[ResultRow]:
    is_ranked = peers.is_standardised(run.version.definition)
    places = peers.places(run, results) if is_ranked else [None] * len(results)
    return [
        ResultRow(result, rating_link(run, result.firm_id, result.period, entry=entry), place)
        for result, place, entry in zip(results, places, entry_numbers(run, results), strict=True)
    ]


def _filter_link(query: QueryDict, **changes: str) -> str:
    """The page under this filter alone. The period and the order stay."""
    query = query.copy()
    for name in ("page", "search", "grade", "national_class", "decision", "status", "flag"):
        query.pop(name, None)
    query.update(changes)
    return f"?{query.urlencode()}#results"


def grade_chart(
    query: QueryDict, definition: Definition, counts: list[GradeCount], firms: bool
) -> str:
    if not definition.scale.grades or not any(each.count for each in counts if each.grade):
        return ""

    def bar(each: GradeCount) -> charts.Bar:
        if each.grade is None:
            link = _filter_link(query, status="unscored")
            return charts.Bar(_("Unscored"), each.count, tones.NONE, link)
        key = each.grade.key
        tone = tones.grade_tone(definition, key)
        return charts.Bar(definition.text(key), each.count, tone, _filter_link(query, grade=key))

    return charts.bars(
        [bar(each) for each in counts],
        title=_("Chart of grades"),
        x_label=_("Grade, best first"),
        y_label=_("Firms") if firms else _("Firm-periods"),
        show=lambda value: numbers.fixed(value, 0),
        width=640,
        height=220,
    )


@dataclass(frozen=True)
class DecisionShare:
    name: str
    count: int
    share: float
    exposure: float | None
    query: str


def decision_shares(query: QueryDict, counts: list[GradeCount]) -> list[DecisionShare]:
    """Lend, decline and unscored. A scale without grades has none of them to count."""
    total = sum(each.count for each in counts)
    if not total or not any(each.grade for each in counts):
        return []

    def share(name: str, decision: str | None, /, **filters: str) -> DecisionShare:
        own = [c for c in counts if (c.grade.decision if c.grade else None) == decision]
        count, known = sum(each.count for each in own), counts[0].exposure is not None
        exposure = sum(each.exposure or 0 for each in own) if known else None
        return DecisionShare(name, count, count / total, exposure, _filter_link(query, **filters))

    undecided = share(_("No decision"), "", status="scored")
    return [
        share(_("Lend"), "lend", decision="lend"),
        share(_("Decline"), "decline", decision="decline"),
        *([undecided] if undecided.count else []),
        share(_("Unscored"), None, status="unscored"),
    ]


def flag_links(query: QueryDict, counts: list[FlagCount]) -> list[tuple[FlagCount, str]]:
    """The flags that some firm has, each with the page that lists those firms."""
    return [(each, _filter_link(query, flag=each.flag.code)) for each in counts if each.count]


def commonest_reasons(run: Run, filters: ResultFilter) -> list[tuple[str, int]]:
    found: Counter[str] = Counter()
    for frame in queries.export_frames(run, replace(filters, grade="")):
        found.update(dict(frame.group_by("reason", maintain_order=True).agg(pl.len()).rows()))
    names = run.version.definition.text
    # A run's blocks may come from two releases, which store one reason in different forms.
    said: Counter[str] = Counter()
    for stored, count in found.most_common(_COMPARED_REASONS):
        said[" ".join(message.render(names) for message in decode(stored))] += count
    return said.most_common(COMMONEST_REASONS)


@dataclass(frozen=True)
class Heading:
    """A column that sorts the table."""

    next_sort: str
    direction: str
    """As `aria-sort` has it; blank if the table is sorted by another."""


def headings(sort: str) -> dict[str, Heading]:
    def heading(name: str) -> Heading:
        if sort == name:
            return Heading(f"-{name}", "ascending")
        if sort == f"-{name}":
            return Heading(name, "descending")
        return Heading(f"-{name}" if name == "exposure" else name, "")

    return {name: heading(name) for name in SORTS}
