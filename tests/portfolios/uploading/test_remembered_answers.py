"""An answer about the figures of one file says nothing of the next with its headers."""

import pytest

from creditrules.portfolios.models import Portfolio
from creditrules.portfolios.services.receiving import AmbiguousFiles, preview_files


def sales_of(period):
    return f"firm_id,period,total_assets,net_sales,Own funds\nA,{period},1000,600,400\n"


@pytest.mark.parametrize(
    ("first", "answer", "period", "sales"),
    [
        ("Q2 2024", "quarterly", "2025-06-30", 1200),
        ("Q2 2024", "quarterly", "Q3 2025", 800),
        ("Q2 2024", "quarterly", "2025-12-31", 600),
        ("2024-05-31", "as-is", "2025-06-30", 1200),
        ("Q2 2024", "annualise", "Q3 2025", 800),
    ],
)
def test_the_next_file_is_asked_about_and_a_whole_year_is_not(
    uploader, first, answer, period, sales
):
    uploader.send(sales_of(first))
    uploader.post(asked="interim", answer=answer)
    uploader.post(step="read", interim=answer, **{"column:own_funds:Own funds": "equity"})
    uploader.store()
    book = Portfolio.objects.get()
    table = uploader.send(sales_of("2023"), portfolio=book.pk).context["preview"].table
    assert table.select("net_sales", "equity").row(0) == (600, 400)
    uploader.store()
    with pytest.raises(AmbiguousFiles, match="sales and profits"):
        preview_files([("a.csv", sales_of(period).encode())])
    page = uploader.send(sales_of(period), portfolio=book.pk)
    assert page.context["question"].option == "interim"
    table = uploader.post(asked="interim", answer="annualise").context["preview"].table
    assert table.select("net_sales", "equity").row(0) == (sales, 400)


@pytest.mark.parametrize("answer", ["as-is", "percent"])
def test_ratios_that_seem_to_be_percentages_are_asked_about_in_each_file(uploader, answer):
    ratios = "firm_id,working_capital_to_assets\nA,15\n"
    assert "is remembered" not in uploader.send(ratios).text
    uploader.post(asked="ratios", answer=answer)
    uploader.store()
    page = uploader.send(ratios, portfolio=Portfolio.objects.get().pk)
    assert page.context["question"].option == "ratios"
