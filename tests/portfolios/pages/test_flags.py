import csv
import io

import openpyxl
import polars as pl
import pytest

from creditrules.jobs import services as jobs
from creditrules.portfolios import services
from creditrules.portfolios.models import ResultBlock
from creditrules.portfolios.presenters.links import firm_link
from creditrules.portfolios.storage import parquet, results
from scoring.formats.tables import read_tables
from tests.api.client import Api
from tests.portfolios import firms
from tests.portfolios.firms import current, firm
from tests.portfolios.pages.reading import address
from tests.support.replay import replayed


@pytest.fixture
@replayed
def flagged(analyst, small):
    table = firms.table(
        firm("A", exposure=1),
        firm("B", equity=-5, declared_bankrupt="yes", exposure=10),
        firm("C", liquidity=None, equity=-1, exposure=100),
    )
    stored = services.add_upload(analyst, "Book", table, rule_bases=[small])
    jobs.drain()
    return stored.portfolio


def names(element):
    return [each.text for each in element.all(".flag")]


def exported(me, run):
    text = b"".join(me.client.get(address("csv", run)).streaming_content).decode("utf-8-sig")
    return [row[-1] for row in csv.reader(io.StringIO(text))]


def test_the_list_shows_counts_and_filters_flags(me, flagged):
    page = me.open(address("detail", flagged))
    rows = page.one("#results").one("tbody").all("tr")
    assert list(map(names, rows)) == [[], ["Bankrupt", "Negative equity"], ["Negative equity"]]
    counts = page.one(".flag-counts")
    assert [each.text for each in counts.all("a")] == ["Bankrupt 1", "Negative equity 2"]
    link = address("detail", flagged) + counts.link("Bankrupt 1")
    assert me.open(link).one("#results").column("Code") == ["B"]
    for flag, codes in (("any", ["B", "C"]), ("none", ["A"])):
        page = me.open(address("detail", flagged, flag=flag))
        assert page.one("#results").column("Code") == codes


def test_the_firms_page_and_its_memo_say_what_a_flag_means(me, flagged):
    for page in ("firm", "dossier"):
        shown = me.open(firm_link(flagged.pk, "C", page)).one(".flag-meanings")
        assert shown.text == "Negative equity The firm's equity is below zero."


def test_past_grades_show_flags(me, flagged):
    page = me.open(address("as_of", firm="B"))
    assert names(page) == ["Bankrupt", "Negative equity"]


def test_a_typed_firm_shows_flags(me, shipped):
    shipped("altman-z")
    typed = {"rulebase": "altman-z", "rate": 1, "value-net_sales": 0}
    assert names(me.send(address("try"), **typed)) == ["No sales"]


def test_exports_carry_flags(me, flagged):
    run = current(flagged)
    assert exported(me, run) == ["flags", "", "bankrupt;negative_equity", "negative_equity"]
    content = b"".join(me.client.get(address("xlsx", run)).streaming_content)
    book = openpyxl.load_workbook(io.BytesIO(content))
    header, _, second, _ = book["Results"].values
    assert second[header.index("Flags")] == "Bankrupt; Negative equity"
    assert ("Bankrupt", "The firm has been declared bankrupt.") in book["About"].values


def test_the_api_lists_counts_and_filters_flags(analyst, flagged):
    api, run = Api(analyst), current(flagged).pk
    (found,) = api.get(f"runs/{run}/results/?flag=bankrupt")["results"]
    assert (found["firm_id"], found["flags"]) == ("B", ["bankrupt", "negative_equity"])
    counts = api.get(f"runs/{run}/distribution/")["flags"]
    raised = {each["flag"]: (each["count"], each["exposure"]) for each in counts if each["count"]}
    assert raised == {"bankrupt": (1, 10), "negative_equity": (2, 110)}
    values = {"liquidity": 2, "margin": 0.2, "worst_arrears_days": 45}
    scored = api.post("rulebases/small/score/", {"values": values})
    assert (scored["flags"], scored["unused"]) == (["arrears"], [])


def test_results_of_format_1_say_that_their_flags_were_not_recorded(me, analyst, flagged):
    run = current(flagged)
    blocks = ResultBlock.objects.filter(pk=run.chunks.get().block_id)
    released = pl.read_parquet(bytes(blocks.get().data)).drop("flags")
    firms.tamper(blocks, format=1, **parquet.encode(released))
    results.cache.clear()
    page = me.open(address("detail", flagged))
    assert "Flags were not recorded for this run" in page.text
    assert len(page.all(".flags-unknown")) == 3
    assert exported(me, run) == ["flags", *["not_recorded"] * 3]
    refusal = Api(analyst).get(f"runs/{run.pk}/results/", 400, flag="none")
    assert "did not record flags" in str(refusal)


def test_expert_inputs_can_mend_a_balance_sheet_or_break_it(analyst, small):
    text = (
        "firm_id,period,liquidity,margin,1095,1195,1300,1495,1595,1695,1900\n"
        "A,2024,2,0.2,70,30,100,6,10,30,100\n"
        "B,2024,2,0.2,70,30,100,60,10,30,100\n"
    )
    table = read_tables([("book.csv", text.encode())], keep_lines=True).table
    book = services.add_upload(analyst, "Book", table, rule_bases=[small]).portfolio
    jobs.drain()
    assert [row.flags for row in firms.rows(current(book))] == [["unbalanced"], []]
    for code, equity in (("A", 60.0), ("B", 80.0)):
        services.set_inputs(analyst, book, code, {"equity": equity}, "2024", "Audited")
    jobs.drain()
    assert [row.flags for row in firms.rows(current(book))] == [[], ["unbalanced"]]
