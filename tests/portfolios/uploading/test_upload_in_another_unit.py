import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from creditrules.errors import Conflict
from creditrules.jobs import services as jobs
from creditrules.portfolios import queries, services
from creditrules.portfolios.services.receiving import (
    AmbiguousFiles,
    confirm_staged,
    preview_files,
    read_staged,
    stage_files,
    upload_files,
)
from creditrules.portfolios.storage.reading import UploadsReader
from tests.api.client import Api
from tests.portfolios import firms
from tests.portfolios.uploading.samples import by_formula

pytestmark = pytest.mark.usefixtures("builtins")

NEITHER = "Neither the file nor the portfolio states a unit. Their amounts are taken to be in one."


def file(year, amounts, item="total_assets", prefix="F"):
    rows = [f"{prefix}{number:02},{year},{amount}" for number, amount in enumerate(amounts)]
    return [("a.csv", "\n".join([f"firm_id,period,{item}", *rows]).encode())]


def warned(files, portfolio):
    portfolio.refresh_from_db()
    return " ".join(preview_files(files, portfolio=portfolio).as_json()["warnings"])


@pytest.fixture
def book(analyst):
    return upload_files(analyst, "Loans", file(2023, [5000, 20000, 80000])).portfolio


def test_millions_into_thousands_are_warned_of_in_the_api_the_page_and_the_upload(
    analyst, book, uploader
):
    millions = file(2024, [5.5, 20, 70])
    sentence = "“Total assets” is typically 1000 times smaller"
    assert sentence in warned(millions, book)
    assert sentence in uploader.send(millions[0][1], name="a.csv", portfolio=book.pk).text
    assert sentence in upload_files(analyst, book, millions).sentences[0]
    assert warned(file(2024, [5500, 20000, 70000]), book) == NEITHER


@pytest.mark.parametrize(
    "later",
    [
        file(2024, [9000, 20000, 80000000]),
        file(2024, [0, 0, ""]),
        file(2024, [5, 20, 80], prefix="G"),
        file(2024, [5, 20, 80], item="net_sales"),
    ],
)
def test_one_leap_zeros_and_other_firms_or_items_say_nothing_of_the_unit(book, later):
    assert warned(later, book) == NEITHER


def test_a_large_portfolio_is_judged_from_three_chunks(analyst, settings, monkeypatch):
    settings.CHUNK_ROWS = 4
    book = upload_files(analyst, "Large", file(2023, [7] * 40, "net_sales")).portfolio
    table, asked = UploadsReader.table, []

    def counted(reader, span, columns=None):
        asked.append(columns)
        return table(reader, span, columns)

    monkeypatch.setattr(UploadsReader, "table", counted)
    found = warned(file(2024, [8400] * 40, "net_sales"), book)
    assert "“Net sales” is typically 1200 times larger" in found
    assert asked.count(["net_sales"]) == 3 < book.revision.chunk_count


def stated(year, unit, assets):
    headers = f"Total assets ({unit});line_2000 ({unit});Exposure ({unit});Current ratio;short_form"
    row = f"A;{year};{assets};{assets * 2};{assets * 3};1.5;1"
    return [(f"{year}.csv", f"firm_id;period;{headers}\n{row}".encode())]


def stored(book, *names):
    book.refresh_from_db()
    return queries.firm_table(book.revision, "A").select(names).rows()


@pytest.fixture
def thousands(analyst):
    return upload_files(analyst, "Loans", stated(2022, "thousand UAH", 5000)).portfolio


def test_amounts_are_converted_and_ratios_are_not(analyst, thousands, uploader):
    page = uploader.send(stated(2023, "million UAH", 6)[0][1], portfolio=thousands.pk)
    assert "Amounts in millions are converted to be in thousands" in page.text
    assert "Check the unit" not in page.text
    uploader.store()
    form = {"file": SimpleUploadedFile(*stated(2024, "UAH", 7_000_009)[0])}
    answer = Api(analyst).post(f"portfolios/{thousands.pk}/uploads/", None, 201, form=form)
    assert "Amounts in whole units are converted to be in thousands" in answer["warnings"][0]
    names = ("total_assets", "line_2000", "net_sales", "exposure", "current_ratio", "short_form")
    assert stored(thousands, *names) == [
        (5000, 10000, 10000, 15000, 1.5, 1),
        (6000, 12000, 12000, 18000, 1.5, 1),
        (7000.009, 14000.018, 14000.018, 21000.027, 1.5, 1),
    ]


def test_the_unit_outlives_the_upload_that_set_it(analyst, thousands):
    first = thousands.uploads.get()
    upload_files(analyst, thousands, stated(2023, "million UAH", 6))
    services.withdraw_upload(analyst, first, "Too old")
    thousands.refresh_from_db()
    upload_files(analyst, thousands, stated(2024, "million UAH", 7))
    assert stored(thousands, "total_assets") == [(6000,), (7000,)]


