"""One firm: its data, and its grades under each run, now and on a past date."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

import polars as pl
from django.db.models import Max, Q, QuerySet

from creditrules.jobs.models import State
from creditrules.portfolios.models import Override, Portfolio, ResultBlock, Revision, Run, RunChunk
from creditrules.portfolios.queries.rows import Result, as_results
from creditrules.portfolios.storage import merging, parquet, results
from creditrules.portfolios.storage.reading import FirmRange, UploadsReader, chunk_of
from creditrules.prepared import prepared
from scoring.table import FIRM_ID, PERIOD, PERIOD_END, table_from_records


def firm_table(revision: Revision, firm_id: str) -> pl.DataFrame:
    """The firm's rows as they are scored, oldest first. Empty if there is no such firm."""
    return UploadsReader.of(revision).table(FirmRange.of_firm(firm_id))


def run_results(run: Run, firm_id: str) -> list[Result]:
    """Oldest period first."""
    return _results(run.portfolio_id, [run], firm_id)


def firm_results(portfolio: Portfolio, firm_id: str, *, every_run: bool = False) -> list[Result]:
    """Every period under each version's latest whole run: by rule base, newest version first."""
    runs = _whole_runs(portfolio)
    if not every_run:
        last = portfolio.runs.filter(state=State.DONE).values("version").annotate(last=Max("pk"))
        runs = runs.filter(pk__in=last.values("last"))
    return _results(portfolio.pk, list(runs), firm_id)


def grades_at(portfolio: Portfolio, firm_id: str, moment: datetime) -> list[Result]:
    """The grades in force then, overrides included. Each has its run, so its rules and data."""
    return _results(portfolio.pk, list(_current_at(portfolio, moment)), firm_id, moment)


def stored_rows(runs: Sequence[Run], firm_id: str) -> dict[int, pl.DataFrame]:
    """The firm's rows in each run, by the run's key. An unfinished run has none."""
    indices = {run.pk: chunk_of(run.revision, firm_id) for run in runs if run.state == State.DONE}
    near = _chunks(list(indices), list(set(indices.values())))
    blocks = {run: block for run, index, block in near if indices[run] == index}
    stored = ResultBlock.objects.filter(pk__in=set(blocks.values()))
    rows = {
        pk: results.scan([block]).filter(pl.col(FIRM_ID) == firm_id).collect()
        for pk, *block in stored.values_list("pk", *parquet.FIELDS).iterator(chunk_size=20)
    }
    none = pl.DataFrame(schema=results.SCHEMA)
    return {run.pk: rows[blocks[run.pk]] if run.pk in blocks else none for run in runs}


@prepared
def _chunks(runs: list[int], indices: list[int]) -> QuerySet[RunChunk, tuple[int, int, int]]:
    chunks = RunChunk.objects.filter(batch__pk__in=runs, index__in=indices)
    return chunks.values_list("batch", "index", "block")


def _results(
    portfolio_id: int, runs: Sequence[Run], firm_id: str, moment: datetime | None = None
) -> list[Result]:
    if "\0" in firm_id:
        return []
    rows = stored_rows(runs, firm_id)
    overrides = list(
        Override.objects.in_force(moment)
        .filter(portfolio=portfolio_id, firm_id=firm_id)
        .select_related("proposed_by", "decided_by")
    )
    return [
        result
        for run in runs
        for result in as_results(run, rows[run.pk], overrides if moment or run.is_current else ())
    ]


def _whole_runs(portfolio: Portfolio) -> QuerySet[Run]:
    return (
        portfolio.runs.filter(state=State.DONE)
        .select_related("version", "revision", "rule_base")
        .defer("version__content")
        .order_by("rule_base_id", "-version__number", "-pk")
    )


def _current_at(portfolio: Portfolio, moment: datetime) -> QuerySet[Run]:
    still = Q(current_until=None) | Q(current_until__gt=moment)
    return _whole_runs(portfolio).filter(still, current_from__lte=moment)


def entry_numbers(run: Run, rows: list[Result]) -> list[int | None]:
    """Which of its period's rows each result is, where the data repeats a firm and period."""
    codes = pl.col(FIRM_ID).is_in([each.firm_id for each in rows])
    near = results.load(run).lazy().filter(codes).filter(pl.len().over(FIRM_ID, PERIOD) > 1)
    numbered = near.with_columns(entry=pl.int_range(1, pl.len() + 1).over(FIRM_ID, PERIOD))
    repeats = numbered.select(FIRM_ID, PERIOD, "score", "rank", "reason", "entry").collect()
    found = {tuple(key): entry for *key, entry in reversed(repeats.rows()) if entry > 1}
    return [found.get((r.firm_id, r.period, r.score, r.model_rank, r.stored_reason)) for r in rows]


def has_period(portfolio: Portfolio, record: dict[str, Any]) -> bool:
    """Whether the portfolio already grades this record's firm in its period."""
    if portfolio.revision is None:
        return False
    table = firm_table(portfolio.revision, record[FIRM_ID])
    period, end = table_from_records([record]).select(PERIOD, PERIOD_END).row(0)
    same = table[PERIOD_END] == end if end else table[PERIOD] == period
    return bool((same & merging.gets_result(table)).any())
