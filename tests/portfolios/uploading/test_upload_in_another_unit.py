import pytest

from creditrules.portfolios.services.receiving import preview_files, upload_files
from creditrules.portfolios.storage.reading import UploadsReader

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