def test_files_sent_together_and_expert_inputs_are_converted_too(analyst, thousands):
    together = stated(2023, "million UAH", 6) + stated(2024, "million UAH", 7)
    upload_files(analyst, thousands, together)
    inputs = b"firm_id;period;Total assets (million UAH)\nA;2022;4"
    upload_files(analyst, thousands, [("mended.csv", inputs)], kind="inputs")
    assert stored(thousands, "total_assets") == [(4000,), (6000,), (7000,)]


def test_another_currency_is_refused_in_the_page_and_the_api(analyst, thousands, uploader):
    dollars = stated(2023, "thousand USD", 6)[0]
    sentence = "amounts are in USD, but the portfolio"
    assert sentence in uploader.send(dollars[1], portfolio=thousands.pk).text
    assert sentence in uploader.store().text
    form = {"file": SimpleUploadedFile(*dollars)}
    error = Api(analyst).refusal("POST", f"portfolios/{thousands.pk}/uploads/", form=form)
    assert sentence in error["message"]
    assert thousands.uploads.count() == 1


def test_a_unit_that_one_side_does_not_state_is_assumed_aloud(analyst, thousands):
    assert "Its amounts are taken to be in thousands" in warned(file(2024, [5]), thousands)
    silent = upload_files(analyst, "Silent", file(2023, [5000])).portfolio
    assert "Nothing is converted" in warned(stated(2024, "million UAH", 6), silent)
    assert warned(file(2024, [1.5], "current_ratio"), thousands) == ""


def test_a_unit_set_between_reading_and_storing_stops_the_upload(analyst, book):
    staged = stage_files(analyst, stated(2024, "million UAH", 6), book, "data")
    preview = read_staged(staged)
    upload_files(analyst, book, stated(2023, "thousand UAH", 5000))
    with pytest.raises(Conflict):
        confirm_staged(analyst, staged, preview)


def test_typed_amounts_are_told_the_portfolios_unit(analyst, thousands, client_of):
    api, path = Api(analyst), f"portfolios/{thousands.pk}/"
    (first,) = api.rows("uploads/")
    assert (first["unit"], first["currencies"]) == (1000, ["UAH"])
    for route in ("firms/", "inputs/"):
        body = {"firm_id": "B", "period": "2024", "values": {"total_assets": 5}}
        assert "taken to be in thousands" in api.post(path + route, body, 201)["warnings"][0]
    body = {"firm_id": "B", "values": {"current_ratio": 2}}
    assert api.post(path + "inputs/", body, 201)["warnings"] == []
    page = client_of(analyst).get(reverse("portfolios:data", args=[thousands.pk]))
    assert "amounts are in thousands (UAH)" in page.text


def test_a_leap_across_uploads_is_flagged_until_it_is_mended(analyst, book, publish):
    rules = publish(by_formula("total_assets")).rule_base

    def doubted(*amounts):
        upload_files(analyst, book, file(2024, amounts), rule_bases=[rules])
        jobs.drain()
        run = firms.current(book, "formula")
        rows = Api(analyst).rows(f"runs/{run.pk}/results/", period="2024")
        assert len(rows) == len(amounts)
        return [row["firm_id"] for row in rows if "unit_doubt" in row["flags"]]

    assert doubted(5500, 21, 70000) == ["F01"]
    assert doubted(5500, 21000, 70000) == []


def test_another_column_is_converted_only_if_it_states_its_unit(analyst, thousands, publish):
    publish(by_formula("pledge + staff"))
    text = "firm_id;period;Total assets (million UAH);Pledge (UAH);Staff\nA;2023;6;2000000;40"
    upload = upload_files(analyst, thousands, [("a.csv", text.encode())])
    assert "“pledge” is converted to be in thousands" in " ".join(upload.sentences)
    assert stored(thousands, "total_assets", "pledge", "staff")[1] == (6000, 2000, 40)
    silent = [("b.csv", b"firm_id;exposure\nA;9")]
    assert "“exposure” states no unit" in warned(silent, thousands)


def test_a_silent_file_beside_one_in_another_unit_is_asked_about(analyst, thousands):
    files = stated(2023, "million UAH", 6) + file(2023, [70])
    with pytest.raises(AmbiguousFiles, match="csv” states no unit") as asked:
        upload_files(analyst, thousands, files)
    upload_files(analyst, thousands, files, {asked.value.option: "thousands"})
    assert stored(thousands, "total_assets") == [(5000,), (6000,)]
    assert queries.firm_table(thousands.revision, "F00")["total_assets"][0] == pytest.approx(70)
