"""A run's results: searched, filtered, sorted, counted and exported."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np
import polars as pl
from django.utils.translation import gettext as _

from creditrules.errors import Refusal
from creditrules.portfolios.models import Override, Run
from creditrules.portfolios.queries.ordering import text_window, window
from creditrules.portfolios.queries.rows import Result, applicable, as_results, by_row, row_key
from creditrules.portfolios.storage import results
from creditrules.portfolios.storage.results import EXPOSURE, FLAGS
from scoring import flags
from scoring.definition import Grade, Scale
from scoring.table import FIRM_ID, FIRM_NAME, IDENTITY, PERIOD, PERIOD_END

T = TypeVar("T")

SORTS = ("firm_id", "firm_name", "period", "score", "grade", "exposure")
ANY_FLAG, NO_FLAG = "any", "none"
LONGEST_SEARCH = 500
EXPORT_ROWS = 50_000
_PLACE, _IN_FORCE, _OVERRIDDEN = ":place", ":in_force", ":overridden"


@dataclass(frozen=True)
class ResultFilter:
    """Blank fields leave everything in. The grade, class and decision are those in force."""

    search: str = ""
    grade: str = ""
    national_class: str = ""
    decision: str = ""
    status: str = ""
    period: str = ""
    latest: bool = False
    overridden: bool = False
    flag: str = ""
    """A flag's code, `ANY_FLAG` or `NO_FLAG`."""


@dataclass(frozen=True)
class GradeCount:
    grade: Grade | None
    count: int
    exposure: float | None


@dataclass(frozen=True)
class FlagCount:
    flag: flags.Flag
    count: int
    exposure: float | None


@dataclass(frozen=True)
class Page(Generic[T]):
    rows: list[T]
    total: int
    number: int
    pages: int


@dataclass(frozen=True)
class ResultPage(Page[Result]):
    counts: list[GradeCount]
    """Under every filter but the grade: the scale best first, then no grade if any row has none."""
    flag_counts: list[FlagCount] | None
    """Of every flag, under the same filters. None if the run did not record flags."""


