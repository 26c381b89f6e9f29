import random
from datetime import date

import polars as pl
import pytest

from creditrules.jobs import services as jobs
from creditrules.portfolios import services
from scoring.table import HISTORY, PERIOD, PERIOD_END
from tests.portfolios.firms import current, firm, rows, table
from tests.support.replay import replayed
from tests.support.scoring import formula

YEARS = (2021, 2022, 2023, 2024)


@pytest.fixture
@replayed
def growth(publish):
    scale = {"grades": [{"key": "up", "bound": 0}, {"key": "down"}]}
    definition = formula("sales - previous(sales)", name="Growth")
    data = {**definition.model_dump(), "slug": "growth", "name": "Growth", "scale": scale}
    return publish(type(definition).model_validate(data)).rule_base


def sales(code, year, amount):
    return {"firm_id": code, "period": str(year), "sales": amount}


def scores(portfolio):
    return {(r.firm_id, int(r.period)): r.score for r in rows(current(portfolio, "growth"))}


@pytest.mark.parametrize(("seed", "uploads", "chunk"), [(1, 1, 1), (2, 3, 7), (3, 5, 1000)])
def test_growth_is_the_same_whatever_the_row_order_upload_or_chunk(
    upload, growth, settings, seed, uploads, chunk
):
    settings.CHUNK_ROWS = chunk
    draw = random.Random(seed)
    amounts = {(f"F{n}", year): draw.randrange(1000) for n in range(12) for year in YEARS}
    records = [sales(*key, amount) for key, amount in amounts.items()]
    draw.shuffle(records)
    portfolio = "Book"
    for part in range(uploads):
        portfolio = upload(portfolio, *records[part::uploads], rule_bases=[growth]).portfolio
    assert scores(portfolio) == {
        (code, year): amount - amounts[code, year - 1] if year > YEARS[0] else None
        for (code, year), amount in amounts.items()
    }
    latest = rows(current(portfolio, "growth"), latest=True)
    assert [row.period for row in latest] == ["2024"] * 12
    assert portfolio.revision.periods == [str(year) for year in YEARS]


def test_a_corrected_earlier_year_changes_the_later_years_result(upload, growth):
    both = (sales("A", 2023, 10), sales("A", 2024, 15))
    first = upload("Book", *both, rule_bases=[growth])
    earlier = current(first.portfolio, "growth")
    second = upload(first.portfolio, sales("A", 2023, 20))
    assert scores(first.portfolio)["A", 2024] == -5
    assert list(earlier.revision.uploads) == [first]
    assert list(current(first.portfolio, "growth").revision.uploads) == [first, second]


def test_a_filings_opening_figures_feed_growth_but_yield_to_that_years_own(analyst, upload, growth):
    filing = table(sales("A", 2023, 7), sales("A", 2024, 15), sales("B", 2023, 1))
    filing = filing.with_columns(pl.Series(HISTORY, [True, False, True]))
    portfolio = services.add_upload(analyst, "Book", filing, rule_bases=[growth]).portfolio
    jobs.drain()
    assert scores(portfolio) == {("A", 2024): 8}

    upload(portfolio, sales("A", 2023, 10))
    services.add_upload(analyst, portfolio, filing)
    jobs.drain()
    assert scores(portfolio) == {("A", 2023): None, ("A", 2024): 5}


def test_periods_that_are_not_dates_are_told_apart_by_name(analyst, methodologist, small):
    def named(period):
        return table(firm("A")).with_columns(
            pl.lit(period).alias(PERIOD), pl.lit(None, pl.Date).alias(PERIOD_END)
        )

    portfolio = services.add_upload(analyst, "Book", named("plan"), rule_bases=[small]).portfolio
    for period in ("base", "stress"):
        services.add_upload(analyst, portfolio, named(period))
    services.set_inputs(analyst, portfolio, "A", {"margin": 0}, "base")
    jobs.drain()
    proposal = (portfolio.assignments.get(), "A", "stress", "poor", "War", date(2999, 1, 1))
    services.approve_override(methodologist, services.propose_override(analyst, *proposal))
    found = {row.period: row.grade for row in rows(current(portfolio))}
    assert found == {"plan": "good", "base": "fair", "stress": "poor"}
    assert len(rows(current(portfolio), overridden=True)) == 1
