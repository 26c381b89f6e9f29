from collections import Counter

import polars as pl
import pytest

from creditrules.errors import Refusal
from creditrules.portfolios import queries
from creditrules.portfolios.queries import ResultFilter
from creditrules.portfolios.storage import results
from tests.portfolios.firms import current, firm, firms, grade_of, rows
from tests.support.replay import replayed


@pytest.fixture
@replayed
def run(upload, small):
    portfolio = upload(
        "Book",
        firm("A", 0.5, 0.0, "2023", firm_name="Завод (Київ)", exposure=30),
        firm("A", 2.0, 0.2, "2024", firm_name="Завод (Київ)", exposure=10),
        firm("B", 2.0, 0.0, "2023", firm_name="Bakery", exposure=20),
        firm("C.1", None, 0.2, "2024", firm_name="mill", exposure=float("inf")),
        rule_bases=[small],
    ).portfolio
    return current(portfolio)


def short(found):
    return " ".join(row.firm_id[0] + row.period[-1] for row in found)


def test_filters_and_search_keep_the_rows_they_name(run):
    for filters, kept in (
        ({}, "A3 A4 B3 C4"),
        ({"search": " ЗАВОД (к"}, "A3 A4"),
        ({"search": "c."}, "C4"),
        ({"search": ".*"}, ""),
        ({"search": "\0"}, ""),
        ({"grade": "fair"}, "B3"),
        ({"grade": "unknown"}, ""),
        ({"decision": "lend"}, "A4 B3"),
        ({"status": "unscored"}, "C4"),
        ({"period": "2023", "decision": "decline"}, "A3"),
        ({"latest": True}, "A4 B3 C4"),
        ({"overridden": True}, ""),
    ):
        assert short(rows(run, **filters)) == kept, filters


def test_sorting_puts_blanks_last_either_way(run):
    for sort, order in (
        ("-firm_id", "C4 B3 A4 A3"),
        ("firm_name", "B3 C4 A3 A4"),
        ("-period", "A4 C4 A3 B3"),
        ("grade", "A4 B3 A3 C4"),
        ("-grade", "A3 B3 A4 C4"),
        ("score", "A3 B3 A4 C4"),
        ("exposure", "A4 B3 A3 C4"),
        ("-exposure", "A3 B3 A4 C4"),
    ):
        assert short(rows(run, sort)) == order, sort
    with pytest.raises(Refusal, match="cannot be sorted"):
        rows(run, "password")


def test_the_chart_counts_every_grade_under_the_other_filters(run):
    page = queries.results_page(run, ResultFilter(grade="good", latest=True))
    counts = [(each.grade and each.grade.key, each.count, each.exposure) for each in page.counts]
    assert counts == [("good", 1, 10), ("fair", 1, 20), ("poor", 0, 0), (None, 1, 0)]
    assert page.total == 1


def test_pages_hold_each_row_once_and_a_page_too_far_is_the_last(book):
    pages = [queries.results_page(current(book), None, "grade", n, 10) for n in (0, 2, 99)]
    assert [(page.number, len(page.rows)) for page in pages] == [(1, 10), (2, 10), (3, 4)]
    assert len({row.firm_id for page in pages for row in page.rows}) == 24
    counted = {each.grade.key: each.count for each in pages[0].counts}
    assert counted == Counter(map(grade_of, firms()))


def test_an_export_has_the_rows_of_the_page_in_its_order(run):
    frame = pl.concat(queries.export_frames(run, ResultFilter(latest=True), "grade"))
    assert frame.select("firm_id", "grade", "decision", "status").rows() == [
        ("A", "good", "lend", "scored"),
        ("B", "fair", "lend", "scored"),
        ("C.1", "", "", "unscored"),
    ]
    (empty,) = queries.export_frames(run, ResultFilter(search="nobody"))
    assert (empty.height, empty.columns) == (0, frame.columns)


@pytest.mark.parametrize("count", [5, 100])
def test_queries_do_not_grow_with_the_portfolio(upload, small, django_assert_num_queries, count):
    portfolio = upload("Book", *firms(count), rule_bases=[small]).portfolio
    run = portfolio.runs.select_related("version", "revision").get()
    results.cache.clear()
    with django_assert_num_queries(2):
        queries.results_page(run, ResultFilter(search="F"), "-score")
    with django_assert_num_queries(1):
        queries.results_page(run, page=2)
    with django_assert_num_queries(4):
        assert len(queries.firm_results(portfolio, "F003")) == 1
    with django_assert_num_queries(3):
        assert queries.firm_table(run.revision, "F003").height == 1
