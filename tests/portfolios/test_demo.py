from collections import Counter

import polars as pl

from creditrules.portfolios import demo, services
from creditrules.portfolios.models import Portfolio
from scoring import builtin
from tests.support.scoring import system


def test_the_demo_is_loaded_once_marked_synthetic_and_scored_by_every_built_in(builtins, settings):
    settings.CHUNK_ROWS = 1000
    portfolio = services.load_demo(30)
    assert portfolio.synthetic
    assert "synthetic" in portfolio.name
    assert (portfolio.revision.firms, portfolio.revision.periods) == (30, ["2023", "2024", "2025"])
    runs = [each.current for each in portfolio.assignments.all()]
    shipped = {slug for slug, each in builtin.definitions().items() if not each.component}
    assert {run.rule_base.slug for run in runs} == shipped
    assert {run.unscored for run in runs} == {0}
    assert services.load_demo(30) is None
    assert Portfolio.objects.count() == 1


def test_the_firms_come_from_a_seed_and_their_statements_add_up():
    table = demo.generate()
    assert table.equals(demo.generate())
    assert table["firm_name"].str.starts_with("Synthetic").all()
    for total, parts in (
        ("total_assets", ("current_assets", "non_current_assets")),
        ("total_assets", ("equity", "current_liabilities", "long_term_liabilities")),
        ("current_assets", ("cash", "current_investments", "receivables", "inventory")),
        ("net_sales", ("cost_of_goods_sold", "gross_profit")),
    ):
        assert table.select((pl.sum_horizontal(parts) == pl.col(total)).all()).item(), total


def test_every_rule_base_has_all_its_inputs_and_grades_the_failing_firms_worse():
    table = demo.generate()
    real = ~table[":history"].to_numpy()
    fails = table["bankrupt"].to_numpy()[real] == 1
    assert 0.02 < fails.mean() < 0.05
    for slug, definition in builtin.definitions().items():
        assert system(slug).coverage(table.columns).absent == (), slug
        if not definition.component:
            rank = system(slug).evaluate(table).rank[real]
            assert rank[fails].mean() > rank[~fails].mean(), slug
    counts = Counter(system("agency-rating").evaluate(table).grade[real])
    assert len(counts) == 8
    assert max(counts.values()) < real.sum() / 4