def paging(total: int, page: int, size: int) -> tuple[int, int]:
    """The nearest page that there is, and how many there are."""
    pages = max(-(-total // size), 1)
    return min(max(page, 1), pages), pages


def results_page(
    run: Run,
    filters: ResultFilter | None = None,
    sort: str = "firm_id",
    page: int = 1,
    size: int = 50,
) -> ResultPage:
    filtered = _FilteredRun(run, filters or ResultFilter())
    number, pages = paging(filtered.chosen.height, page, size)
    places = filtered.places(sort, (number - 1) * size, size)
    rows = as_results(run, filtered.frame[places], filtered.overrides)
    return ResultPage(
        rows, filtered.chosen.height, number, pages, filtered.counts(), filtered.flag_counts()
    )


def records_flags(run: Run) -> bool:
    return not results.load(run)[FLAGS].has_nulls()


def export_frames(
    run: Run, filters: ResultFilter | None = None, sort: str = "firm_id"
) -> Iterator[pl.DataFrame]:
    """At least one results frame, with `model_grade` and `exposure` added. Remarks stay encoded."""
    filtered = _FilteredRun(run, filters or ResultFilter())
    places = filtered.places(sort, 0, filtered.chosen.height)

    def named(field: str, rank: str = _IN_FORCE) -> pl.Expr:
        names = {i: getattr(grade, field) for i, grade in enumerate(filtered.scale.grades)}
        return pl.col(rank).replace_strict(names, default="", return_dtype=pl.String)

    return (
        filtered.frame[places[start : start + EXPORT_ROWS]].select(
            *IDENTITY,
            "score",
            pl.col(_IN_FORCE).alias("rank"),
            named("key").alias("grade"),
            named("national_class").alias("class"),
            named("decision").alias("decision"),
            _status().alias("status"),
            "reason",
            "notes",
            named("key", "rank").alias("model_grade"),
            EXPOSURE,
            pl.col(FLAGS).fill_null(flags.NOT_RECORDED),
        )
        for start in range(0, max(len(places), 1), EXPORT_ROWS)
    )


class _FilteredRun:
    """A run's rows under a filter."""

    def __init__(self, run: Run, filters: ResultFilter) -> None:
        frame = results.load(run).with_row_index(_PLACE)
        self.scale = run.version.definition.scale
        in_force = Override.objects.in_force().filter(portfolio=run.portfolio_id)
        own = in_force.filter(rule_base=run.rule_base_id)
        self.overrides = applicable(run, own) if run.is_current else []
        self.frame = _override(frame, self.overrides, self.scale)
        self.has_flags = not frame[FLAGS].has_nulls()
        if filters.flag and not self.has_flags:
            raise Refusal(_("This run did not record flags, so it cannot be filtered by them."))
        kept = self.frame.lazy().filter(*_conditions(filters, self.scale))
        self.counted = kept.select(_PLACE, _IN_FORCE, EXPOSURE, FLAGS).collect()
        self.chosen = self.counted
        if filters.grade:
            self.chosen = self.counted.filter(_grades_with("key", filters.grade, self.scale))

    def counts(self) -> list[GradeCount]:
        groups = self.counted.group_by(_IN_FORCE).agg(pl.len(), pl.col(EXPOSURE).sum())
        found = {rank: (count, exposure) for rank, count, exposure in groups.iter_rows()}
        has_exposure = self.frame[EXPOSURE].count() > 0
        grades: dict[int | None, Grade | None] = dict(enumerate(self.scale.grades))
        if None in found:
            grades[None] = None
        sums = {rank: found.get(rank, (0, 0.0)) for rank in grades}
        return [
            GradeCount(grades[rank], count, exposure if has_exposure else None)
            for rank, (count, exposure) in sums.items()
        ]

    def flag_counts(self) -> list[FlagCount] | None:
        if not self.has_flags:
            return None
        flagged = self.counted.lazy().filter(pl.col(FLAGS) != "")
        groups = flagged.group_by(FLAGS).agg(pl.len(), pl.col(EXPOSURE).sum()).collect()
        sums = dict.fromkeys(flags.ALL, (0, 0.0))
        for codes, count, exposure in groups.sort(FLAGS).iter_rows():
            for flag in flags.split(codes):
                rows, amount = sums.get(flag, (0, 0.0))
                sums[flag] = rows + count, amount + exposure
        has_exposure = self.frame[EXPOSURE].count() > 0
        return [
            FlagCount(flag, count, exposure if has_exposure else None)
            for flag, (count, exposure) in sums.items()
        ]

    def places(self, sort: str, start: int, size: int) -> pl.Series:
        """Where in `frame` these rows of the sorted choice are. Blanks come last, either way."""
        name, descending = sort.removeprefix("-"), sort.startswith("-")
        if name not in SORTS:
            raise Refusal(_("Results cannot be sorted by “{name}”.").format(name=name))
        places = self.chosen[_PLACE]
        if name == FIRM_ID:
            return (places.reverse() if descending else places).slice(start, size)
        if name == FIRM_NAME:
            names = self.frame[FIRM_NAME]
            names = names if len(places) == len(names) else names.gather(places)
            return places.gather(text_window(names, start, start + size, descending=descending))
        best_first = pl.col("score") * (-1 if self.scale.higher_is_better else 1)
        keys = {
            "period": [pl.col(PERIOD_END).to_physical()],
            "grade": [pl.col(_IN_FORCE), best_first],
        }.get(name, [pl.col(name)])
        sign = -1.0 if descending else 1.0
        numbers = self.frame.select((key * sign).cast(pl.Float64).fill_null(np.inf) for key in keys)
        rows = places.to_numpy().astype(np.intp)
        return pl.Series(window(rows, [key.to_numpy() for key in numbers], start, start + size))


def _override(frame: pl.DataFrame, overrides: list[Override], scale: Scale) -> pl.DataFrame:
    ranks, marks = frame["rank"].clone(), pl.repeat(False, frame.height, eager=True)
    if overrides:
        wanted = by_row(overrides)
        near = frame.lazy().filter(pl.col(FIRM_ID).is_in([each.firm_id for each in overrides]))
        hits = {
            row: scale.keys.index(override.grade)
            for row, *key in near.select(_PLACE, FIRM_ID, PERIOD, PERIOD_END).collect().iter_rows()
            if (override := wanted.get(row_key(*key)))
        }
        if hits:
            ranks.scatter(list(hits), list(hits.values()))
            marks.scatter(list(hits), True)
    return frame.with_columns(ranks.alias(_IN_FORCE), marks.alias(_OVERRIDDEN))


def _conditions(filters: ResultFilter, scale: Scale) -> Iterator[pl.Expr]:
    yield pl.lit(True)
    if text := filters.search.strip()[:LONGEST_SEARCH]:
        pattern = f"(?i){pl.escape_regex(text)}"
        yield pl.col(FIRM_ID).str.contains(pattern) | pl.col(FIRM_NAME).str.contains(pattern)
    for field in ("national_class", "decision"):
        if wanted := getattr(filters, field):
            yield _grades_with(field, wanted, scale)
    if filters.status:
        unscored = pl.col("score").is_null()
        yield {"scored": ~unscored, "unscored": unscored}.get(filters.status, pl.lit(False))
    if filters.period:
        yield pl.col(PERIOD) == filters.period
    if filters.latest:
        yield pl.col("latest")
    if filters.overridden:
        yield pl.col(_OVERRIDDEN)
    if filters.flag in (ANY_FLAG, NO_FLAG):
        yield (pl.col(FLAGS) != "") == (filters.flag == ANY_FLAG)
    elif filters.flag:
        yield pl.col(FLAGS).str.contains(f"(^|;){pl.escape_regex(filters.flag)}(;|$)")


def _grades_with(field: str, wanted: str, scale: Scale) -> pl.Expr:
    ranks = [rank for rank, grade in enumerate(scale.grades) if getattr(grade, field) == wanted]
    return pl.col(_IN_FORCE).is_in(ranks)


def _status() -> pl.Expr:
    return pl.when(pl.col("score").is_null()).then(pl.lit("unscored")).otherwise(pl.lit("scored"))
