"""A firm's total assets and sales are chosen so that their sum tells which forms stand."""

from itertools import permutations
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from creditrules.jobs import services as jobs
from creditrules.portfolios import queries, services
from creditrules.portfolios.models import Portfolio, Rereading
from creditrules.portfolios.queries.file_reading import try_reading
from creditrules.portfolios.queries.uploads import upload_problems
from creditrules.portfolios.services.receiving import preview_files, upload_files
from creditrules.portfolios.storage import merging
from creditrules.portfolios.storage.bundles import bundled
from scoring import editions
from scoring.formats.tables import Options, read_tables
from scoring.table import BALANCE_FILED, FILED, INCOME_FILED
from tests.api.client import Api
from tests.portfolios import firms
from tests.portfolios.uploading.samples import SLUG, by_formula, scores

FIRM = "36660044"


def filing(form, filed, **cells):
    head = (
        f"<TIN>{FIRM}</TIN><C_DOC>S01</C_DOC><C_DOC_SUB>00{form}</C_DOC_SUB><C_DOC_VER>15"
        "</C_DOC_VER><PERIOD_MONTH>12</PERIOD_MONTH><PERIOD_YEAR>2024</PERIOD_YEAR>"
        f"<D_FILL>{filed}</D_FILL>"
    )
    body = "".join(f"<{tag}>{value}</{tag}>" for tag, value in cells.items())
    text = f"<DECLAR><DECLARHEAD>{head}</DECLARHEAD><DECLARBODY>{body}</DECLARBODY></DECLAR>"
    return f"form{form}-{filed}.xml", text.encode()


def balance(filed, assets, opening=50, **more):
    now = dict.fromkeys(("B1195", "B1300", "B1495", "B1900"), assets)
    return filing(1, filed, **{**now, "A1300": opening, **more})


def income(filed, sales):
    return filing(2, filed, A2000=sales, A2090=sales, A2130=7)


# By day first, the original would seem the later.
BALANCE, INCOME = balance("28022025", 100, B1900=90), income("28022025", 1000)
NEW_BALANCE, NEW_INCOME = balance("02062025", 200, opening=60), income("02062025", 2000)
TABLE = ("a.csv", f"firm_id,period,total_assets,net_sales\n{FIRM},2024,300,3000".encode())


@pytest.fixture
def rules(publish):
    return publish(by_formula("total_assets + net_sales")).rule_base


@pytest.fixture
def send(analyst, rules):
    def store(*files):
        portfolio = Portfolio.objects.first() or "Loans"
        chosen = [] if Portfolio.objects.exists() else [rules]
        return upload_files(analyst, portfolio, files, rule_bases=chosen)

    return store


def score():
    return scores("formula")[FIRM]


def said(upload):
    return " ".join(upload.sentences)


def test_an_original_sent_after_its_correction_yields_in_the_pages(send, uploader):
    book = send(NEW_BALANCE, NEW_INCOME).portfolio
    sentence = "Rows that are not used, because the portfolio already has a later filing: 1."
    page = uploader.send(BALANCE[1], INCOME[1], name="a.xml", portfolio=book.pk)
    assert sentence in page.text
    assert page.context["preview"].matched == 0
    uploader.store()
    stored = book.uploads.first()
    assert said(stored).count(sentence) == 1
    assert "replaced" not in said(stored)
    assert score() == 2200


def test_a_corrected_loss_is_not_turned_back_into_a_profit(uploader):
    cases = Path(__file__).parents[2] / "cases"
    corrected, annual = (
        [(cases / f"{kind}-form{form}.xml").read_bytes() for form in (1, 2)]
        for kind in ("corrected", "annual")
    )
    uploader.send(*corrected, name="corrected.xml")
    uploader.store(SLUG)
    book = Portfolio.objects.get()
    uploader.send(*annual, name="annual.xml", portfolio=book.pk)
    uploader.store()
    assert book.uploads.count() == 2
    z = (6.56 * (3000 - 3500) - 3.26 * 1300 - 6.72 * 1900) / 10000 + 1.05 * 1500 / 8500
    assert scores() == {FIRM: pytest.approx(z)}
    assert firms.rows(firms.current(book, SLUG))[0].decision == "decline"


def test_only_the_corrected_form_stands_through_the_api(send, analyst):
    book, api = send(BALANCE, INCOME).portfolio, Api(analyst)

    def post(*files):
        form = {"file": [SimpleUploadedFile(*each) for each in files]}
        answer = api.post(f"portfolios/{book.pk}/uploads/", None, 201, form=form)
        jobs.drain()
        (row,) = api.rows(f"runs/{answer['runs'][0]}/results/")
        return row["score"], " ".join(answer["warnings"])

    total, warnings = post(NEW_INCOME)
    assert total == 2100
    assert "joined to the other form" in warnings
    assert "were replaced: 1" in warnings
    total, warnings = post(NEW_BALANCE, INCOME)
    assert total == 2200
    assert "only one form is used" in warnings


def test_filings_sent_apart_in_any_order_give_what_they_give_together():
    filings = (BALANCE, INCOME, NEW_BALANCE, NEW_INCOME)
    tables = [try_reading([each], Options(), []).reading.table for each in filings]
    for order in permutations(tables):
        parts = [t.with_columns(**{merging.ORDER: place}) for place, t in enumerate(order)]
        opening, closing = merging.merge(parts).to_dicts()
        assert opening["total_assets"] == 60
        assert (closing["total_assets"], closing["line_1900"]) == (200, 200)
        assert (closing["net_sales"], closing[":note"]) == (2000, None)


def test_each_form_brings_its_own_notes_and_names_its_own_file(send):
    book = send(BALANCE, INCOME).portfolio
    send(NEW_INCOME)
    book.refresh_from_db()
    row = queries.firm_table(book.revision, FIRM).row(-1, named=True)
    assert "row.sides_differ" in row[":note"]
    assert BALANCE[0] in row["total_assets:origin"]
    assert (row[":source"], row["net_sales:origin"]) == (NEW_INCOME[0], None)
    send(NEW_BALANCE)
    book.refresh_from_db()
    assert queries.firm_table(book.revision, FIRM)[":note"][-1] is None


def test_between_a_table_and_a_filing_the_later_upload_stands_and_says_so(send):
    unranked = "only because they are uploaded later: 1"
    send(NEW_BALANCE, NEW_INCOME)
    assert unranked in said(send(TABLE))
    assert score() == 3300
    assert "already has a later filing" in said(send(BALANCE, INCOME))
    assert score() == 3300
    assert unranked in said(send(NEW_BALANCE, NEW_INCOME))
    assert score() == 2200


def test_a_form_that_a_table_replaced_does_not_come_back(send):
    send(NEW_BALANCE, INCOME)
    send(TABLE)
    assert "still lack a usable Form" in said(send(BALANCE, NEW_INCOME))
    assert score() is None


def test_one_form_sent_after_a_spoiled_row_says_to_send_both(send):
    send(BALANCE, INCOME, ("rival.xml", income("28022025", 5000)[1]))
    alone = said(send(NEW_INCOME))
    assert "still lack a usable Form" in alone
    assert "joined" not in alone
    assert score() is None
    assert "still lack" not in said(send(BALANCE, NEW_INCOME))
    assert score() == 2100
    assert "still lack" not in said(send(NEW_BALANCE))


def test_filings_of_one_day_go_by_their_uploads_and_say_so(send):
    send(BALANCE, INCOME)
    assert "filed on one day" in said(send(income("28022025", 5000)))
    assert score() == 5100


def test_withdrawing_the_correction_brings_the_original_back(send, analyst):
    correction = send(NEW_BALANCE, NEW_INCOME)
    send(BALANCE, INCOME)
    services.withdraw_upload(analyst, correction, "Another firm's")
    assert score() == 1100


def test_an_expert_input_stands_until_its_own_form_is_filed_again(send, analyst):
    book = send(BALANCE, INCOME).portfolio
    services.set_inputs(analyst, book, FIRM, {"total_assets": 150})
    send(BALANCE, income("01012025", 1))
    services.set_inputs(analyst, book, FIRM, {"total_assets": 170})
    send(NEW_INCOME)
    assert score() == 2170
    send(NEW_BALANCE)
    assert score() == 2200


def test_uploads_without_dates_merge_as_the_first_release_merged_them(analyst, rules):
    book = "Loans"
    for files in ((NEW_BALANCE, NEW_INCOME), (BALANCE, INCOME)):
        table = read_tables(files).table.drop(FILED, BALANCE_FILED, INCOME_FILED)
        book = services.add_upload(analyst, book, table, rule_bases=[rules]).portfolio
    assert score() == 1100
    old = firms.current(book, "formula")
    upload_files(analyst, book, [NEW_BALANCE, NEW_INCOME])
    assert score() == 2200
    assert services.confirm_grade(analyst, old, FIRM).matches


def test_reading_old_files_again_mends_the_filing_and_the_unit(analyst, rules, monkeypatch):
    millions = b"firm_id,period,Total assets (million UAH),Net sales (million UAH)\nB,2024,1,2"
    book = "Loans"
    with monkeypatch.context() as release:
        release.setattr(editions, "EDITION", 1)
        for files in ([NEW_BALANCE, NEW_INCOME], [BALANCE, INCOME], [("b.csv", millions)]):
            table = read_tables(files).table.drop(FILED, BALANCE_FILED, INCOME_FILED, strict=False)
            name, data = bundled(files)
            book = services.add_upload(
                analyst, book, table, name=name, original=data, rule_bases=[rules]
            ).portfolio
        assert scores("formula") == {FIRM: 1100, "B": 3}
    rereading = services.request_rereading(analyst, book, None)
    jobs.drain()
    services.accept_rereading(analyst, Rereading.objects.get(pk=rereading.pk), "The upgrade")
    assert scores("formula") == {FIRM: 2200, "B": 3000}


@pytest.mark.parametrize(
    "files",
    [
        [BALANCE, INCOME],
        [("a.csv", f"firm_id,year,1300,2000,2130,2150,2090\n{FIRM},2024,100,1000,7,,5".encode())],
    ],
)
def test_a_rule_base_published_later_reads_a_form_line(send, publish, analyst, files):
    book = send(*files).portfolio
    later = publish(by_formula("line_2130 + line_2150", "later")).rule_base
    services.choose_rule_bases(analyst, book, [later])
    assert scores("later") == {FIRM: 7}


def test_a_rule_base_published_later_reads_a_column_that_none_knew(send, publish, analyst):
    book = send(("a.csv", b"firm_id,total_assets,net_sales,Staff count\nA,1,2,40")).portfolio
    later = publish(by_formula("staff_count", "later")).rule_base
    services.choose_rule_bases(analyst, book, [later])
    assert scores("later") == {"A": 40}


def test_lines_do_not_flood_the_preview_or_the_problem_rows(send):
    shown = [column["key"] for column in preview_files([BALANCE, INCOME]).as_json()["columns"]]
    problems = upload_problems(send(BALANCE, INCOME))
    assert problems.height == 1
    for names in (shown, problems.columns):
        assert "total_assets" in names
        assert not [name for name in names if name.startswith("line_")]
